"""The peer that most users would write: a vectorised NumPy loop over whole batches of packets.

It takes the arguments of links.h, for uncoded packets of one block, and prints data symbols per second and the
bit error rate. It has every help that plain NumPy gives: single precision, the fastest generator, arrays that
fit the cache, and one real matrix product for the maximum-likelihood metrics of all words.
"""

import itertools
import math
import sys
import time

import numpy as np
from numpy.typing import NDArray

ENOUGH_S = 0.3
BATCH_VALUES = 1 << 17  # Of the largest array.

Complex = NDArray[np.complex64]
generator = np.random.Generator(np.random.SFC64(1))


def qam_points(order: int) -> Complex:
    """A square constellation of unit mean energy, in the order of its Gray labels."""
    side = math.isqrt(order)
    levels = np.empty(side)
    levels[np.arange(side) ^ (np.arange(side) >> 1)] = np.arange(1 - side, side, 2)
    return np.array((levels[:, None] + 1j * levels).ravel() / math.sqrt(2 * (order - 1) / 3), np.complex64)


def codebook_of(scheme: str, nt: int, order: int) -> Complex:
    """A row for each word, and a column for each antenna."""
    if scheme == "ssk":
        return np.eye(nt, dtype=np.complex64)
    if scheme == "vblast":
        return np.array(list(itertools.product(qam_points(order) / math.sqrt(nt), repeat=nt)), np.complex64)
    antennas = {"qam": 1, "sm": nt}[scheme]
    return np.kron(np.eye(antennas), qam_points(order)[:, None]).astype(np.complex64)


def normals(variance: float, *shape: int) -> NDArray[np.float32]:
    """Parts of complex normal variates of that variance, by Box and Muller, which beats standard_normal."""
    parts = generator.random((2, math.prod(shape) // 2), dtype=np.float32)
    radius, angle = np.sqrt(np.log(1 - parts[0]) * np.float32(-variance)), parts[1] * np.float32(2 * math.pi)
    np.cos(angle, out=parts[0])
    np.sin(angle, out=parts[1])
    parts *= radius
    return parts.reshape(shape)


def wrong_labels(codebook: Complex, nr: int, pilots: int, noise: float, packets: int, symbols: int) -> NDArray[np.int64]:
    """The exclusive or of the sent word and the decision, for each word that is wrong."""
    words, nt = codebook.shape
    h = normals(1, packets, nt, 2 * nr)
    h_hat = h + normals(noise / pilots, packets, nt, 2 * nr)
    noiseless, candidates = ((codebook @ each.view(np.complex64)).view(np.float32) for each in (h, h_hat))
    sent = generator.integers(words, size=(packets, symbols), dtype=np.uint16)
    rows = sent + words * np.arange(packets)[:, None]
    y = normals(noise, packets, symbols, 2 * nr)
    y += noiseless.reshape(-1, 2 * nr).take(rows, axis=0)
    # The least |y - c|^2 is the largest Re(c^H y) - |c|^2 / 2. argmax is slow, so only errors get it.
    metrics = candidates @ y.transpose(0, 2, 1)
    metrics -= 0.5 * np.einsum("pwr,pwr->pw", candidates, candidates)[:, :, None]
    is_wrong = metrics.take(rows * symbols + np.arange(symbols)) < metrics.max(axis=1)
    packet, symbol = np.divmod(np.flatnonzero(is_wrong), symbols)
    wrong: NDArray[np.int64] = metrics[packet, :, symbol].argmax(axis=1) ^ sent[packet, symbol]
    return wrong


def main() -> None:
    scheme, size = sys.argv[2], [int(number) for number in sys.argv[3].split("x")]
    nr, pilots, em_n0_db, bits = int(sys.argv[4]), int(sys.argv[5]), float(sys.argv[6]), 8 * int(sys.argv[7])
    codebook = codebook_of(scheme, size[0], size[-1])
    ones = np.array([label.bit_count() for label in range(len(codebook))], np.uint8)
    word_bits = int(ones[-1])
    symbols = math.ceil(bits / word_bits)
    packets = max(1, BATCH_VALUES // (symbols * max(len(codebook), 2 * nr)))
    noise = 2 / 10 ** (em_n0_db / 10)

    start = time.process_time()
    done = errors = 0
    while (seconds := time.process_time() - start) < ENOUGH_S:
        errors += int(ones.take(wrong_labels(codebook, nr, pilots, noise, packets, symbols)).sum())
        done += packets * symbols
    print(f"{done / seconds:.6g} {errors / (done * word_bits):.3g}")


if __name__ == "__main__":
    main()
