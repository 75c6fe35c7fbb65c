"""The PCs on which drives are measured, and the clocks that time them.

FILES.COM tells the time that it spent `inside` DOS and its `whole` time, by a stopwatch in the PC.
The host notes how many seconds `elapsed` meanwhile. From these, `seconds` gives the time inside DOS
by each clock that means something on that machine.
"""

import functools
import subprocess
from pathlib import Path

from bench import network
from dos import qemu, toolchain, xt
from support.daemon import BUILD

KERNEL = "msdos622"
PROGRAMS = Path(__file__).with_name("programs")
STOPWATCH_UNIT = 1024e-9
HOST_CLOCK, PC_CLOCK = "host", "PC"


def _files_program(stopwatch):
    return toolchain.compile_c(PROGRAMS / "files.c", PROGRAMS / "digest.s", PROGRAMS / stopwatch)


@functools.cache
def _pacing(mips):
    """The arguments that make QEMU count instructions, and spread them evenly over real time."""
    shift, plugin = qemu.ICOUNT_SHIFTS[mips], BUILD / "bench" / f"pace{mips}.so"
    subprocess.run(["cc", "-O2", "-shared", "-fPIC", f"-DNANOSECONDS={1 << shift}", "-o", plugin,
                    PROGRAMS / "pace.c"], check=True)
    return "-icount", f"shift={shift},sleep=on", "-plugin", plugin


def _both_clocks(inside, whole, elapsed):
    """An emulator that cannot keep its pace falls behind inside DOS, where the ports are."""
    lag = elapsed - whole * STOPWATCH_UNIT
    own = inside * STOPWATCH_UNIT
    return {PC_CLOCK: own, HOST_CLOCK: own + lag if lag > 0 else elapsed * inside / whole}


class PlainQemu:
    """QEMU as the README starts it: as fast as the host can, and behind its own NAT."""

    network = network.QEMU_NAT

    def is_there(self):
        return True

    def boot(self, rig, wired_to, files, **settings):
        if "serial" not in settings:
            settings.update(card="ne2000", netdev=wired_to.netdev)
        return rig.boot(KERNEL, files={"FILES.COM": _files_program("stopwatch.s"), **files},
                        **settings)

    def seconds(self, inside, whole, elapsed):
        return {HOST_CLOCK: elapsed * inside / whole}


class PacedQemu(PlainQemu):
    """QEMU with a clock that counts instructions, and so hides what costs only the emulator."""

    network = network.QEMU_TAP

    def __init__(self, mips):
        self.mips = mips

    def boot(self, rig, wired_to, files, **settings):
        return super().boot(rig, wired_to, files, qemu=_pacing(self.mips), **settings)

    def seconds(self, inside, whole, elapsed):
        return _both_clocks(inside, whole, elapsed)


class Xt:
    """MAME's IBM XT, in real time while it is being timed."""

    network = network.XT_TAP

    def is_there(self):
        return xt.is_there()

    def boot(self, rig, wired_to, files, **settings):
        pc = rig.boot_xt(KERNEL, card="serial" not in settings,
                         files={"FILES.COM": _files_program("xt_stopwatch.s"), **files}, **settings)
        pc.hurry_until_timed()
        return pc

    def seconds(self, inside, whole, elapsed):
        return _both_clocks(inside, whole, elapsed)
