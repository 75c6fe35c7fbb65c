"""Shares on real DOS, while the server stalls, its disk is full, or the PC is held up."""

import errno
import subprocess
import time
from pathlib import Path

import pytest

from dos.shares import HELD, RECORD, mapped_pc, result_of
from dos.toolchain import compile_c
from support.daemon import Daemon
from support.files import FilesPC, refusal
from support.images import read_tree, write_tree
from support.wire import P


@pytest.fixture
def folder(daemon, tmp_path):
    folder = write_tree(tmp_path / "shared", {"A.DBF": bytes(2 * RECORD)})
    daemon.run("share", "add", "DATA", folder)
    return folder


def clerk(rig, kernel, link, daemon):
    pc = mapped_pc(rig, kernel, link, daemon, files={"RECORD.COM": compile_c("record.c")})
    pc.start("RECORD X:\\A.DBF")
    return pc


def test_locks_outlast_a_stalled_server_but_not_a_pc_that_is_switched_off(rig, daemon, folder):
    one, two = clerk(rig, "msdos622", "net", daemon), clerk(rig, "msdos331", "serial", daemon)
    assert [result_of(one, "0"), result_of(two, "1")] == [0, 0]
    daemon.stall(65)
    assert [result_of(one, "1"), result_of(two, "0")] == [HELD, HELD]
    assert [result_of(one, "W"), result_of(two, "W")] == [RECORD, RECORD]
    assert (folder / "A.DBF").read_bytes() == 2 * b"written by owner"

    one.close()
    assert result_of(two, "0") == HELD
    daemon.skip(61)
    assert result_of(two, "0") == 0


def test_a_lock_holds_while_its_pc_prints_on_a_slow_port_of_its_own(rig, daemon, folder):
    pc = clerk(rig, "msdos622", "net", daemon)
    assert result_of(pc, "0") == 0
    rival = daemon.pc(kind=FilesPC).map("DATA").open("A.DBF", P.MODE_DENY_NONE | P.MODE_READ_WRITE)
    pc.type("P")
    for _ in range(75):
        time.sleep(1)
        assert refusal(rival.lock, 0, RECORD) == P.DOS_LOCK_VIOLATION
    assert result_of(pc) == 1400
    assert result_of(pc, "W") == RECORD


CHANGE = r"""
#include "file_calls.h"
int main(void)
{
    fail_critical_errors();
    printf("%d ", CREATE("X:\\NEW.DBF", 0) >= 0);
    printf("%d ", dos(0x3900, 0, 0, (unsigned)"X:\\NEW") >= 0);
    printf("%d ", DELETE("X:\\A.DBF") >= 0);
    printf("%d\n", RENAME("X:\\B.DBF", "X:\\B.OLD") >= 0);
    return 0;
}
"""


def daemon_on_a_small_disk(rig, folder):
    """Its state folder is a file system that only it has mounted."""
    (folder / "state").mkdir(parents=True)
    own_disk = ["unshare", "--map-root-user", "--mount", "sh", "-c",
                'mount -t tmpfs -o size=8m,mode=700 none "$0" && exec "$@"', folder / "state"]
    if subprocess.run([*own_disk, "true"]).returncode:
        pytest.skip("this machine does not allow mount namespaces")
    daemon = rig.enter_context(Daemon(folder, prefix=own_disk))
    daemon.state = Path(f"/proc/{daemon.process.pid}/root{daemon.state}")
    return daemon


@pytest.mark.parametrize("kernel", ["msdos622", "freedos"])
def test_a_share_changes_only_as_dos_was_told_when_the_state_disk_is_full(rig, kernel, tmp_path):
    daemon = daemon_on_a_small_disk(rig, tmp_path / "daemon")
    before = {"A.DBF": b"one", "B.DBF": b"two"}
    folder = write_tree(tmp_path / "shared", before)
    daemon.run("share", "add", "DATA", folder)
    pc = mapped_pc(rig, kernel, "net", daemon, files={"CHANGE.COM": compile_c(CHANGE)})
    pc.run("DIR X:")
    with pytest.raises(OSError) as caught:
        (daemon.state / "filler").write_bytes(bytes(9 << 20))
    assert caught.value.errno == errno.ENOSPC
    assert (pc.run("CHANGE").output, read_tree(folder)) == ("0 0 0 0", before)

    (daemon.state / "filler").unlink()
    assert pc.run("CHANGE").output == "1 1 1 1"
    assert read_tree(folder) == {"NEW.DBF": b"", "NEW": None, "B.OLD": b"two"}
