"""The task swapper of the MS-DOS Shell, which gives each task the same memory in turn."""

import re
from pathlib import Path

import pytest

from dos import kernels
from dos.office import noise
from dos.shares import HELD, RECORD, mapped_pc, result_of
from dos.toolchain import compile_c
from dos.trial import make_old_hard_disk, on_screen
from dos.windows import program_folder
from support.images import write_tree
from support.printing import add_folder_printer, finished_job

ONE, TWO = noise(3000), noise(60_000, 2)
LOOP = """COPY A:TWO.BIN X:ROUND
:AGAIN
COPY X:ROUND D:
COPY D:ROUND X:
IF NOT EXIST C:\\STOP GOTO AGAIN
"""


@pytest.fixture
def folder(daemon, tmp_path):
    folder = write_tree(tmp_path / "shared", {"A.DBF": bytes(2 * RECORD)})
    daemon.run("share", "add", "DATA", folder)
    return folder


@pytest.fixture
def pc(rig, link, office, folder, tmp_path):
    """In the Shell, with a volume on D:, a share on X:, and LPT1 captured."""
    shell, image = program_folder("dosshell"), tmp_path / "c.img"
    settings = (shell / "DOSSHELL.INI").read_bytes()
    (tmp_path / "DOSSHELL.INI").write_bytes(
        re.sub(rb"(tasklist|switching) = disabled", rb"\1 = enabled", settings))
    disk = make_old_hard_disk(image)
    kernels.mtools("mcopy", disk, *shell.iterdir(), "::")
    kernels.mtools("mcopy", disk, "-o", tmp_path / "DOSSHELL.INI", "::")
    add_folder_printer(office.daemon, "RAW", "--language", "raw")
    pc = mapped_pc(rig, "msdos5", link, office.daemon,
                   qemu=["-drive", f"file={image},format=raw"],
                   files={"RECORD.COM": compile_c("record.c"), "HOLD.COM": compile_c("hold.c"),
                          "ONE.BIN": ONE, "TWO.BIN": TWO, "LOOP.BAT": f"@ECHO OFF\n{LOOP}"})
    for command in ("DOCK MOUNT WORK D:", "DOCK CAPTURE LPT1 RAW", "C:"):
        pc.run(command)
    pc.start("DOSSHELL")
    return pc


def new_task(pc):
    on_screen("Active Task List", "<shift-f9>")(pc)
    pc.expect("Microsoft Corp 1981")
    pc.wait_for_prompt()


def leave_task(pc):
    pc.press("ctrl-esc")


def back_to_the_only_task(pc, showing):
    on_screen("Active Task List", "<shift-tab>", "<ret>")(pc)
    on_screen(showing)(pc)


def test_a_task_keeps_its_lock_while_its_twin_runs_and_ends(pc, folder):
    new_task(pc)
    pc.start("RECORD X:A.DBF")
    assert result_of(pc, "0") == 0
    leave_task(pc)

    new_task(pc)
    for _ in range(2):
        pc.start("RECORD X:A.DBF")
        assert [result_of(pc, key) for key in "01W"] == [HELD, 0, RECORD]
        pc.type("Q")
        pc.finish()
    pc.start("EXIT")

    back_to_the_only_task(pc, "RECORD")
    assert [result_of(pc, key) for key in "W1"] == [RECORD, 0]
    assert (folder / "A.DBF").read_bytes() == 2 * b"written by owner"


def test_a_task_keeps_its_file_on_a_volume_while_another_writes_and_prints(pc, office):
    new_task(pc)
    pc.run("COPY /B A:ONE.BIN PRN")
    pc.start("HOLD W D:HELD")
    pc.expect("Holding")
    leave_task(pc)

    new_task(pc)
    pc.run("COPY A:TWO.BIN D:")
    pc.run("COPY /B D:TWO.BIN PRN")
    pc.start("EXIT")

    back_to_the_only_task(pc, "Holding")
    pc.type("\r")
    assert pc.finish().level == 0
    office.check_files({"HELD": b"h" * 16384, "TWO.BIN": TWO})
    pc.run("DOCK CAPTURE LPT1 /END")
    assert printed(office.daemon) == ONE + TWO


def test_a_task_is_swapped_out_in_the_middle_of_its_copying(pc, office, folder):
    new_task(pc)
    pc.start("A:LOOP")
    pc.expect("copied")
    leave_task(pc)
    new_task(pc)
    pc.run("COPY A:ONE.BIN X:")
    pc.run("COPY X:ONE.BIN D:")
    pc.run("ECHO stop> C:\\STOP")
    pc.start("EXIT")

    back_to_the_only_task(pc, "copied")
    pc.wait_for_prompt()
    office.check_files({"ONE.BIN": ONE, "ROUND": TWO})
    assert (folder / "ROUND").read_bytes() == TWO


def printed(daemon):
    jobs = sorted(job["id"] for job in daemon.json("job", "list"))
    return b"".join(Path(finished_job(daemon, job)["output"]).read_bytes() for job in jobs)
