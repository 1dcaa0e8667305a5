"""The shipped scenarios at their defaults, as whole commands on one thread."""

import statistics
from pathlib import Path

from contest import BUILD, SOURCE, SSKSIM, usage_of, wanted

RELEASE = BUILD / "release-0.1"
ROUNDS = 5
STAR = SOURCE / "scenarios/sensor-star.yaml"


def cpu_seconds(commands: dict[str, tuple[Path, str]]) -> dict[str, float]:
    """The least for each of some programs with their arguments, which take turns."""
    rounds = [
        {name: usage_of(f"run {line} --jobs 1", ssksim=ssksim).cpu_seconds for name, (ssksim, line) in commands.items()}
        for _ in range(ROUNDS)
    ]
    return {name: min(times[name] for times in rounds) for name in commands}


def report_scenario(name: str, line: str, is_coded: bool, in_release: bool) -> dict[str, float]:
    """Prints the time of `block`, and gives and prints the others' as multiples of it."""
    fidelities = ["block", "abep", "symbol"] + (["miesm"] if is_coded else [])
    commands = {fidelity: (SSKSIM, f"{line} --set radio.fidelity={fidelity}") for fidelity in fidelities}
    if in_release:
        commands["release"] = (RELEASE / "build/ssksim", line)
    times = cpu_seconds(commands)
    ratios = {other: seconds / times["block"] for other, seconds in times.items()}
    cells = [f"{ratios[other]:.2f}" if other in ratios else "" for other in ("release", "symbol", "abep", "miesm")]
    print(f"| {name} | {times['block']:.3f} | {' | '.join(cells)} |", flush=True)
    return ratios


def report_scenarios() -> None:
    rows = [(file.stem, str(file), False) for file in sorted((SOURCE / "scenarios").glob("*.yaml"))]
    rows += [(f"sensor-star with {code}", f"{STAR} --set radio.code={code}", True) for code in ("conv", "ldpc")]
    rows = [row for row in rows if wanted(f"scenarios {row[0]}")]
    if not rows:
        return
    print("\n| Scenario | `block`, s | Release 0.1 | `symbol` | `abep` | `miesm` |\n|---|--:|--:|--:|--:|--:|")
    gains = []
    for name, line, is_coded in rows:
        in_release = (RELEASE / f"scenarios/{name}.yaml").exists()
        engine = " --engine ns3" if name == "aodv-chain" else ""
        ratios = report_scenario(name, line + engine, is_coded, in_release)
        gains += [ratios["release"]] if in_release else []
    if gains:
        print(f"\nIn the geometric mean, release 0.1 takes {statistics.geometric_mean(gains):.2f} times as long.")
