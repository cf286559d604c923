"""Braking and learning on the simulated yard as built. The parts share their runs."""

import itertools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from acceptance_bench import Check, Options, Run, at_least, at_most, part, table
from parts.control import ALL_ERRORS, DAYS, YARDS, show, simulate
from pooled_scores import Pool, gap_at, with_interval

PEER = "classic-measured"

# Too fast, hard in 1,000 cuts, gap in m a wagon, throughput against the yard as drawn, and stops in 100 trains.
FIRST_TARGETS = (0.08, 5, 8, 0.8, 4)
LATER_TARGETS = (0.03, 1, 3, 0.93, 1)

# The peer's second run is at one of these, on whichever side of its usual overspeed rate ours lies.
WARY_RISK, BOLD_RISK = "0.005", "0.2"

# Enough for both kinds of gauge, and from the default seed for both kinds of read-back.
FEW_SEEDS = 2


@dataclass(frozen=True)
class Case:
    """A run of 20 trains after 20, for each of some consecutive seeds."""

    yard: str
    day: str = "mild"
    errors: str = ALL_ERRORS
    more: tuple[str, ...] = ()
    has_few_seeds: bool = False

    def run(self, options: Options, seed: object) -> Run:
        trains = options.trains(20)
        return simulate(self.yard, self.day, trains, seed, "--warm-up", str(max(5, trains)), "--errors", self.errors, *self.more)

    def runs(self, options: Options) -> list[Run]:
        seeds = min(options.seeds, FEW_SEEDS) if self.has_few_seeds else options.seeds
        return [self.run(options, options.seed + each) for each in range(seeds)]

    def given(self, *more: str) -> "Case":
        return replace(self, more=(*self.more, *more))


def measure(options: Options, cases: Iterable[Case]) -> dict[Case, Pool]:
    runs = {case: case.runs(options) for case in cases}
    results = options.bench.together({run: run for each in runs.values() for run in each})
    return {case: Pool([results[run].json for run in each]) for case, each in runs.items()}


COLUMNS: dict[str, Callable[[Pool], object]] = {
    "Cuts": lambda pool: pool.total("cuts"),
    "Unstable": lambda pool: pool.violations,
    "Too fast": lambda pool: f"{pool.too_fast:.1%}",
    "Hard, in 1,000 cuts": lambda pool: f"{pool.hard_in_1000_cuts:.1f}",
    "Gap, m a wagon": lambda pool: f"{pool.gap_m:.2f}",
    "Wagons an hour": lambda pool: f"{pool.wagons_an_hour:.0f}",
    "Stops, in 100 trains": lambda pool: f"{pool.stops_in_100_trains:.1f}",
    "Device alarms": lambda pool: pool.total("device_alarms"),
    "Misroutes, catch-ups": lambda pool: f"{pool.total('misroutes')}, {pool.total('catch_ups')}",
}


def cells(pool: Pool) -> list[object]:
    return [cell(pool) for cell in COLUMNS.values()]


def mild_checks(name: str, pool: Pool, drawn: Pool, targets: tuple[float, ...]) -> list[Check]:
    too_fast, hard, gap_m, throughput, stops = targets
    share = pool.wagons_an_hour / drawn.wagons_an_hour
    return [
        at_most(f"{name}: too fast", pool.too_fast, too_fast, ".2%"),
        at_most(f"{name}: hard, in 1,000 cuts", pool.hard_in_1000_cuts, hard, ".2f"),
        at_most(f"{name}: gap, m a wagon", pool.gap_m, gap_m, ".2f"),
        at_least(f"{name}: wagons an hour, against `--errors none`", share, throughput, ".1%"),
        at_most(f"{name}: stops, in 100 trains", pool.stops_in_100_trains, stops, ".1f"),
    ]


