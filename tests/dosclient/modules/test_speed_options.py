"""/CACHE and /PACK change what crosses the link, and never what DOS reads."""

import random

import pytest

from dos.emulator import kernel
from dos.emulator.workload import check_reads_agree_with_writes
from dos.toolchain import client_file
from support.disk import SECTOR

FREE = 2000


def mount(emulate, daemon, options, **settings):
    daemon.run("volume", "create", "WORK", "--size", settings.pop("size", "8M"))
    pc = emulate("serial", daemon, options=options, mips=8, **settings)
    pc.run("DOCK MOUNT WORK C:")
    return pc, pc.drive().log_in()


def test_small_reads_in_a_row_cost_one_request_a_window(emulate, daemon):
    pc, drive = mount(emulate, daemon, "/CACHE:8")
    data = random.Random(1).randbytes(33 * SECTOR)
    drive.write(FREE, data)
    before = daemon.requests()
    assert b"".join(drive.read(FREE + at, 1) for at in range(33)) == data
    assert 3 <= daemon.requests() - before <= 5  # a keep-alive may come between


@pytest.mark.parametrize("version, size, base", [
    ("3.30", "8M", FREE), ("3.31", "200M", 65520), ("6.22", "200M", 65520)])
def test_cached_reads_agree_with_every_write(emulate, daemon, version, size, base):
    pc, drive = mount(emulate, daemon, "/CACHE:2", version=version, size=size)
    check_reads_agree_with_writes(drive, base, steps=120, starts=36, counts=[1, 1, 1, 2, 4],
                                  jumps=0.3, writes=0.25)


def test_the_cache_is_dropped_when_another_volume_is_mounted(emulate, daemon):
    pc, drive = mount(emulate, daemon, "/CACHE:8")
    daemon.run("volume", "create", "OTHER", "--size", "8M")
    drive.write(FREE + 2, b"w" * SECTOR)
    assert [drive.read(FREE + at, 1)[0] for at in range(3)] == [0, 0, ord("w")]
    pc.run("DOCK MOUNT OTHER C:")
    assert drive.log_in().read(FREE + 2, 1) == bytes(SECTOR)


def test_packed_writes_arrive_whole_whatever_the_data(emulate, daemon):
    pc, drive = mount(emulate, daemon, "/PACK")
    chance = random.Random(3)
    words = [chance.randbytes(chance.choice([1, 3, 4, 5, 19, 270, 600])) for _ in range(40)]
    for data in (bytes(16 * SECTOR), chance.randbytes(9 * SECTOR),
                 b"".join(chance.choices(words, k=900))[:40 * SECTOR],
                 chance.randbytes(SECTOR - 40) + bytes(40), b"ab" * 250 + chance.randbytes(12),
                 bytes(chance.choices(b"\0\xffZ", k=8 * SECTOR)),
                 chance.randbytes(600) + bytes(125 * SECTOR - 1200) + chance.randbytes(600)):
        drive.write(FREE, data)
        assert drive.read(FREE, len(data) // SECTOR) == data


@pytest.mark.parametrize("options, fits", [
    ("/CACHE:9", True), ("/PACK", True), ("/CACHE:9 /PACK", False)])
def test_options_that_do_not_fit_an_upper_block_together_are_refused(
        emulate, monkeypatch, options, fits):
    block = len(client_file("DOCKSER.SYS")) + 10 * 1024
    monkeypatch.setattr(kernel, "TOP", kernel.DRIVER + block // 16)
    pc = emulate("serial", None, options=options)
    assert (pc.kernel.disk is not None, "not fit" not in pc.boot_output) == (fits, fits)
