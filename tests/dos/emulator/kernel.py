"""The kernel's part towards a device driver: loading, request headers and the tables it reads.

Every request is checked: the driver must keep all registers, set "done", stay within the room on
DOS's stack, and touch neither the memory that it gave back nor that around a transfer.
"""

import contextlib
import struct
from dataclasses import dataclass

from dos.emulator.machine import DIRECTION, INTERRUPTS, REGISTERS
from support.wire import P

# The kernel's data segment, and what lies where in it.
DATA = 0x0100
LISTS, IN_DOS, HEADER, LINE, FILES, FCBS, STACK = 0x26, 0x321, 0x400, 0x480, 0x600, 0xC00, 0x1000
DRIVE_BLOCK = 0x540
FILE_COUNT = 20
DRIVER, PROGRAM, TOP = 0x0800, 0x3000, 0x7000
BUFFER = (0x7100, 0x0123)
FIRST_DRIVE = 2

STACK_ROOM, INTERRUPT_ROOM, STACK_SIZE = 40, 40, 0x200
POISON, GUARD = b"\xcc", b"\xa7" * 64
CHARACTER_DEVICE, OPEN_CLOSE = 0x8000, 0x0800
SCRAMBLED = {"ax": 0xA1A2, "cx": 0xC1C2, "dx": 0xD1D2, "di": 0xD3D4, "bp": 0xB3B4}


@dataclass
class Device:
    offset: int
    attributes: int
    strategy: int
    interrupt: int
    name: str


@dataclass
class Answer:
    header: bytes
    data: bytes = b""

    def word(self, at):
        return int.from_bytes(self.header[at:at + 2], "little")

    status = property(lambda self: self.word(P.HEADER_STATUS_AT))
    count = property(lambda self: self.word(P.HEADER_COUNT_AT))
    busy = property(lambda self: bool(self.status & P.STATUS_BUSY))

    @property
    def fault(self):
        return self.status & 0xFF if self.status & P.STATUS_ERROR else None


