"""The journal: a report over a year, the flags on worn retarders, kills at random moments, and a full disk."""

import csv
import json
import random
import resource
import sqlite3
import statistics
import subprocess
import tempfile
import time
import urllib.request
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import Any

from acceptance_bench import HUMPCTL, ROOT, Broken, Check, Options, at_least, at_most, log, part, table
from field_bench import LOOPBACK, Bench, free_port, until

YEAR_MS = 365 * 86_400_000
YEAR_WAGONS = 2_000_000
QUARTER_MS = 900_000
WAGONS_IN_FLEET = 200_000


def humpctl(*arguments: object) -> tuple[Any, float, float]:
    """The JSON that it prints, its wall time and its CPU time."""
    before, started = resource.getrusage(resource.RUSAGE_CHILDREN), time.monotonic()
    done = subprocess.run(["dotnet", HUMPCTL.dll, *map(str, arguments), "--json"], cwd=ROOT, capture_output=True, text=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode not in (0, 1) or not done.stdout:
        raise Broken(f"humpctl {arguments[0]}: exit code {done.returncode}\n{done.stderr}")
    cpu_s = after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime
    return json.loads(done.stdout), time.monotonic() - started, cpu_s


@contextmanager
def scratch(options: Options) -> Iterator[Path]:
    options.bench.build(HUMPCTL)
    with tempfile.TemporaryDirectory(prefix="journal-") as folder:
        yield Path(folder)


def repeat_for_a_year(path: Path, wagons: int) -> None:
    """Copies a simulated journal's rows evenly over a year, with other trains' numbers and a fleet of wagons."""
    with closing(sqlite3.connect(path, isolation_level=None)) as journal:
        journal.executescript("PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA cache_size = -200000; BEGIN;")
        trains, listed = journal.execute("SELECT max(train), count(*) FROM wagons").fetchone()
        copies = -(-wagons // listed)
        journal.execute(f"""CREATE TEMP TABLE copies AS WITH RECURSIVE n(copy) AS (
            SELECT 1 UNION ALL SELECT copy + 1 FROM n WHERE copy + 1 < {copies})
            SELECT copy, copy * {YEAR_MS // copies} AS later FROM n""")
        moved = {
            "id": "NULL", "train": f"train + copy * {trains}", "live_train": f"live_train + copy * {trains}",
            "quarter": f"(at_ms + later) / {QUARTER_MS}"}
        number = f"50000000 + ((copy * {trains} + train) * 60 + place) * 7919 % {WAGONS_IN_FLEET}"
        for name in ["trains", "wagons", "cuts", "positions", "alarms", "modes", "retarders"]:
            changed = moved | ({"wagon": number} if name == "wagons" else {})
            columns = [row[1] for row in journal.execute(f"PRAGMA table_info({name})")]
            values = [changed.get(column, f"{column} + later" if column.endswith("_ms") else column) for column in columns]
            journal.execute(f"CREATE TEMP TABLE first_{name} AS SELECT * FROM {name}")
            journal.execute(f"INSERT OR IGNORE INTO {name} SELECT {', '.join(values)} FROM copies CROSS JOIN first_{name}")
        journal.execute("UPDATE runs SET last_written_ms = last_written_ms + (SELECT max(later) FROM copies)")
        journal.execute("COMMIT")
        journal.execute("PRAGMA journal_mode = WAL")


@part
def journal_year(options: Options) -> Iterator[Check]:
    """A report over a year of journal"""
    with scratch(options) as folder:
        path = folder / "year.db"
        wagons = YEAR_WAGONS * options.trains(100) // 100
        humpctl(
            "simulate", "--config", "config/sites/plc.yaml", "--day", "worn", "--trains", 4, "--seed", options.seed,
            "--journal", path, "--start", "2026-01-01")
        log(f"copying the journal to {wagons} wagons")
        repeat_for_a_year(path, wagons)
        asked = {
            "by month": [], "by shift": ["--by", "shift"], "in one row": ["--by", "all"],
            "by day, with the HTML page": ["--by", "day", "--html", folder / "year.html"], "on one wagon": ["--wagon", 50012345]}
        results = {name: humpctl("report", "--journal", path, *more) for name, more in asked.items()}
        print(f"The journal takes {path.stat().st_size / 1e6:.0f} MB.\n")
        table(["Report", "Wall, s", "CPU, s"], ([name, f"{wall:.2f}", f"{cpu:.2f}"] for name, (_, wall, cpu) in results.items()))
        yield at_least("Wagons in the report by shift", results["by shift"][0]["total"]["wagons"], wagons, "d")
        yield at_most("Slowest report, CPU s", max(cpu for _, _, cpu in results.values()), 5, ".2f")


@part
def journal_wear(options: Options) -> Iterator[Check]:
    """Worn retarders, as the report flags them"""
    with scratch(options) as folder:
        rows = []
        for day in ["mild", "worn"]:
            path, cuts = folder / f"{day}.db", folder / f"{day}.csv"
            trains = options.trains(20)
            humpctl("simulate", "--day", day, "--trains", trains, "--seed", options.seed, "--journal", path, "--cuts", cuts)
            retarders = humpctl("report", "--journal", path)[0]["retarders"]
            flagged = {each["retarder"] for each in retarders if each["verdict"] == "wearing"}
            frictions = defaultdict(list)
            with cuts.open(encoding="utf-8-sig") as file:
                for cut in csv.DictReader(file):
                    if cut["p3_friction"]:
                        frictions[f"R-T{cut['reached_track']}-1"].append(float(cut["p3_friction"]))
            weak = {name for name, shares in frictions.items() if len(shares) >= 10 and statistics.mean(shares) < 0.8}
            rows.append([day, len(retarders), len(flagged), len(weak), len(weak & flagged)])
        table(["Day", "Retarders", "Flagged", "In the tracks and truly below 80%", "Of those, flagged"], rows)
        yield at_most("Flagged on a mild day", rows[0][2], 0, "d")
        yield at_least("Flagged of those truly below 80%", rows[1][4] / rows[1][3] if rows[1][3] else None, 0.9, ".0%")


@contextmanager
def journalled_site(name: str, folder: Path) -> Iterator[tuple[Bench, Path]]:
    with ExitStack() as running:
        bench = Bench(name, HUMPCTL.dll, folder, running)
        yield bench, bench.site("plc", free_port(), {"pace:": f"journal: {folder / 'journal.db'}\npace:"})


def status(bench: Bench) -> Any:
    """Empty until the service listens."""
    with suppress(OSError):
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        return json.load(direct.open(f"http://{LOOPBACK}:{bench.api_port}/api/v1/status", timeout=10))
    return {}


def stops_in(path: Path) -> int:
    with closing(sqlite3.connect(f"{path.as_uri()}?mode=ro", uri=True)) as journal:
        return int(journal.execute("SELECT count(*) FROM orders WHERE name = 'stop'").fetchone()[0])


@part
def journal_kills(options: Options) -> Iterator[Check]:
    """The journal after kill -9 at random moments"""
    dice, kills = random.Random(options.seed), options.trains(100)
    opened, missing_s, lost_orders, given = 0, [], 0, 0
    with scratch(options) as folder, journalled_site("journal-kills", folder) as (bench, site):
        path, rig = folder / "journal.db", bench.rig(site, "--trains", "100")
        for kill in range(kills):
            if rig.process.poll() is not None:
                rig = bench.rig(site, "--trains", "100")
            service = bench.run(site)

            # Every fifth kill strikes while the service starts, when it has promised nothing yet.
            if is_running := kill % 5 != 4:
                until(lambda: status(bench).get("scans"), 60, "the scan")
                bench.order("stop")
                given += 1
                time.sleep(1)
                ordered_at = time.time()
                bench.order("resume")
            time.sleep(dice.uniform(0, 3))
            service.kill()
            killed_at = time.time()
            service.process.wait()
            with suppress(Broken):
                written = humpctl("report", "--config", site, "--check")[0]["last_written"]
                opened += 1
                # An idle journal is not written, so what may be missing is the last order.
                missing_s += [(killed_at - ordered_at) * (timestamp(written) < ordered_at - 0.001)] if is_running else []
            lost_orders = max(0, given - stops_in(path))
    yield at_least("Times that the journal opened whole", opened, kills, "d")
    yield at_most("Longest time missing, s", max(missing_s, default=None), 1, ".2f")
    yield at_most("Orders lost that were a second old", lost_orders, 0, "d")


def timestamp(text: str) -> float:
    return datetime.strptime(text, "%Y-%m-%dT%H:%M:%S.%f%z" if "." in text else "%Y-%m-%dT%H:%M:%S%z").timestamp()


@part
def journal_full(options: Options) -> Iterator[Check]:
    """A disk that takes no more, by a limit on the size of the service's files (Linux)"""
    with scratch(options) as folder, journalled_site("journal-full", folder) as (bench, site):
        def alarm_stands() -> bool:
            return any(alarm["alarm"] == "storage_failed" for alarm in status(bench)["alarms"])

        bench.rig(site, "--trains", "100")
        service = bench.run(site)
        until(lambda: status(bench).get("scans") and (folder / "journal.db-wal").exists(), 60, "the journal")
        resource.prlimit(service.process.pid, resource.RLIMIT_FSIZE, (4096, resource.RLIM_INFINITY))
        until(alarm_stands, 30, "the alarm")
        scans, started, is_obeyed = status(bench)["scans"], time.monotonic(), bench.order("stop")
        time.sleep(5)
        rate, stood = (status(bench)["scans"] - scans) / (time.monotonic() - started), alarm_stands()
        resource.prlimit(service.process.pid, resource.RLIMIT_FSIZE, (resource.RLIM_INFINITY, resource.RLIM_INFINITY))
        until(lambda: not alarm_stands(), 30, "the alarm to end")
        humpctl("report", "--config", site, "--check")
        yield at_least("Scans a second with the disk full", rate, 49, ".1f")
        yield at_least("The alarm stood, and a stop was obeyed", int(stood and is_obeyed), 1, "d")
        yield at_least("That order was journalled once there was room", stops_in(folder / "journal.db"), 1, "d")
