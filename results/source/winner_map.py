"""Draws winners.svg from winners.csv: the best scheme over SNR and Nr, by each criterion."""

import math
from typing import NamedTuple

from simulator import STUDIES, Row, read_table

FAMILY = ("ssk", "tosd", "gssk", "sm", "qsm", "gsm")
NAMES = {"tosd": "TOSD", "alamouti": "Alamouti", "vblast": "V-BLAST"}
COLOURS = {"tosd": "#8ecbf0", "family": "#8fd6bd", "other": "#f5c37a", "tie": "#eeeeee"}
TITLES = {"goodput": "Goodput", "per_hertz": "Goodput per hertz", "energy": "Bits per joule consumed"}
SNRS = (0, 5, 10, 15, 20, 25)
ANTENNAS = (8, 4, 2, 1)
WIDTH, HEIGHT, LEFT, TOP = 76, 40, 56, 30


class Score(NamedTuple):
    """More is better."""

    row: Row
    value: float
    half_width: float


def score_of(row: Row) -> Score:
    if row["criterion"] == "energy":
        joules = float(row["consumed_energy_per_bit_j"] or math.inf)
        return Score(row, 1 / joules, float(row["consumed_energy_per_bit_j_ci95"] or 0) / joules**2)
    hertz = float(row["bandwidth_hz"]) if row["criterion"] == "per_hertz" else 1
    return Score(row, float(row["goodput_bps"]) / hertz, float(row["goodput_bps_ci95"]) / hertz)


def cell(rows: list[Row]) -> tuple[str, str, str]:
    """The colour, the winner, and its lead over the best of the other side."""
    scores = sorted(map(score_of, rows), key=lambda score: -score.value)
    first = scores[0]
    scheme = first.row["scheme"]
    rival = next(score for score in scores if (score.row["scheme"] in FAMILY) != (scheme in FAMILY))
    name = NAMES.get(scheme, scheme.upper())
    if first.value - first.half_width <= rival.value + rival.half_width:
        return COLOURS["tie"], name, "a tie"
    side = "family" if scheme in FAMILY else "other"
    ratio = first.value / rival.value if rival.value > 0 else math.inf
    percent = 100 * (ratio - 1)
    lead = f"{ratio:.1f} times" if ratio >= 2 else f"+{percent:.{int(percent < 10)}f} %"
    return COLOURS.get(scheme, COLOURS[side]), name, lead


def text(x: float, y: float, words: object, more: str = "") -> str:
    return f'<text x="{x:g}" y="{y:g}" {more}>{words}</text>'


def panel(table: list[Row], criterion: str) -> list[str]:
    parts = [text(LEFT + 3 * WIDTH, 20, TITLES[criterion], 'font-weight="bold"')]
    for j, nr in enumerate(ANTENNAS):
        y = TOP + j * HEIGHT
        parts.append(text(LEFT / 2, y + 24, f"Nr = {nr}"))
        for i, snr in enumerate(SNRS):
            wanted = (criterion, str(snr), str(nr), "0", "0")
            keys = ("criterion", "snr_db", "nr", "doppler_hz", "sir_db")
            colour, name, lead = cell([row for row in table if tuple(row[key] for key in keys) == wanted])
            x = LEFT + i * WIDTH
            parts.append(f'<rect x="{x}" y="{y}" width="{WIDTH - 2}" height="{HEIGHT - 2}" fill="{colour}"/>')
            parts += [text(x + WIDTH / 2 - 1, y + 17, name), text(x + WIDTH / 2 - 1, y + 32, lead, 'font-size="11"')]
    return parts + [text(LEFT + (i + 0.5) * WIDTH, TOP + 4 * HEIGHT + 14, f"{snr} dB") for i, snr in enumerate(SNRS)]


def legend() -> list[str]:
    words = {
        "tosd": "TOSD-SSK leads",
        "family": "Another of the SSK family leads",
        "other": "QAM, Alamouti or V-BLAST leads",
        "tie": "The two sides' 95 % intervals overlap",
    }
    parts = []
    for i, (key, label) in enumerate(words.items()):
        parts.append(f'<rect x="{LEFT}" y="{TOP + 24 * i}" width="16" height="16" fill="{COLOURS[key]}"/>')
        parts.append(text(LEFT + 24, TOP + 24 * i + 13, label, 'text-anchor="start"'))
    notes = (
        "Each lead is over the best scheme of the other side.",
        "All have one symbol rate, so TOSD-SSK takes far more bandwidth.",
    )
    return parts + [text(LEFT, TOP + 120 + 20 * i, note, 'text-anchor="start"') for i, note in enumerate(notes)]


def main() -> None:
    table = read_table("winners.csv")
    width, height = LEFT + 6 * WIDTH + 10, TOP + 4 * HEIGHT + 30
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {2 * width} {2 * height}" font-family="sans-serif" '
        'font-size="13" text-anchor="middle">',
        f'<rect width="{2 * width}" height="{2 * height}" fill="white"/>',
    ]
    for i, parts in enumerate([*(panel(table, criterion) for criterion in TITLES), legend()]):
        lines += [f'<g transform="translate({i % 2 * width} {i // 2 * height})">', *parts, "</g>"]
    (STUDIES / "winners.svg").write_text("\n".join([*lines, "</svg>\n"]))


if __name__ == "__main__":
    main()
