"""An IBM PC under Unicorn, in virtual time: processor, memory, BIOS, timer and COM1.

Python supplies whatever a vector does, through `services`; it may call back into the machine.
While Python runs, and so while it waits for the real daemon, the PC's clock stands still. That is
why a loaded host changes nothing of what a test sees.
"""

import ctypes
import functools
import heapq
import itertools
import struct
import subprocess
import tempfile
from pathlib import Path

import capstone
import unicorn
from unicorn import x86_const

from dos import toolchain

MEMORY_SIZE = 0x110000
BIOS = 0xF000
BIOS_CODE = 0x400
TIMER, IDLE, BACK, PACKET_DRIVER, PACKET_TRAP, CARD = (
    BIOS_CODE + at for at in (0x00, 0x50, 0x58, 0x60, 0x6F, 0x80))
TICKS_AT = 0x46C
TICKS_A_DAY = 0x1800B0
CARRY, ZERO, INTERRUPTS, DIRECTION = 0x001, 0x040, 0x200, 0x400
REGISTERS = ("ax", "bx", "cx", "dx", "si", "di", "bp", "sp", "ds", "es", "ss")
PATIENCE = 60  # virtual seconds after which a call counts as hung

DEADLINE, TRAP, LINE_QUIET = 1, 2, 3
FAULTS = {4: "not an 8086 instruction", 5: "exception", 6: "HLT with interrupts off",
          7: "invalid instruction or address"}


class Shared(ctypes.Structure):
    _fields_ = [(name, ctypes.c_uint64) for name in (
        "now_ns step_ns deadline_ns instructions address vector "
        "is_8086 has_fifo requested interrupts lost_ticks overruns byte_ns sent_size").split()]


@functools.cache
def _library():
    with tempfile.TemporaryDirectory() as folder:
        path = f"{folder}/board.so"
        subprocess.run(["cc", "-O2", "-shared", "-fPIC", "-o", path,
                        Path(__file__).with_name("board.c"), "-lunicorn"], check=True)
        library = ctypes.CDLL(path)
    library.board_new.restype = ctypes.POINTER(Shared)
    library.board_sent.restype = library.board_profile.restype = ctypes.c_void_p
    return library


class Registers:
    """The processor's registers as attributes: ax, ah, al, ..., cs, ip, flags."""

    def __init__(self, engine):
        self.__dict__["_engine"] = engine

    @staticmethod
    def _number(name):
        return getattr(x86_const, "UC_X86_REG_" + ("EFLAGS" if name == "flags" else name.upper()))

    def __getattr__(self, name):
        return self._engine.reg_read(self._number(name))

    def __setattr__(self, name, value):
        self._engine.reg_write(self._number(name), value & 0xFFFF)

    def get(self, *names):
        return {name: getattr(self, name) for name in names}

    def set(self, **values):
        for name, value in values.items():
            setattr(self, name, value)


