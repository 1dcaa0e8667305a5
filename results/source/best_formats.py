"""Each scheme at its best size, code, receiver and pilots, on a saturated link: winners.csv.

A search with short runs picks the settings. They are then measured with another seed, so that the
luck that helped to pick them is not in the result.
"""

import itertools
import json
import math
import os
from concurrent.futures import ThreadPoolExecutor
from typing import Callable, Iterable, NamedTuple

from simulator import Row, numbers, ssksim, write_table

BYTES = 128
# No scheme is given more than 8 bits a symbol, which is the most that QAM has.
MOST_BITS = 8
ORDERS = (2, 4, 8, 16, 32, 64, 128, 256)
# The frames of a run: to pass over the sizes, to compare settings, to decide, and to measure.
GLANCE, COMPARISON, DECISION, MEASUREMENT = 60, 250, 1000, 300
REPLICATIONS = 10


class Condition(NamedTuple):
    snr_db: int
    nr: int
    doppler_hz: int = 0  # 0: a new channel for each block of 256 symbols.
    sir_db: int = 0  # 0: no interferer.


class Size(NamedTuple):
    scheme: str
    bits: int
    nt: int
    order: int = 0


class Format(NamedTuple):
    size: Size
    code: str = "none"
    code_rate: str = ""
    pilots: int = 2  # 0: none.
    estimator: str = "ls"
    block_symbols: int = 256
    pilot_sequence: str = "shared"


def log2(count: int) -> int:
    return int(math.log2(count))


def all_sizes() -> Iterable[Size]:
    for nt in 2, 4, 8, 16, 32, 64:
        yield Size("ssk", log2(nt), nt)
        yield Size("tosd", log2(nt), nt)
    for nt in 4, 5, 7, 9, 12, 17, 24:
        yield Size("gssk", log2(math.comb(nt, 2)), nt)
    for order in ORDERS:
        yield Size("qam", log2(order), 1, order)
        yield Size("alamouti", log2(order), 2, order)
    for nt, order in itertools.product((2, 4, 8, 16), ORDERS):
        yield Size("sm", log2(nt * order), nt, order)
    for nt, order in itertools.product((2, 4, 8), (4, 16, 64)):
        yield Size("qsm", log2(nt * nt * order), nt, order)
    for nt, order in itertools.product((3, 4, 7), (2, 4, 8)):
        yield Size("gsm", log2(math.comb(nt, 2)) + 2 * log2(order), nt, order)
    for nt, order in itertools.product((2, 3, 4), (2, 4, 8, 16)):
        yield Size("vblast", nt * log2(order), nt, order)


SIZES = sorted((size for size in all_sizes() if size.bits <= MOST_BITS), key=lambda size: size.bits)
SCHEMES = ("ssk", "tosd", "gssk", "sm", "qsm", "gsm", "qam", "alamouti", "vblast")
RATES = {"1/2": 1 / 2, "2/3": 2 / 3, "3/4": 3 / 4, "5/6": 5 / 6, "": 1.0}
CODES = [("none", "")] + [(code, rate) for code in ("conv", "ldpc") for rate in RATES if rate]

# What is to be as large as it can be.
CRITERIA: dict[str, Callable[[Row], float]] = {
    "goodput": lambda row: float(row["goodput_bps"]),
    "per_hertz": lambda row: float(row["goodput_bps"]) / float(row["bandwidth_hz"]),
    "energy": lambda row: 1 / float(row["consumed_energy_per_bit_j"] or math.inf),
}


def scenario_of(condition: Condition) -> dict[str, object]:
    """With an interferer, two such links mirror each other, and send in the same slots."""
    fading = {"doppler": condition.doppler_hz or "none"}
    nodes = [{"name": "a", "position": [0, 0]}, {"name": "a-sink", "position": [0, 1]}]
    if condition.sir_db:
        apart = math.sqrt(10 ** (condition.sir_db / 15) - 1)
        nodes += [{"name": "b", "position": [apart, 0]}, {"name": "b-sink", "position": [apart, 1]}]
    return {
        # The noise is at -106.98 dBm, and the radios send 0 dBm over 1 m.
        "channel": {"path_loss": {"reference_loss": 106.975 - condition.snr_db}, "fading": fading},
        "warmup": "0s",
        "radio": {"nr": condition.nr, "lock_snr": "-5dB"},
        "mac": {"type": "slotted-aloha", "retries": 0, "header": 0},
        "nodes": nodes,
        "flows": [
            {"from": node["name"], "to": f"{node['name']}-sink", "traffic": "saturated", "size": BYTES}
            for node in nodes[::2]
        ],
    }


def case_of(number: int, setting: Format, frames: int) -> dict[str, object]:
    size = setting.size
    data = 8 * BYTES / size.bits / RATES[setting.code_rate]
    symbols = data + math.ceil(data / setting.block_symbols) * size.nt * setting.pilots
    keys: dict[str, object] = {**setting._asdict(), "scheme": size.scheme, "pilots": setting.pilots or "none"}
    keys |= {"nt": size.nt if size.scheme not in ("qam", "alamouti") else 0, "order": size.order, "size": 0}
    case = {f"radio.{key}": value for key, value in keys.items() if value}
    return {"name": f"c{number}", "duration": f"{round(frames * symbols)}us", **case}


