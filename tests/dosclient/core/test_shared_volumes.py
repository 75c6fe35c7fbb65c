"""Real kernels on one volume: taking turns, open files, caches, modes, history and swapping."""

import random
import re
import subprocess

import pytest

from dos import kernels, toolchain
from dos.qemu import CRITICAL_ERROR, PROMPT
from support.daemon import wait_for
from support.disk import Drive
from support.dosfs import Dos

KERNELS = [*kernels.KERNELS, kernels.DOS2]
DATA = random.Random(1).randbytes(20000)
HELD = b"h" * 16384


@pytest.fixture
def boot(rig, daemon):
    """Boots a PC with C: mounted. WORK is a 10M volume, and FLOPPY one of 360K."""
    def boot_one(kernel, mount="WORK C:", link="serial", files=None, **settings):
        files = {"DATA.BIN": DATA, "NOTE.TXT": "a note", "HOLD.COM": toolchain.compile_c("hold.c"),
                 **(files or {})}
        pc = rig.dock(kernel, link, daemon, files=files, **settings)
        pc.run(f"DOCK MOUNT {mount}")
        return pc

    daemon.run("volume", "create", "WORK", "--size", "10M")
    daemon.run("volume", "create", "FLOPPY", "--floppy", "360K")
    return boot_one


@pytest.fixture(params=KERNELS)
def kernel(request):
    return request.param


def other_than(kernel):
    return KERNELS[(KERNELS.index(kernel) + 1) % len(KERNELS)]


def leases(daemon):
    return daemon.json("status")["leases"]


def settle(daemon):
    """The limit is below the time-out that would free the lease anyway."""
    wait_for(lambda: not leases(daemon), "the writer to settle", limit=25)


def pass_a_tick(pc):
    """The driver takes what it has heard from the server to hold until its next timer tick."""
    for _ in range(2):
        began = pc.seconds()
        wait_for(lambda: pc.seconds() != began, "a timer tick")


def onlooker(daemon, name="WORK"):
    return Dos(Drive(daemon.pc()).mount(name))


def assert_sound(daemon, name="WORK"):
    settle(daemon)
    image = daemon.folder / "export.img"
    image.unlink(missing_ok=True)
    daemon.run("volume", "export", name, image)
    judged = subprocess.run(["/sbin/fsck.fat", "-n", image], capture_output=True, text=True)
    assert judged.returncode == 0, judged.stdout


def abort_at_every_error(pc):
    """Returns all that the command showed."""
    shown = ""
    while not re.search(PROMPT + "$", shown := shown + pc.expect(f"{PROMPT}|{CRITICAL_ERROR}")):
        pc.type("A")
    return shown


def test_two_kernels_write_in_turn_and_see_each_other(boot, daemon, kernel):
    pcs = [boot(kernel), boot(other_than(kernel), link="net")]
    pcs[0].run("COPY /B DATA.BIN C:\\F0")
    for turn in range(1, 5):
        settle(daemon)
        pass_a_tick(pcs[turn % 2])
        pcs[turn % 2].run(f"MD C:\\D{turn}")
        pcs[turn % 2].run(f"COPY /B C:\\F{turn - 1} C:\\F{turn}")
    assert_sound(daemon)
    assert onlooker(daemon).load("F4") == DATA


def test_a_writer_that_then_polls_the_volume_gives_the_lease_up(boot, daemon, kernel):
    script = "COPY A:\\NOTE.TXT C:\\ASK\n:WAIT\nIF NOT EXIST C:\\ANSWER GOTO WAIT\n"
    pc = boot(kernel, link="net", files={"POLL.BAT": script})
    pc.start("POLL")
    wait_for(lambda: "ASK" in daemon.run("volume", "ls", "WORK").stdout, "the file", limit=25)
    daemon.run("volume", "put", "WORK", __file__, "ANSWER")
    pc.finish()


def test_an_open_file_keeps_its_contents_when_another_pc_fills_the_disk(boot, daemon, kernel):
    other = onlooker(daemon, "FLOPPY")
    other.save("OLD.BIN", DATA)
    other.idle()
    pc = boot(kernel, "FLOPPY C:")
    pc.start("HOLD R C:\\OLD.BIN")
    pc.expect("Holding")
    other.delete("OLD.BIN")
    other.save("FULL.BIN", b"x" * other.bpb.clusters * other.cluster_size)
    other.idle()
    pc.type("\r")
    assert f"size {len(DATA)} sum {sum(DATA) & 0xFFFF}" in pc.finish()
    assert "FULL" in pc.run("DIR C:\\")


