"""A controller made of Scapy's PROFINET layers, against the emulated RETA-02."""

import struct
import time
import uuid

from rig import PATIENCE, states_in
from scapy.config import conf
from scapy.contrib import pnio_rpc as pn
from scapy.contrib.pnio import ProfinetIO
from scapy.contrib.pnio_dcp import DCPNameOfStationBlock, ProfinetDCP
from scapy.layers.dcerpc import DceRpc4
from scapy.layers.inet import IP, UDP
from scapy.layers.l2 import ARP, Ether

OWN_MAC, OWN_IP, DRIVE_IP = "00:00:5e:00:53:01", "192.0.2.1", "192.0.2.77"
PROFINET, RPC_PORT, PROFIDRIVE = 0x8892, 34964, 0x3A00
AR = uuid.UUID(int=1)
INPUT_ID, GOOD = 0xC001, 0x80


class Controller:
    def __init__(self):
        conf.ifaces.reload()
        self.wire = conf.L2socket(iface="plc")
        self.drive_mac = None
        self.calls = 0

    def send(self, payload, to=None, **ether):
        self.wire.send(Ether(src=OWN_MAC, dst=to or self.drive_mac, **ether) / payload)

    def receive(self, wanted):
        (frame,) = self.wire.sniff(lfilter=wanted, count=1, timeout=PATIENCE)
        return frame

    def send_rpc(self, rpc, port=RPC_PORT):
        self.send(IP(src=OWN_IP, dst=DRIVE_IP) / UDP(sport=RPC_PORT, dport=port) / rpc)

    def receive_rpc(self, ptype):
        frame = self.receive(lambda f: UDP in f and bytes(f[UDP].payload)[1] == ptype)
        return DceRpc4(bytes(frame[UDP].payload)), frame[UDP].sport

    def call(self, opnum, *blocks):
        self.calls += 1
        header = DceRpc4(opnum=opnum, seqnum=self.calls, act_id=uuid.UUID(int=2), flags1=0x20,
                         object=uuid.UUID("dea00000-6c97-11d1-8271-00010001001a"))
        request = pn.PNIOServiceReqPDU(args_max=1400, max_count=1400, blocks=list(blocks))
        self.send_rpc(header / request)
        answer = self.receive_rpc(2)[0][pn.PNIOServiceResPDU]
        assert answer.status == 0, hex(answer.status)
        return answer.blocks


def connect_blocks():
    """Standard telegram 1 in slot 1: two words each way, then their status, then the other's."""

    def iocr(kind, frame_id):
        place = {"SlotNumber": 1, "SubslotNumber": 2}
        api = pn.IOCRAPI(API=PROFIDRIVE, IODataObjects=[pn.IOCRAPIObject(FrameOffset=0, **place)],
                         IOCSs=[pn.IOCRAPIObject(FrameOffset=5, **place)])
        return pn.IOCRBlockReq(IOCRType=kind, IOCRReference=kind, IOCRProperties_RTClass=1,
                               FrameID=frame_id, ReductionRatio=64, WatchdogFactor=30,
                               DataHoldFactor=30, APIs=[api])

    sides = [pn.ExpectedSubmoduleDataDescription(DataDescription=side, SubmoduleDataLength=4,
                                                 LengthIOCS=1, LengthIOPS=1) for side in (1, 2)]
    telegram = pn.ExpectedSubmodule(SubslotNumber=2, SubmoduleIdentNumber=1,
                                    SubmoduleProperties_Type=3, DataDescription=sides)
    module = pn.ExpectedSubmoduleAPI(API=PROFIDRIVE, SlotNumber=1, ModuleIdentNumber=0x10,
                                     Submodules=[telegram])
    return (
        pn.ARBlockReq(ARUUID=AR, SessionKey=1, CMInitiatorMacAdd=OWN_MAC,
                      CMInitiatorObjectUUID=uuid.UUID("dea00000-6c97-11d1-8271-000100010000"),
                      CMInitiatorStationName="plc"),
        iocr(1, INPUT_ID), iocr(2, 0xFFFF), pn.AlarmCRBlockReq(),
        pn.ExpectedSubmoduleBlockReq(APIs=[module]),
    )


def test_scapy_finds_connects_and_starts_the_drive(veth, start):
    live = start("live", "plc", "--json")
    start("emulate", "--model", "abb-reta-02", "--bus", "profinet", "--link", "drive",
          "--node", 7, "--ip", DRIVE_IP)
    plc = Controller()

    identify = ProfinetDCP(service_id=5, service_type=0, xid=1, reserved=1, dcp_data_length=4,
                           option=255, sub_option=255)
    plc.send(ProfinetIO(frameID=0xFEFE) / identify, to="01:0e:cf:00:00:00")
    found = plc.receive(lambda frame: DCPNameOfStationBlock in frame)
    assert found[DCPNameOfStationBlock].name_of_station == b"drive-7"
    plc.send(ARP(hwsrc=OWN_MAC, psrc=OWN_IP, pdst=DRIVE_IP), to="ff:ff:ff:ff:ff:ff")
    plc.drive_mac = plc.receive(lambda frame: ARP in frame and frame[ARP].op == 2).src
    assert plc.drive_mac == found.src

    granted = plc.call(0, *connect_blocks())
    output_id = {b.IOCRType: b.FrameID for b in granted if isinstance(b, pn.IOCRBlockRes)}[2]
    plc.call(4, pn.IODControlReq(ARUUID=AR, SessionKey=1, ControlCommand_PrmEnd=1))
    ready, port = plc.receive_rpc(0)
    done = pn.IODControlRes(block_type=0x8112, ARUUID=AR, SessionKey=1)
    header = DceRpc4(opnum=4, seqnum=ready.seqnum, act_id=ready.act_id, object=ready.object)
    plc.send_rpc(header / pn.PNIOServiceResPDU(blocks=[done]), port)

    def inputs_of(frame):
        return bytes(frame).partition(struct.pack(">HH", PROFINET, INPUT_ID))[2]

    cycle, deadline = 0, time.monotonic() + PATIENCE
    for control, awaited in ((0x047E, 0x0001), (0x047F, 0x0004)):
        status = 0
        while not status & awaited:
            assert time.monotonic() < deadline
            cycle += 32 * 64
            outputs = struct.pack(">HHHBB34xHBB", output_id, control, 0x2000, GOOD, GOOD,
                                  cycle & 0xFFFF, 0x35, 0)
            plc.send(outputs, type=PROFINET)
            status = int.from_bytes(inputs_of(plc.receive(inputs_of))[:2], "big")
    plc.wire.close()
    assert "operation_enabled" in states_in(live.report())["profinet/drive-7"]
