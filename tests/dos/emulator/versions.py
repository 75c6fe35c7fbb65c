"""What differs between DOS versions, as a driver sees it."""

import struct
from dataclasses import dataclass

from support.wire import P


@dataclass(frozen=True)
class Version:
    number: tuple
    oem: int
    transfer_length: int  # of a read's or a write's request header
    file_size: int  # of an entry in the file table
    always_big: bool = False  # every start sector travels as a dword

    def transfer_fields(self, start):
        """The header from its start sector on. What DOS leaves unset is not zero."""
        if self.transfer_length == P.HEADER_LENGTH_COMPAQ:
            return struct.pack("<I", start)
        if self.transfer_length != P.HEADER_LENGTH_DOS4:
            return struct.pack("<H", start)
        if self.always_big or start >= 0xFFFF:
            return struct.pack("<HII", 0xFFFF, 0xDEADBEEF, start)
        return struct.pack("<HII", start, 0xDEADBEEF, 0xDEADBEEF)

    def file_entry(self, name, drive, mode):
        """An open file on `drive`, from 0, or a device if that is None."""
        name = name.encode().ljust(11)
        if self.number < (3, 0):
            entry = bytes([1, mode, 0, 0 if drive is None else drive + 1]) + name
        else:
            entry = struct.pack("<HHBH", 1, mode, 0, 0xC0 if drive is None else drive)
            entry = entry.ljust(0x20, b"\0") + name
        return entry.ljust(self.file_size, b"\0")


VERSIONS = {
    "2.11": Version((2, 11), 0x00, 0x16, 0x28),
    "3.30": Version((3, 30), 0x00, 0x16, 0x35),
    "3.31": Version((3, 31), 0x00, P.HEADER_LENGTH_COMPAQ, 0x35),
    "6.22": Version((6, 22), 0xFF, P.HEADER_LENGTH_DOS4, 0x3B, always_big=True),
    "freedos": Version((7, 10), 0xFD, P.HEADER_LENGTH_DOS4, 0x3B),
}
