"""Backups, and state folders that the daemon must leave alone."""
import contextlib
import sqlite3

import pytest

from support.daemon import Daemon, free_port, run_program, wait_for
from support.disk import SECTOR, Drive
from support.faults import AREA, Room
from support.pc import Refused
from support.printing import PrintingPC, add_folder_printer, finished_job, pdf_text


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def refusal(state):
    done = run_program("dosdockd", "--state", state, "--web", "off",
                       "--listen", f"udp:127.0.0.1:{free_port()}", check=False)
    assert done.returncode != 0 and len(done.stderr.splitlines()) == 1
    return done.stderr


def restored(backup, folder):
    daemon = Daemon(folder)
    daemon.run("restore", backup)
    return daemon


def test_a_second_daemon_is_refused_and_touches_nothing(daemon):
    daemon.skip(0)  # its first tick is over
    before = contents(daemon.state)
    assert "another dosdockd" in refusal(daemon.state)
    assert contents(daemon.state) == before
    assert daemon.json("volume", "list") == []


def test_a_state_folder_of_a_newer_version_is_refused_untouched(daemon):
    daemon.stop()
    with contextlib.closing(sqlite3.connect(daemon.state / "dosdock.db")) as database:
        database.execute("PRAGMA user_version = 1000")
    before = contents(daemon.state)
    assert "newer" in refusal(daemon.state)
    assert contents(daemon.state) == before


def test_a_header_torn_by_a_power_cut_is_not_taken_for_a_newer_version(daemon):
    daemon.run("volume", "create", "WORK", "--size", "2M")
    daemon.kill()
    with (daemon.state / "dosdock.db").open("r+b") as database:
        database.seek(20)
        database.write(b"\x5a" * 492)
    daemon.start()
    daemon.run("volume", "check", "WORK")


def test_a_backup_made_while_pcs_write_is_one_moment_of_the_state(daemon, tmp_path):
    room = Room(daemon, seed=1)
    writer, history, window = room.users[0], [], []
    step = writer.step
    writer.step = lambda: (step(), history.append(writer.sectors))

    def back_up():
        for number in range(3):
            wait_for(lambda: len(history) > 20 * (number + 1), "some writes")
            first = len(history) - 1
            daemon.run("backup", tmp_path / f"{number}.bak")
            window.append(slice(first, len(history) + 1))

    room.work_during(back_up)
    history.append(writer.hoped)
    for number, moments in enumerate(window):
        with restored(tmp_path / f"{number}.bak", tmp_path / f"restored{number}") as copy:
            copy.run("volume", "check", writer.name)
            assert Drive(copy.pc()).mount(writer.name).read(writer.first, AREA) in history[moments]


def test_a_restored_state_has_its_jobs_and_makes_pcs_start_afresh(daemon, tmp_path):
    add_folder_printer(daemon)
    daemon.run("volume", "create", "WORK", "--size", "2M")
    pc = daemon.pc(kind=PrintingPC)
    drive = Drive(pc).mount("WORK")
    pc.print_file(b"invoice")
    finished_job(daemon, 1)
    backup = tmp_path / "100% a?#backup"
    daemon.run("backup", backup)
    assert backup.stat().st_mode & 0o077 == 0
    daemon.stop()
    daemon.state.rename(tmp_path / "old")
    daemon.run("restore", backup)
    daemon.start()
    with pytest.raises(Refused):
        drive.write(drive.bpb.reserved, bytes(SECTOR))
    daemon.run("job", "reprint", 1)
    assert "invoice" in pdf_text(finished_job(daemon, 2)["output"])
    pc.hello()
    daemon.restart()
    assert pc.echo(b"still known") == b"still known"


def test_backup_and_restore_never_replace_a_state_or_accept_a_bad_file(daemon, tmp_path):
    backup = tmp_path / "backup"
    assert "state folder" in daemon.fails("backup", daemon.state / "dosdock.db")
    daemon.run("backup", backup)
    assert "new one" in daemon.fails("restore", backup)
    fresh = Daemon(tmp_path / "fresh")
    for damaged in backup.read_bytes()[:-8192], b"", b"not a backup" * 100:
        backup.write_bytes(damaged)
        assert "damaged" in fresh.fails("restore", backup)
        assert list(fresh.state.iterdir()) == []
