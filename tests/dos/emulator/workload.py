"""Seeded reads and writes that mostly follow on from one another, as reading ahead likes them."""

import random

from dos.office import noise
from support.disk import SECTOR


def check_reads_agree_with_writes(drive, base, *, steps, starts, counts, jumps, writes):
    """Each step moves one of `counts` sectors, from less than `starts` behind `base`, where the
    drive must hold zeros. `jumps` and `writes` are the shares of the steps that do so."""
    chance, model, at = random.Random(2), bytearray((starts + max(counts)) * SECTOR), 0
    for step in range(steps):
        at = chance.randrange(starts) if at >= starts or chance.random() < jumps else at
        count = chance.choice(counts)
        span = slice(at * SECTOR, (at + count) * SECTOR)
        if chance.random() < writes:
            model[span] = noise(count * SECTOR, step)
            drive.write(base + at, model[span])
        else:
            assert drive.read(base + at, count) == model[span], f"step {step}"
            at += count
