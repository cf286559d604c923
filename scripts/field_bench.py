"""The processes, cables and stand-in PLC that scripts/field-checks puts together. Everything stays on loopback."""

import http.client
import json
import select
import socket
import socketserver
import struct
import subprocess
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import Protocol, TypeVar

from acceptance_bench import ROOT, Broken

LOOPBACK = "127.0.0.1"
LOGS = ROOT / "artifacts" / "field-checks"


class Closable(Protocol):
    def close(self) -> None: ...


Kept = TypeVar("Kept", bound=Closable)


def until(done: Callable[[], object], patience_s: float, what: str) -> None:
    deadline = time.monotonic() + patience_s
    while not done():
        if time.monotonic() > deadline:
            raise Broken(f"waited {patience_s} s for {what}")
        time.sleep(0.05)


def free_port() -> int:
    with socket.create_server((LOOPBACK, 0)) as listener:
        return int(listener.getsockname()[1])


def read_input(port: int, address: int) -> int:
    with socket.create_connection((LOOPBACK, port), timeout=10) as plc:
        plc.sendall(struct.pack(">HHHBBHH", 1, 0, 6, 1, 4, address, 1))
        return int.from_bytes(plc.makefile("rb").read(11)[9:], "big")


class Process:
    """A humpctl command, with the time at which each line of its error stream came."""

    def __init__(self, command: list[str], log_file: Path) -> None:
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
        self.lines: list[tuple[float, str]] = []
        self.reader = threading.Thread(target=self.read, args=(log_file,), daemon=True)
        self.reader.start()

    def read(self, log_file: Path) -> None:
        with log_file.open("w", buffering=1) as log:
            for line in self.process.stderr or []:
                self.lines.append((time.monotonic(), line))
                log.write(line)

    def log(self) -> str:
        return "".join(line for _, line in self.lines)

    def line_at(self, text: str, after: float) -> float | None:
        return next((at for at, line in self.lines if at >= after and text in line), None)

    def await_line(self, text: str, after: float, patience_s: float) -> float:
        until(lambda: self.line_at(text, after), patience_s, f"'{text}'")
        return self.line_at(text, after) or after

    def shows_stop(self) -> bool:
        return self.log().count("Stop is shown") > self.log().count("Stop is no longer shown")

    def await_output(self, patience_s: float) -> str:
        self.process.wait(patience_s)
        self.reader.join()
        if not self.process.stdout or not (output := self.process.stdout.read()):
            raise Broken(f"no score came:\n{self.log()}")
        return str(output)

    def kill(self) -> None:
        self.process.kill()

    def stop(self) -> None:
        self.process.terminate()
        self.process.wait(30)
        self.reader.join()

    def close(self) -> None:
        with suppress(subprocess.TimeoutExpired):
            self.stop()
        self.kill()


class Bench:
    """Starts what one check needs, and ends it all with the check."""

    def __init__(self, name: str, humpctl: Path, folder: Path, running: ExitStack) -> None:
        self.name, self.humpctl, self.folder, self.running = name, humpctl, folder, running
        self.api_port = free_port()
        self.started = 0

    def keep(self, part: Kept) -> Kept:
        return self.running.enter_context(closing(part))

    def site(self, shipped: str, plc_port: int, changes: Mapping[str, str]) -> Path:
        text = (ROOT / "config" / "sites" / f"{shipped}.yaml").read_text()
        moved = {":5020": f":{plc_port}", ":5080": f":{self.api_port}", "../yards": str(ROOT / "config" / "yards")}
        for old, new in {**changes, **moved}.items():
            text = text.replace(old, new)
        path = self.folder / f"site-{plc_port}.yaml"
        path.write_text(f"{text}\ntokens: none\n")
        return path

    def start(self, command: str, site: Path, *more: str) -> Process:
        LOGS.mkdir(parents=True, exist_ok=True)
        self.started += 1
        log_file = LOGS / f"{self.name}-{self.started}-{command}.log"
        return self.keep(Process(["dotnet", str(self.humpctl), command, "--config", str(site), *more], log_file))

    def rig(self, site: Path, *more: str) -> Process:
        rig = self.start("rig", site, "--json", *more)
        rig.await_line("is served on", 0, 60)
        return rig

    def run(self, site: Path) -> Process:
        return self.start("run", site)

    def order(self, name: str) -> bool:
        with closing(http.client.HTTPConnection(LOOPBACK, self.api_port, timeout=10)) as api:
            api.request("POST", "/api/v1/orders", json.dumps({"order": name}), {"Content-Type": "application/json"})
            return bool(json.load(api.getresponse()).get("outcome") == "done")


