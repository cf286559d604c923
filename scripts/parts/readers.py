"""The readers' limits, their work on larger files, their fuzzing, and the yards that `humpctl init` writes."""

import io
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Union

from acceptance_bench import CACHE, HUMPCTL, ROOT, Broken, Check, Options, Run, at_most, log, part, table

MB = 1 << 20
TESTS = "tests/HumpControl.Formats.Tests"
LOG = "log.csv"
HEADER = "wagon,type,gross_t,track\n"
YARD_HEAD = (ROOT / "config/yards/small.yaml").read_text().split("- id: crest")[0]

# A long file comes in pieces, since a child's peak memory is never less than its parent's.
Content = Union[str, bytes, list[str]]


@dataclass(frozen=True)
class Checked:
    exit_code: int
    complaint: str
    wall_s: float
    cpu_s: float
    peak_mb: float


def check(name: str, content: Callable[[], Content]) -> Checked:
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+", errors="replace") as errors:
        made = content()
        with open(Path(folder) / name, "wb") as file:
            for piece in [made] if isinstance(made, (str, bytes)) else made:
                file.write(piece.encode() if isinstance(piece, str) else piece)
        began = time.monotonic()
        command = ["import", name, "--out", "log.humprec"] if name == LOG else ["check", name]
        process = subprocess.Popen(["dotnet", HUMPCTL.dll, *command, "--json"], cwd=folder, stdout=subprocess.DEVNULL, stderr=errors)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        errors.seek(0)
        return Checked(process.returncode, errors.read(), time.monotonic() - began, usage.ru_utime + usage.ru_stime,
                       usage.ru_maxrss / (MB if sys.platform == "darwin" else 1024))


def workbook(rows: str, padding_mb: int = 0) -> bytes:
    """The sample train's workbook, with more rows, and then with spaces."""
    packed = io.BytesIO()
    with zipfile.ZipFile(ROOT / TESTS / "Workbooks/train-text.xlsx") as old, zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            with new.open(name, "w") as copy:
                copy.write(old.read(name).replace(b"</sheetData>", rows.encode() + b"</sheetData>"))
                for _ in range(padding_mb if name.endswith("sheet1.xml") else 0):
                    copy.write(b" " * MB)
    return packed.getvalue()


def crest(end: str = "") -> str:
    return (f"{YARD_HEAD}- {{id: s0, from_m: -100, profile: [{{to_m: 100, fall_permille: 9}}], counters: [{{id: A, at_m: 5}}], "
            f"retarders: [{{id: R, type: four-step, position: 1, at_m: 20}}]{end}}}\n")


def line(sections: int, rows: int, curved: bool = False) -> str:
    """One track, in sections of grades that are a metre long, each perhaps with a curve."""
    def section(index: int) -> str:
        starts = range(100 + index * rows, 100 + (index + 1) * rows)
        grades = ", ".join(f"{{to_m: {start + 1}, fall_permille: {start % 7}}}" for start in starts)
        curves = ", ".join(f"{{at_m: {start}, length_m: 0.5, radius_m: 900, turn: left}}" for start in starts if curved)
        track = "track: 1, " if index == sections - 1 else ""
        return f"- {{id: s{index + 1}, after: s{index}, {track}profile: [{grades}], curves: [{curves}]}}\n"

    return crest() + "".join(map(section, range(sections - 1))) + section(sections - 1).replace(
        f"to_m: {100 + sections * rows},", f"to_m: {150 + sections * rows},")


def ladder(tracks: int) -> str:
    """Each switch, 10 m after the last, leads off one track."""
    def switch(index: int) -> str:
        return f", switch: {{id: S{index}, locked_from_m: {99 + 10 * index}, locked_to_m: {101 + 10 * index}}}"

    def section(name: str, after: int, side: str, length_m: int, end: str) -> str:
        to_m = 100 + 10 * after + length_m
        return f"- {{id: {name}, after: s{after}, branch: {side}, profile: [{{to_m: {to_m}, fall_permille: 1}}]{end}}}\n"

    return crest(switch(0)) + "".join(
        section(f"t{index}", index, "left", 50, f", track: {index + 1}")
        + (section(f"s{index + 1}", index, "right", 10, switch(index + 1)) if index < tracks - 2
           else section("last", index, "right", 50, f", track: {tracks}"))
        for index in range(tracks - 1))


def aliases() -> str:
    return "a0: &a0 [x, x]\n" + "".join(f"a{level}: &a{level} [{', '.join([f'*a{level - 1}'] * 9)}]\n" for level in range(1, 30))


