"""Runs ssksim for the studies, and writes their tables."""

import csv
import os
import subprocess
import tempfile
from pathlib import Path
from typing import Mapping, Sequence

SOURCE = Path(__file__).resolve().parent
ROOT = SOURCE.parents[1]
STUDIES = ROOT / "results/studies"
SSKSIM = os.environ.get("SSKSIM", str(ROOT / "build/ssksim"))

Row = dict[str, str]


def ssksim(command: str, scenario: Path | str, *options: str) -> list[Row]:
    """The rows that a command prints. The scenario is a file, or else its text."""
    with tempfile.TemporaryDirectory() as folder:
        if isinstance(scenario, str):
            Path(folder, "s.yaml").write_text(scenario)
        file = "s.yaml" if isinstance(scenario, str) else str(scenario)
        done = subprocess.run(
            [SSKSIM, command, file, *options, "--format", "csv"], cwd=folder, capture_output=True, text=True
        )
    if done.returncode != 0:
        raise RuntimeError(done.stderr)
    return list(csv.DictReader(done.stdout.splitlines()))


def write_table(name: str, rows: Sequence[Mapping[str, object]]) -> None:
    with open(STUDIES / name, "w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]), lineterminator="\n")
        writer.writeheader()
        for row in rows:
            writer.writerow({key: f"{value:.5g}" if isinstance(value, float) else value for key, value in row.items()})


def read_table(name: str) -> list[Row]:
    with open(STUDIES / name, newline="") as file:
        return list(csv.DictReader(file))


def numbers(row: Row, *columns: str) -> dict[str, object]:
    """These columns, each with its half-width if it has one. An empty cell stays empty."""
    names = [name for column in columns for name in (column, f"{column}_ci95") if name in row]
    return {name: float(row[name]) if row[name] else "" for name in names}
