"""The benchmark's figures as Markdown tables, each beside its target."""

from bench.systems import BAUD

NAMES = {"volume": "dosdock volume", "share": "dosdock share", "paired": "dosdock, paired",
         "cached": "dosdock volume, /CACHE:8", "packed": "dosdock volume, /PACK",
         "netdrive": "NetDrive", "etherdfs": "EtherDFS", "interlnk": "INTERLNK", "floor": "floor"}
SETTINGS = {"fast": "8 MIPS", "slow": "1 MIPS", "far": "8 MIPS, 20 ms round trip",
            "serial": "serial, 115200"}
LINE = BAUD / 10 / 1024  # KB/s
FLOOR_SHARE = 0.85
RESIDENT = {"serial": 5120, "disks": 6144, "network": 8192, "redirector": 4096}
GROWTH = 1.5  # what counts as "about the same" for a case ten times as large


def figure(value):
    if value is None:
        return ""
    return f"{value:,.0f}" if value >= 100 or isinstance(value, int) else f"{value:#.3g}"


def table(heads, rows):
    lines = [heads, ["---"] * len(heads), *rows]
    return "".join("| " + " | ".join(line) + " |\n" for line in lines) + "\n" if rows else ""


def _speeds(results):
    works = ["read", "write", "512-byte read", "typical read", "typical write", "files made",
             "files read"]
    heads = [f"{work}, {'/s' if work.startswith('files') else 'KB/s'}" for work in works]
    return table(["setting", "system", *heads], [
        [title, NAMES[name], *(figure(figures.get(work)) for work in works)]
        for row, title in SETTINGS.items() for name, figures in results.get(row, {}).items()])


def _comparisons(results):
    """Yields (row, work, our system, the other's name, its figure, the ratio wanted)."""
    def against(row, work, ours, other, wanted):
        if work in results.get(row, {}).get(other, {}):
            yield row, work, ours, NAMES[other], results[row][other][work], wanted

    for work in ("read", "write"):
        for row, factor in (("fast", 2), ("slow", 1.5)):
            peers = [*against(row, work, "volume", "netdrive", factor),
                     *against(row, work, "volume", "etherdfs", factor)]
            bars = sorted(peers, key=lambda peer: peer[4])[-1:]
            bars += against(row, work, "volume", "floor", FLOOR_SHARE)
            yield from sorted(bars, key=lambda bar: bar[4] * bar[5])[:1]
        yield from against("far", work, "volume", "netdrive", 8)
        yield from against("fast", work, "paired", "volume", 0.5)
        for kind, wanted in ((work, 0.95), (f"typical {work}", 1.5)):
            yield "serial", kind, "volume", "the line", LINE, wanted
            yield from against("serial", kind, "volume", "interlnk", 1)
    yield "serial", "typical write", "packed", "the line", LINE, 1.5
    for work in ("512-byte read", "files made", "files read"):
        yield from against("fast", work, "volume", "netdrive", 1.25)
        yield from against("fast", work, "cached", "netdrive", 1.25)
        yield from against("fast", work, "share", "etherdfs", 1.25)
        yield from against("fast", work, "paired", "volume", 0.5)


def verdict(is_met):
    return "met" if is_met else "**missed**"


def _ratios(results):
    rows = []
    for row, work, ours, other, theirs, wanted in sorted(
            _comparisons(results), key=lambda line: list(SETTINGS).index(line[0])):
        if ours in results.get(row, {}):
            ratio = results[row][ours][work] / theirs
            rows.append([SETTINGS[row], work, NAMES[ours], other, f"{ratio:.2f}×", f"{wanted}×",
                         verdict(ratio >= wanted)])
    return table(["setting", "work", "of", "against", "ratio", "target", ""], rows)


def _limits(results):
    """Yields (what, figure, the most that is wanted or None)."""
    counts = results.get("counts", {})
    for name, size in counts.get("resident", {}).items():
        yield f"resident bytes, {name}", size, RESIDENT[name]
    if share := results.get("fast", {}).get("share"):
        yield "resident bytes, redirector", share["resident"], RESIDENT["redirector"]
    for row in ("fast", "serial"):
        for name in ("netdrive", "etherdfs", "interlnk"):
            if peer := results.get(row, {}).get(name):
                yield f"resident bytes, {NAMES[name]}", peer["resident"], None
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
    for name, ratio in results.get("growth", {}).get("ratios", {}).items():
        yield f"cost, large case to small, {name}", ratio, GROWTH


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
    return _speeds(results) + _ratios(results) + table(["what", "figure", "target", ""],
                                                       limits + _pages(results))