def wagons(count: int) -> str:
    return HEADER + "".join(f"W{number},tank,70.5,1\n" for number in range(count))


def profile(rows: int) -> str:
    return "length_m,rise_permille\n" + "2,1.5\n" * rows


def readings(rows: int) -> str:
    return "time,device,value\n" + "".join(f"{row / 1000:.3f},V-crest,{1 + row % 9}.25\n" for row in range(rows))


def cells(rows: int) -> str:
    return '<row><c><v>1</v></c><c t="str"><v>tank</v></c><c><v>70</v></c><c><v>1</v></c></row>' * rows


# Each is as costly as the other limits allow: the file's name, its content, and what the refusal must say.
PAST_A_LIMIT: dict[str, tuple[str, Callable[[], Content], str]] = {
    "File size": ("a.csv", lambda: wagons(1).ljust(8 * MB), "larger than 4 MB"),
    "Wagons in a list": ("a.csv", lambda: wagons(200_000), "more than 250 wagons"),
    "Rows of a profile": ("a.csv", lambda: profile(600_000), "more than 5000 rows"),
    "Lines of a log": (LOG, lambda: ["time,device,value\n", *["0.02,V-crest,1.42\n" * 10_000] * 1001], "more than 10000000 lines"),
    "Cells in a row": ("a.csv", lambda: HEADER + "1," * 30_000, "more than 256 cells"),
    "Length of a row": ("a.csv", lambda: HEADER + '"' + "x" * (3 * MB), "longer than 64 kB"),
    "Rows above the header": ("a.csv", lambda: ",\n" * 1_000_000 + "Title\n" * 51 + wagons(1), "no header row"),
    "Unpacked size": ("a.xlsx", lambda: workbook("", padding_mb=400), "unpacks to more than 16 MB"),
    "Filled cells": ("a.xlsx", lambda: workbook(cells(190_000)), "more than 100000 filled cells"),
    "Wagons in a workbook": ("a.xlsx", lambda: workbook(cells(24_000)), "more than 250 wagons"),
    "Span of a sheet": ("a.xlsx", lambda: workbook('<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'), "spans more than"),
    "Tracks": ("a.yaml", lambda: ladder(980), "more than 256 tracks"),
    "Sections": ("a.yaml", lambda: line(9000, 1), "from 1 to 2000 entries"),
    "Rows along a route": ("a.yaml", lambda: line(9, 1000, curved=True), "more than 5000 grades"),
    "Wagons in a cut": ("a.yaml", lambda: line(1, 1).replace("max_cut_wagons: 4", "max_cut_wagons: 1000000"), "from 1 to 30"),
    "YAML nesting": ("a.yaml", lambda: "sections: " + "[" * (3 * MB), "nested more than 16"),
    "YAML aliases": ("a.yaml", aliases, "more than 200000 values"),
    "YAML values": ("a.yaml", lambda: "sections:\n" + "- 1\n" * 1_000_000, "more than 200000 values"),
    "Faults": ("a.yaml", lambda: "".join(f"humping_speed_{index}: 1\n" for index in range(90_000)), "after 1000 faults"),
}

# The file's name, and its content at a tenth of a limit and at the limit.
SIZES: dict[str, tuple[str, Callable[[int], Content]]] = {
    "25 and 250 wagons": ("a.csv", lambda times: wagons(25 * times)),
    "500 and 5,000 rows of a profile": ("a.csv", lambda times: profile(500 * times)),
    "30,000 and 300,000 readings of a log": (LOG, lambda times: readings(30_000 * times)),
    "490 and 4,900 grades and curves on a route": ("a.yaml", lambda times: line(5, 49 * times, curved=True)),
    "199 and 1,990 sections in a row": ("a.yaml", lambda times: line(199 * times, 1)),
    "25 and 250 tracks off one ladder": ("a.yaml", lambda times: ladder(25 * times)),
}


@part
def reader_limits(options: Options) -> Iterator[Check]:
    """Refusing a file that is past a limit"""
    options.bench.build(HUMPCTL)
    results = {limit: check(name, content) for limit, (name, content, _) in PAST_A_LIMIT.items()}
    table(["Past the limit on", "Wall, s", "CPU, s", "Peak, MB"],
          ([limit, f"{result.wall_s:.2f}", f"{result.cpu_s:.2f}", f"{result.peak_mb:.0f}"] for limit, result in results.items()))
    wrong = [limit for limit, result in results.items() if result.exit_code != 2 or PAST_A_LIMIT[limit][2] not in result.complaint]
    for limit in wrong:
        log(f"{limit}: exit code {results[limit].exit_code}\n{results[limit].complaint[:500]}")
    yield at_most("Files not refused for their limit", len(wrong), 0)
    yield at_most("Slowest refusal, s", max(result.wall_s for result in results.values()), 2, ".2f")
    yield at_most("Most memory, MB", max(result.peak_mb for result in results.values()), 300, ".0f")


