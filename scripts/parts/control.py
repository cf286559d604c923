"""Braking, faults and the speed of the controller, on the simulated yard."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from acceptance_bench import BENCHMARKS, HUMPCTL, ROOT, Check, Options, Run, at_least, at_most, figure, log, part, table

YARDS = ["reference", "two-position"]
DAYS = ["ideal", "mild", "winter", "storm", "worn", "long"]
ALL_ERRORS = "stock,sensors,shoes,rolling"
RISKS = [0.005, 0.02, 0.04, 0.1, 0.3]

# Every radar and counter on one route of each yard, which is every kind of place that they have.
DEVICES_TO_TRACK_1 = {
    "reference": "V-crest A-crest-1 A-crest-2 A-crest-3 V-L A-L-1 A-L-2 V-LL A-LL-1 A-LL-2 A-LLL-1 A-LLLL-1 V-T1 A-T1-1 A-T1-2",
    "two-position": "V-crest A-crest-1 A-crest-2 A-crest-3 A-east-0 V-east A-east-1 A-east-2 A-1-3 A-1-2 V-T1 A-T1-0 A-T1-1 A-T1-2",
}

Score = dict[str, Any]


def simulate(yard: str, day: str, trains: object, seed: object, *more: str) -> Run:
    return Run(HUMPCTL, (
        "simulate", "--yard", f"config/yards/{yard}.yaml", "--day", day, "--trains", str(trains), "--seed", str(seed), *more, "--json"))


def show(run: Run) -> None:
    print(f"    {run}\n")


COLUMNS: dict[str, Callable[[Score], object]] = {
    "Cuts": lambda score: score["cuts"],
    "Violations": lambda score: score["stability"]["violations"],
    "Overspeed": lambda score: f"{score['overspeed_rate']:.1%}",
    "Hard": lambda score: score["couplings"]["hard"],
    "Gap, m a wagon": lambda score: f"{score['gap_m_per_wagon']:.2f}",
    "Exit σ, m/s": lambda score: figure(score["exit_error_sd_mps"], ".3f"),
    "Resistance σ, N/kN": lambda score: figure(score["resistance_error_sd_n_per_kn"], ".3f"),
    "Wagons an hour": lambda score: f"{score['wagons_per_hour']:.0f}",
    "Misroutes, catch-ups": lambda score: f"{score['misroutes']}, {score['catch_ups']}",
    "Stops in a retarder": lambda score: score["stops_in_retarder"],
    "Stops, device alarms": lambda score: f"{score['humping_stops']}, {score['device_alarms']}",
    "Step changes a cut": lambda score: f"{score['step_changes_per_cut']:.1f}",
}


def score_table(keys: list[str], scores: dict[tuple[object, ...], Score]) -> None:
    table([*keys, *COLUMNS], ([*key, *(cell(score) for cell in COLUMNS.values())] for key, score in scores.items()))


@part
def risk_curve(options: Options) -> Iterator[Check]:
    """Overspeeds against gaps"""
    def run(risk: object) -> Run:
        return simulate("reference", "mild", options.trains(30), options.seed, "--overspeed-risk", str(risk))

    scores = {risk: result.json for risk, result in options.bench.together({risk: run(risk) for risk in RISKS}).items()}
    show(run("RISK"))
    score_table(["Accepted risk"], {(risk,): score for risk, score in scores.items()})
    wary, bold = scores[RISKS[0]], scores[RISKS[-1]]
    yield at_least("Overspeeds saved by the lowest risk", bold["couplings"]["overspeed"] - wary["couplings"]["overspeed"], 1)
    yield at_least("Gap saved by the highest risk, m a wagon", wary["gap_m_per_wagon"] - bold["gap_m_per_wagon"], 0.1, ".2f")
    yield at_most("Violations", sum(score["stability"]["violations"] for score in scores.values()), 0)


@part
def faults(options: Options) -> Iterator[Check]:
    """A campaign of faults, and single dead devices"""
    count, trains = 10 * options.trains(100), options.trains(5)

    def campaign(share: object, seed: object) -> Run:
        return Run(HUMPCTL, ("simulate", "--errors", ALL_ERRORS, "--faults", str(share), "--seed", str(seed), "--json"))

    # Each seed is another yard, and a run that is broken off loses only its own share.
    campaigns = {each: campaign(-(-count // options.seeds), options.seed + each) for each in range(options.seeds)}
    dead = {(yard, device): simulate(yard, "mild", trains, options.seed, "--dead", device)
            for yard, devices in DEVICES_TO_TRACK_1.items() for device in devices.split()}
    results = options.bench.together({**campaigns, **dead})
    tallies = [results.pop(each).json["faults"] for each in campaigns]
    show(campaign("SHARE", "SEED"))
    columns = ["injected", "detected", "unsafe", "unavoidable"]
    rows = [row for each in tallies for row in each["rows"]]
    tally = {column: sum(row[column] for row in rows) for column in columns}
    table(["Fault", *map(str.capitalize, columns)], [
        *([name, *(sum(row[column] for row in rows if row["row"] == name) for column in columns)]
          for name in dict.fromkeys(row["row"] for row in rows)),
        ["all", *tally.values()]])
    show(simulate("YARD", "mild", trains, options.seed, "--dead", "DEVICE"))
    scores = [result.json for result in results.values()]
    yield at_least("Faults injected", tally["injected"], count)
    yield at_most("Unsafe faults", tally["unsafe"], 0)
    yield at_most(f"Violations, with each of {len(scores)} devices dead", sum(score["stability"]["violations"] for score in scores), 0)
    yield at_most("Highest overspeed rate with one dead", max(score["overspeed_rate"] for score in scores), 0.10, ".2%")


@part
def missing_instruments(options: Options) -> Iterator[Check]:
    """Yards without a scale, a weather station or gauges"""
    def run(without: str) -> Run:
        return simulate("reference", "mild", options.trains(10), options.seed, "--without", *without.split())

    kinds = ["scale", "scale --trust-list-masses", "weather", "gauges", "scale,weather,gauges"]
    scores = {kind: result.json for kind, result in options.bench.together({kind: run(kind) for kind in kinds}).items()}
    show(run("WHAT"))
    score_table(["Without"], {(f"`{kind}`",): score for kind, score in scores.items()})
    yield at_most("Violations, unless the list is trusted", sum(
        score["stability"]["violations"] for kind, score in scores.items() if "trust" not in kind), 0)


def passes(title: str, *command: str, **environment: str) -> Check:
    """Runs a check that prints its own account, which goes to the error stream."""
    code = subprocess.run(command, cwd=ROOT, env=os.environ | environment, stdout=sys.stderr).returncode
    return at_most(f"{title}: exit code", code, 0)


@part
def fuzzing(_: Options) -> Iterator[Check]:
    """Fuzzing of the Modbus frame parsers"""
    yield passes("10,000 seeds", "dotnet", "test", "tests/HumpControl.Modbus.Tests", "--filter", "FuzzTests", HUMPCONTROL_FUZZ_RUNS="10000")


@part
def guard(_: Options) -> Iterator[Check]:
    """The guard's branches and mutants"""
    yield passes("`scripts/mutate-guard`", "scripts/mutate-guard")


