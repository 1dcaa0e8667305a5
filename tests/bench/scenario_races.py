"""The shipped scenarios at their defaults, as whole commands on one thread."""

from contest import SOURCE, usage_of, wanted

ROUNDS = 5
STAR = SOURCE / "scenarios/sensor-star.yaml"


def cpu_seconds(line: str, fidelities: list[str]) -> dict[str, float]:
    """The least for each of the fidelities, which take turns."""
    rounds = [
        {name: usage_of(f"run {line} --set radio.fidelity={name} --jobs 1").cpu_seconds for name in fidelities}
        for _ in range(ROUNDS)
    ]
    return {name: min(times[name] for times in rounds) for name in fidelities}


def report_scenario(name: str, line: str, is_coded: bool) -> None:
    """Prints the time of `block`, and the others' as multiples of it."""
    times = cpu_seconds(line, ["block", "abep", "symbol"] + (["miesm"] if is_coded else []))
    cells = [f"{times[other] / times['block']:.2f}" if other in times else "" for other in ("symbol", "abep", "miesm")]
    print(f"| {name} | {times['block']:.3f} | {' | '.join(cells)} |", flush=True)


def report_scenarios() -> None:
    rows = [(file.stem, str(file), False) for file in sorted((SOURCE / "scenarios").glob("*.yaml"))]
    rows += [(f"sensor-star with {code}", f"{STAR} --set radio.code={code}", True) for code in ("conv", "ldpc")]
    rows = [row for row in rows if wanted(f"scenarios {row[0]}")]
    if rows:
        print("\n| Scenario | `block`, s | `symbol` | `abep` | `miesm` |\n|---|--:|--:|--:|--:|")
    for name, line, is_coded in rows:
        report_scenario(name, line + (" --engine ns3" if name == "aodv-chain" else ""), is_coded)
