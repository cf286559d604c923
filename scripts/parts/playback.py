"""Recordings made in lockstep, and played by the rig to a service that starts from them."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from acceptance_bench import HUMPCTL, Check, Options, at_least, at_most, part, table
from parts.recordings import yard

PATIENCE_S = 3600


def play(recording: Path, *more: str) -> Any:
    with yard("playback", "reference", "lockstep") as site:
        site.bench.start("run", site.site, "--state-from", str(recording))
        rig = site.bench.start("rig", site.site, "--json", "--recording", str(recording), *more)
        rig.process.wait(PATIENCE_S)
        return None if "no listed cut rolls" in rig.log() else json.loads(rig.await_output(PATIENCE_S))


@part
def playback(options: Options) -> Iterator[Check]:
    """The rig plays recorded humps to a running service, as they were and in closed loop"""
    options.bench.build(HUMPCTL)
    with yard("recorded", "reference", "lockstep") as live:
        rig = live.bench.rig(live.site, "--trains", str(options.trains(10)), "--seed", str(options.seed))
        service = live.bench.run(live.site)
        rig.await_output(PATIENCE_S)
        service.stop()
        results = [(play(file), play(file, "--closed-loop")) for file in live.files()]
    exits = [closed["exit_agreement"] for _, closed in results if closed]
    cuts, agreeing = sum(each["cuts"] for each in exits), sum(each["agreeing"] for each in exits)
    table(["Files", "Ticks", "Cuts", "Within 0.1 m/s", "Worst, m/s"], [[
        len(results), sum(played["ticks"] for played, _ in results), cuts, agreeing, f"{max(each['worst_mps'] for each in exits):.2f}"]])
    yield at_most("Ticks whose commands differ", sum(played["differences"] for played, _ in results), 0)
    yield at_least("Exit speeds within 0.1 m/s in closed loop, %", 100 * agreeing / cuts, 95, ".1f")
    yield at_most("Violations in closed loop", sum(closed["stability"]["violations"] for _, closed in results if closed), 0)
