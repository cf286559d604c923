"""The design audit, and the review of recorded braking."""

import csv
import time
from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

from acceptance_bench import CACHE, HUMPCTL, ROOT, Bench, Check, Options, Run, at_least, at_most, part, table

YARDS = ["reference", "two-position", "small"]
REVIEWED = [("reference", day) for day in ["mild", "winter", "storm", "worn", "long"]] + [("two-position", "mild")]


@part
def audit(options: Options) -> Iterator[Check]:
    """The design audit"""
    options.bench.build(HUMPCTL)

    # The time is taken here, so no run may be recalled.
    bench = Bench(jobs=1, fresh=True)
    bench.built = options.bench.built
    rows = []
    for yard in YARDS:
        started = time.monotonic()
        found = bench.alone({yard: Run(HUMPCTL, ("audit", "--yard", f"config/yards/{yard}.yaml", "--json"))})[yard].json
        took_s = time.monotonic() - started
        values = {check: [each["value"] for each in found["findings"] if each["check"] == check]
                  for check in ["height", "humping_speed", "longest_cut"]}
        failed = sorted({each["check"] for each in found["findings"] if not each["passed"]})
        rows.append([yard, len(found["findings"]), ", ".join(failed) or "none", *map(min, values.values())])
        yield at_most(f"Seconds to audit {yard}", took_s, 10, ".1f")
    table(["Yard", "Findings", "Failed", "Bad runner past the last retarder, m", "Highest humping speed, m/s", "Longest cut"], rows)


def as_on_the_rig(reviewed: list[dict[str, Any]], lengths: dict[int, int]) -> Iterator[dict[str, Any]]:
    """The rest of a withdrawn train is listed again under a new number, which the rig's truth does not have."""
    train, is_finished = 0, True
    for _, group in groupby(reviewed, lambda cut: cut["train"]):
        cuts = list(group)
        reached = max(cut["first_wagon"] + cut["wagons"] - 1 for cut in cuts)
        train, gone = (train + 1, 0) if is_finished else (train, lengths[train] - reached)
        is_finished = gone + reached >= lengths[train]
        yield from (cut | {"train": train, "first_wagon": gone + cut["first_wagon"]} for cut in cuts)


def tally(truth: Path, reviewed: list[dict[str, Any]]) -> Counter[str]:
    """A cut counts as flagged if any of its wagons is in a flagged cut of the review."""
    with truth.open(encoding="utf-8-sig", newline="") as file:
        rows = sorted((int(row["train"]), int(row["first_wagon"]), int(row["wagons"]), bool(row["unstable_wagons"]))
                      for row in csv.DictReader(file))
    reviewed = list(as_on_the_rig(reviewed, {train: first + wagons - 1 for train, first, wagons, _ in rows}))
    flagged = {(cut["train"], cut["first_wagon"] + wagon) for cut in reviewed if cut["flagged"] for wagon in range(cut["wagons"])}
    whole = {(cut["train"], cut["first_wagon"], cut["wagons"]) for cut in reviewed if cut["complete"]}
    counts: Counter[str] = Counter()
    for train, first, wagons, is_unstable in rows:
        is_flagged = any((train, first + wagon) in flagged for wagon in range(wagons))
        counts.update(cuts=1, whole=int((train, first, wagons) in whole), unstable=int(is_unstable),
                      found=int(is_unstable and is_flagged), others=int(is_flagged and not is_unstable))
    return counts


@part
def review(options: Options) -> Iterator[Check]:
    """The review of recorded braking"""
    folder = CACHE / options.bench.sources / "review"
    folder.mkdir(parents=True, exist_ok=True)
    trains = options.trains(20)
    files = {(policy, yard, day): (folder / f"{policy}-{yard}-{day}-{trains}-{options.seed}").relative_to(ROOT)
             for policy in ["classic", "humpcontrol"] for yard, day in REVIEWED}
    options.bench.together({(policy, yard, day): Run(HUMPCTL, (
        "simulate", "--yard", f"config/yards/{yard}.yaml", "--day", day, "--policy", policy, "--trains", str(trains),
        "--seed", str(options.seed), "--record", f"{file}.humprec", "--cuts", f"{file}.csv", "--json"))
        for (policy, yard, day), file in files.items()})
    reviews = options.bench.together(
        {key: Run(HUMPCTL, ("replay", f"{file}.humprec", "--review", "--json")) for key, file in files.items()})
    counts = {key: tally(ROOT / f"{file}.csv", reviews[key].json["cuts"]) for key, file in files.items()}
    table(["Braked by", "Yard", "Day", "Cuts", "Followed whole", "Unstable on the rig", "Of those, flagged", "Others flagged"],
          ([*key, *(each[name] for name in ["cuts", "whole", "unstable", "found", "others"])] for key, each in counts.items()))
    yield at_least("Cuts followed whole, in the worst run", min(each["whole"] / each["cuts"] for each in counts.values()), 0.95, ".1%")
    for (policy, yard, day), each in counts.items():
        if policy == "classic":
            share = each["found"] / each["unstable"] if each["unstable"] else None
            yield at_least(f"Classic's unstable cuts flagged, {yard}, {day}", share, 0.9, ".1%")
        else:
            yield at_most(f"Our cuts flagged, {yard}, {day}", (each["found"] + each["others"]) / each["cuts"], 0.01, ".1%")