@part
def field(_: Options) -> Iterator[Check]:
    """Kills, lost links, jitter and reaction in real time (timed)"""
    yield passes("`scripts/field-checks`", "scripts/field-checks")


@part
def repeatability(options: Options) -> Iterator[Check]:
    """The same score from the same seed, with and without AVX2"""
    usual = simulate("reference", "storm", options.trains(2), options.seed)
    narrow = replace(usual, environment=(("DOTNET_EnableAVX2", "0"),))
    first, second = (result.json for result in options.bench.together({1: usual, 2: narrow}).values())
    show(narrow)
    differing = {field for field in first if first[field] != second[field]} - {"wall_s", "tick_p99_ms", "decision_p99_ms"}
    yield at_most("Fields that differ, timings aside", len(differing), 0)


@part
def allocation(options: Options) -> Iterator[Check]:
    """Allocation in a tick"""
    run = Run(BENCHMARKS, ("allocation",))
    counted = options.bench.together({run: run})[run].json
    show(run)
    yield at_most(f"Bytes in {counted['ticks']:,} ticks from a cold start", counted["bytes"], 0)


@part
def rollers(options: Options) -> Iterator[Check]:
    """The wide roller against the scalar one (timed)"""
    run = Run(BENCHMARKS, ("rollers",))
    measured = options.bench.alone({run: run})[run].json
    show(run)
    for each in measured["runs"]:
        wind, wide = f"Wind {each['wind_mps']} m/s", each["wide_times_real_time"]
        yield at_least(f"{wind}: wide, times real time over its lanes", wide, 50_000, ",.0f")
        yield at_least(f"{wind}: wide over scalar", wide / each["scalar_times_real_time"], 6, ".1f")


@part
def latency(options: Options) -> Iterator[Check]:
    """The speed of `simulate`, and the time of a tick and of a decision (timed)"""
    trains = options.trains(10)
    results = options.bench.alone({
        day: simulate("reference", day, trains, options.seed, "--errors", ALL_ERRORS) for day in ["mild", "storm", "long"]})
    show(simulate("reference", "DAY", trains, options.seed, "--errors", ALL_ERRORS))
    for day, result in results.items():
        yield at_least(f"{day.capitalize()}: times real time", result.json["simulated_s"] / result.json["wall_s"], 300, ",.0f")
        yield at_most(f"{day.capitalize()}: tick p99, ms", result.json["tick_p99_ms"], 2, ".2f")
        yield at_most(f"{day.capitalize()}: decision p99, ms", result.json["decision_p99_ms"], 50, ".1f")


@part
def scaling(options: Options) -> Iterator[Check]:
    """Time and memory against trains (timed)"""
    def run(trains: int) -> Run:
        # The collector otherwise lets garbage pile up to the size of the processor's cache, which would pass for growth.
        return replace(simulate("reference", "mild", trains, options.seed), environment=(("DOTNET_GCgen0size", "400000"),))

    most = options.trains(100)
    few, many = options.bench.alone({"few": run(max(1, most // 10)), "many": run(most)}).values()
    show(run(most))
    table(["Trains", "Simulated, s", "Wall, s", "Peak memory, MB"], (
        [each.json["trains"], f"{each.json['simulated_s']:,.0f}", f"{each.json['wall_s']:.1f}", f"{each.peak_mb:.0f}"] for each in (few, many)))
    few_s, many_s = (each.json["wall_s"] / each.json["trains"] for each in (few, many))
    yield at_least("Times real time", many.json["simulated_s"] / many.json["wall_s"], 300, ",.0f")
    yield at_most("Time a train, the long run over the short", many_s / few_s, 1.15, ".2f")
    yield at_most("Peak memory, the long run over the short", many.peak_mb / few.peak_mb, 1.15, ".2f")
