"""Measures ssksim and its peers side by side, and prints the medians as a Markdown table.

Usage: run.py BUILD_DIR [WORD ...], where the words pick rows by their names.
"""

import cmath
import itertools
import math
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Callable, Iterator, NamedTuple

from scipy.integrate import quad  # type: ignore

ROUNDS = 5
BUILD = Path(sys.argv[1]).resolve()
SOURCE = Path(__file__).resolve().parents[2]


class Score(NamedTuple):
    rate: float
    check: str  # An error rate or a delivery ratio, which shows that both sides did the same work.


Contestant = Callable[[], Score]


class Race(NamedTuple):
    name: str
    ours: Contestant
    peer: Contestant
    rounds: int = ROUNDS


def program(line: str, simd: str = "") -> Contestant:
    def run() -> Score:
        name, *arguments = line.split()
        words = subprocess.check_output(
            [BUILD / "bench" / name, *arguments], env={**os.environ, "SSK_SIMD": simd}, text=True
        ).split()
        return Score(float(words[0]), words[1])

    return run


def command(line: str) -> Contestant:
    def run() -> Score:
        with tempfile.TemporaryDirectory() as folder:
            start = time.perf_counter()
            subprocess.run([BUILD / "ssksim", *line.split()], cwd=folder, capture_output=True, check=True)
            return Score(1 / (time.perf_counter() - start), "")

    return run


def cpu_time(line: str) -> Contestant:
    """Runs in a second of CPU time."""

    def run() -> Score:
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        command(line)()
        return Score(1 / (sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before), "")

    return run


def quad_abep() -> Score:
    """SSK 4 x 2 with 3 pilots at an Em/N0 of 20 dB, as the paper inverts it: on the imaginary axis."""
    noise = 2 / 100
    mismatch = noise / 3

    def integrand(v: float) -> float:
        s = complex(0, -v)
        moment = 1 + 2 * s - s * s * (2 * noise + 2 * mismatch + 2 * mismatch * noise + mismatch**2)
        return cmath.exp(-2 * cmath.log(moment)).imag / v

    start = time.perf_counter()
    count = 300
    for _ in range(count):
        # The pairwise probability is near 1e-4, so 1e-6 of it is this much of the integral.
        value = 2 * (0.5 - quad(integrand, 0, math.inf, epsabs=3e-10, epsrel=0)[0] / math.pi)
    return Score(count / (time.perf_counter() - start), f"{value:.3g}")


def one_abep() -> Score:
    score = program("link analysis ssk 4 2 3 20 1 0")()
    return Score(score.rate / 4, score.check)


def link_races() -> Iterator[Race]:
    first = "ssk 4 2 1 20 128 0"
    for simd in "avx512", "avx2":
        if simd in Path("/proc/cpuinfo").read_text():
            ours = program(f"link symbol {first}", simd)
            yield Race(f"symbol, SSK 4x2, {simd} / IT++", ours, program(f"itpp symbol {first}"))
    yield Race("symbol, SSK 4x2 / its normals alone", program(f"link symbol {first}"), program(f"link normals {first}"))
    others = {"SSK 16x4": "ssk 16 4", "TOSD-SSK 8x2": "tosd 8 2", "16-QAM 1x2": "qam 16 2", "Alamouti 2x2": "alamouti 16 2"}
    others |= {"SM 4x2, 16-QAM": "sm 4x16 2", "GSM(4,2)x2, QPSK": "gsm 4x4 2"}
    for name, link in others.items():
        line = f"symbol {link} 1 20 128 0"
        yield Race(f"symbol, {name} / IT++", program(f"link {line}"), program(f"itpp {line}"))
    line = "symbol ssk 4 2 1 14 128 0 conv"
    yield Race("symbol, coded SSK 4x2 / IT++", program(f"link {line}"), program(f"itpp {line}"))
    line = "waveform tosd 4 2 1 16 128 0"
    yield Race("waveform, TOSD-SSK 4x2 / IT++", program(f"link {line}"), program(f"itpp {line}"))
    line = "ssk 4 2 3 25 1500 0"
    for peer in "symbol", "waveform":
        yield Race(f"block, SSK 4x2 / {peer}", program(f"link block {line}"), program(f"link {peer} {line}"))
    yield Race("one ABEP / SciPy's quad", one_abep, quad_abep)


def decoder_races() -> Iterator[Race]:
    """The last word is the number of frames, which the two sides share, and so their noise."""
    for peer, name, frames in ("volk", "VOLK", 2000), ("libfec", "libfec", 500), ("itpp", "IT++", 100):
        line = f"conv 1/2 0 1500 1 {frames}"
        yield Race(f"decoder, Viterbi / {name}", program(f"decoders ours {line}"), program(f"decoders {peer} {line}"))
    for name, work in ("648 at 1/2", "1/2 20 40 -1.25 1000"), ("1944 at 5/6", "5/6 20 202 2.6 500"):
        ours, theirs = (program(f"decoders {side} ldpc {work}") for side in ("ours", "itpp"))
        yield Race(f"decoder, LDPC {name} / IT++", ours, theirs, 3)


