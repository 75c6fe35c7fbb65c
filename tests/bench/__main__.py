"""make bench: runs the chosen rows, and prints each figure beside its target."""

import argparse
import json
import os
import sys
import tempfile
import time
import traceback
from pathlib import Path

from bench import (counts, drives, growth, library, listing, load, network, pages, plot, records,
                   report, systems)
from support.daemon import BUILD


def measure_growth(*_):
    ratios = {f"{row.work}: {row.cases}": row.ratio for row in growth.measure()[0]}
    for work, (small, large) in listing.measure().items():
        ratios[f"{work}, a file: {listing.SMALL}, {listing.LARGE} files"] = large / small
    return {"ratios": ratios}


# Each takes its name, a folder, the number of tries, and the systems to keep to.
ROWS = {**dict.fromkeys(drives.SETTINGS, drives.measure), "counts": counts.measure,
        "load": load.measure, "growth": measure_growth, "pages": pages.measure,
        "records": records.measure, "library": library.measure}


def parse_arguments():
    parser = argparse.ArgumentParser(prog="bench", description=__doc__)
    parser.add_argument("rows", nargs="*", metavar="ROW", help="any of: " + " ".join(ROWS))
    parser.add_argument("--only", nargs="*", default=[], choices=systems.SYSTEMS, metavar="SYSTEM",
                        help="any of: " + " ".join(systems.SYSTEMS))
    parser.add_argument("--tries", type=int, default=3)
    arguments = parser.parse_args()
    if unknown := set(arguments.rows) - set(ROWS):
        parser.error(f"there is no row {unknown.pop()}; choose from: " + " ".join(ROWS))
    return arguments


def main():
    arguments = parse_arguments()
    network.enter_namespace()
    output = BUILD / "bench"
    output.mkdir(exist_ok=True)
    tempfile.tempdir = str(output)  # /tmp may be in memory, where durable writes cost nothing
    results, failed = {}, []
    for row in arguments.rows or ROWS:
        if row in drives.SETTINGS and not os.environ.get("DOSDOCK_DOS_IMAGES"):
            print(f"{row}: left out, since DOSDOCK_DOS_IMAGES names no folder of boot floppies")
            continue
        began = time.monotonic()
        with tempfile.TemporaryDirectory() as folder:
            try:
                results[row] = ROWS[row](row, Path(folder), arguments.tries, arguments.only)
            except Exception:  # the other rows are still worth having
                traceback.print_exc()
                failed.append(row)
        print(f"{row}: took {time.monotonic() - began:.0f} s", flush=True)
        (output / "results.json").write_text(json.dumps(results, indent=1))
    tables = report.tables(results)
    print("\n" + tables)
    (output / "results.md").write_text(tables)
    (output / "performance.svg").write_text(plot.bars(results))
    sys.exit("These rows failed: " + " ".join(failed) if failed else 0)


main()
