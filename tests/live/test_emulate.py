"""Masters that others wrote, against the emulated drives."""

import signal
import socket
import struct
import subprocess
import threading

import can
import pytest
from pymodbus.client import ModbusSerialClient, ModbusTcpClient
from rig import PATIENCE, run, states_in, until
from scapy.contrib.enipTCP import ENIPTCP

RETA = ("emulate", "--model", "abb-reta-02", "--bus", "modbus")
# Data set 1 is the control word and the reference; data set 2 the status word and the speed.
CONTROL, STATUS = 0, 3
TIMEOUT_IN_TENTHS = 5116  # Parameter 51.17.
OFF1, RUN, RESET = 0x047E, 0x047F, 0x04FE
READY, RUNNING, TRIPPED = 0x0001, 0x0004, 0x0008
GET_ATTRIBUTE, SET_ATTRIBUTE = 0x0E, 0x10


def start_trip_and_reset(drive, write, read):
    write(OFF1, 10_000)
    until(lambda: read()[0] & READY)
    write(RUN, 10_000)
    until(lambda: read()[0] & RUNNING and read()[1] > 0)
    drive.type("trip")
    until(lambda: read()[0] & TRIPPED)
    write(RESET, 0)
    until(lambda: not read()[0] & TRIPPED)


def by_pymodbus(client):
    assert client.connect()
    return (lambda *words: client.write_registers(CONTROL, list(words), slave=1),
            lambda: client.read_holding_registers(STATUS, 2, slave=1).registers)


def by_mbpoll(*options):
    def poll(*words):
        command = ["mbpoll", "-1", "-0", "-o", "10", *options, *map(str, words)]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout

    def read():
        lines = poll("-r", STATUS, "-c", 2).splitlines()
        return [int(line.split()[1]) for line in lines if line.startswith("[")]

    return lambda *words: poll("-r", CONTROL, *words), read


def check_story(live):
    assert "tripped" in live.finds("drive.fault")["title"]
    (states,) = states_in(live.report()).values()
    assert states.index("operation_enabled") < states.index("fault") < len(states) - 1


@pytest.mark.parametrize("master", ["mbpoll", "pymodbus"])
def test_modbus_tcp(network, start, master):
    live = start("live", "lo", "--json", "--device", "127.0.0.1=abb-reta-02")
    drive = start(*RETA, "--listen", "127.0.0.1:502")
    client = ModbusTcpClient("127.0.0.1", timeout=PATIENCE)
    access = by_mbpoll("127.0.0.1") if master == "mbpoll" else by_pymodbus(client)
    start_trip_and_reset(drive, *access)
    client.close()
    check_story(live)


def test_modbus_rtu(cable, start):
    live = start("live", cable.serial(2, "19200,8N2"), "--json", "--device", "1=abb-reta-02")
    drive = start(*RETA, "--link", cable.serial(1, "19200,8N2"))
    client = ModbusSerialClient(cable.ports[0], baudrate=19200, timeout=5)
    start_trip_and_reset(drive, *by_pymodbus(client))
    client.close()
    check_story(live)


