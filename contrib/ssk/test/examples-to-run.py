"""The examples that ns-3's test.py runs: each name, whether to run it, and whether under valgrind."""

# test.py reads up to the first closing bracket, so the type must stand in a comment.
cpp_examples = [
    ("ssk-udp-link", "True", "True"),
    ("ssk-adapt-pilots", "True", "False"),
    ("ssk-battery", "True", "True"),
]  # type: list[tuple[str, str, str]]
