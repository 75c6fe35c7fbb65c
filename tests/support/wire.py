"""Packets and their wrappings, written from docs/protocol.md and apart from the daemon's code.

`P` has every number that protocol/*.h defines: P.SERVICE_DISK, P.FORWARDED(18).
"""
import binascii
import re
import struct
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace

ROOT = Path(__file__).resolve().parents[2]
DEFINE = re.compile(r"^#define (\w+)(\(\w+\))? +(\S.*)$", re.MULTILINE)


def read_constants():
    pending = {}
    for header in sorted(ROOT.glob("protocol/*.h")):
        text = re.sub(r"/\*.*?\*/", "", header.read_text(), flags=re.DOTALL).replace("\\\n", "")
        for name, parameter, value in DEFINE.findall(text):
            value = re.sub(r"\b(0x[0-9A-Fa-f]+|\d+)[uUlL]+\b", r"\1", value).replace("/", "//")
            pending[name] = f"lambda {parameter[1:-1]}: {value}" if parameter else value
    known = {}
    for _ in range(4):  # a name may be used before the header that defines it has been read
        for name in [name for name in pending if name not in known]:
            try:
                known[name] = eval(pending[name], known)
            except (NameError, SyntaxError):
                pass
    return SimpleNamespace(**{name: known[name] for name in pending if name in known})


P = read_constants()
FIELDS = struct.Struct("<BBBBIIHH")
ENVELOPE = struct.Struct("<HHI")


def u8(value):
    return struct.pack("<B", value)


def u16(value):
    return struct.pack("<H", value)


def u32(value):
    return struct.pack("<I", value)


@dataclass
class Packet:
    kind: int
    flags: int = 0
    index: int = 0
    fragment: int = P.FRAGMENT_UDP
    pace: int = 0
    session: int = 0
    number: int = 0
    total: int = 0
    head: bytes = bytes(P.REQUEST_HEAD_SIZE)
    tag: bytes = b""
    data: bytes = b""

    @property
    def turn(self):
        return bool(self.flags & P.PACKET_TURN)

    def header(self):
        kind = self.kind | self.flags | (P.PACKET_TAGGED if self.tag else 0)
        return FIELDS.pack(kind, self.index, self.fragment // P.FRAGMENT_UNIT, self.pace,
                           self.session, self.number, self.total,
                           min(len(self.data), self.fragment) if self.flags & P.PACKET_PACKED
                           else len(self.data)) + self.head + self.tag

    @classmethod
    def parse(cls, raw, head_size=P.REPLY_HEAD_SIZE):
        kind, index, units, pace, session, number, total, _ = FIELDS.unpack_from(raw)
        tag_at = P.PACKET_HEAD_AT + head_size
        data_at = header_size(kind, head_size)
        return cls(kind & P.PACKET_KIND_MASK, kind & ~P.PACKET_KIND_MASK & ~P.PACKET_TAGGED, index,
                   units * P.FRAGMENT_UNIT, pace, session, number, total,
                   raw[P.PACKET_HEAD_AT:tag_at], raw[tag_at:data_at], raw[data_at:])


def header_size(kind, head_size):
    return P.PACKET_HEAD_AT + head_size + (P.PACKET_TAG_SIZE if kind & P.PACKET_TAGGED else 0)


def is_sound(datagram):
    """A ones' complement sum of words is the whole number modulo FFFFh."""
    return int.from_bytes(datagram, "little") % 0xFFFF == 0


def with_sum(datagram):
    """The datagram with the checksum that makes it sound."""
    before, after = datagram[:P.ENVELOPE_SUM_AT], datagram[P.ENVELOPE_COOKIE_AT:]
    return before + u16(-int.from_bytes(before + after, "little") % 0xFFFF) + after


def datagram(packet, cookie):
    return with_sum(ENVELOPE.pack(P.ENVELOPE_MAGIC, 0, cookie) + packet.header() + packet.data)


def block(content):
    crc = binascii.crc_hqx(content, 0xFFFF)
    return u8(P.BLOCK_START) + content + struct.pack(">HB", crc, P.BLOCK_END)


def frame(packet):
    return block(packet.header()) + (block(packet.data) if packet.data else b"")


def unpack(packed, gap):
    """Decode a packed reply in one buffer, as the PC does."""
    buffer = bytearray(gap) + packed
    source, target = gap, 0

    def length(count):
        nonlocal source
        more = count == 15
        while more:
            count += buffer[source]
            more = buffer[source] == 255
            source += 1
        return count

    while target < source:
        token = buffer[source]
        source += 1
        count = length(token >> 4)
        buffer[target:target + count] = buffer[source:source + count]
        source, target = source + count + 2, target + count
        back = int.from_bytes(buffer[source - 2:source], "little")
        for _ in range(length(token & 15) + 4):
            buffer[target] = buffer[target - back]
            target += 1
    assert target == source, "the output overtook the input"
    return bytes(buffer)
