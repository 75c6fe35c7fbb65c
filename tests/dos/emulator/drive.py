"""One drive letter of the emulated PC, used the way the kernel uses it."""

import struct

from dos.emulator.kernel import BUFFER, FIRST_DRIVE
from support.disk import SECTOR, Bpb
from support.wire import P


class Drive:
    def __init__(self, kernel, unit=0):
        self.kernel, self.unit = kernel, unit
        self.bpb = None
        self.previous_label = None

    @property
    def _media(self):
        return self.bpb.media if self.bpb else 0

    def media_check(self):
        """MEDIA_CHANGED, MEDIA_NOT_CHANGED, or None after an error."""
        has_label = self.kernel.version.number >= (3, 0)
        answer = self.kernel.request(self.kernel.disk, P.DOS_MEDIA_CHECK,
                                     bytes([self._media, 0]) + bytes(4 * has_label), self.unit)
        if answer.fault is not None:
            return None
        if has_label and answer.header[14] == P.MEDIA_CHANGED:
            self.previous_label = self.kernel.machine.string(answer.word(17) * 16 + answer.word(15))
        return answer.header[14]

    def build_bpb(self):
        fields = struct.pack("<BHHI", self._media, BUFFER[1], BUFFER[0], 0)
        answer = self.kernel.request(self.kernel.disk, P.DOS_BUILD_BPB, fields, self.unit)
        assert answer.fault is None, f"BUILD BPB failed with {answer.fault}"
        address = answer.word(20) * 16 + answer.word(18)
        self.bpb = Bpb.parse(self.kernel.machine.read(address, P.DISK_BPB_SIZE))
        return self.bpb

    def log_in(self):
        """What DOS does before it opens a file."""
        state = self.media_check()
        assert state in (P.MEDIA_CHANGED, P.MEDIA_NOT_CHANGED), f"MEDIA CHECK said {state}"
        if state == P.MEDIA_CHANGED or not self.bpb:
            self.build_bpb()
        return self

    def try_read(self, start, count, **options):
        return self.kernel.transfer(self.kernel.disk, P.DOS_READ, b"\xee" * (count * SECTOR), count,
                                    start, self.unit, self._media, **options)

    def try_write(self, start, data, command=P.DOS_WRITE, **options):
        return self.kernel.transfer(self.kernel.disk, command, data, len(data) // SECTOR, start,
                                    self.unit, self._media, **options)

    def read(self, start, count, step=64, **options):
        data = b""
        for at in range(0, count, step):
            answer = self.try_read(start + at, min(step, count - at), **options)
            assert (answer.fault, answer.count) == (None, min(step, count - at))
            data += answer.data
        return data

    def write(self, start, data, step=64, **options):
        for at in range(0, len(data), step * SECTOR):
            piece = data[at:at + step * SECTOR]
            answer = self.try_write(start + at // SECTOR, piece, **options)
            assert (answer.fault, answer.count) == (None, len(piece) // SECTOR)

    def open_file(self, writing):
        """Enters a file of this drive in the file table; Kernel.close_file takes the result."""
        return self.kernel.open_file("FILE    TXT", FIRST_DRIVE + self.unit, int(writing))
