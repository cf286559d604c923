"""The scan under a control room full of consoles."""

import http.client
import json
import random
import re
import socket
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing
from pathlib import Path

from acceptance_bench import HUMPCTL, ROOT, Broken, Check, Options, at_least, at_most, part
from field_bench import LOOPBACK, Bench, free_port, until

CONSOLES = 50
RUN_S = 120
FRAMES_PER_S = 5
BETWEEN_REQUESTS_S = 2

# The service drops a stalled client after about 20 s, so a new one takes its place.
STALLED_FOR_S = 15

PAGE = ROOT / "src" / "HumpControl.Service" / "Console" / "Page"
PAGE_FILES = [f"/console/{file.relative_to(PAGE).as_posix()}" for file in PAGE.rglob("*.*") if file.suffix != ".html"]


class ControlRoom:
    """Does to the service what the consoles' browsers and Prometheus do."""

    def __init__(self, port: int) -> None:
        self.port, self.closing = port, threading.Event()
        self.rolling: list[str] = []

    def connect(self) -> "closing[http.client.HTTPConnection]":
        return closing(http.client.HTTPConnection(LOOPBACK, self.port, timeout=30))

    def overruns(self) -> int:
        with self.connect() as api:
            found = re.search(r"^hump_scan_overruns_total\S* (\d+)", get(api, "/metrics").decode(), re.MULTILINE)
        if not found:
            raise Broken("/metrics has no hump_scan_overruns_total")
        return int(found[1])

    def scrape(self) -> int:
        scrapes = 0
        while not self.closing.wait(1):
            self.overruns()
            scrapes += 1
        return scrapes

    def follow(self, notes_cuts: bool) -> float:
        """Returns the frames that came in a second."""
        with self.connect() as api:
            api.request("GET", "/api/v1/events")
            stream, frames, opened_at = api.getresponse(), 0, time.monotonic()
            while not self.closing.is_set() and (line := stream.readline()):
                if line == b"event: live\n":
                    frames += 1
                    data = stream.readline().removeprefix(b"data: ")
                    cuts = json.loads(data)["picture"]["cuts"] if notes_cuts else []
                    if rolling := [f"trains/{cut['train']}/cuts/{cut['cut']}" for cut in cuts if cut["stage"] != "pushed"]:
                        self.rolling = rolling
            return frames / (time.monotonic() - opened_at)

    def browse(self, seed: int) -> int:
        """Loads the page, then keeps looking into the tracks and the rolling cuts. Returns how many cuts it looked into."""
        dice, looks = random.Random(seed), 0
        with self.connect() as api:
            for path in ["/", *PAGE_FILES, "/api/v1/session", "/api/v1/yard"]:
                get(api, path)
            while not self.closing.wait(dice.uniform(0, 2 * BETWEEN_REQUESTS_S)):
                route = dice.choice(["tracks", "trains", *self.rolling[-2:]])
                get(api, f"/api/v1/{route}")
                looks += "/cuts/" in route
        return looks

    def stall(self) -> None:
        with ExitStack() as unread:
            while True:
                stalled = unread.enter_context(socket.socket())
                stalled.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
                stalled.connect((LOOPBACK, self.port))
                stalled.sendall(f"GET /api/v1/events HTTP/1.1\r\nHost: {LOOPBACK}:{self.port}\r\n\r\n".encode())
                if self.closing.wait(STALLED_FOR_S):
                    return


def get(api: http.client.HTTPConnection, path: str) -> bytes:
    api.request("GET", path)
    answer = api.getresponse()
    body = answer.read()
    if answer.status != 200:
        raise Broken(f"GET {path} was answered with {answer.status}")
    return body


def answers(ask: Callable[[], object]) -> bool:
    try:
        ask()
        return True
    except OSError:
        return False


def crowd(bench: Bench, run_s: float) -> Iterator[Check]:
    site = bench.site("plc", free_port(), {})
    bench.rig(site)
    service, room = bench.run(site), ControlRoom(bench.api_port)
    until(lambda: answers(room.overruns), 60, "the service")
    time.sleep(2)
    before = room.overruns()
    with ThreadPoolExecutor(2 * CONSOLES + 1) as pool:
        try:
            scrapes, stalled = pool.submit(room.scrape), pool.submit(room.stall)
            streams = [pool.submit(room.follow, console == 0) for console in range(CONSOLES - 1)]
            browsers = [pool.submit(room.browse, console) for console in range(CONSOLES)]
            time.sleep(run_s)
        finally:
            room.closing.set()
    stalled.result()
    overruns = room.overruns() - before
    service.stop()
    summary = re.search(r"Scans: .*ms\.", service.log())
    print(f"Over the service's whole run, with {before} overruns before the consoles opened: {summary[0] if summary else '-'}\n")
    yield at_most(f"Scan overruns in {run_s:g} s", overruns, 0)
    slowest = min(each.result() for each in streams)
    yield at_least("Frames a second at the slowest reading console", slowest, 0.9 * FRAMES_PER_S, ".1f")
    yield at_least("Scrapes", scrapes.result(), round(0.85 * run_s))
    yield at_least("Rolling cuts' curves fetched", sum(each.result() for each in browsers), 1)


@part
def consoles(options: Options) -> Iterator[Check]:
    """The scan in real time, with 50 consoles open, one of them stalled, and a scrape every second"""
    options.bench.build(HUMPCTL)
    with tempfile.TemporaryDirectory() as folder, ExitStack() as running:
        try:
            yield from crowd(Bench("consoles", HUMPCTL.dll, Path(folder), running), min(RUN_S, 60 * options.most_trains))
        except (OSError, http.client.HTTPException) as failed:
            raise Broken(f"a request failed: {failed}; the logs are in artifacts/field-checks") from failed
