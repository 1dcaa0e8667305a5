"""One link, and its decoders, against other libraries and between the fidelities."""

import cmath
import csv
import itertools
import math
import statistics
import time
from typing import Iterator

from contest import Contestant, Race, Score, has_instructions, program, usage_of
from scipy.integrate import quad  # type: ignore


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
    yield Race("symbol, SSK 4x2 / IT++", program(f"link symbol {first}"), program(f"itpp symbol {first}"))
    if has_instructions("avx512"):
        ours = program(f"link symbol {first}", "avx512")
        yield Race("symbol, SSK 4x2, with AVX-512 / IT++", ours, program(f"itpp symbol {first}"))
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
    # These programs take an Em/N0, which is 3.01 dB above the SNR.
    for name, line in (
        ("SSK 4x2 at 20 dB", "ssk 4 2 3 23.01 128 256"),
        ("SSK 16x2 at 25 dB", "ssk 16 2 3 28.01 128 256"),
        ("SSK 4x2, 1500 B in one block", "ssk 4 2 3 25 1500 0"),
    ):
        yield Race(f"block, {name} / symbol", program(f"link block {line}"), program(f"link symbol {line}"))
    yield Race("one ABEP / SciPy's quad", one_abep, quad_abep)


def numpy_races() -> Iterator[Race]:
    """Both of our exact fidelities, on small and large arrays and constellations. The levels are Em/N0."""
    for name, link in (
        ("SSK 4x2", "ssk 4 2 1 20"),
        ("SSK 16x4", "ssk 16 4 1 15"),
        ("SSK 4x64", "ssk 4 64 3 -2"),
        ("16-QAM 1x2", "qam 16 2 1 20"),
        ("16-QAM 1x64", "qam 16 64 3 5"),
        ("SM 4x4, 64-QAM", "sm 4x64 4 3 25"),
        ("SM 32x8, 64-QAM", "sm 32x64 8 3 20"),
        ("V-BLAST 4x4, 16-QAM", "vblast 4x16 4 3 23"),
    ):
        for fidelity in "symbol", "block":
            line = f"{fidelity} {link} 128 0"
            yield Race(f"{fidelity}, {name} / NumPy", program(f"link {line}"), program(f"numpy_link.py {line}"), 3)


def link_command(options: str, packets: int) -> Contestant:
    """The packets that `ssksim link` judges in a second, and their error rate."""

    def run() -> Score:
        usage = usage_of(f"link {options} --packets {packets} --jobs 1 --format csv")
        return Score(packets / usage.cpu_seconds, f"{float(next(csv.DictReader(usage.output.splitlines()))['per']):.3g}")

    return run


def miesm_races() -> Iterator[Race]:
    """Links of SSK 4x2 that lose 1 to 10 % of their packets."""
    for name, options, packets in (
        ("conv", "--code conv --snr 8", 100_000),
        ("LDPC", "--code ldpc --snr 8", 100_000),
        ("conv, 1500 B", "--code conv --snr 10 --bytes 1500", 20_000),
        ("conv, 20 B", "--code conv --snr 8 --bytes 20", 200_000),
        ("conv, blocks of 32", "--code conv --snr 5 --block-symbols 32", 20_000),
        ("conv, an interferer", "--code conv --snr 16 --sir 10", 50_000),
    ):
        miesm, block = (link_command(f"{options} --fidelity {each}", packets) for each in ("miesm", "block"))
        yield Race(f"miesm, {name} / block", miesm, block, 3)


def decoder_races() -> Iterator[Race]:
    """The last word is the number of frames, which the two sides share, and so their noise."""
    for peer, name, frames in ("volk", "VOLK", 2000), ("libfec", "libfec", 500), ("itpp", "IT++", 100):
        line = f"conv 1/2 0 1500 1 {frames}"
        yield Race(f"decoder, Viterbi / {name}", program(f"decoders ours {line}"), program(f"decoders {peer} {line}"))
    if has_instructions("avx512bw"):
        line = "conv 1/2 0 1500 1 2000"
        ours = program(f"decoders ours {line}", "avx512")
        yield Race("decoder, Viterbi, with AVX-512 / VOLK", ours, program(f"decoders volk {line}"))
    for name, work in ("648 at 1/2", "1/2 20 40 -1.25 1000"), ("1944 at 5/6", "5/6 20 202 2.6 500"):
        ours, theirs = (program(f"decoders {side} ldpc {work}") for side in ("ours", "itpp"))
        yield Race(f"decoder, LDPC {name} / IT++", ours, theirs, 3)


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
    worst, line = max((slowdown(line, 5), line) for line in suspects)
    print(f"\nOver {len(lines)} links, block takes at most {worst:.2f} times as long as symbol ({line}).")
