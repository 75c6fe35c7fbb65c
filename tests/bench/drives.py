"""Speed as a DOS program sees it, for dosdock and its peers in QEMU."""

import itertools
import re
import statistics
import time
from dataclasses import dataclass
from pathlib import Path

from bench import floor, systems
from dos import kernels

KB = 1024
STOPWATCH_UNIT = 1024e-9
CALL = 32 * KB
PEER_STARTS = 3  # a peer that gives up when the host pauses gets another chance
SMALL_FILES, SMALL_SIZE = 60, 2000
TYPICAL = ("CHKDSK", "FORMAT", "FC", "MEM", "PRINT", "DEBUG")  # programs of the kernel's own
TYPICAL_SIZE = 64 * KB


class Floor(systems.System):
    def start(self):
        self.boot(files={"FLOOR.COM": floor.program()})


@dataclass
class Setting:
    mips: int
    size: int  # of the large file
    systems: dict
    delay: float = 0.0
    small: bool = False


PEERS = {"netdrive": systems.NetDrive, "etherdfs": systems.EtherDfs, "floor": Floor}
SETTINGS = {
    "fast": Setting(8, 1024 * KB, {"volume": systems.Volume, "cached": systems.CachedVolume,
                                   "share": systems.Share, "paired": systems.PairedVolume,
                                   **PEERS}, small=True),
    "slow": Setting(1, 256 * KB, {"volume": systems.Volume, **PEERS}),
    "far": Setting(8, 256 * KB, {"volume": systems.Volume, "netdrive": systems.NetDrive}, 0.02),
    "serial": Setting(8, 256 * KB, {"volume": systems.SerialVolume, "packed": systems.PackedVolume,
                                    "interlnk": systems.Interlnk}),
}


def typical_data(size):
    """Half programs, half text."""
    programs = b"".join(path.read_bytes()[:size // 2 // len(TYPICAL) + 1]
                        for path in kernels.tool_files(systems.KERNEL, TYPICAL).values())
    text = kernels.dos_bytes(Path("/usr/share/common-licenses/GPL-3").read_text())
    return (programs[:size // 2] + text)[:size]


class Trial:
    """One round of work on a system. Each read must give the digest of what was written."""

    def __init__(self, system, number):
        self.system, self.number = system, number
        self._folders = itertools.count()

    def _run(self, action, prefix, count, size, call, source):
        self.system.pc.start(f"FILES {action} {prefix} {count} {size} {call} {source}")
        self.system.pc.expect("go\n")
        began = time.monotonic()
        shown = self.system.pc.expect(r"digest \d+\n|failed|bort,")
        elapsed = time.monotonic() - began
        found = re.search(r"time (\d+) of (\d+) digest (\d+)", shown)
        assert found, shown
        self.system.pc.finish()
        return self._seconds(int(found[1]), int(found[2]), elapsed), found[3]

    def _seconds(self, inside, whole, elapsed):
        """A serial line is paced by the host's clock, and a PC that polls a port falls behind it:
        by its own clock it would beat the line."""
        if not self.system.is_serial:
            return inside * STOPWATCH_UNIT
        if self.system.mips:
            return elapsed - (whole - inside) * STOPWATCH_UNIT
        return elapsed * inside / whole

    def write_and_read(self, count, size, source=None, read_call=CALL):
        """The seconds of each."""
        folder = f"{self.system.drive}\\T{self.number}_{next(self._folders)}"
        self.system.pc.run(f"MD {folder}")
        seed = self.system.next_seed()
        writing, written = self._run("WRITE", f"{folder}\\F", count, size, CALL, source or seed)
        reading, read = self._run("READ", f"{folder}\\F", count, size, read_call, 0)
        assert read == written, f"{type(self.system).__name__} gave back other data"
        return writing, reading


def _try_once(system, setting, number):
    if isinstance(system, Floor):
        return floor.measure(system.pc)
    trial, kilobytes = Trial(system, number), setting.size / KB
    writing, reading = trial.write_and_read(1, setting.size)
    figures = {"write": kilobytes / writing, "read": kilobytes / reading}
    if "TYPICAL" in system.files:
        writing, reading = trial.write_and_read(1, TYPICAL_SIZE, "A:TYPICAL")
        kilobytes = TYPICAL_SIZE / KB
        figures.update({"typical write": kilobytes / writing, "typical read": kilobytes / reading})
    if setting.small:
        making, reading = trial.write_and_read(SMALL_FILES, SMALL_SIZE)
        figures.update({"files made": SMALL_FILES / making, "files read": SMALL_FILES / reading})
        figures["512-byte read"] = 128 / trial.write_and_read(1, 128 * KB, read_call=512)[1]
    return figures


def _measure_system(kind, folder, setting, files, tries):
    with kind(folder, setting.mips, setting.delay, files) as system:
        resident = system.resident()
        rounds = [_try_once(system, setting, number) for number in range(tries)]
    tried = {work: [figures[work] for figures in rounds] for work in rounds[0]}
    print(f"{folder.name}: " + ", ".join(work + " " + "/".join(f"{value:.4g}" for value in values)
                                         for work, values in tried.items()), flush=True)
    return {"resident": resident,
            **{work: statistics.median(values) for work, values in tried.items()}}


def measure(row, folder, tries, only):
    """{system: {work: median}} for one of SETTINGS."""
    setting, results = SETTINGS[row], {}
    files = {"TYPICAL": typical_data(TYPICAL_SIZE)} if row == "serial" else {}
    for name, kind in setting.systems.items():
        if not kind.is_there() or (only and name not in only):
            continue
        for start in range(PEER_STARTS):
            try:
                results[name] = _measure_system(kind, folder / str(start) / name, setting, files,
                                                tries)
                break
            except AssertionError as failure:
                if not kind.needs:
                    raise
                print(f"{name} failed at start {start + 1} of {PEER_STARTS}: {failure}", flush=True)
    return results
