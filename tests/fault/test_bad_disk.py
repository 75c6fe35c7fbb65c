"""A full or failing disk under the daemon reaches DOS as an error, and harms nothing."""
import random
import subprocess
from pathlib import Path

import pytest

from support.daemon import Daemon, wait_for
from support.disk import SECTOR, Drive, Fault
from support.faults import FaultyDaemon
from support.pc import P
from support.printers import SocketPrinter
from support.printing import PrintingPC, add_folder_printer, finished_job

OLD, NEW = (random.Random(seed).randbytes(8 * SECTOR) for seed in (1, 2))


@pytest.fixture
def daemon(tmp_path):
    with FaultyDaemon(tmp_path) as running:
        yield running


@pytest.fixture
def drive(daemon):
    daemon.run("volume", "create", "WORK", "--size", "2M")
    drive = Drive(daemon.pc()).mount("WORK")
    drive.write(drive.bpb.data, OLD)
    return drive


@pytest.mark.parametrize("trouble", ["full", "write", "sync"])
def test_a_write_fails_loudly_and_retry_works_once_the_disk_does(daemon, drive, trouble):
    daemon.order(trouble)
    with pytest.raises(Fault):
        drive.write(drive.bpb.data, NEW)
    assert drive.read(drive.bpb.data, 8) == OLD
    assert "disk" in daemon.fails("volume", "create", "MORE", "--size", "2M")
    daemon.order("")
    drive.write(drive.bpb.data, NEW)
    daemon.restart()
    assert drive.read(drive.bpb.data, 8) == NEW
    assert [volume["name"] for volume in daemon.json("volume", "list")] == ["WORK"]


@pytest.mark.parametrize("trouble", ["full", "write", "sync"])
def test_printing_fails_loudly_and_goes_on_without_a_gap(daemon, trouble):
    add_folder_printer(daemon, "RAW", "--language", "raw")
    pc = daemon.pc(kind=PrintingPC).capture("RAW")
    pc.write(b"one ")
    daemon.order(trouble)
    for _ in range(2):
        assert pc.forward(P.DOS_WRITE, b"two").fault is not None
        daemon.skip(10)
    daemon.order("")
    pc.write(b"two three")
    daemon.skip(10)
    assert Path(finished_job(daemon, 1)["output"]).read_bytes() == b"one two three"


def test_a_file_system_that_really_fills_up_loses_nothing(tmp_path):
    mount = ["unshare", "--map-root-user", "--mount", "sh", "-c",
             'mkdir -p "$0" && mount -t tmpfs -o size=12m small "$0" && exec "$@"']
    if subprocess.run([*mount, tmp_path / "probe", "true"], capture_output=True).returncode:
        pytest.skip("this machine does not allow mount namespaces")
    with Daemon(tmp_path, prefix=[*mount, tmp_path / "state"]) as daemon:
        daemon.state = Path(f"/proc/{daemon.process.pid}/root{daemon.state}")
        daemon.run("volume", "create", "WORK", "--size", "32M")
        ballast = daemon.state / "ballast"
        ballast.write_bytes(bytes(9 << 20))
        drive, dice, written = Drive(daemon.pc()).mount("WORK"), random.Random(1), b""
        with pytest.raises(Fault):
            while True:
                piece = dice.randbytes(64 * SECTOR)
                drive.write(drive.bpb.data + len(written) // SECTOR, piece)
                written += piece
        ballast.unlink()
        drive.write(drive.bpb.data + len(written) // SECTOR, piece)
        assert drive.read(drive.bpb.data, len(written + piece) // SECTOR) == written + piece
        drive.settle()
        daemon.run("volume", "check", "WORK")


def test_a_job_that_is_delivered_while_the_disk_is_full_is_not_sent_again(daemon):
    with SocketPrinter() as printer:
        printer.has_paper.clear()
        daemon.run("printer", "add", "P", "--to", printer.uri, "--language", "raw")
        daemon.pc(kind=PrintingPC).print_file(b"once")
        assert printer.connected.wait(60)
        daemon.order("full")
        printer.has_paper.set()
        wait_for(lambda: "undone" in daemon.log, "the failed commit")
        daemon.skip(60)
        daemon.order("")
        finished_job(daemon, 1)
    assert printer.jobs == [b"once"]


def test_a_read_error_reaches_dos_and_passes(daemon, drive):
    daemon.stop()
    daemon.start()
    daemon.order("read")
    with pytest.raises(Fault):
        drive.read(drive.bpb.data, 8)
    daemon.order("")
    assert drive.read(drive.bpb.data, 8) == OLD


def test_the_daemon_starts_on_a_full_disk_and_serves_what_it_has(daemon, drive):
    daemon.kill()
    daemon.order("full")
    daemon.start()
    assert drive.read(drive.bpb.data, 8) == OLD
    daemon.order("")


def test_a_rotten_chunk_is_a_read_error_that_volume_check_finds(daemon, drive):
    drive.settle()
    daemon.run("volume", "check", "WORK")
    daemon.stop()
    database = daemon.state / "dosdock.db"
    stored = bytearray(database.read_bytes())
    stored[stored.index(OLD[100:120])] ^= 1
    database.write_bytes(stored)
    daemon.start()
    with pytest.raises(Fault):
        drive.read(drive.bpb.data)
    assert "hash" in daemon.fails("volume", "check", "WORK")
    assert daemon.fails("volume", "export", "WORK", daemon.folder / "out.img")
    assert not (daemon.folder / "out.img").exists()
