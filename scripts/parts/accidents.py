"""The accidents that humps really have, on the reference yard as built."""

from collections.abc import Iterator

from acceptance_bench import Check, Options, at_least, at_most, part, table
from parts.control import show
from parts.plc import pooled, simulate
from pooled_scores import Pool

ACCIDENTS = ("hard_couplings", "roll_outs", "roll_backs", "collisions", "side_swipes")


@part
def holds(options: Options) -> Iterator[Check]:
    """Held cuts, and the accidents that remain"""
    length = ("--warm-up", str(options.trains(10)), "--trains", str(options.trains(20)))
    windy = ("gale", "storm")
    pools = pooled(options, {
        **{day: (*length, "--day", day) for day in ("mild", "worn", *windy)},
        **{f"{day}, let go": (*length, "--day", day, "--let-go") for day in windy}})
    show(simulate("SEED", *length, "--day", "DAY"))
    table(["Day", "Cuts humped", "Held", *(each.replace("_", " ").capitalize() for each in ACCIDENTS),
           "Too fast", "Gap, m", "Wagons an hour", "Stops"], (
        [name, pool.total("cuts"), pool.total("held", "cuts"), *(pool.total("accidents", each) for each in ACCIDENTS),
         f"{pool.too_fast:.1%}", f"{pool.gap_m:.2f}", f"{pool.wagons_an_hour:.0f}", f"{pool.stops_in_100_trains:.0f}"]
        for name, pool in pools.items()))
    yield at_most("Violations", sum(pool.violations + pool.warm_up_violations for pool in pools.values()), 0)
    yield at_most("mild: held in 1,000 cuts", 1000 * pools["mild"].total("held", "cuts") / pools["mild"].total("cuts"), 1, ".1f")
    for day in ("worn", *windy):
        hard = 1000 * pools[day].total("accidents", "hard_couplings") / pools[day].total("cuts")
        yield at_most(f"{day}: hard couplings in 1,000 cuts", hard, 2, ".1f")
        yield at_most(f"{day}: roll-outs", pools[day].total("accidents", "roll_outs"), 0)
    for day in windy:
        freed = pools[f"{day}, let go"]
        needless = freed.total("held", "needless") / max(1, freed.total("held", "let_go"))
        yield at_most(f"{day}: needless holds", needless, 0.2, ".0%")


@part
def special_wagons(options: Options) -> Iterator[Check]:
    """Oiled wheels and dangerous goods"""
    cases = {
        "oiled": ("--scenario", "hil/scenarios/oiled-run.yaml"),
        "careful": ("--train", "hil/scenarios/trains/dangerous-goods.csv", "--trains", str(options.trains(10)))}
    pools = pooled(options, cases)
    for more in cases.values():
        show(simulate("SEED", *more))
    oiled, careful = pools["oiled"], pools["careful"].total("careful", "cuts")
    yield at_most("Oiled run: most hard couplings", max(each["accidents"]["hard_couplings"] for each in oiled.scores), 4)
    yield at_most("Oiled run: accidents that could have been prevented", oiled.total("accidents", "unsafe"), 0)
    yield at_most(f"Of {careful} careful cuts, too fast", pools["careful"].total("careful", "overspeed") / careful, 0.01, ".1%")


@part
def overlapping_faults(options: Options) -> Iterator[Check]:
    """Faults two at a time"""
    count = 30 * options.trains(100)
    more = ("--faults", str(-(-count // options.seeds)), "--faults-at-once", "2", "--routing", "switches")
    results = options.bench.together({each: simulate(options.seed + each, *more) for each in range(options.seeds)})
    pool = Pool([result.json for result in results.values()])
    show(simulate("SEED", *more))
    columns = ["injected", "detected", "unsafe", "unavoidable"]
    rows = [row for score in pool.scores for row in score["faults"]["rows"]]
    table(["Fault", *map(str.capitalize, columns)], [
        *([name, *(sum(row[column] for row in rows if row["row"] == name) for column in columns)]
          for name in dict.fromkeys(row["row"] for row in rows)),
        ["all", *(pool.total("faults", column) for column in columns)]])
    overlapped = pool.total("faults", "overlapped")
    yield at_least(f"Faults injected, of which {overlapped} overlapped", pool.total("faults", "injected"), count)
    yield at_most("Unsafe faults", pool.total("faults", "unsafe"), 0)
    yield at_most("Unstable wagons, avoidable or not", pool.violations, 0)
