"""Store a state folder of the present format, for test_stored_states.py.

    make && PYTHONPATH=tests /usr/bin/python3 tests/fault/stored_state.py

Run it when a format version is added. The file of a released version is never made again.
"""
import lzma
import tempfile
from pathlib import Path

from support.daemon import Daemon
from support.disk import SECTOR, Drive
from support.paired import pair
from support.printing import PrintingPC, finished_job, job_in_state

STATES = Path(__file__).parent / "states"
OLD_TEXT, NEW_TEXT, JOB = b"first draft\r\n", b"second draft\r\n" * 1000, "Grüße".encode("cp850")
UNSETTLED_AT, UNSETTLED = 2000, b"written, and not yet published".ljust(SECTOR)


def fill(daemon):
    file, printed, shared = (daemon.folder / name for name in ("file", "printed", "shared"))
    daemon.run("volume", "create", "WORK", "--floppy", "1440K")
    file.write_bytes(OLD_TEXT)
    daemon.run("volume", "put", "WORK", file, "LETTER.TXT")
    daemon.run("volume", "snapshot", "WORK", "draft")
    file.write_bytes(NEW_TEXT)
    daemon.run("volume", "put", "WORK", file, "LETTER.TXT")
    shared.mkdir()
    daemon.run("share", "add", "DOCS", shared)
    daemon.run("printer", "add", "PDF", "--to", f"folder:{printed}", "--codepage", 850)
    daemon.run("grant", "guest", "WORK", "ro")
    pair(daemon, "LATHE")
    daemon.run("grant", "LATHE", "DOCS", "rw")

    pc = daemon.pc(kind=PrintingPC).capture("PDF")
    pc.print_file(JOB)
    Path(finished_job(daemon, 1)["output"]).unlink()
    printed.rmdir()
    pc.print_file(JOB)
    job_in_state(daemon, 2, "waiting")
    Drive(pc).mount("WORK").write(UNSETTLED_AT, UNSETTLED)


def main():
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        with Daemon(folder) as daemon:
            fill(daemon)
        database = (daemon.state / "dosdock.db").read_bytes()
    version = int.from_bytes(database[60:64], "big")
    (STATES / f"{version}.db.xz").write_bytes(lzma.compress(database))


if __name__ == "__main__":
    main()
