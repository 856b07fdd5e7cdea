import pytest
from rig import TOP, run, until

START = TOP / "captures/canopen-healthy-start.log"


def identifiers(cable):
    """Of the CAN frames sent at the first port, once it is closed."""
    until(lambda: cable.sent[cable.ports[0]].endswith(b"\rC\r"))
    lines = cable.sent[cable.ports[0]].split(b"\r")
    return [(int(line[1:4], 16), line[5:7]) for line in lines if line.startswith(b"t")]


def test_it_is_a_dry_run_unless_told(cable):
    done = run("transmit", START, "--link", cable.slcan(0), "--allow-commands")
    assert done.returncode == 0
    assert "COMMAND" in done.stdout and "nothing was sent" in done.stderr
    assert cable.sent[cable.ports[0]] == b""


def test_commands_take_a_second_flag(cable):
    done = run("transmit", START, "--link", cable.slcan(0), "--send")
    assert done.returncode == 2
    assert "--allow-commands" in done.stderr
    assert cable.sent[cable.ports[0]] == b""


def test_reads_alone_take_one(cable):
    done = run("transmit", START, "--link", cable.slcan(0), "--send", "--reads-only", "--speed", 0)
    assert done.returncode == 0, done.stderr
    assert {(id & 0x780, first) for id, first in identifiers(cable)} <= {
        (0x600, b"40"), (0x600, b"60"), (0x600, b"70")}
    assert identifiers(cable)


def test_the_masters_side_alone_is_sent(cable):
    run("transmit", START, "--link", cable.slcan(0), "--send", "--allow-commands", "--speed", 0)
    functions = {id & 0x780 for id, _ in identifiers(cable)}
    assert {0x000, 0x200, 0x600} <= functions
    assert not functions & {0x180, 0x280, 0x580, 0x700}


@pytest.mark.parametrize("bus", ["profinet", "enip"])
def test_the_master_is_told_by_its_address(simulated, bus):
    listing = run("transmit", simulated("nord-sk550p", bus, "--seconds", "2")).stdout.lower()
    assert "outputs" in listing and "inputs 0x" not in listing and "; status 0x" not in listing
    assert listing.split()[2] == "read"


def test_frames_go_onto_their_own_kind_of_link_only(cable):
    done = run("transmit", START, "--link", cable.serial(0), "--send", "--reads-only")
    assert done.returncode == 2
    assert "is from CAN" in done.stderr


@pytest.mark.parametrize(
    "model, bus, kind",
    [("cia402", "canopen", "slcan"), ("emotron-vfx", "devicenet", "slcan"),
     ("abb-fpba-01", "profibus", "serial"), ("abb-reca-01", "ethercat", "veth"),
     ("cia402", "powerlink", "veth")],
)
def test_a_replayed_master_starts_a_drive(request, cable, start, simulated, model, bus, kind):
    if kind == "veth":
        request.getfixturevalue("veth")
    near, far = ("plc", "drive") if kind == "veth" else map(getattr(cable, kind), (0, 1))
    capture = simulated(model, bus, "--seconds", "2")

    def starts():
        drive = start("emulate", "--model", model, "--bus", bus, "--link", far)
        done = run("transmit", capture, "--link", near, "--send", "--allow-commands",
                   "-Y", "frame.time_relative < 1")
        assert done.returncode == 0, done.stderr
        assert drive.stop() == 0
        return any("operation_enabled" in line for line in drive.output)

    # On a busy machine a watchdog may run out, and a replay cannot start over as a master would.
    assert any(starts() for _ in range(8))


def test_modbus_is_sent_as_a_real_client(start, simulated):
    capture = simulated("abb-reta-02", "modbus", "--seconds", "2")
    drive = start("emulate", "--model", "abb-reta-02", "--bus", "modbus", "--listen", "127.0.0.1:0")
    server = drive.errors[0].split()[-1]
    done = run("transmit", capture, "--connect", server, "--send", "--allow-commands")
    assert done.returncode == 0, done.stderr
    requests = run("frames", capture, "-Y", "modbus && tcp.dstport == 502").stdout.splitlines()
    assert done.stdout.startswith(f"Sent {len(requests)} frames")
    drive.says("operation_enabled")