@part
def reader_scaling(options: Options) -> Iterator[Check]:
    """The work of reading ten times the input"""
    options.bench.build(HUMPCTL)

    def cpu_s(name: str, content: Callable[[], Content]) -> float:
        results = [check(name, content) for _ in range(3)]
        if results[0].exit_code != 0:
            raise Broken(results[0].complaint)
        return min(result.cpu_s for result in results)

    # Starting and compiling are taken off, by the least file of the kind. What is left can be under the timer's noise.
    noise_s = 0.03
    start_s = {"a.csv": cpu_s("a.csv", lambda: wagons(1)), "a.yaml": cpu_s("a.yaml", lambda: line(1, 1)),
               LOG: cpu_s(LOG, lambda: readings(1))}
    work_s = {title: [max(cpu_s(name, lambda: content(times)) - start_s[name], noise_s) for times in (1, 10)]
              for title, (name, content) in SIZES.items()}
    table(["Input", "Smaller, CPU s", "Larger, CPU s"], ([title, *(f"{each:.2f}" for each in both)] for title, both in work_s.items()))
    for title, (smaller, larger) in work_s.items():
        yield at_most(f"Ratio for {title}", larger / smaller, 15, ".1f")


@part
def reader_fuzzing(options: Options) -> Iterator[Check]:
    """Damaged and resaved files, which must be read or refused without a crash"""
    factor = options.trains(100)
    tested = subprocess.run(
        ["dotnet", "test", TESTS, "-c", "Release", "-p:RunAnalyzers=false", "--blame-hang-timeout", "20m",
         "--blame-hang-dump-type", "none", "--filter", "FullyQualifiedName~Damaged|FullyQualifiedName~any_mixture"],
        cwd=ROOT, capture_output=True, text=True,
        env=os.environ | {"HUMPCONTROL_FUZZ_FACTOR": str(factor), "HUMPCONTROL_FUZZ_SEED": str(options.seed)})
    counts = re.search(r"Failed:\s+(\d+), Passed:\s+(\d+)", tested.stdout)
    if counts is None or (tested.returncode != 0 and counts[1] == "0"):
        raise Broken(tested.stdout + tested.stderr)
    if tested.returncode != 0:
        log(tested.stdout)
    print(f"{int(counts[1]) + int(counts[2])} of the readers' tests, each with {factor} times its usual number of files.\n")
    yield at_most("Tests with a crash, a misread or a runaway allocation", int(counts[1]), 0)


@part
def starters(options: Options) -> Iterator[Check]:
    """A generated train on every size of yard that `humpctl init` writes"""
    options.bench.build(HUMPCTL)
    every = [(tracks, positions) for tracks in range(2, 65) for positions in (1, 2, 3)]
    sizes = every if options.trains(100) == 100 else every[::-(-len(every) // options.trains(100))]
    runs = {}
    for tracks, positions in sizes:
        folder = CACHE / "starters" / f"{tracks}-{positions}"
        shutil.rmtree(folder, ignore_errors=True)
        for arguments in (["init", folder, "--tracks", tracks, "--positions", positions], ["check", folder / "site.yaml"]):
            done = subprocess.run(["dotnet", HUMPCTL.dll, *map(str, arguments)], capture_output=True, text=True)
            if done.returncode != 0:
                raise Broken(done.stderr)
        runs[tracks, positions] = Run(
            HUMPCTL, ("simulate", "--config", str(folder / "site.yaml"), "--seed", str(options.seed), "--json"))
    scores = {size: result.json for size, result in options.bench.together(runs).items()}
    groups = {positions: [score for size, score in scores.items() if size[1] == positions] for positions in (1, 2, 3)}
    table(["Positions", "Yards", "Cuts", "Coupled too fast", "Misroutes", "Stalls"],
          ([positions, len(group), sum(score["cuts"] for score in group), sum(score["couplings"]["overspeed"] for score in group),
            sum(score["misroutes"] for score in group), sum(score["stalls"] for score in group)] for positions, group in groups.items()))
    yield at_most("Stability violations", sum(score["stability"]["violations"] for score in scores.values()), 0)
    yield at_most("Trains left unfinished", sum(score["wagons"] < 60 for score in scores.values()), 0)
