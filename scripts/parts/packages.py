"""HumpControl as it is installed: each way of installing it, and a day of the service's memory. These parts need Linux."""

import json
import platform
import re
import statistics
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from threading import Thread

from acceptance_bench import CACHE, ROOT, Broken, Check, Options, at_least, at_most, log, part, table
from field_bench import LOOPBACK, Process, free_port
from package_builds import call

RUNTIME = "linux-arm64" if platform.machine() == "aarch64" else "linux-x64"
SCANS_AN_HOUR = 3600 * 50

# No PATH leads anywhere, and no DOTNET_ROOT is set.
BARE = ["/usr/bin/env", "-i", "PATH=/nonexistent"]


def package(options: Options, kind: str, pattern: str) -> Path:
    """Built once for the same sources."""
    folder = CACHE / options.bench.sources / "packages"
    if options.bench.fresh or not any(folder.glob(pattern)):
        log(f"scripts/package {kind}")
        call(sys.executable, "scripts/package", kind, "--output", folder)
    call("sha256sum", "--check", "--strict", "SHA256SUMS", folder=folder)
    return next(folder.glob(pattern))


def self_contained(options: Options, folder: Path) -> Path:
    with tarfile.open(package(options, RUNTIME, f"*-{RUNTIME}.tar.gz")) as tar:
        tar.extractall(folder)
    return next(folder.glob("humpcontrol-*/humpctl"))


def tool_from(source: Path, folder: Path) -> Path:
    call("dotnet", "tool", "install", "humpctl", "--source", source, "--tool-path", folder, folder=folder.parent)
    return folder / "humpctl"


def from_clone(folder: Path) -> Path:
    """As docs/installing.md has it. A clone holds what is committed."""
    call("git", "clone", "--quiet", ROOT.as_uri(), folder / "clone")
    call("dotnet", "pack", "src/HumpControl.Cli", "-o", "packed", folder=folder / "clone")
    return tool_from(folder / "clone" / "packed", folder / "cloned")


def write_site(folder: Path, pace: str) -> tuple[Path, int]:
    """The reference yard with all that a real site keeps. Returns the file and the API's port."""
    site, port = folder / f"{pace}.yaml", free_port()
    site.write_text(json.dumps({
        "format": 1, "yard": str(ROOT / "config/yards/reference.yaml"), "listen": f"http://{LOOPBACK}:{port}", "pace": pace,
        "state": "state.json", "journal": "journal.db", "tokens": "none", "links": {"plc": {"tcp": f"{LOOPBACK}:{free_port()}"}},
    }))
    return site, port


def start(running: ExitStack, humpctl: Path, command: str, site: Path, *more: str) -> Process:
    started = Process([*BARE, str(humpctl), command, "--config", str(site), *more], site.with_name(f"{command}.log"))
    running.enter_context(closing(started))
    # The service logs to its output, and would stall on a full pipe.
    Thread(target=lambda: sum(1 for _ in started.process.stdout or []), daemon=True).start()
    return started


def get(port: int, path: str) -> tuple[int, str]:
    with closing(HTTPConnection(LOOPBACK, port, timeout=30)) as api:
        api.request("GET", path)
        answer = api.getresponse()
        return answer.status, answer.read().decode()


def await_api(service: Process, port: int, path: str) -> None:
    deadline = time.monotonic() + 120
    while service.process.poll() is None and time.monotonic() < deadline:
        try:
            if get(port, path)[0] == 200:
                return
        except ConnectionError:
            pass
        time.sleep(0.01)
    raise Broken(f"the service did not answer at {path}\n{service.log()}")


def start_times(humpctl: Path, folder: Path) -> Iterator[Check]:
    def to_version() -> float:
        began = time.monotonic()
        call(*BARE, humpctl, "--version")
        return time.monotonic() - began

    def to_ready() -> float:
        site, port = write_site(folder, "real-time")
        with ExitStack() as running:
            start(running, humpctl, "rig", site).await_line("is served on", 0, 60)
            began = time.monotonic()
            await_api(start(running, humpctl, "run", site), port, "/health/ready")
            return time.monotonic() - began

    for what, timed in {"to print its version": to_version, "until `run` is ready": to_ready}.items():
        yield at_most(f"Self-contained: seconds {what}, median of 5", statistics.median(timed() for _ in range(5)), 1, ".2f")


def lock_files() -> list[bytes]:
    return [(ROOT / name).read_bytes() for name in call("git", "ls-files", "*packages.lock.json").splitlines()]


@part
def installs(options: Options) -> Iterator[Check]:
    """Installed outside the checkout"""
    locked = lock_files()
    listed = len((ROOT / "config/trains/2401.csv").read_text(encoding="utf-8").strip().splitlines()) - 1
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        tool, alone = tool_from(package(options, "tool", "*.nupkg").parent, folder / "tool"), self_contained(options, folder)
        yield at_most("Lock files that packaging changed", sum(old != new for old, new in zip(locked, lock_files())), 0)
        ways: dict[str, list[str | Path]] = {
            "Tool package": [tool], "Clone": [from_clone(folder)], "Self-contained": [*BARE, alone]}
        for way, humpctl in ways.items():
            score = json.loads(call(*humpctl, "demo", "--once", "--json", folder=folder))
            yield at_least(f"{way}: wagons that `demo --once` humps", score["wagons"], listed)
            yield at_most(f"{way}: stability violations", score["stability"]["violations"], 0)

        # The tool's code is all compiled as it runs, and the self-contained build's ahead of time.
        call(tool, "simulate", "--day", "storm", "--seed", str(options.seed), "--record", folder / "storm.humprec")
        replayed = json.loads(call(*BARE, alone, "replay", folder / "storm.humprec", "--json"))
        yield at_least("Self-contained: ticks of the tool's recording replayed", replayed["ticks"], 10_000)
        yield at_most("Self-contained: ticks that differ", replayed["differences"], 0)
        yield from start_times(alone, folder)