def run(condition: Condition, settings: Iterable[Format], frames: int, *options: str) -> dict[Format, Row]:
    distinct = list(dict.fromkeys(settings))
    cases = [case_of(number, setting, frames) for number, setting in enumerate(distinct)]
    text = json.dumps({"duration": "1s", **scenario_of(condition), "cases": cases})
    return dict(zip(distinct, ssksim("run", text, "--jobs", "1", *options)))


def leaders(rows: dict[Format, Row], count: int) -> list[Format]:
    """The first so many by each criterion."""
    ranked = (sorted(rows, key=lambda setting: -score(rows[setting]))[:count] for score in CRITERIA.values())
    return list(dict.fromkeys(itertools.chain(*ranked)))


def glance_at_sizes(condition: Condition, scheme: str) -> dict[Format, Row]:
    """Every size and code, from the fewest bits on, until even the strongest code delivers little."""
    still = [Format(SIZES[0], estimator="data-aided")]
    moving = [Format(SIZES[0], estimator="lmmse", block_symbols=symbols) for symbols in (64, 256)]
    rows: dict[Format, Row] = {}
    for _, sizes in itertools.groupby((size for size in SIZES if size.scheme == scheme), lambda size: size.bits):
        settings = [
            start._replace(size=size, code=code, code_rate=rate, pilots=pilots)
            for size in sizes
            for start in (moving if condition.doppler_hz else still)
            for pilots in [max(1, 8 // size.nt)] + [0] * (scheme == "tosd")
            for code, rate in CODES
            if code != "conv"
        ]
        found = run(condition, settings, GLANCE)
        rows |= found
        if min(float(row["frame_error_rate"] or 1) for row in found.values()) > 0.6:
            break
    return rows


def variations(condition: Condition, scheme: str) -> list[Callable[[Format], list[Format]]]:
    """Each gives the settings that differ from one in a single respect."""
    counts = [0] * (scheme == "tosd") + [1, 2, 3, 4, 6, 8, 12, 16, 24]

    def pilots(old: Format) -> list[Format]:
        return [old._replace(pilots=count) for count in counts if count * old.size.nt <= 128]

    def receivers(old: Format) -> list[Format]:
        return [old._replace(estimator=name) for name in ("ls", "lmmse", "data-aided")]

    def codes(old: Format) -> list[Format]:
        return [old._replace(code=code, code_rate=rate) for code, rate in CODES]

    def blocks(old: Format) -> list[Format]:
        return [old._replace(block_symbols=symbols) for symbols in (16, 32, 64, 128, 256, 1024)]

    def sequences(old: Format) -> list[Format]:
        return [old._replace(pilot_sequence=name) for name in ("shared", "random")]

    special = [blocks] * bool(condition.doppler_hz) + [sequences] * bool(condition.sir_db)
    return [receivers, *special, pilots, codes]


def search(condition: Condition, scheme: str) -> list[dict[str, object]]:
    """One row for each criterion."""
    rows = run(condition, leaders(glance_at_sizes(condition, scheme), 4), COMPARISON)
    for vary in 2 * variations(condition, scheme):
        best_of_sizes = {
            size: max((s for s in rows if s.size == size), key=lambda s: CRITERIA["goodput"](rows[s]))
            for size in dict.fromkeys(setting.size for setting in rows)
        }
        contenders = leaders({setting: rows[setting] for setting in best_of_sizes.values()}, 2)
        untried = [new for old in contenders for new in vary(old) if new not in rows]
        rows |= run(condition, untried, COMPARISON) if untried else {}
    finalists = run(condition, leaders(rows, 3), DECISION, "--seed", "2")
    chosen = {name: max(finalists, key=lambda s: score(finalists[s])) for name, score in CRITERIA.items()}
    measured = run(condition, chosen.values(), MEASUREMENT, "--seed", "3", "--set", f"replications={REPLICATIONS}")
    return [table_row(condition, name, setting, measured[setting]) for name, setting in chosen.items()]


def table_row(condition: Condition, criterion: str, setting: Format, row: Row) -> dict[str, object]:
    links = 2 if condition.sir_db else 1
    keys = {key: value for key, value in setting._asdict().items() if key != "size"}
    return {
        **condition._asdict(),
        "criterion": criterion,
        **setting.size._asdict(),
        **keys,
        "goodput_bps": float(row["goodput_bps"]) / links,
        "goodput_bps_ci95": float(row["goodput_bps_ci95"] or 0) / links,
        **numbers(row, "bandwidth_hz", "consumed_energy_per_bit_j"),
    }


def conditions() -> Iterable[Condition]:
    for snr_db, nr in itertools.product((0, 5, 10, 15, 20, 25), (1, 2, 4, 8)):
        yield Condition(snr_db, nr)
    for nr in 1, 2, 4, 8:
        yield from (Condition(15, nr, doppler_hz=hz) for hz in (300, 1000))
        yield from (Condition(15, nr, sir_db=db) for db in (15, 5))


def main() -> None:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        found = pool.map(lambda work: search(*work), itertools.product(conditions(), SCHEMES))
        write_table("winners.csv", list(itertools.chain(*found)))


if __name__ == "__main__":
    main()
