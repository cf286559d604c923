"""Recordings of live runs: that they replay anywhere, how large they are, and what a kill or a full disk leaves of them."""

import json
import os
import random
import resource
import subprocess
import tempfile
import time
import urllib.request
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from acceptance_bench import HUMPCTL, ROOT, Broken, Check, Options, at_least, at_most, log, part, table
from field_bench import LOOPBACK, Bench, Process, free_port, until

SHORT_TRAIN = str(ROOT / "config" / "trains" / "short.csv")
MACHINES = {"as recorded": {}, "without AVX2": {"DOTNET_EnableAVX2": "0"},
            "without glibc's FMA": {"GLIBC_TUNABLES": "glibc.cpu.hwcaps=-FMA,-AVX2"}}
SERVICES_AT_ONCE = 3


def humpctl(*arguments: object, environment: Mapping[str, str] = {}) -> Any:
    """What the command prints with --json, or None if it refuses its input."""
    done = subprocess.run(
        ["dotnet", HUMPCTL.dll, *map(str, arguments), "--json"], env={**os.environ, **environment}, capture_output=True, text=True)
    if done.returncode not in (0, 1):
        log(done.stderr)
    return json.loads(done.stdout) if done.stdout else None


def seconds(stamp: str) -> float:
    """Before Python 3.11, a fraction must have three or six digits."""
    whole, _, fraction = stamp[:-6].partition(".")
    return datetime.fromisoformat(whole + stamp[-6:]).timestamp() + float(f"0.{fraction}0")


@dataclass
class Yard:
    """A site with a journal, and so with recordings, whose PLC is the rig."""

    bench: Bench
    site: Path
    kept: Path

    def files(self) -> list[Path]:
        return sorted((self.kept / "recordings").glob("*.humprec"))

    def get(self, route: str) -> Any:
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with opener.open(f"http://{LOOPBACK}:{self.bench.api_port}/api/v1/{route}", timeout=10) as answer:
                return json.load(answer)
        except OSError:
            return None

    def await_scan(self) -> None:
        until(lambda: (self.get("status") or {}).get("scans"), 120, "the first scan")

    def storage_failed(self) -> bool:
        return any(alarm["alarm"] == "storage_failed" for alarm in self.get("status")["alarms"])

    def last_humped(self) -> int:
        return max((train["id"] for train in self.get("trains") if train["state"] == "humped"), default=0)


@contextmanager
def yard(name: str, size: str, pace: str = "real-time") -> Iterator[Yard]:
    with tempfile.TemporaryDirectory() as folder, ExitStack() as running:
        bench, kept = Bench(name, HUMPCTL.dll, Path(folder), running), Path(folder) / "kept"
        kept.mkdir()
        changes = {"reference.yaml": f"{size}.yaml", "pace: real-time": f"pace: {pace}\njournal: kept/journal.db"}
        yield Yard(bench, bench.site("plc", free_port(), changes), kept)


@part
def replay(options: Options) -> Iterator[Check]:
    """A train humped in real time over Modbus TCP, and replayed"""
    options.bench.build(HUMPCTL)
    with yard("replay", "small") as live:
        rig, service = live.bench.rig(live.site, "--train", SHORT_TRAIN, "--trains", "1"), live.bench.run(live.site)
        yield at_least("Wagons humped", json.loads(rig.await_output(900))["wagons"], 6)
        service.stop()
        for machine, environment in MACHINES.items():
            results = [humpctl("replay", file, environment=environment) for file in live.files()]
            yield at_least(f"Ticks replayed, {machine}", sum(result["ticks"] for result in results), 5000)
            yield at_most(f"Differences, {machine}", sum(result["differences"] for result in results), 0)
        changed = [humpctl("replay", file, "--set", "limits.wheel_on_shoe=2.5") for file in live.files()]
        yield at_least("Differences with a changed limit", sum(result["differences"] for result in changed), 1)
        yield at_least("Files that say where they first differ", sum(bool(result["first_difference"]) for result in changed), 1)


@part
def recording_size(options: Options) -> Iterator[Check]:
    """The size of a train's recording on the reference yard"""
    options.bench.build(HUMPCTL)
    rows, trains, largest_mb, simulated_rate = [], options.trains(10), 0.0, 0.0
    for day in ["mild", "winter", "storm", "long"][:options.trains(4)]:
        with tempfile.TemporaryDirectory() as folder:
            score = humpctl("simulate", "--day", day, "--trains", trains, "--seed", options.seed, "--record", folder)
            sizes_mb = [file.stat().st_size / 1e6 for file in Path(folder).iterdir()]
        largest_mb, simulated_rate = max(largest_mb, *sizes_mb), simulated_rate or sum(sizes_mb) / score["simulated_s"]
        rows.append([day, trains, len(sizes_mb), f"{sum(sizes_mb) / trains:.2f}", f"{max(sizes_mb):.2f}"])
    table(["Day", "Trains", "Files", "MB a train", "Largest file, MB"], rows)
    yield at_most("Largest file, simulated, MB", largest_mb, 2, ".2f")

    # In real time the blocks are shorter and the ages jitter. A whole train takes a quarter of an hour, so the rate is compared.
    with yard("size", "reference") as live:
        live.bench.rig(live.site)
        live.bench.run(live.site)
        until(live.files, 120, "a recording")
        started_at, before = time.monotonic(), sum(file.stat().st_size for file in live.files())
        time.sleep(20 * options.trains(9))
        rate = (sum(file.stat().st_size for file in live.files()) - before) / 1e6 / (time.monotonic() - started_at)
    table(["Pace", "kB a second"], [["Simulated", f"{1000 * simulated_rate:.2f}"], ["Real time", f"{1000 * rate:.2f}"]])
    yield at_most("Largest file, scaled by the rate in real time, MB", largest_mb * rate / simulated_rate, 2, ".2f")


