"""The benchmark's figures as Markdown tables: what was measured, and then the project's targets."""

from bench.drives import SETTINGS
from bench.systems import BAUD, SYSTEMS
from dos import xt

WORKS = {"read": "read, KB/s", "write": "write, KB/s", "512-byte read": "512-byte reads, KB/s",
         "typical read": "typical read, KB/s", "typical write": "typical write, KB/s",
         "files made": "files made, /s", "files read": "files read, /s",
         "ticks kept, read": "ticks kept in a read, %",
         "ticks kept, write": "ticks kept in a write, %"}
LARGE, SMALL = ("read", "write"), ("512-byte read", "files made", "files read")
LINE = BAUD / 10 / 1024  # KB/s
LINES = {"serial": LINE, "xt-serial": BAUD / xt.BITS_A_BYTE / 1024}
CLOCKS_AGREE = 1.1  # while neither figure is more than this many times the other
RESIDENT = {"small-serial": 5888, "small-drive": 6912, "small": 8448, "small-share": 4608}
GROWTH = 1.5  # what counts as "about the same" for a case ten times as large

# Row, works, system, what it is compared with, and the least ratio that is wanted.
TARGETS = [
    ("qemu", LARGE, "volume", "netdrive", 2),
    ("qemu", ("files made", "files read"), "volume", "netdrive", 1.25),
    ("fast", ["read"], "volume", "netdrive", 3),
    ("slow", ["read"], "volume", "netdrive", 3),
    ("fast", SMALL, "xms", "netdrive", 1.5),
    ("fast", SMALL, "volume", "netdrive", 1),
    ("far", LARGE, "volume", "netdrive", 20),
    ("qemu-far", LARGE, "volume", "netdrive", 20),
    ("xt", ["read"], "volume", "netdrive", 1.5),
    ("xt", ["write", *SMALL], "volume", "netdrive", 1),
    ("xt-serial", LARGE, "serial", "the line", 0.9),
    ("xt-serial", ("ticks kept, read", "ticks kept, write"), "serial", "all", 0.97),
    ("fast", ["read"], "fastkey", "volume", 0.8),
    ("qemu", ["read"], "fastkey", "volume", 0.8),
    ("serial", LARGE, "serial", "the line", 0.95),
]


def figure(value):
    if value is None:
        return ""
    return f"{value:,.0f}" if value >= 99.95 or isinstance(value, int) else f"{value:#.3g}"


def table(heads, rows):
    lines = [heads, ["---"] * len(heads), *rows]
    return "".join("| " + " | ".join(line) + " |\n" for line in lines) + "\n" if rows else ""


def measured(results, row, name, work):
    """By the clock that counts in that row; None if it was not measured."""
    return results.get(row, {}).get(name, {}).get(SETTINGS[row].clock, {}).get(work)


def _cell(results, row, name, work):
    value = measured(results, row, name, work)
    others = [figures[work] for clock, figures in results[row][name].items()
              if clock not in ("resident", SETTINGS[row].clock) and work in figures]
    differing = [other for other in others if max(other / value, value / other) > CLOCKS_AGREE]
    return figure(value) + "".join(f" ({figure(other)})" for other in differing)


def _speeds(results, row):
    setting, names = SETTINGS[row], results[row]
    works = [work for work in WORKS if any(measured(results, row, name, work) for name in names)]
    return table([f"{setting.title}; the {setting.clock}'s clock", *map(WORKS.get, works)], [
        [SYSTEMS[name].title, *(_cell(results, row, name, work) for work in works)]
        for name in names])


def verdict(is_met):
    return "met" if is_met else "**missed**"


def _ratios(results):
    rows = []
    for row, works, name, other, wanted in TARGETS:
        for work in works:
            ours = measured(results, row, name, work)
            fixed = {"the line": LINES.get(row), "all": 100}.get(other)
            if ours and (theirs := fixed or measured(results, row, other, work)):
                rows.append([SETTINGS[row].title, work, SYSTEMS[name].title,
                             other if fixed else SYSTEMS[other].title, f"{ours / theirs:.2f}×",
                             f"{wanted}×", verdict(ours / theirs >= wanted)])
    return table(["setting", "work", "of", "against", "ratio", "target", ""], rows)


def _limits(results):
    """Yields (what, figure, the most that is wanted or None)."""
    counts = results.get("counts", {})
    for row in ("memory", "qemu", "serial", "xt", "xt-serial"):
        for name, figures in results.get(row, {}).items():
            yield (f"resident bytes, {SETTINGS[row].title}: {SYSTEMS[name].title}",
                   figures["resident"], RESIDENT.get(name))
    for name, count in counts.get("instructions", {}).items():
        yield f"DOCKNET.SYS, instructions a KB: {name}", count, None
    for name, speed in counts.get("line", {}).items():
        yield f"DOCKSER.SYS on the emulated PC, % of the line: {name}", speed / LINE * 100, None
    if load := results.get("load", {}).get("daemon"):
        yield "250 PCs: reads a second", load["reads a second"], None
        yield "250 PCs: median read, ms", load["median"], None
        yield "250 PCs: 99% of reads within, ms", load["99th percentile"], 5
        yield "250 PCs: the daemon's peak memory, MB", load["memory"], 100
        yield "250 PCs: errors", load["errors"], 0
    for name, cost in results.get("records", {}).items():
        work = f"lock, read, write and unlock in a mapped {name}"
        yield f"{work}: syncs, with the database's checkpoints", cost["syncs"], 1.1
        yield f"{work}: ms, where a sync takes 10", cost["ms"], None
    for name, ratio in results.get("growth", {}).get("ratios", {}).items():
        yield f"cost, large case to small, {name}", ratio, GROWTH
    yield from results.get("library", {}).get("limits", [])


def _pages(results):
    if not (pages := results.get("pages")):
        return []
    speed, ratio = pages["pages a second"], pages["ratio"]
    return [["text pages rendered a second", figure(speed), "≥ 200", verdict(speed >= 200)],
            ["time of 10,000 pages to 1,000", figure(ratio), "about 10", verdict(ratio <= 12)]]


def tables(results):
    limits = [[what, figure(value), *(["", ""] if most is None else
                                      [f"≤ {figure(most)}", verdict(value <= most)])]
              for what, value, most in _limits(results)]
    speeds = "".join(_speeds(results, row) for row in SETTINGS
                     if row in results and SETTINGS[row].size)
    return speeds + _ratios(results) + table(["what", "figure", "target", ""],
                                             limits + _pages(results))