@part
def as_built(options: Options) -> Iterator[Check]:
    """A mild day on the yard as built: the first trains, after the warm-up, and with the true calibration"""
    cases = {yard: (Case(yard), Case(yard).given("--true-calibration"), Case(yard, errors="none")) for yard in YARDS}
    pools = measure(options, itertools.chain(*cases.values()))
    show(Case("YARD").run(options, "SEED"))
    names = ["learning", "`--true-calibration`", "`--errors none`"]
    table(["Yard", "Run", "Trains", *COLUMNS], (
        [yard, name, trains, *cells(pool)]
        for yard in YARDS for name, case in zip(names, cases[yard])
        for trains, pool in [("first 5", pools[case].first_five), ("after the warm-up", pools[case])]))

    for yard in YARDS:
        ours, limit, drawn = (pools[case] for case in cases[yard])
        yield at_most(f"{yard}: unstable wagons, from the first train", ours.violations + ours.warm_up_violations, 0)
        yield from mild_checks(f"{yard}, first 5 trains", ours.first_five, drawn.first_five, FIRST_TARGETS)
        yield from mild_checks(f"{yard}, after the warm-up", ours, drawn, LATER_TARGETS)
        for check in mild_checks(f"{yard}, the limit", limit, drawn, LATER_TARGETS):
            if not check.met:
                print(f"{check.measure} is {check.measured}, so even the true calibration misses \"{check.target}\".\n")
        yield at_most(f"{yard}: gap, held to 1.3 times the limit's", ours.gap_m, 1.3 * limit.gap_m, ".2f")
        yield at_most(f"{yard}: too fast, held to a point above the limit's", ours.too_fast, limit.too_fast + 0.01, ".2%")


def gap_saved_m(ours: Pool, peer: Pool, other: Pool) -> float:
    return gap_at(ours.too_fast, peer, other) - ours.gap_m


def throughput_gained(ours: Pool, peer: Pool) -> float:
    return ours.wagons_an_hour / peer.wagons_an_hour - 1


@part
def days(options: Options) -> Iterator[Check]:
    """Every day on both yards, against `classic-measured`"""
    cases = [
        Case(yard, day, "none" if day == "ideal" else ALL_ERRORS, has_few_seeds=day != "mild") for yard in YARDS for day in DAYS]
    peers = {case: case.given("--policy", PEER) for case in cases}
    careless = Case(YARDS[0], more=("--policy", "classic"), has_few_seeds=True)
    pools = measure(options, [*cases, *peers.values(), careless])
    others = {
        case: peer.given("--overspeed-risk", WARY_RISK if pools[peer].too_fast >= pools[case].too_fast else BOLD_RISK)
        for case, peer in peers.items()}
    pools |= measure(options, others.values())
    trios = {case: (pools[case], pools[peers[case]], pools[others[case]]) for case in cases}

    show(Case("YARD", "DAY").given("--policy", "POLICY").run(options, "SEED"))
    print(f"The figures in brackets are those of `{PEER}`.\n")
    table(["Yard", "Day", "Unstable in the warm-up", *COLUMNS], (
        [case.yard, case.day, f"{ours.warm_up_violations} ({peer.warm_up_violations})",
         *(f"{one} ({other})" for one, other in zip(cells(ours), cells(peer)))]
        for case, (ours, peer, _) in trios.items()))
    print("The intervals are at 95%, over the seeds.\n")
    table(["Yard", "Day", "Too fast", "The peer's two rates", "Its gap at our rate, m", "Gap saved, m", "More wagons an hour"], (
        [case.yard, case.day, with_interval(lambda pool: pool.too_fast, [ours], ".1%"),
         f"{peer.too_fast:.1%}, {other.too_fast:.1%}", f"{gap_at(ours.too_fast, peer, other):.2f}",
         with_interval(gap_saved_m, [ours, peer, other], "+.2f"), with_interval(throughput_gained, [ours, peer], "+.1%")]
        for case, (ours, peer, other) in trios.items()))

    every = Pool([score for case in cases for score in pools[case].scores])
    yield at_most("Unstable wagons, every day from the first train", every.violations + every.warm_up_violations, 0)
    yield at_least("Unstable wagons of `classic`, which show that the judge can fail", pools[careless].violations, 1)
    yield at_most("Stops in 100 trains, every day", every.stops_in_100_trains, 1, ".1f")
    yield at_most("Device alarms in 100 trains, every day", 100 * every.total("device_alarms") / every.total("trains"), 1, ".1f")
    yield at_least("Bogies measured within 0.1 m", every.by_wagons("well_measured_share"), 0.99, ".2%")
    for case, (ours, peer, other) in trios.items():
        name, boldest = f"{case.yard}, {case.day}", max(peer.too_fast, other.too_fast)
        if ours.too_fast > boldest:
            yield at_most(f"{name}: too fast, within the rates that the peer was run at", ours.too_fast, boldest, ".2%")
        yield at_most(f"{name}: gap, held to the peer's at our rate", ours.gap_m, gap_at(ours.too_fast, peer, other), ".2f")
        yield at_least(f"{name}: wagons an hour, held to the peer's", ours.wagons_an_hour, peer.wagons_an_hour, ".0f")


