"""DOCKNET.SYS on networks that are narrow, that change, or that talk to it."""

import random
import struct

import pytest

from dos.emulator import frames, lan
from dos.office import noise
from support.disk import SECTOR
from support.relay import TO_PC, TO_SERVER
from support.wire import P, Packet

FREE, IP_AND_UDP = 1000, 28
NEIGHBOUR, NEW_CARD = "192.0.2.99", bytes.fromhex("02aabbccddee")


class Tunnel:
    """Drops what is larger than `mtu`, and notes the largest that has passed each way."""

    def __init__(self, mtu):
        self.mtu, self.largest = mtu, {TO_PC: 0, TO_SERVER: 0}

    def __call__(self, way, data):
        if len(data) + IP_AND_UDP > self.mtu:
            return None
        self.largest[way] = max(self.largest[way], len(data) + IP_AND_UDP)
        return data


def mount(emulate, office, server=lan.SERVER, **settings):
    pc = emulate("net", office.daemon, connect=False, mips=0.33, **settings)
    pc.run(f"DOCK CONNECT {server}")
    pc.run("DOCK MOUNT WORK C:")
    return pc, pc.drive().log_in()


def sent_since(pc, mark, kind):
    return [frame for _, frame in pc.wire.sent[mark:] if frame[12:14] == kind]


@pytest.mark.parametrize("first", ["read", "write"])
@pytest.mark.parametrize("mtu", [1280, 576])
def test_a_path_that_shrinks_still_carries_the_longest_transfers(emulate, office, mtu, first):
    pc, drive = mount(emulate, office)
    old, new = noise(127 * SECTOR), noise(127 * SECTOR, 2)
    drive.write(FREE, old)
    tunnel = pc.wire.noise.alter = Tunnel(mtu)
    if first == "read":
        assert drive.read(FREE, 127) == old
    drive.write(FREE, new)
    assert drive.read(FREE, 127) == new
    assert min(tunnel.largest.values()) > 0.85 * mtu


def test_a_single_sector_passes_a_slip_line(emulate, office):
    pc, drive = mount(emulate, office)
    pc.wire.noise.alter = Tunnel(576)
    assert drive.read(0, 1).endswith(b"\x55\xaa")


def test_packets_grow_again_when_the_path_does(emulate, office):
    pc, drive = mount(emulate, office)
    tunnel = pc.wire.noise.alter = Tunnel(1280)
    drive.read(FREE, 16)
    drive.read(FREE, 16)
    tunnel.mtu = 1500
    drive.read(FREE, 16)
    assert tunnel.largest[TO_PC] <= 1280
    for _ in range(32):
        drive.read(FREE, 3)
    assert tunnel.largest[TO_PC] > 1280


@pytest.mark.parametrize("announced", [True, False])
def test_a_gateway_with_a_new_card_is_found(emulate, office, announced):
    pc, drive = mount(emulate, office, lan.FAR_SERVER)
    pc.wire.macs[lan.GATEWAY] = NEW_CARD
    if announced:
        pc.wire.to_pc(lan.GATEWAY, frames.arp(frames.ARP_REQUEST, NEW_CARD, lan.GATEWAY, bytes(6),
                                              lan.GATEWAY))
        pc.idle(0.1)
    mark = len(pc.wire.sent)
    assert drive.read(0, 1).endswith(b"\x55\xaa")
    assert bool(sent_since(pc, mark, frames.ARP_TYPE)) != announced


def test_a_neighbours_arp_does_not_change_the_next_hop(emulate, office):
    pc, drive = mount(emulate, office)
    for sender in (NEIGHBOUR, "0.0.0.0"):
        pc.wire.to_pc(NEIGHBOUR, frames.arp(frames.ARP_REQUEST, NEW_CARD, sender, bytes(6), lan.PC))
    pc.idle(0.1)
    drive.read(0, 1)
    assert pc.wire.sent[-1][1][:6] == lan.mac_of(lan.SERVER)


@pytest.mark.parametrize("size", [0, 56, 1001])
def test_a_ping_is_answered(emulate, office, size):
    def icmp(kind):
        body = struct.pack(">HH", 7, 9) + noise(size)
        return struct.pack(">BBH", kind, 0, frames.checksum(bytes([kind, 0]) + body)) + body

    pc, _ = mount(emulate, office)
    mark = len(pc.wire.sent)
    pc.wire.to_pc(NEIGHBOUR, frames.ip(NEIGHBOUR, "192.0.2.16", frames.ICMP, icmp(8)))
    pc.idle(0.2)
    pc.wire.to_pc(NEIGHBOUR, frames.ip(NEIGHBOUR, lan.PC, frames.ICMP, icmp(8)))
    pc.idle(0.2)
    answers = [frame for frame in sent_since(pc, mark, frames.IP_TYPE) if frame[23] == frames.ICMP]
    answer = frames.ip(lan.PC, NEIGHBOUR, frames.ICMP, icmp(0))
    expected = lan.mac_of(NEIGHBOUR) + pc.card.mac + answer
    assert answers == [expected.ljust(60, b"\0")]


def test_an_address_that_dhcp_has_refused_is_not_used_again(emulate, office):
    pc = emulate("net", office.daemon, connect=False, mips=0.33)
    pc.wire.lease = 16
    pc.run(f"DOCK CONNECT {lan.SERVER}")
    pc.idle(4)
    pc.run("DOCK LIST")
    pc.wire.refuses = True
    pc.idle(4)
    mark = len(pc.wire.sent)
    pc.idle(8)
    assert pc.wire.sent[mark:] == []
    pc.wire.refuses = False
    pc.run(f"DOCK CONNECT {lan.SERVER}")
    pc.run("DOCK MOUNT WORK C:")


@pytest.mark.parametrize("cpu, sloppy", [("8086", False), ("386", False), ("386", True)])
def test_other_frames_amid_a_reply_leave_no_trace(emulate, office, cpu, sloppy):
    """A frame of a fragment's size is put in DOS's buffer before the driver can look at it."""
    pc, drive = mount(emulate, office, cpu=cpu, card={"sloppy": sloppy})
    data, chance = noise(64 * SECTOR), random.Random(1)
    drive.write(FREE, data)

    def meddle(way, datagram):
        packet = Packet.parse(datagram[P.ENVELOPE_SIZE:])
        if way == TO_PC and packet.kind == P.PACKET_REPLY and not packet.turn:
            if chance.random() < 0.3:
                pc.wire.to_pc(NEIGHBOUR, frames.udp(frames.Datagram(
                    NEIGHBOUR, 9, lan.PC, 9, chance.randbytes(len(datagram)))))
            if chance.random() < 0.1:
                return datagram[:-1] + bytes([datagram[-1] ^ 1])
        return datagram

    pc.wire.noise.alter = meddle
    for count in (64, 63, 9, 8, 5):
        assert drive.read(FREE, count) == data[:count * SECTOR]


@pytest.mark.parametrize("sloppy", [False, True])
def test_a_large_reply_is_not_copied(emulate, office, sloppy):
    pc, drive = mount(emulate, office, card={"capacity": 64, "cost": 0, "sloppy": sloppy},
                      wire={"latency": 0})
    data = noise(64 * SECTOR)
    drive.write(FREE, data)
    before = pc.machine.board.instructions
    assert drive.read(FREE, 64) == data
    copying_and_summing = 3 * 64 * SECTOR // 2
    assert pc.machine.board.instructions - before < copying_and_summing