@dataclass(frozen=True)
class Sample:
    hours: float
    resident_mb: float


class ConsoleStream(Thread):
    """Reads the events as an open console does."""

    def __init__(self, port: int) -> None:
        super().__init__(daemon=True)
        self.port, self.events = port, 0

    def run(self) -> None:
        try:
            with closing(HTTPConnection(LOOPBACK, self.port, timeout=60)) as api:
                api.request("GET", "/api/v1/events")
                for line in api.getresponse():
                    self.events += line.startswith(b"data:")
        except (OSError, HTTPException):
            # It ends with the service. The part checks that it did not end before.
            return


def memory_mb(service: Process, field: str) -> float:
    status = Path(f"/proc/{service.process.pid}/status").read_text()
    return int(status.split(f"{field}:")[1].split()[0]) * 1024 / 1e6


def metric(scraped: str, name: str) -> float:
    return sum(float(value) for value in re.findall(rf"^{name}(?:{{.*}})? (\S+)", scraped, re.MULTILINE))


def follow(service: Process, rig: Process, port: int, hours: float) -> tuple[list[Sample], str]:
    """Scrapes the metrics twice a second until the scans add up to those hours. Also returns the last scrape."""
    samples, moved_at = [Sample(0, memory_mb(service, "VmRSS"))], time.monotonic()
    while True:
        time.sleep(0.5)
        if service.process.poll() is not None or rig.process.poll() is not None or time.monotonic() - moved_at > 60:
            raise Broken(f"the humping ended after {samples[-1].hours:.2f} h\n{service.log()[-2000:]}\n{rig.log()[-2000:]}")
        scraped = get(port, "/metrics")[1]
        sample = Sample(metric(scraped, "hump_scans_total") / SCANS_AN_HOUR, memory_mb(service, "VmRSS"))
        moved_at = time.monotonic() if sample.hours > samples[-1].hours else moved_at
        if int(sample.hours) > int(samples[-1].hours):
            log(f"{sample.hours:.0f} h: {sample.resident_mb:.0f} MB")
        samples.append(sample)
        if sample.hours >= hours:
            return samples, scraped


def by_eighths(samples: list[Sample], hours: float) -> list[float]:
    eighths = [[each.resident_mb for each in samples if min(7, int(8 * each.hours / hours)) == eighth] for eighth in range(8)]
    if not all(eighths):
        raise Broken("the run was too short to sample; give more --hours")
    return [statistics.median(eighth) for eighth in eighths]


def size_mb(folder: Path, pattern: str) -> float:
    return sum(file.stat().st_size for file in folder.rglob(pattern)) / 1e6


@part
def service_day(options: Options) -> Iterator[Check]:
    """A day of humping in the running service"""
    with tempfile.TemporaryDirectory() as scratch, ExitStack() as running:
        folder = Path(scratch)
        humpctl = self_contained(options, folder / "program")
        (folder / "site").mkdir()
        site, port = write_site(folder / "site", "lockstep")
        service = start(running, humpctl, "run", site)
        await_api(service, port, "/metrics")
        stream = ConsoleStream(port)
        stream.start()
        rig = start(running, humpctl, "rig", site, "--seed", str(options.seed), "--trains", "10000")
        began = time.monotonic()
        samples, scraped = follow(service, rig, port, options.hours)
        took_s, peak_mb, is_streaming = time.monotonic() - began, memory_mb(service, "VmHWM"), stream.is_alive()
        service.stop()
        eighths, cuts = by_eighths(samples, options.hours), rig.log().count("Cuts ended")
        journal_mb, recordings_mb = size_mb(site.parent, "journal.db*"), size_mb(site.parent, "*.humprec")

    table(["Simulated, h", "Wall, s", "Cuts", "Scrapes", "Journal, MB", "Recordings, MB", "CPU, s", "GC pauses, s"], [[
        f"{samples[-1].hours:.2f}", f"{took_s:.0f}", cuts, len(samples) - 1, f"{journal_mb:.1f}", f"{recordings_mb:.1f}",
        f"{metric(scraped, 'hump_process_cpu_seconds_total'):.0f}",
        f"{metric(scraped, 'hump_process_gc_pause_seconds_total'):.2f}"]])
    table(["Up to hour", *(f"{options.hours * eighth / 8:g}" for eighth in range(1, 9))],
          [["Resident, MB (median)", *(f"{each:.0f}" for each in eighths)]])
    yield at_most("Peak resident memory, MB", peak_mb, 200, ".0f")
    # The office keeps 32 trains, which take about 8 hours, so only the second half of a day can be flat.
    yield at_most("Growth over the second half, MB", eighths[7] - eighths[3], 5, ".1f")
    yield at_least("Cuts an hour", cuts / options.hours, 100, ".0f")
    yield at_least("Events on a stream that stayed open", stream.events if is_streaming else 0, took_s / 5, ".0f")
    yield at_least("Journal, kB", 1000 * journal_mb, cuts / 10, ".0f")
    yield at_least("Recordings, kB", 1000 * recordings_mb, 100 * options.hours, ".0f")
    yield at_most("The service's exit code", abs(service.process.returncode), 0)
