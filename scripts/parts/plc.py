"""Route requests and slow PLCs, on the reference yard as built."""

from collections.abc import Iterator

from acceptance_bench import HUMPCTL, Check, Options, Run, at_least, at_most, part, table
from parts.as_built import COLUMNS, cells
from parts.control import show
from pooled_scores import Pool

# Consecutive seeds that cover both kinds of gauge and both kinds of read-back.
SEEDS = 4
PACKED = ("--config", "config/sites/routed.yaml")


def simulate(seed: object, *more: str) -> Run:
    return Run(HUMPCTL, ("simulate", "--seed", str(seed), *more, "--json"))


def pooled(options: Options, cases: dict[str, tuple[str, ...]]) -> dict[str, Pool]:
    results = options.bench.together(
        {(name, each): simulate(options.seed + each, *more) for name, more in cases.items() for each in range(SEEDS)})
    return {name: Pool([results[name, each].json for each in range(SEEDS)]) for name in cases}


def hump(options: Options, cases: dict[str, tuple[str, ...]]) -> dict[str, Pool]:
    """100 mild trains for each case, from nothing learnt."""
    trains = ("--trains", str(options.trains(100 // SEEDS)))
    pools = pooled(options, {name: (*trains, *more) for name, more in cases.items()})
    show(simulate("SEED", *trains, "OPTIONS"))
    table(["Options", *COLUMNS], ([f"`{' '.join(cases[name])}`", *cells(pool)] for name, pool in pools.items()))
    return pools


@part
def routing(options: Options) -> Iterator[Check]:
    """Switches that obey only the route requests, and their faults"""
    pools = hump(options, {name: ("--routing", name) for name in ("none", "switches", "tracks")})
    unrouted = pools.pop("none")
    count = options.trains(30)
    rows = ("--fault-rows", "switch,wrong-switch")
    campaigns = pooled(options, {name: ("--routing", name, "--faults", str(count), *rows) for name in pools})
    for name, pool in pools.items():
        faults = campaigns[name]
        yield at_most(f"{name}: misroutes", pool.total("misroutes"), unrouted.total("misroutes"))
        yield at_least(f"{name}: wagons an hour, against `none`", pool.wagons_an_hour / unrouted.wagons_an_hour, 0.98, ".1%")
        yield at_least(f"{name}: faults of switches injected", faults.total("faults", "injected"), SEEDS * count)
        yield at_most(f"{name}: of those, unsafe", faults.total("faults", "unsafe"), 0)


@part
def slow_plc(options: Options) -> Iterator[Check]:
    """A PLC that answers one request in each of its scans"""
    pools = hump(options, {
        "at once": ("--routing", "none"),
        "default map, 10 ms": ("--plc-scan", "10"),
        "default map, 20 ms": ("--plc-scan", "20", "--routing", "switches"),
        "packed map, 10 ms": ("--plc-scan", "10", *PACKED),
        "packed map, 20 ms": ("--plc-scan", "20", *PACKED),
    })
    quick = pools.pop("at once")
    for name, pool in pools.items():
        yield at_most(f"{name}: violations", pool.violations, 0)
        yield at_most(f"{name}: stops", pool.total("humping_stops"), 0)
        if "10 ms" in name:
            yield at_most(f"{name}: device alarms", pool.total("device_alarms"), 0)
            yield at_most(f"{name}: too fast", pool.too_fast, 1.25 * quick.too_fast, ".2%")
            yield at_most(f"{name}: gap, m a wagon", pool.gap_m, 1.25 * quick.gap_m, ".2f")
