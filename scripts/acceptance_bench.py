"""Builds, runs and remembers what scripts/acceptance measures, and holds figures to their targets."""

import hashlib
import json
import os
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

Key = TypeVar("Key")

ROOT = Path(__file__).resolve().parent.parent
CACHE = ROOT / "artifacts" / "acceptance"

# What a result can depend on. A change to any of it starts a new cache.
SOURCES = ["src", "hil", "config", "tests/HumpControl.Benchmarks", "tests/*Meter.cs", "Directory.*", "global.json"]


class Broken(Exception):
    """A build or a run that gave no result."""


@dataclass(frozen=True)
class Program:
    project: str
    assembly: str

    @property
    def dll(self) -> Path:
        return ROOT / "artifacts" / "bin" / Path(self.project).name / "release" / f"{self.assembly}.dll"


HUMPCTL = Program("src/HumpControl.Cli", "humpctl")
BENCHMARKS = Program("tests/HumpControl.Benchmarks", "HumpControl.Benchmarks")


@dataclass(frozen=True)
class Run:
    """A command that prints one JSON document."""

    program: Program
    arguments: tuple[str, ...]
    environment: tuple[tuple[str, str], ...] = ()

    def __str__(self) -> str:
        return shlex.join([*(f"{name}={value}" for name, value in self.environment), self.program.assembly, *self.arguments])


@dataclass(frozen=True)
class Result:
    json: Any
    exit_code: int
    peak_mb: float


def log(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def fingerprint() -> str:
    listed = subprocess.run(
        ["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", "--", *SOURCES],
        cwd=ROOT, check=True, capture_output=True, text=True)
    digest = hashlib.sha256()
    for name in sorted(listed.stdout.split("\0")):
        if (ROOT / name).is_file():
            digest.update(name.encode() + b"\0" + (ROOT / name).read_bytes())
    return digest.hexdigest()[:12]


class Bench:
    """Runs commands, or recalls what they gave for the same sources."""

    def __init__(self, jobs: int, fresh: bool) -> None:
        self.jobs = jobs
        self.fresh = fresh
        self.sources = fingerprint()
        self.built: set[Program] = set()

    def together(self, runs: Mapping[Key, Run]) -> dict[Key, Result]:
        """For figures that do not depend on the machine's load."""
        return self._gather(runs, "together", self.jobs)

    def alone(self, runs: Mapping[Key, Run]) -> dict[Key, Result]:
        """For timings: one at a time, and never recalled from a run that shared the machine."""
        return self._gather(runs, "alone", 1)

    def _gather(self, runs: Mapping[Key, Run], kind: str, jobs: int) -> dict[Key, Result]:
        folder = CACHE / self.sources / kind
        folder.mkdir(parents=True, exist_ok=True)
        files = {run: folder / f"{hashlib.sha256(str(run).encode()).hexdigest()[:16]}.json" for run in runs.values()}
        due = [run for run, file in files.items() if self.fresh or not file.exists()]
        for program in {run.program for run in due}:
            self.build(program)
        with ThreadPoolExecutor(jobs) as pool:
            try:
                for done, run in enumerate(pool.map(lambda run: execute(run, files[run]), due), 1):
                    log(f"[{done}/{len(due)}] {run}")
            finally:
                pool.shutdown(cancel_futures=True)
        return {key: Result(**json.loads(files[run].read_text())["result"]) for key, run in runs.items()}

    def build(self, program: Program) -> None:
        """A part that starts a program by itself calls this first."""
        if program in self.built:
            return
        log(f"building {program.project}")
        built = subprocess.run(
            ["dotnet", "build", program.project, "-c", "Release", "--artifacts-path", ROOT / "artifacts", "-p:RunAnalyzers=false"],
            cwd=ROOT, capture_output=True, text=True)
        if built.returncode != 0:
            raise Broken(built.stdout + built.stderr)
        if fingerprint() != self.sources:
            raise Broken("the sources have changed since this run began")
        self.built.add(program)


def execute(run: Run, file: Path) -> Run:
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        process = subprocess.Popen(
            ["dotnet", run.program.dll, *run.arguments], cwd=ROOT, env=os.environ | dict(run.environment), stdout=output, stderr=errors)
        # Only wait4 gives the peak memory of one child.
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        printed, complaint = output.read(), errors.read()

    # Exit code 1 is a finding, such as a violation, unless it comes with a complaint: then the run was cut short.
    if not printed or process.returncode not in (0, 1) or (process.returncode == 1 and complaint):
        raise Broken(f"{run}: exit code {process.returncode}\n{complaint}")
    peak_mb = usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    result = {"json": json.loads(printed), "exit_code": process.returncode, "peak_mb": peak_mb}
    partial = file.with_suffix(".part")
    partial.write_text(json.dumps({"command": str(run), "result": result}, indent=2))
    partial.replace(file)
    return run


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in [header, ["---"] * len(header), *rows]:
        print("| " + " | ".join(map(str, row)) + " |")
    print(flush=True)


def figure(value: float | None, form: str) -> str:
    return "-" if value is None else format(value, form)


@dataclass(frozen=True)
class Check:
    measure: str
    target: str
    measured: str
    met: bool


def at_most(measure: str, value: float | None, limit: float, form: str = "g") -> Check:
    return Check(measure, f"at most {limit:{form}}", figure(value, form), value is not None and value <= limit)


def at_least(measure: str, value: float | None, limit: float, form: str = "g") -> Check:
    return Check(measure, f"at least {limit:{form}}", figure(value, form), value is not None and value >= limit)


@dataclass(frozen=True)
class Options:
    bench: Bench
    seed: int
    most_trains: int
    hours: float = 24
    seeds: int = 8

    def trains(self, wanted: int) -> int:
        return min(wanted, self.most_trains)


# A part prints its tables and yields its checks. To add one, write a function with @part in scripts/parts; its docstring is its title.
Part = Callable[[Options], Iterator[Check]]
PARTS: dict[str, Part] = {}


def part(function: Part) -> Part:
    PARTS[function.__name__.replace("_", "-")] = function
    return function
