"""Small volumes, cut short after their last file."""
import sys
import tempfile
from pathlib import Path

from support import images

FLAT = {"A.TXT": b"a" * 700, "B": b"b"}
TREE = {**FLAT, "A long name for a file.text": b"c" * 1100, "lower.c": b"", "D/E/F": b"f"}


def volumes(folder):
    made = [images.floppy(folder / "floppy", 160, TREE),
            images.hard_disk(folder / "fat16", 2100, TREE, "-F", 16, "-s", 1, "-r", 16, "-f", 1)]
    return [path.read_bytes().rstrip(b"\0") for path in made] + [
        images.bare_disk(FLAT, 128, 2002, 4, 1, 6, 68, 0xFE).rstrip(b"\xf6"),
        images.bare_disk(FLAT, 128, 48, 1, 1, 1, 16, 0xF8, bpb=True)]


def write_seeds(make):
    with tempfile.TemporaryDirectory() as folder:
        for number, seed in enumerate(make(Path(folder))):
            Path(sys.argv[1], f"seed-{number}").write_bytes(seed)


if __name__ == "__main__":
    write_seeds(volumes)
