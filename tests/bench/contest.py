"""What every benchmark shares: contestants, the races between them, and their table."""

import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable, Iterable, NamedTuple

ROUNDS = 9
BUILD = Path(sys.argv[1]).resolve()
SOURCE = Path(__file__).resolve().parents[2]
SSKSIM = BUILD / "ssksim"


def has_instructions(name: str) -> bool:
    return name in Path("/proc/cpuinfo").read_text()


# Most processors have no AVX-512, so no row uses it unless its name says so.
SIMD = "avx2" if has_instructions("avx2") else ""


class Score(NamedTuple):
    rate: float
    check: str  # An error rate or a delivery ratio, which shows that both sides did the same work.


Contestant = Callable[[], Score]


class Race(NamedTuple):
    name: str
    ours: Contestant
    peer: Contestant
    rounds: int = ROUNDS


class Usage(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_mb: float
    output: str


def program(line: str, simd: str = SIMD) -> Contestant:
    """One of the programs in this folder, which prints its own rate and check."""

    def run() -> Score:
        name, *arguments = line.split()
        command: list[str | Path]
        command = [sys.executable, SOURCE / "tests/bench" / name] if name.endswith(".py") else [BUILD / "bench" / name]
        words = subprocess.check_output([*command, *arguments], env={**os.environ, "SSK_SIMD": simd}, text=True).split()
        return Score(float(words[0]), words[1])

    return run


def children_cpu_seconds() -> float:
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def usage_of(line: str, scenario: str = "") -> Usage:
    """Runs a command of ssksim in an empty folder. `scenario` is the text of the file s.yaml there."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "s.yaml").write_text(scenario)
        start, cpu_start = time.perf_counter(), children_cpu_seconds()
        # A child of Python would inherit Python's peak memory.
        done = subprocess.run(
            ["/usr/bin/time", "--output=peak", "--format=%M", SSKSIM, *line.split()],
            cwd=folder,
            env={**os.environ, "SSK_SIMD": SIMD},
            capture_output=True,
            text=True,
            check=True,
        )
        peak_mb = int(Path(folder, "peak").read_text()) / 1000
        return Usage(time.perf_counter() - start, children_cpu_seconds() - cpu_start, peak_mb, done.stdout)


def elapsed_time(line: str) -> Contestant:
    """Runs in a second."""
    return lambda: Score(1 / usage_of(line).seconds, "")


def wanted(name: str) -> bool:
    return len(sys.argv) == 2 or any(word in name for word in sys.argv[2:])


def report_races(races: Iterable[Race]) -> None:
    """Takes turns, and gives each side's best round, as other load only ever slows one."""
    races = [race for race in races if wanted(race.name)]
    if not races:
        return
    print("\n| Work / peer | Ours, per s | Peer, per s | Ratio | Checks |\n|---|--:|--:|--:|---|")
    for race in races:
        ours, theirs = zip(*((race.ours(), race.peer()) for _ in range(race.rounds)))
        a, b = (max(score.rate for score in side) for side in (ours, theirs))
        checks = " / ".join(side[0].check for side in (ours, theirs) if side[0].check not in ("", "0"))
        print(f"| {race.name} | {a:.3g} | {b:.3g} | {a / b:.3g} | {checks} |", flush=True)
