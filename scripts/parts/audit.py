"""The design audit, and the review of recorded braking."""

import time
from collections.abc import Iterator

from acceptance_bench import HUMPCTL, Bench, Check, Options, Run, at_most, part, table

YARDS = ["reference", "two-position", "small"]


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
