"""The block commands, as a DOS kernel and the driver would send them.

    drive = Drive(daemon.pc())
    drive.mount("WORK")             # and MEDIA CHECK and BUILD BPB, so it is ready for writing
    drive.write(100, bytes(512))    # an error status raises Fault
    drive.settle()                  # the PING that lets the server publish
"""
import struct
from dataclasses import dataclass

from .pc import P, u8, u16, u32

SECTOR = 512
MESSAGE_SECTORS = P.MESSAGE_MAX // SECTOR


def dos1_image(size, *fat_offsets):
    """An empty disk that has no BPB."""
    image = bytearray(size)
    for offset in fat_offsets:
        image[offset:offset + 3] = b"\xFE\xFF\xFF"
    return bytes(image)


DOS1_IMAGES = {"SECTORS512": dos1_image(160 * 1024, 512, 1024),
               "SECTORS128": dos1_image(77 * 26 * 128, 128, 896),
               "SECTORS1024": dos1_image(77 * 2 * 8 * 1024, 1024, 3072)}


class Fault(Exception):
    def __init__(self, code):
        super().__init__(f"DOS device error {code:02X}h")
        self.code = code


@dataclass
class Bpb:
    sector_size: int
    cluster_sectors: int
    reserved: int
    fats: int
    root_entries: int
    small_sectors: int
    media: int
    fat_sectors: int
    track_sectors: int
    heads: int
    hidden: int
    big_sectors: int

    @classmethod
    def parse(cls, data):
        return cls(*struct.unpack_from("<HBHBHHBHHHII", data))

    sectors = property(lambda self: self.small_sectors or self.big_sectors)
    root = property(lambda self: self.reserved + self.fats * self.fat_sectors)
    data = property(lambda self: self.root + -(-self.root_entries * 32 // self.sector_size))
    clusters = property(lambda self: (self.sectors - self.data) // self.cluster_sectors)


class Drive:
    def __init__(self, pc, unit=0):
        self.pc, self.unit = pc, unit
        self.bpb = self.previous_label = None

    def command(self, op, text="", flags=0):
        return self.pc.call(P.SERVICE_DISK, op, text.encode("cp437"), unit=self.unit, flags=flags,
                            fields={P.MOUNT_LETTER_AT: u8(ord("C") + self.unit)})

    def try_mount(self, name, flags=0):
        return self.command(P.DISK_MOUNT, name, flags)

    def mount(self, name, flags=0):
        reply = self.try_mount(name, flags)
        assert reply.level == P.LEVEL_OK, reply.text
        assert self.look()
        return self

    def unmount(self, keep_as=""):
        return self.command(P.DISK_UNMOUNT, keep_as)

    def forward(self, op, data=b"", fields=None, length=0x16, **options):
        """`fields` maps offsets in the DOS request header to bytes."""
        head = {P.FORWARDED(at): value for at, value in (fields or {}).items()}
        reply = self.pc.call(P.SERVICE_DISK, op, data, unit=self.unit,
                             fields={P.FORWARD_LENGTH_AT: u8(length), **head}, **options)
        if reply.fault is not None:
            raise Fault(reply.fault)
        return reply

    def changed(self, files_open=False):
        """MEDIA CHECK."""
        reply = self.forward(P.DOS_MEDIA_CHECK, flags=P.DISK_FILES_OPEN if files_open else 0)
        answer = reply.byte(P.MEDIA_ANSWER_AT)
        assert answer in (P.MEDIA_CHANGED, P.MEDIA_NOT_CHANGED)
        if answer == P.MEDIA_CHANGED:
            self.previous_label = reply.data[:reply.data.index(0)].decode("cp437")
        return answer == P.MEDIA_CHANGED

    def build_bpb(self):
        fields = {P.HEADER_MEDIA_AT: u8(self.bpb.media if self.bpb else 0)}
        self.bpb = Bpb.parse(self.forward(P.DOS_BUILD_BPB, fields=fields).data)
        return self.bpb

    def look(self, files_open=False):
        """What DOS does before it uses a path. Returns whether the disk had changed."""
        changed = self.changed(files_open)
        if changed:
            self.build_bpb()
        return changed

    def transfer(self, op, first, count, done=0, data=b""):
        fields = {P.HEADER_COUNT_AT: u16(count), P.HEADER_START_AT: u16(min(first, 0xFFFF)),
                  24: u16(done), P.HEADER_BIG_START_AT: u32(first)}
        reply = self.forward(op, data, fields, length=P.HEADER_LENGTH_DOS4)
        assert reply.word(P.MOVED_AT) == min(count - done, MESSAGE_SECTORS)
        return reply.data

    def read(self, first, count=1):
        return b"".join(self.transfer(P.DOS_READ, first, count, done)
                        for done in range(0, count, MESSAGE_SECTORS))

    def write(self, first, data):
        count = len(data) // SECTOR
        for done in range(0, count, MESSAGE_SECTORS):
            self.transfer(P.DOS_WRITE, first, count, done,
                          data[done * SECTOR:(done + MESSAGE_SECTORS) * SECTOR])

    def ioctl(self, function, block=b"", category=8, op=P.DOS_GENERIC_IOCTL):
        fields = {P.HEADER_CATEGORY_AT: u8(category), P.HEADER_FUNCTION_AT: u8(function)}
        return self.forward(op, block.ljust(P.IOCTL_BLOCK_SIZE, b"\0"), fields).data

    def track(self, function, head, cylinder, first, count, data=b""):
        """IOCTL_READ_TRACK or IOCTL_WRITE_TRACK."""
        place = u16(head) + u16(cylinder) + u16(first) + u16(count)
        fields = {P.HEADER_CATEGORY_AT: u8(8), P.HEADER_FUNCTION_AT: u8(function),
                  P.TRACK_HEAD_AT - P.FORWARDED(0): place}
        return self.forward(P.DOS_GENERIC_IOCTL, data, fields).data

    def settle(self):
        return self.pc.ping(settled=1 << self.unit)
