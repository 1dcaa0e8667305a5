"""How many pilots a network needs, in pilots.csv, and how wrong each abstraction is, in abstractions.csv."""

from pathlib import Path
from typing import Iterator

from simulator import ROOT, SOURCE, Row, numbers, ssksim, write_table

CANDIDATES = "1,2,3,4,6,8,12,16"


def pilot_rows(study: str, *options: str) -> Iterator[dict[str, object]]:
    """With a budget of the scenario's own replications, no search adds any."""
    for row in ssksim("pilots", SOURCE / f"pilots-{study}.yaml", "--budget", "10", *options):
        yield {
            "study": study,
            "case": row.get("case") or row["radio.estimator"],
            "snr_db": row.get("channel.path_loss.snr", ""),
            "doppler_hz": row.get("channel.fading.doppler", ""),
            "pilots": row["radio.pilots"],
            "block_symbols": row.get("radio.block_symbols", "256"),
            **numbers(row, "goodput_bps", "delay_mean_s", "loss"),
            **{flag: row[flag] for flag in ("best", "tied", "recommended")},
        }


def point_of(row: Row) -> str:
    keys = list(row)
    return " ".join(row[key] for key in keys[: keys.index("fidelity")])


def comparison_rows(scenario: Path, *options: str) -> Iterator[dict[str, object]]:
    for row in ssksim("compare", scenario, *options):
        figures = ("goodput_bps", "frame_error_rate")
        yield {
            "scenario": scenario.stem,
            "point": point_of(row),
            "method": row["fidelity"],
            **numbers(row, *figures, *(f"{figure}_diff" for figure in figures)),
            "verdict": row["verdict"].split(" by ")[0],
        }


def main() -> None:
    write_table(
        "pilots.csv",
        [
            *pilot_rows("link", "--pilots", CANDIDATES),
            *pilot_rows("star", "--pilots", CANDIDATES),
            *pilot_rows("doppler", "--pilots", "1,2,4", "--block-symbols", "16,32,64,128,256,512"),
        ],
    )
    shipped = ROOT / "scenarios"
    both_ways = ("--fidelity", "block,waveform", "--interference", "gaussian,exact")
    coded = ("--fidelity", "abep,miesm,block,symbol", "--set", "sweep.radio.code=[conv, ldpc]", "--set", "radio.pilots=2")
    write_table(
        "abstractions.csv",
        [
            *comparison_rows(shipped / "abep-misleads.yaml", "--set", "replications=30"),
            *comparison_rows(shipped / "sensor-star.yaml", "--set", "radio.pilots=3", "--set", "replications=15"),
            *comparison_rows(shipped / "coded-link.yaml", *coded, "--set", "replications=40"),
            *comparison_rows(shipped / "interference.yaml", *both_ways),
            *comparison_rows(shipped / "pilot-contamination.yaml", *both_ways, "--set", "radio.pilot_sequence=shared"),
        ],
    )


if __name__ == "__main__":
    main()
