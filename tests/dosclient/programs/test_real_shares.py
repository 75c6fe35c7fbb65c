"""Shares on real DOS kernels, judged by what the same kernels do on a local disk."""

import itertools
import os
import random
import re

import pytest

from dos import kernels
from dos.shares import mapped_pc
from dos.toolchain import client_file, compile_c
from dos.windows import make_hard_disk
from support.daemon import wait_for
from support.files import FilesPC
from support.wire import P

RESIDENT_MAX = 4608


@pytest.fixture
def folder(daemon, tmp_path):
    folder = tmp_path / "shared"
    folder.mkdir()
    daemon.run("share", "add", "DATA", folder)
    return folder


def empty_floppy(path):
    kernels.mtools("mformat", path, "-C", "-f", "1440", "::")
    return path


def output_on(pc, drive, program):
    pc.run(drive)
    pc.run(f"{program} > A:\\OUT.TXT")
    pc.run("A:")
    return pc.read_file("OUT.TXT").decode("cp437").splitlines()


def differences(local, remote):
    """{call: (its result on the local disk, that on the share)}"""
    assert len(local) == len(remote), "\n".join(set(local) ^ set(remote))
    return {ours.split(": ")[0]: (ours.split(": ")[-1], theirs.split(": ")[-1])
            for ours, theirs in zip(local, remote) if ours != theirs}


# docs/shared-folders.md gives the reasons.
DEVICE_IN_FOLDER = {"open ONE\\NUL": ("ok", "error 2")}
DELIBERATE = {
    "msdos331": DEVICE_IN_FOLDER,
    "msdos622": DEVICE_IN_FOLDER,
    "freedos": {},
    "edrdos": {**DEVICE_IN_FOLDER,
               **dict.fromkeys(["mkdir W?LD", "chdir W?LD", "open F.*"], ("error 2", "error 3")),
               "OLD.TXT rename to A:\\OLD.TXT": ("error 17", "error 2")},
}


@pytest.mark.parametrize("name, link", [("DATA", "net"), ("DATA", "serial"), ("WORK", "net")])
def test_file_calls_give_what_they_give_on_a_local_disk(rig, kernel, link, name, daemon, folder,
                                                        tmp_path):
    daemon.run("volume", "create", "WORK", "--size", "4M")
    pc = mapped_pc(rig, kernel, link, daemon, name, floppy_b=empty_floppy(tmp_path / "b.img"),
                   files={"FILECALL.COM": compile_c("file_calls.c")})
    local = output_on(pc, "B:", "FILECALL")
    assert len(local) > 300 and local[-1].endswith("plausible")
    remote = output_on(pc, "X:", "FILECALL")
    if kernel == "edrdos":  # it is told of a sector as large as the cluster
        remote[-1] = re.sub(r"sectors of \d+", "sectors of 512", remote[-1])
    assert differences(local, remote) == DELIBERATE[kernel]
    daemon.run("volume", "check", "WORK")
    assert daemon.json("status")["open_files"] == []


@pytest.mark.parametrize("name", ["DATA", "WORK"])
def test_share_modes_and_locks_are_those_of_share_exe(rig, name, daemon, folder, tmp_path):
    daemon.run("volume", "create", "WORK", "--size", "4M")
    pc = mapped_pc(rig, "msdos622", "net", daemon, name, tools=["SHARE"],
                   floppy_b=empty_floppy(tmp_path / "b.img"),
                   files={"SHARING.COM": compile_c("sharing.c")})
    pc.run("SHARE")
    local = output_on(pc, "B:", "SHARING")
    assert all(kind in "".join(local[:15]) for kind in (" Y", " C", " 5/32"))
    assert differences(local, output_on(pc, "X:", "SHARING")) == {
        "delete while open": ("C2/83", "C5/83")}


@pytest.mark.parametrize("name", ["DATA", "WORK"])
def test_three_pcs_count_to_900_in_one_record(rig, name, daemon, folder, tmp_path):
    (folder / "COUNT.DAT").write_bytes(bytes(4))
    daemon.run("volume", "create", "WORK", "--size", "4M", "--from", folder)
    files = {"COUNTER.COM": compile_c("counter.c")}
    pcs = [mapped_pc(rig, kernel, link, daemon, name, files=files) for kernel, link in
           [("msdos622", "net"), ("msdos331", "serial"), ("freedos", "net")]]
    for pc in pcs:
        pc.start("COUNTER X:\\COUNT.DAT")
    wait_for(lambda: len(daemon.json("status")["open_files"]) == 3, "three open files")
    judge = daemon.pc(kind=FilesPC).map(name)
    with judge.open("COUNT.DAT", P.MODE_DENY_NONE | P.MODE_WRITE) as record:
        record.write(2, b"go")
    results = [pc.finish(timeout=600) for pc in pcs]
    assert [result.level for result in results] == [0, 0, 0]
    assert judge.load("COUNT.DAT") == (900).to_bytes(2, "little") + b"go"
    assert any(int(re.search(r"waited (\d+)", result.output)[1]) for result in results)


