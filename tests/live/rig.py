"""Runs fieldlens beside other programs, on pseudo-terminals and in a network of its own."""

import json
import os
import select
import signal
import subprocess
import threading
import time
import tty
from pathlib import Path

TOP = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("FIELDLENS", str(TOP / "build/native/fieldlens"))
# Generous, for a loaded machine. It is waited out only by a test that fails.
PATIENCE = 30


def run(*arguments, **options):
    command = [PROGRAM, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, **options)


def analyze(capture, *options):
    done = run("analyze", "--json", capture, *options)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def states_in(report):
    """The drive states of each device, by its id."""
    return {
        device["id"]: [change["state"] for change in (device["drive"] or {}).get("states", [])]
        for device in report["devices"]
    }


def ip(words):
    subprocess.run(["ip", *words.split()], check=True)


def until(condition, what="the condition"):
    deadline = time.monotonic() + PATIENCE
    while not (outcome := condition()):
        assert time.monotonic() < deadline, f"timed out waiting for {what}"
        time.sleep(0.02)
    return outcome


class Running:
    """A command that runs until it is stopped. It is ready once it has said anything."""

    def __init__(self, *arguments, **options):
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        command = [PROGRAM, *map(str, arguments)]
        self.process = subprocess.Popen(command, text=True, **pipes, **options)
        self.output = []
        self.errors = []
        self.readers = [
            threading.Thread(target=self.collect, args=pair)
            for pair in ((self.process.stdout, self.output), (self.process.stderr, self.errors))
        ]
        for reader in self.readers:
            reader.start()
        until(lambda: self.output or self.errors, "a first word")

    @staticmethod
    def collect(pipe, lines):
        for line in pipe:
            lines.append(line.rstrip("\n"))

    def type(self, line):
        print(line, file=self.process.stdin, flush=True)

    def says(self, text):
        until(lambda: any(text in line for line in self.output + self.errors), repr(text))

    def events(self, kind):
        return [event for event in map(json.loads, list(self.output)) if event["event"] == kind]

    def finds(self, code):
        def found():
            findings = (event["finding"] for event in self.events("finding"))
            return next((finding for finding in findings if finding["code"] == code), None)

        return until(found, code)

    def sees(self, state):
        until(lambda: any(event["state"] == state for event in self.events("drive")), state)

    def stop(self):
        """Presses Ctrl-C, and returns the exit status."""
        self.process.send_signal(signal.SIGINT)
        try:
            return self.process.wait(PATIENCE)
        finally:
            self.process.kill()
            for reader in self.readers:
                reader.join()

    def report(self):
        assert self.stop() == 0, self.errors
        return self.events("report")[-1]["report"]


class Cable:
    """Pseudo-terminals on one line: what is written to one comes out of the others."""

    def __init__(self, count=3):
        self.pairs = [os.openpty() for _ in range(count)]
        self.ports = [os.ttyname(port) for _, port in self.pairs]
        self.sent = {name: b"" for name in self.ports}
        for line, port in self.pairs:
            tty.setraw(port)
            os.set_blocking(line, False)
        self.is_open = True
        self.thread = threading.Thread(target=self.carry)
        self.thread.start()

    def carry(self):
        lines = [line for line, _ in self.pairs]
        while self.is_open:
            for sender in select.select(lines, [], [], 0.05)[0]:
                data = os.read(sender, 4096)
                self.sent[self.ports[lines.index(sender)]] += data
                for line in set(lines) - {sender}:
                    try:
                        os.write(line, data)
                    except BlockingIOError:
                        pass  # Nobody reads that port.

    def slcan(self, index):
        return f"slcan:{self.ports[index]},500000"

    def serial(self, index, settings=187_500):
        return f"serial:{self.ports[index]},{settings}"

    def close(self):
        if self.is_open:
            self.is_open = False
            self.thread.join()
            for pair in self.pairs:
                for end in pair:
                    os.close(end)
