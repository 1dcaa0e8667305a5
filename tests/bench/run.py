"""Measures ssksim and its peers side by side, and prints Markdown tables.

Usage: run.py BUILD_DIR [WORD ...], where the words pick rows by their names.
"""

import tempfile
from pathlib import Path
from typing import Iterator

from contest import SOURCE, Contestant, Race, Score, elapsed_time, program, report_races, usage_of, wanted
from growth import report_growth, report_sizes
from link_races import decoder_races, link_races, miesm_races, numpy_races, report_worst_block
from scenario_races import report_scenarios


def network_races() -> Iterator[Race]:
    """Both sides carry UDP over ns-3's IP stack."""
    for nodes, seconds in (100, 4), (1000, 2):
        ours, yans = program(f"ns3 {nodes} {seconds}"), program(f"yans {nodes} {seconds}")
        yield Race(f"Our ns-3 device, {nodes} nodes / Yans", ours, yans, 2)


def job_races() -> Iterator[Race]:
    for name, line in (
        ("link", "link --snr 17 --fidelity symbol --packets 2e6"),
        ("campaign", f"run {SOURCE}/scenarios/sensor-star.yaml --set replications=60"),
    ):
        yield Race(f"jobs, {name} on 2 / 1", elapsed_time(f"{line} --jobs 2"), elapsed_time(f"{line} --jobs 1"), 2)


def reading(kind: str, count: int) -> Contestant:
    """The entries that `ssksim check` reads in a second."""

    def run() -> Score:
        with tempfile.TemporaryDirectory() as folder:
            if kind == "YAML nodes":
                nodes = "".join(f"- {{name: n{i}, position: [{i}, 0]}}\n" for i in range(count))
            else:
                Path(folder, "table.csv").write_text("id,x,y\n" + "".join(f"{i},{i},0\n" for i in range(count)))
                nodes = "- {name: n, file: table.csv}\n"
            Path(folder, "s.yaml").write_text(f"duration: 1s\nnodes:\n{nodes}flows: [{{from: n0, to: n1, rate: 1/s}}]\n")
            return Score(count / usage_of(f"check {folder}/s.yaml").cpu_seconds, "")

    return run


def reading_races() -> Iterator[Race]:
    for kind in "YAML nodes", "table rows":
        yield Race(f"reading, 200,000 / 20,000 {kind}", reading(kind, 200_000), reading(kind, 20_000), 2)


if __name__ == "__main__":
    report_scenarios()
    report_races(numpy_races())
    report_races(link_races())
    report_races(miesm_races())
    if wanted("worst"):
        report_worst_block()
    report_races(decoder_races())
    report_races([*network_races(), *job_races(), *reading_races()])
    report_growth()
    if wanted("sizes"):
        report_sizes()