def network_races() -> Iterator[Race]:
    for grid, engines in ("100 4", ["builtin", "ns3"]), ("1000 2", ["builtin", "ns3", "simgrid"]):
        yans = program(f"yans {grid}")
        for engine in engines:
            yield Race(f"{engine}, {grid.split()[0]} nodes / Yans", program(f"{engine} {grid}"), yans, 3)
    for name, speed in ("still", ""), ("moving", " 20"):
        large, small = program(f"builtin 10000 2{speed}"), program(f"builtin 1000 20{speed}")
        yield Race(f"scale, 10,000 / 1000 nodes, {name}", large, small, 3)
    for name, line in (
        ("link", "link --snr 17 --fidelity symbol --packets 2e6"),
        ("campaign", f"run {SOURCE}/scenarios/sensor-star.yaml --set replications=60"),
    ):
        yield Race(f"jobs, {name} on 2 / 1", command(f"{line} --jobs 2"), command(f"{line} --jobs 1"))


def interference_races() -> Iterator[Race]:
    """The shipped scenarios in which frames overlap."""
    for name in "grid-100", "hidden-terminals", "interference", "pilot-contamination", "sensor-star":
        line = f"run {SOURCE}/scenarios/{name}.yaml --jobs 1 --set radio.interference="
        yield Race(f"exact / gaussian, {name}", cpu_time(line + "exact"), cpu_time(line + "gaussian"))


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
            return Score(count * command(f"check {folder}/s.yaml")().rate, "")

    return run


def reading_races() -> Iterator[Race]:
    for kind in "YAML nodes", "table rows":
        yield Race(f"reading, 200,000 / 20,000 {kind}", reading(kind, 200_000), reading(kind, 20_000))


def report_races(races: list[Race]) -> None:
    """Takes turns, so that a busy moment costs both sides. A peer that races again is not run again."""
    print("| Work / peer | Ours, per s | Peer, per s | Ratio | Checks |\n|---|--:|--:|--:|---|")
    peers: dict[Contestant, list[Score]] = {}
    for race in races:
        ours: list[Score] = []
        theirs = peers.setdefault(race.peer, [])
        while len(ours) < race.rounds:
            ours.append(race.ours())
            if len(theirs) < len(ours):
                theirs.append(race.peer())
        a, b = (statistics.median(score.rate for score in side) for side in (ours, theirs))
        checks = " / ".join(side[0].check for side in (ours, theirs) if side[0].check not in ("", "0"))
        print(f"| {race.name} | {a:.3g} | {b:.3g} | {a / b:.3g} | {checks} |", flush=True)


def report_worst_block() -> None:
    """Looks over a grid once, and measures its five worst cases again."""

    def slowdown(line: str, rounds: int) -> float:
        return statistics.median(
            program(f"link symbol {line}")().rate / program(f"link block {line}")().rate for _ in range(rounds)
        )

    links = ("ssk 2", "ssk 4", "ssk 16", "ssk 256", "tosd 16", "qam 16")
    lines = [
        f"{link} 2 1 {level} 4000 {block}"
        for link, level, block in itertools.product(links, (5, 18, 30), (1, 32, 128, 0))
    ]
    suspects = sorted(lines, key=lambda line: -slowdown(line, 1))[:5]
    worst, line = max((slowdown(line, ROUNDS), line) for line in suspects)
    print(f"\nOver {len(lines)} links, block takes at most {worst:.2f} times as long as symbol ({line}).")


def report_size(name: str, arguments: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        child = subprocess.Popen(
            ["sh", "-c", f"exec {arguments}"], cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
        peak = 0
        while child.poll() is None:
            lines = Path(f"/proc/{child.pid}/status").read_text().splitlines()
            peak = max([peak] + [int(line.split()[1]) for line in lines if line.startswith("VmHWM")])
            time.sleep(0.001)
        assert child.returncode == 0, arguments
        print(f"| {name} | {time.perf_counter() - start:.2f} | {peak / 1000:.1f} |", flush=True)


def report_sizes() -> None:
    print("\n| Run | Seconds | Peak MB |\n|---|--:|--:|")
    report_size("100,000 nodes of the grid, for 0.1 s", f"{BUILD}/bench/builtin 100000 0.1")
    link = f"{BUILD}/ssksim run {SOURCE}/tests/bench/long.yaml"
    for power in 4, 8:
        report_size(f"10^{power} packets on one link", f"{link} --set duration=1e{power - 4}")


def wanted(name: str) -> bool:
    return len(sys.argv) == 2 or any(word in name for word in sys.argv[2:])


if __name__ == "__main__":
    every = itertools.chain(link_races(), decoder_races(), network_races(), interference_races(), reading_races())
    report_races([race for race in every if wanted(race.name)])
    if wanted("worst"):
        report_worst_block()
    if wanted("sizes"):
        report_sizes()