class Kernel:
    """`devices` maps names to character devices; `disk` is the block device, with `units`."""

    def __init__(self, machine, version):
        self.machine, self.version = machine, version
        self.devices, self.disk, self.units = {}, None, 0
        self.resident = 0
        self.initialising = False
        self._nul = LISTS + (0x17 if version.number < (3, 0) else 0x22)
        self._given_back = range(0)
        self._lay_out_tables()
        machine.cpu.set(ss=TOP - 0x100, sp=0x0800)

    def _pack(self, layout, offset, *values):
        self.machine.pack(layout, DATA * 16 + offset, *values)

    def _lay_out_tables(self):
        self._pack("B", 4, self.version.number >= (4, 0))
        self._pack("iHH", LISTS, -1, FILES, DATA)
        self._pack("iH", FILES, -1, FILE_COUNT)
        if self.version.number >= (3, 0):
            self._pack("HH", LISTS + 0x1A, FCBS, DATA)
            self._pack("iH", FCBS, -1, 4)
            self._pack("BB", LISTS + 0x20, FIRST_DRIVE, 26)
        self._pack("iHHH8s", self._nul, -1, 0x8004, 0, 0, b"NUL     ")
        for name in ("AUX", "CON", "PRN"):
            self.open_file(name, None, 2)
        self.set_program(TOP)

    def set_program(self, segment):
        self.program = segment
        self._pack("H", IN_DOS + 0x0F, segment)

    def _file_at(self, slot):
        return DATA * 16 + FILES + 6 + slot * self.version.file_size

    def open_file(self, name, drive, mode):
        """Enters a file in the file table, and returns its slot."""
        slot = next(n for n in range(FILE_COUNT) if not self.machine.memory[self._file_at(n)])
        self.machine.write(self._file_at(slot), self.version.file_entry(name, drive, mode))
        return slot

    def close_file(self, slot):
        self.machine.memory[self._file_at(slot)] = 0

    @contextlib.contextmanager
    def inside(self):
        """Holds the InDOS flag up."""
        self.machine.memory[DATA * 16 + IN_DOS] += 1
        try:
            yield
        finally:
            self.machine.memory[DATA * 16 + IN_DOS] -= 1

    # Loading

    def load_driver(self, image, line):
        """Does what DEVICE=line does. `resident` then holds the bytes that stay."""
        self.machine.load(DRIVER * 16, image.ljust(0x10000, POISON))
        if self.version.number < (3, 0):
            line = line.replace(" ", "\0", 1) if " " in line else line + "\0"
        self.machine.write(DATA * 16 + LINE, line.encode("cp437") + b"\r\n")
        offset, ends = 0, set()
        while offset != 0xFFFF:
            ends.add(self._initialise(offset))
            following = self.machine.word(DRIVER * 16 + offset)
            self._link(offset, ends)
            offset = following
        assert len(ends) == 1, f"the devices of one file end at different addresses: {ends}"
        end = ends.pop()
        self.resident = end - DRIVER * 16
        self._given_back = range(end, DRIVER * 16 + 0x10000)
        self.machine.load(end, POISON * len(self._given_back))

    def _device_at(self, offset):
        *words, name = self.machine.unpack("HHH8s", DRIVER * 16 + offset + 4)
        return Device(offset, *words, name.decode("cp437").rstrip())

    def _initialise(self, offset):
        fields = struct.pack("<BHHHH", 0, 0, TOP, LINE, DATA)
        if self.version.number >= (3, 0):
            fields += bytes([FIRST_DRIVE + self.units, 0, 0])
        self.initialising = True
        answer = self.request(self._device_at(offset), P.DOS_INIT, fields)
        self.initialising = False
        if not self._device_at(offset).attributes & CHARACTER_DEVICE:
            self.units = answer.header[P.HEADER_MEDIA_AT]
        return answer.word(P.HEADER_BUFFER_AT + 2) * 16 + answer.word(P.HEADER_BUFFER_AT)

    def _link(self, offset, ends):
        device = self._device_at(offset)
        if DRIVER * 16 in ends or not (device.attributes & CHARACTER_DEVICE or self.units):
            return
        if device.attributes & CHARACTER_DEVICE:
            self.devices[device.name] = device
        else:
            self.disk = device
            self._enter_drive(device)
        self.machine.write(DRIVER * 16 + offset, self.machine.read(DATA * 16 + self._nul, 4))
        self._pack("HH", self._nul, offset, DRIVER)

    def _enter_drive(self, device):
        """The first unit's drive parameter block, in DOS 2's layout: there it is the only way
        to learn the drive's letter."""
        self._pack("HH", LISTS, DRIVE_BLOCK, DATA)
        self._pack("B17xHH2xi", DRIVE_BLOCK, FIRST_DRIVE, device.offset, DRIVER, -1)

    # Requests

    def request(self, device, command, fields=b"", unit=0):
        """Sends a header whose bytes from 13 on are `fields`."""
        header = struct.pack("<BBBH8x", P.HEADER_MEDIA_AT + len(fields), unit, command, 0) + fields
        self.machine.write(DATA * 16 + HEADER, header + GUARD)
        cpu = self.machine.cpu
        outer = cpu.get(*REGISTERS, "flags")
        with self.inside():
            self._call(device, device.strategy)
            self._call(device, device.interrupt)
        cpu.set(**outer)
        answer = Answer(self.machine.read(DATA * 16 + HEADER, len(header)))
        assert answer.status & P.STATUS_DONE, f"command {command}: status {answer.status:04X}"
        assert self.machine.read(DATA * 16 + HEADER + len(header), len(GUARD)) == GUARD, (
            f"command {command} wrote past its header of {len(header)} bytes")
        self.check_memory()
        return answer

    def _call(self, device, entry):
        machine, stack = self.machine, DATA * 16 + STACK - STACK_SIZE
        registers = {**SCRAMBLED, "bx": HEADER, "es": DATA, "si": device.offset, "ds": DRIVER,
                     "ss": DATA, "sp": STACK}
        machine.write(stack, POISON * STACK_SIZE)
        machine.cpu.set(flags=INTERRUPTS, **registers)
        interrupts = machine.board.interrupts
        machine.call(DRIVER, entry)
        assert machine.cpu.get(*registers) == registers, machine.describe("registers changed")
        assert machine.cpu.flags & (INTERRUPTS | DIRECTION) == INTERRUPTS, "flags changed"
        used = len(machine.read(stack, STACK_SIZE).lstrip(POISON))
        room = STACK_ROOM + (INTERRUPT_ROOM if machine.board.interrupts > interrupts else 0)
        assert self.initialising or used <= room, f"{used} bytes of DOS's stack were used"

    def check_memory(self):
        given_back = self.machine.read(self._given_back.start, len(self._given_back))
        rest = given_back.lstrip(POISON)
        assert not rest, f"a write {len(given_back) - len(rest)} bytes past the resident end"

    def transfer(self, device, command, data, count, start=0, unit=0, media=0, buffer=BUFFER):
        """A read or a write of `count` sectors or bytes; `data` is the buffer's content."""
        address = buffer[0] * 16 + buffer[1]
        self.machine.write(address - len(GUARD), GUARD + data + GUARD)
        fields = struct.pack("<BHHH", media, buffer[1], buffer[0], count)
        answer = self.request(device, command, fields + self.version.transfer_fields(start), unit)
        answer.data = self.machine.read(address, len(data))
        around = self.machine.read(address - len(GUARD), len(data) + 2 * len(GUARD))
        assert around == GUARD + answer.data + GUARD, "the driver wrote outside DOS's buffer"
        if command in (P.DOS_WRITE, P.DOS_WRITE_VERIFY, P.DOS_OUTPUT_UNTIL_BUSY):
            assert answer.data == data, "a write changed DOS's buffer"
        return answer

    def read_device(self, name, size, command=P.DOS_READ):
        return self.transfer(self.devices[name], command, bytes(size), size)

    def write_device(self, name, data, command=P.DOS_WRITE):
        return self.transfer(self.devices[name], command, data, len(data))

    def open_or_close(self, name, command):
        device = self.devices[name]
        if self.version.number >= (3, 0) and device.attributes & OPEN_CLOSE:
            self.request(device, command)
