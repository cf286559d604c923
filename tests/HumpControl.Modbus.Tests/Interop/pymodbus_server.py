"""Unit 17 on pymodbus, with 2,000 of each table: input register n holds 3n, and every third discrete input is on.

Usage: pymodbus_server.py tcp | rtu-over-tcp | rtu PORT. It prints one line, its TCP port or 0, once it is ready.
"""

import asyncio
import sys

from pymodbus.datastore import ModbusSequentialDataBlock, ModbusServerContext, ModbusSlaveContext
from pymodbus.server.async_io import ModbusSerialServer, ModbusTcpServer
from pymodbus.transaction import ModbusRtuFramer, ModbusSocketFramer

UNIT = 17
POINTS = range(2000)


async def serve(framing: str, port: str = "") -> None:
    unit = ModbusSlaveContext(
        co=ModbusSequentialDataBlock(0, [False for _ in POINTS]),
        di=ModbusSequentialDataBlock(0, [at % 3 == 0 for at in POINTS]),
        hr=ModbusSequentialDataBlock(0, [0 for _ in POINTS]),
        ir=ModbusSequentialDataBlock(0, [3 * at for at in POINTS]),
        zero_mode=True,
    )
    context = ModbusServerContext({UNIT: unit}, single=False)
    if framing == "rtu":
        await ModbusSerialServer(context, ModbusRtuFramer, port=port, baudrate=115200).start()
        print(0, flush=True)
        await asyncio.Event().wait()

    server = ModbusTcpServer(context, ModbusSocketFramer if framing == "tcp" else ModbusRtuFramer, address=("127.0.0.1", 0))
    serving = asyncio.create_task(server.serve_forever())
    await server.serving
    print(server.server.sockets[0].getsockname()[1], flush=True)
    await serving


asyncio.run(serve(*sys.argv[1:]))