def known_difference(local, remote):
    """docs/shared-folders.md gives the reasons."""
    return any(re.fullmatch(pattern, f"{local} | {remote.split(': ')[-1]}") for pattern in KNOWN)


KNOWN = [r"delete .* while open: error 2, critical \| error 5, critical"]


@pytest.mark.parametrize("name", ["DATA", "WORK"])
def test_random_calls_give_what_they_give_on_a_local_disk(rig, kernel, name, daemon, folder,
                                                          tmp_path):
    """DOSDOCK_CALL_SEEDS="1 100" tries more. A kernel without SHARE opens no file twice."""
    daemon.run("volume", "create", "WORK", "--size", "8M")
    disk = make_hard_disk(tmp_path / "c.img")
    share = ["SHARE"] if kernels.find_tool(kernel, "SHARE") else []
    pc = mapped_pc(rig, kernel, "net", daemon, name, tools=share, autoexec=share,
                   files={"RANDOM.COM": compile_c("random_calls.c")},
                   qemu=["-drive", f"file={tmp_path / 'c.img'},format=raw,cache=unsafe"])

    def calls_on(drive, seed):
        for command in (drive, f"MD \\{seed}", f"CD \\{seed}",
                        f"RANDOM {seed} 500 {''.join(share)} > C:\\OUT.TXT"):
            pc.run(command)
        shown = kernels.mtools("mtype", disk, "::OUT.TXT").decode()
        (tmp_path / f"{seed}.{drive[0]}.log").write_text(shown)
        return shown.splitlines()

    faults = {}
    for seed in range(*map(int, os.environ.get("DOSDOCK_CALL_SEEDS", "1 4").split())):
        local, remote = calls_on("C:", seed), calls_on("X:", seed)
        assert len(local) > 200
        for number, pair in enumerate(itertools.zip_longest(local, remote, fillvalue=""), 1):
            if pair[0] != pair[1] and not known_difference(*pair):
                faults.setdefault(f"seed {seed}", f"call {number}: {pair}")
    assert not faults, "\n".join(map(str, faults.items()))
    daemon.run("volume", "check", "WORK")
    assert daemon.json("status")["open_files"] == []


def test_programs_and_batch_files_run_from_the_drive(rig, kernel, link, daemon, folder):
    big = random.Random(5).randbytes(70_000)
    (folder / "Tools").mkdir()
    (folder / "Tools" / "dock.com").write_bytes(client_file("DOCK.COM"))
    (folder / "Tools" / "fc.exe").write_bytes(kernels.find_tool(kernel, "FC").read_bytes())
    (folder / "A long name.data").write_bytes(big)
    (folder / "job.bat").write_bytes(kernels.dos_bytes(
        "@ECHO OFF\nMD WORK\n"
        "COPY /B ALONGN~1.DAT WORK\\BIG.DAT\nCOPY /B WORK\\BIG.DAT A:\\BIG.DAT\n"
        "ECHO one> LOG.TXT\nECHO two>> LOG.TXT\nCD TOOLS\nDOCK STATUS>> ..\\LOG.TXT\n"
        "FC /B ..\\WORK\\BIG.DAT A:\\BIG.DAT\nCD \\\nREN LOG.* DONE.*\n"
        "IF EXIST WORK\\NUL IF NOT EXIST NONE\\NUL ECHO folder seen\n"))
    pc = mapped_pc(rig, kernel, link, daemon)
    pc.run("X:")
    assert re.search("(?s)no differences.*folder seen", pc.run("JOB").output.lower())
    assert (folder / "WORK" / "BIG.DAT").read_bytes() == pc.read_file("BIG.DAT") == big
    assert re.match(r"one\s+two\s.*X: is mapped to DATA", (folder / "DONE.TXT").read_text(), re.S)
    (folder / "fresh.txt").write_text("saved on the host")
    listing = pc.run("DIR").output.upper()
    assert re.search(r"[1-9][\d,.]* (MEGA )?BYTES FREE", listing)
    assert all(word in listing for word in ("DATA", "FRESH", "ALONGN~1", "TOOLS"))
    assert "saved on the host" in pc.run("TYPE FRESH.TXT")
    pc.run("DEL *.TXT")
    assert not [path for path in folder.iterdir() if path.suffix.lower() == ".txt"]


def test_a_dead_server_is_not_ready_and_retry_goes_on(rig, kernel, link, daemon, folder):
    (folder / "NOTE.TXT").write_text("still here")
    pc = mapped_pc(rig, kernel, link, daemon)
    daemon.kill()
    pc.start("TYPE X:\\NOTE.TXT")
    question = pc.expect(r"\(?A\)?bort,.*\?")
    assert re.search("X: - READ FAILURE" if kernel == "edrdos" else "(?i)(?=.*not ready).*drive X",
                     question)
    daemon.start()
    pc.type("R")
    assert "still here" in pc.finish()


def test_the_pc_goes_on_after_abort_or_fail(rig, kernel, daemon, folder):
    (folder / "NOTE.TXT").write_text("still here")
    pc = mapped_pc(rig, kernel, "net", daemon, files={"OPEN.COM": compile_c(OPEN_NOTE)})
    daemon.kill()
    assert "failed after 1 question" in pc.run("OPEN")
    assert "failed" not in pc.run("OPEN ABORT", level=None)
    daemon.start()
    assert "still here" in pc.run("TYPE X:\\NOTE.TXT")


