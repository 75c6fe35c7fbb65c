"""Fragments of 512 bytes: literals, matches, and both."""
import sys
from pathlib import Path

from support.packed import pack

EVERY_BYTE = bytes(range(256))
SEEDS = [pack(EVERY_BYTE * 2, EVERY_BYTE * 2), pack([(256, 512), (256, 1)], bytes(512)),
         pack([*EVERY_BYTE, (256, 256)], EVERY_BYTE * 2)]

for number, seed in enumerate(SEEDS):
    Path(sys.argv[1], f"seed-{number}").write_bytes(seed)