class Machine:
    """`cpu` is "8086", where any later instruction is a fault, or "386". `uart` is "8250" or
    "16550". An instruction takes a millionth of a second divided by `mips`."""

    def __init__(self, cpu="8086", mips=1.0, uart="16550"):
        self.memory = bytearray(MEMORY_SIZE)
        self._mapped = (ctypes.c_char * MEMORY_SIZE).from_buffer(self.memory)
        self._engine = unicorn.Uc(unicorn.UC_ARCH_X86, unicorn.UC_MODE_16)
        self._engine.mem_map_ptr(0, MEMORY_SIZE, unicorn.UC_PROT_ALL, self._mapped)
        self._board = _library().board_new(self._engine._uch, self._mapped)
        self.board = self._board.contents
        self.board.step_ns = round(1000 / mips)
        self.board.is_8086 = cpu == "8086"
        self.board.has_fifo = uart == "16550"
        self.cpu = Registers(self._engine)
        self.on_serial_output = lambda data: None
        self.screen = ""
        self.printed = bytearray()
        self.services = {0x10: self._video, 0x11: self._equipment, 0x12: self._memory_size,
                         0x15: self._unsupported, 0x16: self._keyboard, 0x17: self._printer,
                         0x1A: self._time_of_day}
        self._events = []
        self._order = itertools.count()
        self._install_bios()

    def close(self):
        _library().board_free(self._board)
        self.board = self._board = None

    # Memory

    def read(self, address, size):
        return bytes(self.memory[address:address + size])

    def write(self, address, data):
        self.memory[address:address + len(data)] = data

    def load(self, address, code):
        self.write(address, code)
        self._engine.ctl_remove_cache(address, address + len(code))

    def unpack(self, layout, address):
        return struct.unpack_from("<" + layout, self.memory, address)

    def pack(self, layout, address, *values):
        struct.pack_into("<" + layout, self.memory, address, *values)

    def word(self, address):
        return self.unpack("H", address)[0]

    def pointer(self, address):
        """The linear address in a far pointer."""
        offset, segment = self.unpack("HH", address)
        return segment * 16 + offset

    def string(self, address, end=b"\0"):
        return self.read(address, self.memory.index(end, address) - address).decode("cp437")

    def set_vector(self, vector, segment, offset):
        self.pack("HH", vector * 4, offset, segment)

    # Time

    @property
    def seconds(self):
        return self.board.now_ns / 1e9

    @property
    def ticks(self):
        return self.unpack("I", TICKS_AT)[0]

    def after(self, seconds, action, *arguments):
        due = self.board.now_ns + round(seconds * 1e9)
        heapq.heappush(self._events, (due, next(self._order), action, arguments))

    def spend(self, instructions):
        """Charges for work that Python does in place of real code."""
        self.board.now_ns += instructions * self.board.step_ns

    def raise_line(self, line):
        self.board.requested |= 1 << line

    def serial_input(self, data, delay=0.0):
        _library().board_receive(self._board, data, ctypes.c_size_t(len(data)),
                                 ctypes.c_uint64(round(delay * 1e9)))

    def profile(self):
        """How often each linear address has been executed."""
        return (ctypes.c_uint32 * MEMORY_SIZE).from_address(_library().board_profile(self._board))

    def clear_profile(self):
        ctypes.memset(self.profile(), 0, ctypes.sizeof(self.profile()))

    # Running

    def push(self, *words):
        for word in words:
            self.cpu.sp -= 2
            self.pack("H", self.cpu.ss * 16 + self.cpu.sp, word)

    def call(self, segment, offset, *pushed):
        """A far call, with `pushed` on the stack beneath its return address."""
        resume = self.cpu.get("cs", "ip")
        self.push(*pushed, BIOS, BACK)
        self.cpu.set(cs=segment, ip=offset)
        self.run()
        self.cpu.set(**resume)

    def interrupt(self, vector, **registers):
        flags = self.cpu.flags
        self.cpu.set(flags=flags & ~INTERRUPTS, **registers)
        self.call(*reversed(self.unpack("HH", vector * 4)), flags)

    def idle(self, seconds):
        """Halts, with interrupts on."""
        def wake():
            self.load(BIOS * 16 + IDLE + 2, bytes([0xEB, BACK - IDLE - 4]))

        self.load(BIOS * 16 + IDLE + 2, bytes([0xEB, 0xFC]))
        self.after(seconds, wake)
        resume = self.cpu.get("cs", "ip")
        self.cpu.set(cs=BIOS, ip=IDLE)
        self.run(seconds + PATIENCE)
        self.cpu.set(**resume)

    def run(self, limit=PATIENCE):
        """Runs until the code returns to BACK."""
        end = self.board.now_ns + round(limit * 1e9)
        while True:
            while self._events and self._events[0][0] <= self.board.now_ns:
                _, _, action, arguments = heapq.heappop(self._events)
                action(*arguments)
            assert self.board.now_ns < end, self.describe("the PC hangs")
            self.board.deadline_ns = min(end, self._events[0][0]) if self._events else end
            stop = _library().board_run(self._board)
            assert stop not in FAULTS, self.describe(FAULTS[stop])
            if stop == LINE_QUIET:
                sent = ctypes.string_at(_library().board_sent(self._board), self.board.sent_size)
                self.board.sent_size = 0
                self.on_serial_output(sent)
            elif stop == TRAP:
                offset = self.board.address - BIOS * 16
                if offset == BACK + 2:
                    return
                self._serve("packet driver" if offset == PACKET_TRAP else offset // 4)

    def _serve(self, name):
        assert name in self.services, self.describe(f"nothing serves interrupt {name:02X}h")
        self.services[name]()

    def answer_flag(self, flag, value):
        """Sets a flag that the running service returns with."""
        at = self.cpu.ss * 16 + self.cpu.sp + 4
        self.pack("H", at, self.word(at) & ~flag | (flag if value else 0))

    def describe(self, problem):
        segment, address = self.cpu.cs, self.board.address
        decoder = capstone.Cs(capstone.CS_ARCH_X86, capstone.CS_MODE_16)
        code = decoder.disasm(self.read(address, 16), address - segment * 16, 3)
        stack = self.unpack("8H", self.cpu.ss * 16 + self.cpu.sp)
        return "\n".join([
            f"{problem}, after {self.seconds:.3f} s",
            *(f"{segment:04X}:{line.address:04X} {line.mnemonic} {line.op_str}" for line in code),
            " ".join(f"{name}={value:04X}"
                     for name, value in self.cpu.get(*REGISTERS, "flags").items()),
            "stack: " + " ".join(f"{word:04X}" for word in stack),
            self.screen[-400:]])

    # The BIOS

    def _install_bios(self):
        self.write(BIOS * 16, b"\xcd\xfe\xcf\xcf" * 256)
        self.write(BIOS * 16 + BIOS_CODE,
                   toolchain.assemble(Path(__file__).with_name("bios.s"), origin=0))
        for vector in itertools.chain(range(0x60), (0xF0, 0xF1)):
            self.set_vector(vector, BIOS, vector * 4)
        for vector in (0x09, 0x1B, 0x1C, 0x23, 0x28, 0x2A, 0x2F):
            self.set_vector(vector, BIOS, vector * 4 + 2)
        self.set_vector(0x08, BIOS, TIMER)
        self.pack("H", 0x400, 0x3F8)
        self.pack("H", 0x408, 0x378)
        self.pack("HxH", 0x410, 0x4221, 640)
        self.pack("HH", 0x41A, 0x1E, 0x1E)
        self.cpu.flags = INTERRUPTS

    def show(self, data):
        self.screen += bytes(data).decode("cp437").replace("\r", "")

    def _video(self):
        if self.cpu.ah == 0x0E:
            self.show([self.cpu.al])

    def _equipment(self):
        self.cpu.ax = self.word(0x410)

    def _memory_size(self):
        self.cpu.ax = self.word(0x413)

    def _unsupported(self):
        self.cpu.ah = 0x86
        self.answer_flag(CARRY, True)

    def _keyboard(self):
        assert self.cpu.ah & 0x0F, self.describe("the program waits for a key")
        self.answer_flag(ZERO, True)

    def _printer(self):
        if self.cpu.dx == 0 and self.cpu.ah == 0:
            self.printed.append(self.cpu.al)
        self.cpu.ah = 0x90 if self.cpu.dx == 0 else 0x01

    def _time_of_day(self):
        """An XT's: it has no real-time clock."""
        if self.cpu.ah == 0:
            self.cpu.set(cx=self.ticks >> 16, dx=self.ticks, al=self.memory[TICKS_AT + 4])
            self.memory[TICKS_AT + 4] = 0
        elif self.cpu.ah == 1:
            self.pack("HHB", TICKS_AT, self.cpu.dx, self.cpu.cx, 0)
        else:
            self.answer_flag(CARRY, True)