@part
def error_groups(options: Options) -> Iterator[Check]:
    """Each group of errors alone, and all of them at three scales"""
    def rows(yard: str) -> dict[str, Case]:
        case = Case(yard, has_few_seeds=True)
        return {
            **{f"`{group}`": replace(case, errors=group) for group in ["none", *ALL_ERRORS.split(",")]},
            "all, scale 0.5": case.given("--error-scale", "0.5"),
            "all": case,
            "all, scale 2": case.given("--error-scale", "2"),
        }

    cases = {(yard, name): case for yard in YARDS for name, case in rows(yard).items()}
    pools = measure(options, cases.values())
    show(Case("YARD", errors="GROUPS").given("--error-scale", "SCALE").run(options, "SEED"))
    table(["Yard", "Errors", "Unstable in the warm-up", *COLUMNS], (
        [*key, pools[case].warm_up_violations, *cells(pools[case])] for key, case in cases.items()))
    yield at_most("Unstable wagons after the warm-up", sum(pool.violations for pool in pools.values()), 0)
    yield at_most("Unstable wagons in the warm-up, up to scale 1", sum(
        pools[case].warm_up_violations for (_, name), case in cases.items() if name != "all, scale 2"), 0)


@part
def calibration(options: Options) -> Iterator[Check]:
    """What is learnt in 40 mild trains, against the truth"""
    pools = {case.yard: pool for case, pool in measure(options, map(Case, YARDS)).items()}

    def hits(pool: Pool, paths: list[tuple[str, ...]]) -> tuple[int, int]:
        within, count = (sum(pool.total("calibration", *path, field) for path in paths) for field in ["within", "count"])
        return within, count

    kinds = dict.fromkeys(
        kind for pool in pools.values() for score in pool.scores for kind in score["calibration"]["inside_two_sd"])
    targets: dict[str, list[tuple[str, ...]]] = {
        "Radar gains within 0.3%": [("radar_gains",)],
        "Spacings of counters under one radar within 0.1 m": [("counter_spacings",)],
        "Force × friction within 5%, at steps that 30 cuts used": [("retarder_steps",)],
        "True values inside 2σ": [("inside_two_sd", kind) for kind in kinds],
    }
    rows: dict[str, list[tuple[str, ...]]] = targets | {
        f"`{kind}` inside 2σ": [("inside_two_sd", kind)] for kind in kinds}
    show(Case("YARD").run(options, "SEED"))
    table(["Figures", *YARDS], (
        [name, *("{} of {}".format(*hits(pool, paths)) for pool in pools.values())] for name, paths in rows.items()))
    for (yard, pool), (name, paths) in itertools.product(pools.items(), targets.items()):
        within, count = hits(pool, paths)
        yield at_least(f"{yard}: {name[0].lower()}{name[1:]}", within / count if count else None, 0.9, ".1%")
