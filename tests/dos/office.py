"""The host's side of the main scenarios, the same for emulated and for real DOS."""

import datetime
import os
import random
import shutil
import subprocess
import time

from dos.kernels import mtools
from support.daemon import wait_for
from support.printing import add_folder_printer, pdf_text

LETTER = "Grüße aus Köln\n┌────┐\n│ Öl │\n└────┘\n\f"
FSCK = shutil.which("fsck.fat") or "/usr/sbin/fsck.fat"


def noise(size, seed=1):
    return random.Random(seed).randbytes(size)


def sample_tree():
    text = b"".join(b"Line %d of a text that packs well.\r\n" % line for line in range(500))
    return {"TREE/NOISE.BIN": noise(70001), "TREE/BYTE.BIN": b"\x1a",
            "TREE/SUB/TEXT.TXT": text, "TREE/SUB/DEEP/ZEROS.BIN": bytes(9000)}


class Office:
    """A daemon with the volume WORK and the print queue PDF."""

    def __init__(self, daemon, size="32M"):
        self.daemon = daemon
        self.pdf_folder = add_folder_printer(daemon)
        daemon.run("volume", "create", "WORK", "--size", size)

    def export(self):
        image = self.daemon.folder / "export.img"
        image.unlink(missing_ok=True)
        self.daemon.run("volume", "export", "WORK", image)
        return image

    def check_files(self, files):
        """The volume passes fsck.fat, and mtools finds these files in it."""
        wait_for(lambda: not self.daemon.json("volume", "list")[0]["writer"], "the PC to settle")
        image = self.export()
        done = subprocess.run([FSCK, "-n", image], capture_output=True, text=True)
        assert done.returncode == 0, done.stdout
        for name, content in files.items():
            assert mtools("mtype", image, f"::{name}") == content, f"{name} differs"

    def printed(self, count):
        """The text of each PDF, oldest first, once there are `count`."""
        def arrived():
            found = sorted(self.pdf_folder.glob("[!.]*.pdf"), key=os.path.getmtime)
            return len(found) >= count and found

        found = wait_for(arrived, f"{count} PDF files")
        assert len(found) == count, found
        return [pdf_text(pdf) for pdf in found]

    def move_to_zone(self, seconds_before_midnight):
        """Restarts the daemon in a time zone where the day is about to end, and returns it."""
        offset = (-seconds_before_midnight - int(time.time())) % 86400
        self.daemon.env["TZ"] = "TEST-" + time.strftime("%H:%M:%S", time.gmtime(offset))
        self.daemon.restart()
        return datetime.timezone(datetime.timedelta(seconds=offset))


def assert_is_letter(text):
    assert text.split() == LETTER.split()


def host_time(zone=None):
    return datetime.datetime.now(zone).replace(tzinfo=None)


def assert_between(earliest, shown, latest):
    second = datetime.timedelta(seconds=1)
    assert earliest - second <= shown <= latest + second
