"""How fast `dosdock render` turns text into a PDF, and whether a long job costs more a page.

    PYTHONPATH=tests python3 -m bench.pages

A page is a full report: 66 lines of 80 columns, with box lines and umlauts, no two alike.
"""
import random
import resource
import tempfile
import time
from pathlib import Path

from support.daemon import run_program

SHORT, LONG = 1000, 10000
WORDS = "Schraube Mutter Winkel Blech Rohr Größe Träger verzinkt M8 DIN 933 Stück".split()


def report(pages):
    chance = random.Random(1)
    names = [" ".join(chance.choices(WORDS, k=14))[:56] for _ in range(997)]
    for _ in range(pages):
        rows = [f"│{chance.randrange(10 ** 8):08}│{chance.choice(names):56}│"
                f"{chance.random() * 1e8:12.2f}│" for _ in range(64)]
        yield "\r\n".join(["┌" + "─" * 78 + "┐", *rows, "└" + "─" * 78 + "┘\r\n\f"]).encode("cp437")


def cpu_seconds():
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def render(folder, pages):
    """Returns the seconds on the clock and of the processor."""
    (folder / "job").write_bytes(b"".join(report(pages)))
    clock, cpu = time.monotonic(), cpu_seconds()
    done = run_program("dosdock", "render", folder / "job", "-o", folder / "job.pdf",
                       "--max-seconds", 900, timeout=900)
    assert f" {pages} pages" in done.stdout
    return time.monotonic() - clock, cpu_seconds() - cpu


def measure(_row, folder, tries=1, _only=None):
    short = min(render(folder, SHORT) for _ in range(tries))
    long = render(folder, LONG)
    return {"pages a second": LONG / long[0], "pages a CPU second": LONG / long[1],
            "ratio": long[0] / short[0], "CPU ratio": long[1] / short[1]}


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for name, value in measure(None, Path(scratch)).items():
            print(f"{name}: {value:.1f}")
