"""Whether a file costs more to list or to make as a shared folder grows.

    PYTHONPATH=tests python3 -m bench.listing

The cost is the daemon's own CPU time for each file. The host names all start alike, which is the
hard case for aliases.
"""
import tempfile
import time
from pathlib import Path

from support.daemon import Daemon
from support.files import FilesPC

SMALL, LARGE, MADE = 1000, 10_000, 300


def costs(daemon, folder, count):
    """{work: microseconds a file}"""
    def cost(files, action):
        clock = ~daemon.process.pid << 3 | 2  # what clock_getcpuclockid() makes of a process id
        before = time.clock_gettime_ns(clock)
        assert len(action()) == files
        return (time.clock_gettime_ns(clock) - before) / 1000 / files

    folder.mkdir()
    for number in range(count):
        (folder / f"Photograph {number}.jpeg").touch()
    daemon.run("share", "add", folder.name, folder)
    pc = daemon.pc(kind=FilesPC).map(folder.name)
    return {"first listing": cost(count, pc.names), "later listing": cost(count, pc.names),
            "making a file": cost(MADE, lambda: [pc.save(f"F{n}", b"x") for n in range(MADE)])}


def measure():
    """{work: (microseconds a file in the small folder, in the large one)}"""
    with tempfile.TemporaryDirectory() as top, Daemon(Path(top, "daemon")) as daemon:
        small, large = (costs(daemon, Path(top, f"F{count}"), count) for count in (SMALL, LARGE))
    return {work: (small[work], large[work]) for work in small}


if __name__ == "__main__":
    for work, (small_us, large_us) in measure().items():
        print(f"{work}: {small_us:.0f} us a file among {SMALL}, {large_us:.0f} among {LARGE}: "
              f"{large_us / small_us:.2f} times")