def test_python_can_drives_the_canopen_model(cable, start):
    live = start("live", cable.slcan(2), "--json")
    drive = start("emulate", "--model", "cia402", "--bus", "canopen", "--node", 5,
                  "--link", cable.slcan(1))
    with can.Bus(cable.ports[0], interface="slcan", bitrate=500_000, sleep_after_open=0) as bus:

        def send(identifier, data):
            bus.send(can.Message(arbitration_id=identifier, data=data, is_extended_id=False))

        def receive(identifier):
            while (message := bus.recv(PATIENCE)).arbitration_id != identifier:
                pass
            return message.data

        def sdo(command, index, value=0):
            send(0x605, struct.pack("<BHBI", command, index, 0, value))
            answer, answered_index, _, result = struct.unpack("<BHBI", receive(0x585))
            assert answer != 0x80 and answered_index == index
            return result

        send(0x000, [0x81, 5])
        assert receive(0x705) == b"\0"
        assert sdo(0x40, 0x1000) & 0xFFFF == 402
        send(0x000, [0x01, 5])
        until(lambda: sdo(0x40, 0x6041) & 0x4F == 0x40)
        for control, status in ((0x06, 0x21), (0x07, 0x23), (0x0F, 0x27)):
            sdo(0x2B, 0x6040, control)
            until(lambda: sdo(0x40, 0x6041) & 0x6F == status)
        drive.type("trip 0x2310")
        assert receive(0x085)[:2] == b"\x10\x23"
        until(lambda: sdo(0x40, 0x6041) & 0x4F == 0x08)
        drive.type("power_off 0.2")
        assert receive(0x705) == b"\0"
    assert "0x2310" in live.finds("drive.fault")["title"]
    assert "operation_enabled" in states_in(live.report())["canopen/5"]


def test_an_enip_client_reads_a_parameter(network, start):
    live = start("live", "lo", "--json")
    start("emulate", "--model", "nord-sk550p", "--bus", "enip", "--listen", "127.0.0.2")
    with socket.create_connection(("127.0.0.2", 44818), PATIENCE) as connection:

        def ask(command, data, session=0):
            connection.sendall(bytes(ENIPTCP(commandId=command, length=len(data), session=session,
                                             status=0, commandSpecificData=data)))
            answer = connection.recv(600)
            assert ENIPTCP(answer).status == 0
            return ENIPTCP(answer).session, answer[24:]

        def p102(service, value=b""):
            request = bytes([service, 3, 0x20, 101, 0x24, 1, 0x30, 102]) + value
            items = struct.pack("<IHHHHHH", 0, 0, 2, 0, 0, 0xB2, len(request))
            reply = ask(0x6F, items + request, session)[1][16:]
            assert reply[:4] == bytes([service | 0x80, 0, 0, 0])
            return reply[4:]

        session, _ = ask(0x65, struct.pack("<HH", 1, 0))
        p102(SET_ATTRIBUTE, struct.pack("<H", 250))
        assert p102(GET_ATTRIBUTE) == struct.pack("<H", 250)
    assert "enip/127.0.0.2" in states_in(live.report())


def test_an_unplugged_drive_does_not_answer_and_a_wrong_command_is_told(start):
    drive = start(*RETA, "--listen", "127.0.0.1:0")
    client = ModbusTcpClient("127.0.0.1", int(drive.errors[0].split(":")[-1]), timeout=1, retries=0)
    assert not client.read_holding_registers(STATUS, 2, slave=1).isError()
    drive.type("explode")
    drive.says('"explode" is no command')
    drive.type("unplug 60")
    drive.says("unplugged")
    assert client.read_holding_registers(STATUS, 2, slave=1).isError()
    client.close()
    assert drive.stop() == 0


def test_the_watchdog_blames_a_silent_master_and_not_a_stalled_emulator(start):
    drive = start(*RETA, "--listen", "127.0.0.1:0")
    client = ModbusTcpClient("127.0.0.1", int(drive.errors[0].split(":")[-1]), timeout=PATIENCE)
    write, read = by_pymodbus(client)
    write(OFF1, 0)
    assert not client.write_register(TIMEOUT_IN_TENTHS, 10, slave=1).isError()
    drive.process.send_signal(signal.SIGSTOP)
    threading.Timer(1.5, drive.process.send_signal, [signal.SIGCONT]).start()
    assert not (read()[0] | read()[0]) & TRIPPED
    drive.says("fault")
    client.close()


def test_a_bus_needs_its_own_kind_of_link(cable):
    done = run("emulate", "--model", "cia402", "--bus", "ethercat", "--link", cable.slcan(0))
    assert done.returncode == 2
    assert "cannot carry ethercat" in done.stderr