def test_a_pc_that_may_not_write_gets_an_error_and_then_its_turn(boot, daemon, kernel):
    writer = onlooker(daemon)
    writer.save("FIRST.BIN", DATA)
    pc = boot(kernel)
    pc.start("COPY /B DATA.BIN C:\\SECOND.BIN")
    assert re.search(CRITICAL_ERROR, abort_at_every_error(pc))
    assert f"held by {leases(daemon)[0]['writer']}" in pc.run("DOCK STATUS")
    writer.idle()
    pass_a_tick(pc)
    pc.run("COPY /B C:\\FIRST.BIN C:\\SECOND.BIN")
    assert_sound(daemon)
    assert writer.load("SECOND.BIN") == DATA


@pytest.mark.parametrize("mode", ["W", "F"], ids=["handle", "FCB"])
def test_a_file_being_written_is_published_only_when_it_is_closed(boot, daemon, kernel, mode):
    pc, other = boot(kernel), onlooker(daemon)
    pc.start(f"HOLD {mode} C:HELD.BIN")
    pc.expect("Holding")
    assert leases(daemon) and other.names() == []
    pc.type("\r")
    assert pc.finish().level == 0
    assert_sound(daemon)
    assert other.load("HELD.BIN") == HELD


def test_a_pc_switched_off_in_mid_write_loses_nothing_that_it_finished(boot, daemon, kernel):
    pc = boot(kernel, files={"GO.BAT": "COPY /B DATA.BIN C:\\\nHOLD W C:\\HELD.BIN\n"})
    pc.start("GO")
    pc.expect("Holding")
    pc.close()
    daemon.skip(31)
    assert_sound(daemon)
    kept = "WORK@rescued-1" if "rescued-1" in daemon.log else "WORK"
    assert onlooker(daemon, kept).load("DATA.BIN") == DATA


def test_a_batch_file_on_the_volume_runs_on_while_others_write(boot, daemon, kernel):
    other = onlooker(daemon)
    other.save("GO.BAT", b"ECHO one>C:\\ONE\r\nHOLD R A:\\NOTE.TXT\r\nCOPY /B C:\\NEW C:\\TWO\r\n")
    other.idle()
    pc = boot(kernel)
    pc.start("C:GO")
    pc.expect("Holding")
    settle(daemon)
    other.save("NEW", DATA)
    other.idle()
    pass_a_tick(pc)
    pc.type("\r")
    pc.finish()
    assert_sound(daemon)
    assert other.load("TWO") == DATA and other.load("ONE").startswith(b"one")


def test_smartdrv_neither_holds_writes_back_nor_shows_stale_files(boot, daemon):
    pc = boot("msdos622", config=["DEVICE=HIMEM.SYS /TESTMEM:OFF"], tools=["HIMEM", "SMARTDRV"],
              autoexec=["SMARTDRV C+"])
    other = onlooker(daemon)
    for turn in range(3):
        pc.run(f"COPY /B DATA.BIN C:\\PC{turn}")
        wait_for(lambda: f"PC{turn}" in other.names(), "the copy")
        settle(daemon)
        other.save("HOST.TXT", b"turn %d" % turn)
        other.idle()
        pass_a_tick(pc)
        assert f"turn {turn}" in pc.run("TYPE C:\\HOST.TXT")
    assert_sound(daemon)
    assert other.load("PC2") == DATA


def test_read_only_private_and_snapshot_mounts_leave_the_volume_alone(boot, daemon, kernel):
    daemon.run("volume", "snapshot", "WORK", "EMPTY")
    pc = boot(kernel, "WORK C: /PRIVATE")
    pc.run("COPY /B DATA.BIN C:\\")
    pc.run("DOCK UNMOUNT C: /KEEP:MINE")
    assert onlooker(daemon, "MINE").load("DATA.BIN") == DATA
    for mount in ("WORK C: /RO", "WORK@EMPTY C:"):
        pc.run(f"DOCK MOUNT {mount}")
        pc.start("COPY NOTE.TXT C:\\")
        assert re.search(CRITICAL_ERROR, abort_at_every_error(pc))
        assert "NOTE" not in pc.run("DIR C:\\", level=None)
    assert daemon.json("volume", "list")[-1]["generation"] == 1


def test_disks_of_different_sizes_are_swapped_by_key_and_by_host(boot, daemon, kernel):
    for number, size in enumerate(["720K", "1200K", "360K"], 1):
        daemon.run("volume", "create", f"D{number}", "--floppy", size)
        (disk := onlooker(daemon, f"D{number}")).save("WHICH.TXT", b"this is disk %d" % number)
        disk.drive.pc.goodbye()
    pc = boot(kernel, "D1+D2+D3 C:")
    assert "disk 1" in pc.run("TYPE C:WHICH.TXT")
    pc.press("ctrl-shift-shift_r 400")
    wait_for(lambda: "disk 2" in pc.run("TYPE C:WHICH.TXT"), "the hot key")
    daemon.run("volume", "swap", daemon.json("client", "list")[0]["name"])
    wait_for(lambda: "disk 3" in pc.run("TYPE C:WHICH.TXT"), "the host's swap")
    pc.run("COPY /B DATA.BIN C:")
    assert_sound(daemon, "D3")
