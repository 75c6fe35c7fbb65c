"""The work that a DOS program does on a drive, and its figures."""

import collections
import itertools
import re
import time
from pathlib import Path

from bench.machines import KERNEL, PC_CLOCK
from dos import kernels
from dos.typed_pc import TICKS_A_SECOND
from dos.xt import XtPc

KB = 1024
CALL, SMALL_CALL, SMALL_FILE = 32 * KB, 512, 2000
TYPICAL = ("CHKDSK", "FORMAT", "FC", "MEM", "PRINT", "DEBUG")  # programs of the kernel's own
TYPICAL_SIZE = 64 * KB
LONGEST_WORK = 45  # seconds, after which a system counts as hung


def typical_data(size):
    """Half programs, half text."""
    programs = b"".join(path.read_bytes()[:size // 2 // len(TYPICAL) + 1]
                        for path in kernels.tool_files(KERNEL, TYPICAL).values())
    text = kernels.dos_bytes(Path("/usr/share/common-licenses/GPL-3").read_text())
    return (programs[:size // 2] + text)[:size]


class Trial:
    """Work on one system. Each read must give the digest of what was written.

    `figures[clock][work]` lists what each try gave, in KB or in files a second.
    """

    def __init__(self, system):
        self.system = system
        self.figures = collections.defaultdict(lambda: collections.defaultdict(list))
        self._numbers = itertools.count(1)

    def _run(self, work, amount, *words):
        pc = self.system.pc
        pc.start("FILES " + " ".join(map(str, words)))
        shown = pc.expect("go\n|failed|bort,")
        assert shown.endswith("go\n"), shown
        began, clocks = time.monotonic(), isinstance(pc, XtPc) and pc.clocks()
        shown = pc.expect(r"digest \d+\n|failed|bort,", LONGEST_WORK)
        elapsed = time.monotonic() - began
        found = re.search(r"time (\d+) of (\d+) digest (\d+)", shown)
        assert found, shown
        if clocks and work in ("read", "write"):
            seconds, ticks = (after - before for before, after in zip(clocks, pc.clocks()))
            kept = min(100 * ticks / (seconds * TICKS_A_SECOND), 100.0)
            self.figures[PC_CLOCK][f"ticks kept, {work}"].append(kept)
        if clocks:
            pc.hurry_until_timed()
        pc.finish()
        if work:
            times = self.system.machine.seconds(int(found[1]), int(found[2]), elapsed)
            for clock, seconds in times.items():
                self.figures[clock][work].append(amount / seconds)
        return found[3]

    def _write_and_read(self, works, amount, count, size, source=None, read_call=CALL):
        number = next(self._numbers)
        folder = f"{self.system.drive}\\T{number}"
        self.system.pc.run(f"MD {folder}")
        written = self._run(works[0], amount, "WRITE", f"{folder}\\F", count, size, CALL,
                            source or number)
        self.system.empty_cache()
        read = self._run(works[1], amount, "READ", f"{folder}\\F", count, size, read_call, 0)
        assert read == written, f"{type(self.system).__name__} gave back other data"

    def large_file(self, size):
        self._write_and_read(("write", "read"), size / KB, 1, size)

    def typical_file(self):
        self._write_and_read(("typical write", "typical read"), TYPICAL_SIZE / KB, 1, TYPICAL_SIZE,
                             "A:TYPICAL")

    def small_files(self, count):
        self._write_and_read(("files made", "files read"), count, count, SMALL_FILE)

    def small_calls(self, size):
        self._write_and_read((None, "512-byte read"), size / KB, 1, size, read_call=SMALL_CALL)
