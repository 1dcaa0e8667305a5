"""How time and memory grow with a network, for every MAC, routing, traffic and mobility model."""

import csv
import math
from typing import Callable, Iterator, NamedTuple

from contest import SOURCE, Usage, usage_of, wanted


class Family(NamedTuple):
    """Networks of one kind. `scenario` gives the text of the one with so many nodes."""

    name: str
    scenario: Callable[[int], str]
    sizes: tuple[int, ...] = (100, 1000, 10_000)
    options: str = ""


def field(count: int, settings: str = "", flow: str = "rate: 2/s", mobility: str = "", duration: str = "5s") -> str:
    """Pairs 20 m apart on a grid of 100 m, so that the density stays the same at any size."""
    grid = f"count: {count // 2}, layout: {{type: grid, spacing: 100m}}"
    moving = f", mobility: {{{mobility}}}" if mobility else ""
    return f"""
duration: {duration}
{settings}
nodes:
  - {{name: a, {grid}{moving}}}
  - {{name: b, position: [20, 0], {grid}{moving}}}
flows:
  - {{from: a, to: b, size: 64B, {flow}}}
"""


def wandering(count: int) -> str:
    side = f"{100 * math.sqrt(count / 2):.0f}m"
    return field(count, mobility=f"model: random-waypoint, width: {side}, height: {side}, min_speed: 1m/s, max_speed: 2m/s")


def gateway(count: int, ends: str) -> str:
    return f"""
duration: 1s
routing: shortest-path
nodes:
  - {{name: gateway, position: [-20, 0]}}
  - {{name: meter, count: {count}, layout: {{type: grid, spacing: 25m}}}}
flows:
  - {{{ends}, rate: 0.1/s, size: 32B}}
"""


def islands(count: int) -> str:
    """Each flow is from one mesh to another that it cannot reach, so no frame is sent."""
    mesh = f"count: {count // 2}, layout: {{type: grid, spacing: 40m}}"
    return f"""
duration: 1s
routing: shortest-path
nodes:
  - {{name: a, {mesh}}}
  - {{name: b, position: [0, 9000], {mesh}}}
flows:
  - {{from: a, to: b, rate: 0.5/s, size: 64B}}
"""


def saturated_star(count: int) -> str:
    return f"""
duration: 1s
nodes:
  - {{name: sink, position: [0, 0]}}
  - {{name: sensor, count: {count}, layout: {{type: ring, radius: 30m}}}}
flows:
  - {{from: sensor, to: sink, traffic: saturated}}
"""


def beacons(count: int) -> str:
    return f"""
duration: 1s
mac: {{type: aloha, retries: 0}}
nodes:
  - {{name: tag, count: {count}, layout: {{type: random, width: 30m}}}}
flows:
  - {{from: tag, to: broadcast, traffic: periodic, rate: 1/s, phase: 0s, size: 16B}}
"""


def field_family(name: str, **changes: str) -> Family:
    return Family(name, lambda count: field(count, **changes))


def families() -> Iterator[Family]:
    for mac in "csma", "aloha", "slotted-aloha", "tdma":
        yield field_family(f"`{mac}`", settings=f"mac: {{type: {mac}}}")
    yield field_family("`periodic`", flow="traffic: periodic, rate: 2/s")
    yield field_family("`on-off`", flow="traffic: on-off, rate: 4/s")
    yield field_family("`saturated`", flow="traffic: saturated", duration="20ms")
    yield field_family("`shortest-path`", settings="routing: shortest-path")
    moving = "model: velocity, velocity: [10, 0]"
    yield field_family("`velocity`", mobility=moving)
    yield field_family("`velocity`, `shortest-path`", mobility=moving, settings="routing: shortest-path")
    yield Family("`random-waypoint`", wandering)
    yield field_family("Shadowing of 6 dB", settings="channel: {path_loss: {shadowing: 6dB}}")
    yield Family("The ns-3 engine", field, options="--engine ns3")
    yield Family("The SimGrid engine", field, options="--engine simgrid")
    yield Family("From a gateway", lambda count: gateway(count, "from: gateway, to: meter"))
    yield Family("To a gateway", lambda count: gateway(count, "from: meter, to: gateway"))
    yield Family("Two islands, and no route", islands)
    yield Family("A saturated star", saturated_star, (100, 1000))
    yield Family("Beacons at one instant", beacons, (100, 1000))


def frames_in(usage: Usage) -> float:
    return float(next(csv.DictReader(usage.output.splitlines()))["frames"])


def report_growth() -> None:
    chosen = [family for family in families() if wanted(f"growth {family.name}")]
    if chosen:
        print("\n| Network | Data frames | CPU seconds | Peak MB |\n|---|--:|--:|--:|")
    for family in chosen:
        line = f"run s.yaml --jobs 1 --format csv {family.options}"
        runs = [usage_of(line, family.scenario(count)) for count in family.sizes]
        frames = " / ".join(f"{frames_in(run):.0f}" for run in runs)
        seconds = " / ".join(f"{run.cpu_seconds:.2f}" for run in runs)
        memory = " / ".join(f"{run.peak_mb:.0f}" for run in runs)
        print(f"| {family.name} | {frames} | {seconds} | {memory} |", flush=True)


def report_sizes() -> None:
    """The largest runs."""
    print("\n| Run | CPU seconds | Peak MB |\n|---|--:|--:|")
    link = f"run {SOURCE}/tests/bench/long.yaml --set duration="
    for name, line, scenario in (
        ("A million nodes of the field, for 0.1 s", "run s.yaml", field(1_000_000, duration="0.1s")),
        ("10^4 packets on one link", link + "1s", ""),
        ("10^7 packets on one link", link + "1000s", ""),
    ):
        usage = usage_of(line, scenario)
        print(f"| {name} | {usage.cpu_seconds:.2f} | {usage.peak_mb:.0f} |", flush=True)
