"""Speed as a DOS program sees it, for dosdock and its peers."""

import statistics
import time
from dataclasses import dataclass

from bench import floor, systems
from bench.machines import HOST_CLOCK, PC_CLOCK, PacedQemu, PlainQemu, Xt
from bench.trial import KB, TYPICAL_SIZE, Trial, typical_data

PEER_STARTS = 2  # a peer that gives up when the host pauses gets another chance
TRYING_SECONDS = 16  # no further try begins after this, so that slow systems do not fill the run


@dataclass
class Setting:
    title: str
    machine: object
    clock: str  # the one that counts; the other is shown where it differs
    systems: str  # keys of systems.SYSTEMS
    size: int = 0  # of the large file
    small_files: int = 0
    small_calls: int = 0  # bytes
    typical: bool = False
    round_trip: float = 0.0
    loss: float = 0.0
    baud: int = None  # to which a serial line is held


ON_A_LAN = "volume xms share paired fastkey netdrive etherdfs netmount"
SETTINGS = {
    "qemu": Setting("plain QEMU", PlainQemu(), HOST_CLOCK, ON_A_LAN, 1024 * KB, 60, 128 * KB),
    "qemu-serial": Setting("plain QEMU, serial port not paced", PlainQemu(), HOST_CLOCK, "serial",
                           128 * KB, 20),
    "qemu-far": Setting("plain QEMU, 20 ms round trip", PlainQemu(), HOST_CLOCK, "volume netdrive",
                        256 * KB, round_trip=0.02),
    "lossy": Setting("plain QEMU, 100 ms round trip, 1% lost each way", PlainQemu(), HOST_CLOCK,
                     "volume netdrive", 128 * KB, round_trip=0.1, loss=0.01),
    "fast": Setting("8 MIPS", PacedQemu(8), PC_CLOCK, ON_A_LAN + " floor", 1024 * KB, 60, 128 * KB),
    "slow": Setting("1 MIPS", PacedQemu(1), PC_CLOCK, "volume netdrive etherdfs floor", 256 * KB),
    "far": Setting("8 MIPS, 20 ms round trip", PacedQemu(8), PC_CLOCK, "volume netdrive", 256 * KB,
                   round_trip=0.02),
    # The line is paced by the host's clock. By its own, a PC that polls a port would beat the line.
    "serial": Setting("8 MIPS, 115200 baud", PacedQemu(8), HOST_CLOCK, "serial packed interlnk",
                      256 * KB, typical=True, baud=systems.BAUD),
    "xt": Setting("XT, 3C503", Xt(), PC_CLOCK, "volume share netdrive", 256 * KB, 20, 32 * KB),
    "xt-serial": Setting("XT, 8250, 115200 baud", Xt(), PC_CLOCK, "serial", 128 * KB),
    "memory": Setting("with /SMALL", PlainQemu(), HOST_CLOCK,
                      "small-drive small small-share small-serial-drive small-serial"),
}


def _try_once(trial, setting):
    if isinstance(trial.system, systems.Floor):
        for work, speed in floor.measure(trial.system.pc).items():
            trial.figures[PC_CLOCK][work].append(speed)
        return
    if setting.size:
        trial.large_file(setting.size)
    if setting.typical:
        trial.typical_file()
    if setting.small_files:
        trial.small_files(setting.small_files)
    if setting.small_calls:
        trial.small_calls(setting.small_calls)


def _measure_system(kind, folder, setting, tries):
    files = {"TYPICAL": typical_data(TYPICAL_SIZE)} if setting.typical else {}
    with kind(folder, setting, files) as system:
        resident, trial = system.resident(), Trial(system)
        deadline = time.monotonic() + TRYING_SECONDS
        for _ in range(tries):
            if time.monotonic() < deadline:
                _try_once(trial, setting)
    print(f"{folder.name}: {resident} bytes; " + ", ".join(
        work + " " + "/".join(f"{value:.4g}" for value in values)
        for work, values in trial.figures[setting.clock].items()), flush=True)
    return {"resident": resident,
            **{clock: {work: statistics.median(values) for work, values in tried.items()}
               for clock, tried in trial.figures.items()}}


def measure(row, folder, tries, only):
    """{system: {"resident": bytes, clock: {work: median}}} for one of SETTINGS."""
    setting, results = SETTINGS[row], {}
    for name in setting.systems.split():
        kind = systems.SYSTEMS[name]
        if only and name not in only:
            continue
        if not kind.is_there() or not setting.machine.is_there():
            print(f"{row}: {name} is left out, since its files or its emulator are missing")
            continue
        for start in range(PEER_STARTS):
            try:
                results[name] = _measure_system(kind, folder / str(start) / name, setting, tries)
                break
            except AssertionError as failure:
                if not kind.needs:
                    raise
                print(f"{name} failed at start {start + 1} of {PEER_STARTS}: {failure}", flush=True)
    return results
