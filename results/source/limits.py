"""Where the leads of winners.csv end: limits.csv."""

from simulator import SOURCE, numbers, ssksim, write_table

CHANNELS = {
    "correlated": "channel.fading={doppler: none, rho_tx: 0.9}",
    "rician": "channel.fading={doppler: none, model: rician, rice_k: 3, angles: fixed}",
}
SCHEMES = {
    "ssk": ("sweep={radio.nt: [4, 8, 16, 32, 64], radio.pilots: [1, 2], radio.code_rate: [1/2, 2/3, 3/4, 5/6]}",),
    "qam": ("radio.scheme=qam", "radio.order=16", "radio.pilots=4"),
}
SIX_STREAMS = ("radio.nr=8", "radio.scheme=vblast", "radio.nt=6", "radio.order=4")


def best_row(case: str, scheme: str, scenario: str, *settings: str) -> dict[str, object]:
    """Of a sweep, the point with the most goodput."""
    rows = ssksim("run", SOURCE / f"{scenario}.yaml", *(word for setting in settings for word in ("--set", setting)))
    best = max(rows, key=lambda row: float(row["goodput_bps"]))
    return {"case": case, "scheme": scheme, **numbers(best, "goodput_bps", "bandwidth_hz", "consumed_energy_per_bit_j")}


def main() -> None:
    rows = [best_row("equal band", "alamouti", "equal-band"), best_row("six streams", "vblast", "limits", *SIX_STREAMS)]
    for case, channel in CHANNELS.items():
        rows += [best_row(case, scheme, "limits", channel, *settings) for scheme, settings in SCHEMES.items()]
    write_table("limits.csv", rows)


if __name__ == "__main__":
    main()
