"""Packed request fragments, written from docs/protocol.md and apart from the client's code."""
import binascii

from .wire import P, u8

PACKED_END = u8(P.BLOCK_END) * 2


class Coder:
    """Its `low` is a number of any length, so it has no carries to think of."""

    def __init__(self):
        self.low, self.range, self.size = 0, P.RANGE_FULL, 8 + 16
        self.odds = [P.ODDS_EVEN] * P.ODDS_COUNT

    def tree(self, tree, value, bits):
        node = 1
        for shift in reversed(range(bits)):
            bit, odds = value >> shift & 1, self.odds[tree + node]
            zeros = self.range * odds >> 16
            self.low += bit * zeros
            self.range = self.range - zeros if bit else zeros
            self.odds[tree + node] += -(odds // 32) if bit else (0xFFFF - odds) // 32
            while self.range < P.RANGE_MIN:
                self.low, self.range, self.size = 2 * self.low, 2 * self.range, self.size + 1
            node = 2 * node + bit

    def plain(self, value, bits):
        self.low = (self.low << bits) + value % (1 << bits) * self.range
        self.size += bits

    def number(self, tree, number, tree_bits):
        self.tree(tree, number.bit_length() - 1, tree_bits)
        self.plain(number, number.bit_length() - 1)


def pack(steps, plain):
    """Each step is a byte or (length, distance). `plain` is what they are meant to give."""
    coder, kinds = Coder(), P.KIND_TREE
    for step in steps:
        is_match = isinstance(step, tuple)
        coder.tree(kinds, is_match, 1)
        kinds = P.KIND_TREE_2 if is_match else P.KIND_TREE
        if is_match:
            coder.number(P.LENGTH_TREE, step[0] - 3, P.LENGTH_BITS)
            coder.number(P.DISTANCE_TREE, step[1], P.DISTANCE_BITS)
        else:
            coder.tree(P.LITERAL_TREE, step, P.LITERAL_BITS)
    coder.plain(binascii.crc_hqx(plain, 0xFFFF), 16)
    coder.plain(0, -coder.size % 8)
    coded = coder.low.to_bytes(coder.size // 8, "big")
    return coded.replace(u8(P.BLOCK_END), bytes([P.BLOCK_END, P.PACKED_STUFFING])) + PACKED_END
