"""Sends EtherCAT at a steady rate over a veth pair, and counts what fieldlens live loses.

Usage: unshare --map-root-user --net python3 tests/live/benchmark.py [FRAMES_A_SECOND [SECONDS]]
"""

import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from rig import PROGRAM, Running, analyze, ip, run


def heap_megabytes(running):
    status = Path(f"/proc/{running.process.pid}/status").read_text()
    return int(re.search(r"RssAnon:\s*(\d+)", status)[1]) // 1024


def measure(rate, seconds, folder):
    capture = folder / "run.pcapng"
    run("simulate", "--model", "cia402", "--bus", "ethercat", "--count", 4, "-o", capture,
        check=True)
    facts = analyze(capture)["capture"]
    rounds = max(1, round(rate * seconds / facts["frames"]))
    speed = rate * facts["duration_s"] / facts["frames"]

    live = Running("live", "drive", "--json", "-w", folder / "recorded.pcapng")
    sender = subprocess.Popen(
        [PROGRAM, "transmit", capture, "--link", "plc", "--both-sides", "--send",
         "--allow-commands", "--speed", str(speed), "--repeat", str(rounds)])
    memory = []
    while sender.poll() is None:
        time.sleep(1)
        memory.append(heap_megabytes(live))
    analysed = live.report()["capture"]["frames"]
    end = live.events("report")[0]
    print(f"Captured {end['frames']}, analysed {analysed}, dropped {end['dropped']}.")
    print("Heap in MB, over the run:", *memory[:: max(1, len(memory) // 12)])
    return analysed == end["frames"] == rounds * facts["frames"]


def main(rate=20_000, seconds=60):
    if subprocess.getoutput("ip link show up"):  # In a new namespace, even loopback is down.
        sys.exit(__doc__)
    ip("link add plc type veth peer name drive")
    for end in ("plc", "drive"):
        ip(f"link set {end} addrgenmode none")
        ip(f"link set {end} up")
    with tempfile.TemporaryDirectory() as folder:
        sys.exit(0 if measure(float(rate), float(seconds), Path(folder)) else "Frames were lost.")


main(*sys.argv[1:])
