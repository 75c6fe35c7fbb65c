"""Reading ahead into XMS changes what crosses the link and never what DOS reads."""

import pytest

from dos.emulator.workload import check_reads_agree_with_writes
from dos.office import noise
from support.disk import SECTOR

FREE = 2000


def mount(emulate, daemon, size="8M", **settings):
    daemon.run("volume", "create", "WORK", "--size", size)
    pc = emulate("net", daemon, cpu="386", xms=True, **settings)
    pc.run("DOCK MOUNT WORK C:")
    return pc, pc.drive().log_in()


@pytest.mark.parametrize("options, most", [("", 8), ("/CACHE:0", None), ("/KEY", None)])
def test_small_reads_in_a_row_cost_ever_fewer_requests(emulate, daemon, options, most):
    pc, drive = mount(emulate, daemon, options=options)
    data = noise(150 * SECTOR)
    drive.write(FREE, data)
    before = daemon.requests()
    assert b"".join(drive.read(FREE + at, 1) for at in range(150)) == data
    requests = daemon.requests() - before
    assert requests <= most if most else requests >= 150 and not pc.xms.blocks


def test_scattered_reads_and_large_ones_pass_the_window_by(emulate, daemon):
    pc, drive = mount(emulate, daemon)
    moves = pc.xms.moves
    for start, count in [(900, 1), (700, 2), (800, 1), (801, 32), (833, 32)]:
        drive.read(FREE + start, count)
    assert pc.xms.moves == moves


@pytest.mark.parametrize("version, size, base", [("3.31", "200M", 65500), ("6.22", "200M", 65500)])
def test_reads_agree_with_every_write_on_a_lossy_network(emulate, daemon, version, size, base):
    pc, drive = mount(emulate, daemon, size, version=version, mips=0.33)
    pc.wire.noise.drop = 0.03
    check_reads_agree_with_writes(drive, base, steps=150, starts=90, counts=[1, 1, 1, 2, 7, 8],
                                  jumps=0.1, writes=0.15)
    assert pc.xms.moves > 100


def test_the_window_is_of_one_drive_and_one_mount(emulate, daemon):
    pc, drive = mount(emulate, daemon, options="/DRIVES:2")
    daemon.run("volume", "create", "OTHER", "--size", "8M")
    pc.run("DOCK MOUNT OTHER D:")
    other = pc.drive(1).log_in()
    drive.write(FREE + 2, b"w" * SECTOR)
    assert [drive.read(FREE + at, 1)[0] for at in range(3)] == [0, 0, ord("w")]
    assert other.read(FREE + 2, 1) == bytes(SECTOR)
    assert [drive.read(FREE + at, 1)[0] for at in range(3)] == [0, 0, ord("w")]
    pc.run("DOCK MOUNT OTHER C:")
    assert drive.log_in().read(FREE + 2, 1) == bytes(SECTOR)


def test_a_window_that_cannot_be_read_is_passed_by(emulate, daemon):
    pc, drive = mount(emulate, daemon)
    data = noise(4 * SECTOR)
    drive.write(FREE, data)
    read = drive.read(FREE, 1) + drive.read(FREE + 1, 1)
    pc.xms.broken = True
    assert read + drive.read(FREE + 2, 2) == data