@dataclass(frozen=True)
class Kill:
    opens: bool
    replays: bool
    recording_lacks_s: float
    journal_lacks_s: float


def kill_once(live: Yard, chance: random.Random) -> Kill:
    """One kill in five falls while the service is starting, when it has nothing to lose but its files."""
    older, service, scanning_at = live.files(), live.bench.run(live.site), float("inf")
    if chance.random() < 0.8:
        live.await_scan()
        scanning_at = time.time()
        live.bench.order("resume")
    time.sleep(chance.uniform(0, 3))
    killed_at = time.time()
    service.kill()
    service.process.wait()

    replays = [humpctl("replay", file) for file in live.files() if file not in older]
    journal = live.kept / "journal.db"
    report = humpctl("report", "--journal", journal) if journal.exists() else {"last_written": None}

    def lacks_s(stamps: list[str]) -> float:
        return max(0.0, killed_at - max([scanning_at, *(seconds(stamp) for stamp in stamps if stamp)]))

    if report is None or None in replays:
        return Kill(False, False, 0, 0)
    # An idle journal is not written, so it lacks something only until it has that order.
    has_order = report["last_written"] and seconds(report["last_written"]) >= scanning_at
    return Kill(True, not any(result["differences"] for result in replays),
                lacks_s([result["recording"]["last_written"] for result in replays]), 0 if has_order else lacks_s([]))


def kill_often(seed: int, times: int) -> list[Kill]:
    chance, kills, rig = random.Random(seed), [], None
    with yard(f"kills-{seed}", "small") as live:
        for _ in range(times):
            if rig is None or rig.process.poll() is not None:
                rig = live.bench.rig(live.site, "--train", SHORT_TRAIN, "--trains", "100")
            kills.append(kill_once(live, chance))
    return kills


@part
def kills(options: Options) -> Iterator[Check]:
    """The recordings and the journal after kill -9 at random moments"""
    options.bench.build(HUMPCTL)
    wanted = options.trains(100)
    shares = [len(range(lane, wanted, SERVICES_AT_ONCE)) for lane in range(SERVICES_AT_ONCE)]
    with ThreadPoolExecutor(SERVICES_AT_ONCE) as pool:
        done = [kill for lane in pool.map(kill_often, range(options.seed, options.seed + len(shares)), shares) for kill in lane]
    yield at_least("Kills after which every file opened", sum(kill.opens for kill in done), wanted)
    yield at_least("Kills after which the recording replayed with no difference", sum(kill.replays for kill in done), wanted)
    yield at_most("Most missing from a recording, s", max(kill.recording_lacks_s for kill in done), 1, ".2f")
    yield at_most("Most missing from the journal, s", max(kill.journal_lacks_s for kill in done), 1, ".2f")


@contextmanager
def small_disk(folder: Path) -> Iterator[Callable[[Process, bool], None]]:
    """Gives a function that fills the disk or frees it. Where nothing may be mounted, a limit on file sizes stands in."""
    def fill(_: Process, is_full: bool) -> None:
        subprocess.run(["dd", "if=/dev/zero", f"of={folder / 'filler'}", "bs=4k", f"count={10_000 * is_full}"], capture_output=True)

    def limit(service: Process, is_full: bool) -> None:
        resource.prlimit(service.process.pid, resource.RLIMIT_FSIZE, (1 if is_full else -1, -1))

    is_mounted = subprocess.run(["mount", "-t", "tmpfs", "-o", "size=16m", "tmpfs", folder], capture_output=True).returncode == 0
    print(f"The disk is {'a tmpfs of 16 MB' if is_mounted else 'a limit on file sizes'}.\n")
    try:
        yield fill if is_mounted else limit
    finally:
        if is_mounted:
            subprocess.run(["umount", "--lazy", folder], check=True)


@part
def full_disk(options: Options) -> Iterator[Check]:
    """Humping in lockstep while the disk fills, and is freed again"""
    options.bench.build(HUMPCTL)
    with yard("full-disk", "small", "lockstep") as live, small_disk(live.kept) as set_full:
        rig, service = live.bench.rig(live.site, "--train", SHORT_TRAIN, "--trains", "1000"), live.bench.run(live.site)
        live.await_scan()
        until(live.files, 60, "a recording")
        if live.storage_failed():
            raise Broken(f"the alarm stood before the disk was full:\n{service.log()}")
        set_full(service, True)
        service.await_line("has stopped, and is tried again", 0, 120)
        until(live.storage_failed, 60, "the alarm")
        first, looks = live.last_humped(), []
        until(lambda: looks.append(live.storage_failed()) or live.last_humped() >= first + 2, 600, "two trains")
        yield at_least("Trains humped with the disk full", live.last_humped() - first, 2)
        yield at_least("Share of the time that the alarm stood, %", 100 * sum(looks) / len(looks), 100, ".0f")
        set_full(service, False)
        until(lambda: not live.storage_failed(), 300, "the alarm to end")
        rig.stop()
        service.stop()
        yield at_most("Stability violations", json.loads(rig.await_output(30))["stability"]["violations"], 0)
        replays = [humpctl("replay", file) for file in live.files()]
        yield at_most("Recordings that do not open or replay", sum(not each or each["differences"] > 0 for each in replays), 0)
        yield at_least("Recordings that ran on until the service stopped",
                       sum(bool(each) and each["recording"]["end_cause"] == "the service stopped" for each in replays), 1)
