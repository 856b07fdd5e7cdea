"""Records mbpoll talking to a pymodbus server on a free loopback port.

Usage: record_loopback.py > CAPTURE
Exits with 77, saying why, if a tool is missing or capturing is not allowed.
"""
import asyncio
import contextlib
import logging
import pathlib
import shutil
import subprocess
import sys
import tempfile
import time

SKIPPED = 77
HOST = "127.0.0.1"

# mbpoll's options, and the values to write.
POLLS = [
    ("-t 4 -r 11", "1234"),
    ("-t 4 -r 21", "1 2 3"),
    ("-t 4 -r 11", ""),
    ("-t 3 -r 5 -c 2", ""),
    ("-t 0 -r 3", "1"),
    ("-t 0 -r 1 -c 4", ""),
    ("-t 4 -r 500", ""),
]
LAST_ANSWER = bytes.fromhex("0000 0003 07 83 02")


def skip(reason):
    print(f"skipped: {reason}", file=sys.stderr)
    sys.exit(SKIPPED)


def record(port, capture):
    command = ["dumpcap", "-q", "-p", "-i", "lo", "-f", f"host {HOST} and tcp port {port}"]
    with capture.open("wb") as file, subprocess.Popen(
        [*command, "-a", "duration:60", "-w", "-"], stdout=file, stderr=subprocess.PIPE, text=True
    ) as dumpcap:
        try:
            if not any(line.startswith("File:") for line in dumpcap.stderr):
                skip("dumpcap may not capture on lo")
            for options, values in POLLS:
                poll = ["mbpoll", "-1", "-o", "10", "-a", "7", "-p", str(port), *options.split()]
                subprocess.run([*poll, HOST, *values.split()], capture_output=True, check=False)
            deadline = time.monotonic() + 20
            while LAST_ANSWER not in capture.read_bytes() and time.monotonic() < deadline:
                time.sleep(0.05)
        finally:
            dumpcap.terminate()


async def serve_and_record(capture):
    try:
        from pymodbus import datastore
        from pymodbus.server.async_io import ModbusTcpServer
    except ImportError as error:
        skip(error)
    unit = datastore.ModbusSlaveContext(
        co=datastore.ModbusSequentialDataBlock(0, [0] * 100),
        hr=datastore.ModbusSequentialDataBlock(0, [0] * 100),
        ir=datastore.ModbusSequentialDataBlock(0, list(range(100))),
        zero_mode=True,
    )
    server = ModbusTcpServer(datastore.ModbusServerContext(unit), address=(HOST, 0))
    serving = asyncio.create_task(server.serve_forever())
    await asyncio.wait_for(server.serving, 20)
    await asyncio.to_thread(record, server.server.sockets[0].getsockname()[1], capture)
    serving.cancel()
    with contextlib.suppress(asyncio.CancelledError):
        await serving


if __name__ == "__main__":
    logging.disable()
    for tool in ("dumpcap", "mbpoll"):
        if not shutil.which(tool):
            skip(f"{tool} is not installed")
    with tempfile.TemporaryDirectory() as folder:
        recording = pathlib.Path(folder, "loopback.pcapng")
        asyncio.run(serve_and_record(recording))
        sys.stdout.buffer.write(recording.read_bytes())