OPEN_NOTE = r"""
#include "file_calls.h"
int main(int words)
{
    if (words > 1)
        fail_handler[ANSWER_AT] = 2;
    fail_critical_errors();
    if (OPEN("X:\\NOTE.TXT", 0) < 0)
        printf("failed after %u question\n", criticals);
    return 0;
}
"""


def test_programs_find_what_they_ask_of_a_network(rig, kernel, daemon, folder):
    daemon.run("volume", "create", "WORK", "--size", "4M")
    pc = mapped_pc(rig, kernel, "net", daemon, files={"NETWORK.COM": compile_c("network.c")})
    pc.run("DOCK MAP WORK M:")
    pc.run("X:")
    shown = pc.run("NETWORK").output.splitlines()
    assert shown[:-1] == [
        "machine [PC1            ]", r"redirection 4 M: \\DOSDOCK\WORK",
        r"redirection 4 X: \\DOSDOCK\DATA", "the list ends with error 18", "SHARE ff",
        "NUL is X:/NUL", "m:con.txt is M:/CON.TXT", "A:NUL is A:/NUL", r"P.TXT is X:\P.TXT"]
    space = os.statvfs(folder)
    assert int(shown[-1].split()[0]) == min(space.f_blocks * space.f_frsize >> 20, 2047)


def test_a_volume_with_64_kb_clusters_shows_its_free_space(rig, daemon, tmp_path):
    kernels.mtools("mformat", tmp_path / "big.img", "-C", "-T", "600000", "-h", "16", "-s", "63",
                   "-c", "128", "::")
    daemon.run("volume", "import", "BIG", tmp_path / "big.img")
    pc = mapped_pc(rig, "msdos622", "net", daemon, "BIG")
    pc.run("ECHO text> X:\\A")
    assert re.search(r"30\d,\d+,\d+ bytes free", pc.run("DIR X:").output)


@pytest.mark.parametrize("kernel", ["msdos331", "msdos622"])
def test_share_exe_still_loads_after_the_redirector(rig, kernel, daemon, folder):
    pc = mapped_pc(rig, kernel, "net", daemon, tools=["SHARE"],
                   files={"LOCKED.COM": compile_c(READ_LOCKED)})
    assert "cannot lock" in pc.run("LOCKED")
    pc.run("SHARE")
    assert "cannot lock" not in pc.run("LOCKED")


def test_reading_a_locked_range_fails_with_an_error_that_programs_know(rig, kernel, daemon, folder):
    pc = mapped_pc(rig, kernel, "net", daemon, files={"LOCKED.COM": compile_c(READ_LOCKED)})
    pc.run("X:")
    assert pc.run("LOCKED").output == "error 5 after 1 question"


READ_LOCKED = r"""
#include "file_calls.h"
int main(void)
{
    static char name[] = "LOCKED.DAT";
    int one = CREATE(name, 0), two, result;

    fail_critical_errors();
    WRITE(one, name, 10);
    two = OPEN(name, 2);
    if (LOCK(one, 0, 10) < 0)
        printf("cannot lock\n");
    result = READ(two, name, 1);
    printf("error %d after %u question\n", -result, criticals);
    return 0;
}
"""


FREE_MEMORY = """
#include "file_calls.h"
int main(void)
{
    printf("at %u\\n", (segread(&segments), segments.ds));
    return 0;
}
"""


def test_dockfs_is_small_and_unloads(rig, kernel, daemon, folder):
    pc = rig.dock(kernel, "net", daemon, files={"DOCKFS.COM": client_file("DOCKFS.COM"),
                                                "WHERE.COM": compile_c(FREE_MEMORY)})
    assert "DOCKFS" in pc.run("DOCK MAP DATA", level=P.LEVEL_NO_DRIVER)
    before = pc.run("WHERE").output
    pc.run("DOCKFS /SMALL")
    cs = int.from_bytes(pc.memory(0x2F * 4 + 2, 2), "little")
    assert int.from_bytes(pc.memory(cs * 16 - 13, 2), "little") * 16 + 16 <= RESIDENT_MAX
    assert "already" in pc.run("DOCKFS")
    assert "D: is DATA" in pc.run("DOCK MAP data")
    pc.run("DOCK MAP DATA A:", level=P.LEVEL_IN_USE)
    pc.run("DOCK MAP NOTHING E:", level=P.LEVEL_NOT_FOUND)
    pc.run("DOCK UNMAP D: > D:\\BUSY.TXT", level=P.LEVEL_IN_USE)
    pc.run("DOCK UNMAP D:")
    pc.run("DOCK UNMAP D:", level=P.LEVEL_NOT_FOUND)
    pc.run("DOCK MAP DATA E:")
    pc.run("DOCKFS /u")
    assert pc.run("WHERE").output == before
    assert daemon.json("client", "list")[0]["maps"] == []
    assert "invalid drive" in pc.run("E:").output.lower()
