"""The sector that comes behind a small read saves a request, and never changes what DOS reads."""

import random

import pytest

from dos.emulator import frames, lan
from dos.emulator.workload import check_reads_agree_with_writes
from dos.office import noise
from support.disk import SECTOR
from support.relay import TO_PC
from support.wire import P

FREE, NEIGHBOUR = 2000, "192.0.2.99"
DATA = noise(40 * SECTOR)


def mount(emulate, daemon, size="8M", **settings):
    daemon.run("volume", "create", "WORK", "--size", size)
    pc = emulate("net", daemon, **settings)
    pc.run("DOCK MOUNT WORK C:")
    return pc, pc.drive().log_in()


def sector(number):
    return DATA[number * SECTOR:(number + 1) * SECTOR]


def reads_sent(pc):
    datagrams = [frames.parse_udp(frame[14:]) for _, frame in pc.wire.sent
                 if frame[12:14] == frames.IP_TYPE]
    head_at = P.ENVELOPE_SIZE + P.PACKET_HEAD_AT
    return sum(each.data[head_at:head_at + 3] == bytes([P.SERVICE_DISK, 0, P.DOS_READ])
               for each in datagrams if each)


def with_the_third_sector_waiting(emulate, daemon, **settings):
    pc, drive = mount(emulate, daemon, **settings)
    drive.write(FREE, DATA)
    assert drive.read(FREE, 2, step=1) == sector(0) + sector(1)
    return pc, drive


@pytest.mark.parametrize("version, size, first", [
    ("2.11", "8M", FREE), ("3.31", "200M", 65520), ("6.22", "200M", 65520)])
def test_every_other_sector_needs_no_request(emulate, daemon, version, size, first):
    pc, drive = mount(emulate, daemon, size, version=version)
    drive.write(first, DATA)
    before = reads_sent(pc)
    assert drive.read(first, 40, step=1) == DATA
    assert reads_sent(pc) - before <= 24  # a keep-alive may come between


@pytest.mark.parametrize("options", ["/CACHE:0", "/KEY"])
def test_it_can_be_switched_off_and_a_paired_pc_does_without(emulate, daemon, options):
    pc, drive = mount(emulate, daemon, options=options)
    before = reads_sent(pc)
    drive.read(FREE, 10, step=1)
    assert reads_sent(pc) - before == 10


def test_it_is_not_given_for_another_sector_or_drive(emulate, daemon):
    pc, drive = with_the_third_sector_waiting(emulate, daemon, size="200M", options="/DRIVES:2")
    assert drive.read(FREE + 2 + 0x10000, 1) == bytes(SECTOR)
    daemon.run("volume", "create", "OTHER", "--size", "8M")
    pc.run("DOCK MOUNT OTHER D:")
    other = pc.drive(1).log_in()
    drive.read(FREE, 2, step=1)
    assert other.read(FREE + 2, 1) == bytes(SECTOR)


@pytest.mark.parametrize("is_answered", [True, False])
def test_a_write_outdates_it(emulate, daemon, is_answered):
    pc, drive = with_the_third_sector_waiting(emulate, daemon)
    pc.wire.noise.alter = lambda way, data: data if is_answered or way != TO_PC else None
    assert (drive.try_write(FREE + 2, sector(9)).fault is None) == is_answered
    pc.wire.noise.alter = None
    assert drive.read(FREE + 2, 1) == sector(9)


def test_a_frame_that_lands_on_it_does_no_harm(emulate, daemon):
    """This one leaves the conditions and the sum as they were."""
    pc, drive = mount(emulate, daemon)
    drive.write(FREE, DATA)
    seen = []
    pc.wire.noise.alter = lambda _, data: seen.append(data) or data
    drive.read(FREE, 2, step=1)
    exchanged = seen[-1][:-4] + seen[-1][-2:] + seen[-1][-4:-2]
    pc.wire.to_pc(NEIGHBOUR, frames.udp(frames.Datagram(NEIGHBOUR, 9, lan.PC, 9, exchanged)))
    pc.idle(0.01)
    assert drive.read(FREE + 2, 1) == sector(2)


def test_damage_anywhere_in_it_is_noticed(emulate, daemon):
    pc, drive = mount(emulate, daemon)
    drive.write(FREE, DATA)
    chance, damaged = random.Random(1), []

    def damage(way, data):
        if way != TO_PC or not data[P.ENVELOPE_SIZE] & P.PACKET_TRAILER:
            return data
        at = len(data) - P.TRAILER_SIZE + chance.choice([14, chance.randrange(P.TRAILER_SIZE)])
        damaged.append(at)
        return data[:at] + bytes([data[at] ^ 1]) + data[at + 1:]

    pc.wire.noise.alter = damage
    for number in sorted(chance.sample(range(40), 30)):
        assert drive.read(FREE + number, 1) == sector(number)
    assert len(damaged) > 20


def test_reads_agree_with_every_write_on_a_lossy_network(emulate, daemon):
    pc, drive = mount(emulate, daemon, mips=0.33)
    pc.wire.noise.drop = 0.03
    check_reads_agree_with_writes(drive, FREE, steps=200, starts=90, counts=[1, 1, 1, 2, 3],
                                  jumps=0.1, writes=0.2)
