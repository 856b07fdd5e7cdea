import os
import re
import socket

import pytest
from rig import Cable, Running, ip, run, until


@pytest.fixture(scope="session", autouse=True)
def loopback():
    if "FIELDLENS_OWN_NETWORK" in os.environ:
        ip("link set lo up")


@pytest.fixture
def start():
    """Starts commands, and stops those that the test left running."""
    started = []

    def start_one(*arguments, **options):
        started.append(Running(*arguments, **options))
        return started[-1]

    yield start_one
    for running in started:
        running.stop()
        print(running.process.args, *running.errors, *running.output[-40:], sep="\n")


@pytest.fixture
def cable():
    line = Cable()
    yield line
    line.close()


@pytest.fixture
def network():
    """Loopback, in a network namespace that has no way out."""
    if "FIELDLENS_OWN_NETWORK" not in os.environ:
        pytest.skip("needs a network namespace of its own")


@pytest.fixture
def veth(network):
    """An Ethernet cable between the interfaces plc and drive."""
    ip("link add plc type veth peer name drive")
    for end in ("plc", "drive"):
        ip(f"link set {end} addrgenmode none")
        ip(f"link set {end} up")
    until(lambda: len(re.findall(r"^(plc|drive) +Ethernet$", run("live").stdout, re.M)) == 2)
    yield
    if "plc" in dict(socket.if_nameindex()).values():
        ip("link delete plc")


@pytest.fixture(scope="session")
def simulated(tmp_path_factory):
    """Gives the capture of a simulated run."""

    def simulate(model, bus, *options):
        path = tmp_path_factory.getbasetemp() / "-".join((model, bus, *options, "run.pcapng"))
        if not path.exists():
            done = run("simulate", "--model", model, "--bus", bus, "-o", path, *options)
            assert done.returncode == 0, done.stderr
        return path

    return simulate