class Server:
    """Hands each connection on a free port to `serve`, on a thread of its own."""

    def __init__(self) -> None:
        def handle(connection: socket.socket, *_: object) -> None:
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            with suppress(OSError):
                self.serve(connection)

        self.listener = socketserver.ThreadingTCPServer((LOOPBACK, 0), handle)  # type: ignore[arg-type]
        self.listener.daemon_threads = True
        self.port = int(self.listener.server_address[1])
        threading.Thread(target=self.listener.serve_forever, daemon=True).start()

    def serve(self, connection: socket.socket) -> None:
        raise NotImplementedError

    def close(self) -> None:
        self.listener.shutdown()
        self.listener.server_close()


class Relay(Server):
    """A network cable. Cut, it loses every byte and tells neither end."""

    def __init__(self, far_port: int) -> None:
        self.far_port, self.is_cut = far_port, False
        super().__init__()

    def cut(self) -> None:
        self.is_cut = True

    def mend(self) -> None:
        self.is_cut = False

    def serve(self, connection: socket.socket) -> None:
        with socket.create_connection((LOOPBACK, self.far_port)) as far:
            while data := (end := select.select([connection, far], [], [])[0][0]).recv(4096):
                if not self.is_cut:
                    (far if end is connection else connection).sendall(data)


class SlowRelay(Relay):
    """Passes one request every 10 ms."""

    def serve(self, connection: socket.socket) -> None:
        with socket.create_connection((LOOPBACK, self.far_port)) as far:
            while request := connection.recv(4096):
                time.sleep(0.01 - time.monotonic() % 0.01)
                far.sendall(request)
                connection.sendall(far.recv(4096))


class SerialPair:
    """Two pseudo-terminals that vanish and return as a USB adapter does."""

    def __init__(self, stem: Path) -> None:
        self.near, self.far = f"{stem}-near", f"{stem}-far"
        self.plug_in()

    def plug_in(self) -> None:
        self.socat = subprocess.Popen(["socat", *(f"pty,raw,echo=0,link={end}" for end in (self.near, self.far))])
        until(lambda: Path(self.near).exists() and Path(self.far).exists(), 30, "socat")

    def pull(self) -> None:
        # The names go first, so that nobody opens a terminal number that has passed to another program.
        for end in (self.near, self.far):
            Path(end).unlink(missing_ok=True)
        self.socat.kill()
        self.socat.wait()

    def close(self) -> None:
        self.pull()


class ButtonPlc(Server):
    """An empty yard on the default register map, with a stop button."""

    RADARS, RETARDER_STATUS, SWITCHES, TRACKS = range(20, 1000), range(1001, 3000, 2), range(3000, 4000), range(4000, 5000)
    BUTTONS, STOP_BUTTON, STOP = 8, 0b10, 1

    def __init__(self) -> None:
        self.inputs, self.holding = [0] * 20_000, [0] * 3000
        for addresses, value in [(self.RADARS, 0x8000), (self.RETARDER_STATUS, 1), (self.SWITCHES, 1), (self.TRACKS, 3000)]:
            for address in addresses:
                self.inputs[address] = value
        self.stop_written, self.stop_written_at = threading.Event(), 0.0
        super().__init__()

    def shows_stop(self) -> bool:
        return self.holding[self.STOP] == 1

    def press_until_stop(self) -> float:
        """Returns the seconds until the stop was written."""
        self.stop_written.clear()
        pressed_at = time.monotonic()
        self.inputs[self.BUTTONS] = self.STOP_BUTTON
        if not self.stop_written.wait(10):
            raise Broken("the stop button was not obeyed")
        self.inputs[self.BUTTONS] = 0
        return self.stop_written_at - pressed_at

    def serve(self, connection: socket.socket) -> None:
        stream = connection.makefile("rb")
        while len(head := stream.read(7)) == 7:
            reply = self.answer(stream.read(int.from_bytes(head[4:6], "big") - 1))
            connection.sendall(head[:4] + struct.pack(">H", len(reply) + 1) + head[6:] + reply)

    def answer(self, request: bytes) -> bytes:
        """Functions 4 and 23, which are all that the default map needs."""
        function, address, count = struct.unpack_from(">BHH", request)
        self.inputs[0:2] = divmod(int(1000 * time.monotonic()) % 2**32, 2**16)
        if function == 23:
            start, written = struct.unpack_from(">HH", request, 5)
            self.holding[start:start + written] = struct.unpack_from(f">{written}H", request, 10)
            if self.shows_stop() and not self.stop_written.is_set():
                self.stop_written_at = time.monotonic()
                self.stop_written.set()
        words = (self.holding if function == 23 else self.inputs)[address:address + count]
        return struct.pack(f">BB{count}H", function, 2 * count, *words)
