"""A class 1 packet driver at INT 60h, and the 10 Mbit/s card beneath it."""

import collections

from dos.emulator.machine import BIOS, CARD, CARRY, PACKET_DRIVER

VECTOR, LINE = 0x60, 5
NEXT_CALL, COPY_CALL, RECEIVER_AT = 0xF0, 0xF1, 0x4F0
BROADCAST = b"\xff" * 6
SMALLEST_FRAME, LARGEST_FRAME = 60, 1514
JUNK = b"\xA7"
BYTE_TIME = 0.8e-6
BAD_HANDLE, NO_CLASS, BAD_MODE, TYPE_IN_USE, BAD_COMMAND = 1, 2, 8, 10, 11
USUAL_MODE, ALL_MULTICASTS, ALL_FRAMES = 3, 5, 6

Client = collections.namedtuple("Client", "type segment offset")


class Card:
    """It holds `capacity` frames; more are lost and counted in `overflows`. Moving a frame costs
    the PC `cost` instructions a byte, as an 8-bit card's port does. A `sloppy` packet driver
    counts the frame's own check of four bytes too, and copies whole double words."""

    def __init__(self, machine, capacity=16, cost=0.5, sloppy=False,
                 mac=bytes.fromhex("020000000015")):
        self.mac, self.capacity, self.cost, self.sloppy = mac, capacity, cost, sloppy
        self.clients = {}
        self.mode, self.modes = USUAL_MODE, {USUAL_MODE, ALL_MULTICASTS, ALL_FRAMES}
        self.overflows = 0
        self.on_send = lambda frame: None
        self._machine, self._cpu = machine, machine.cpu
        self._held = collections.deque()
        self._wire_free = 0.0
        self._offered = None
        self._functions = {1: self._driver_info, 2: self._access_type, 3: self._release_type,
                           4: self._send, 6: self._get_address,
                           20: self._set_mode, 21: self._get_mode}
        machine.set_vector(VECTOR, BIOS, PACKET_DRIVER)
        machine.set_vector(8 + LINE, BIOS, CARD)
        machine.services.update(
            {"packet driver": self._serve, NEXT_CALL: self._offer, COPY_CALL: self._copy})

    def arrive(self, frame):
        """A frame starts on the wire, behind those already there."""
        now = self._machine.seconds
        self._wire_free = max(self._wire_free, now) + (len(frame) + 24) * BYTE_TIME
        self._machine.after(self._wire_free - now, self._hold, frame.ljust(SMALLEST_FRAME, b"\0"))

    def _hold(self, frame):
        if not (frame[:6] in (self.mac, BROADCAST) or self.mode == ALL_FRAMES
                or self.mode == ALL_MULTICASTS and frame[0] & 1):
            return
        if len(self._held) >= self.capacity:
            self.overflows += 1
            return
        self._held.append(frame + JUNK * 4 * self.sloppy)
        self._machine.raise_line(LINE)

    # The two calls of a receiver; bios.s makes them unless CX is 0.

    def _offer(self):
        while self._held:
            frame = self._held[0]
            for handle, client in self.clients.items():
                if frame[12:].startswith(client.type):
                    self._machine.pack("HH", RECEIVER_AT, client.offset, client.segment)
                    self._offered = handle
                    self._cpu.set(ax=0, bx=handle, cx=len(frame), ds=BIOS)
                    return
            self._held.popleft()
        self._cpu.cx = 0

    def _copy(self):
        frame, segment, offset = self._held.popleft(), self._cpu.es, self._cpu.di
        if not segment and not offset:
            self._cpu.cx = 0
            return
        assert offset + len(frame) <= 0x10000, "the receiver's buffer passes its segment's end"
        self._machine.write(segment * 16 + offset, frame + JUNK * (-len(frame) % 4) * self.sloppy)
        self._machine.spend(round(len(frame) * self.cost))
        self._cpu.set(ax=1, bx=self._offered, cx=len(frame), ds=segment, si=offset)

    # The functions

    def _serve(self):
        error = self._functions.get(self._cpu.ah, lambda: BAD_COMMAND)()
        if error:
            self._cpu.dh = error
        self._machine.answer_flag(CARRY, error)

    def _driver_info(self):
        self._cpu.set(bx=11, cx=0x0100, dx=54, al=1, ds=BIOS, si=PACKET_DRIVER + 3)

    def _access_type(self):
        cpu = self._cpu
        wanted = self._machine.read(cpu.ds * 16 + cpu.si, cpu.cx)
        if cpu.al != 1:
            return NO_CLASS
        if any(client.type.startswith(wanted) or wanted.startswith(client.type)
               for client in self.clients.values()):
            return TYPE_IN_USE
        cpu.ax = max(self.clients, default=0x200) + 0x20
        self.clients[cpu.ax] = Client(wanted, cpu.es, cpu.di)
        return None

    def _release_type(self):
        return None if self.clients.pop(self._cpu.bx, None) else BAD_HANDLE

    def _send(self):
        cpu = self._cpu
        assert 14 <= cpu.cx <= LARGEST_FRAME, f"a frame of {cpu.cx} bytes"
        self._machine.spend(round(cpu.cx * self.cost))
        self.on_send(self._machine.read(cpu.ds * 16 + cpu.si, cpu.cx))

    def _get_address(self):
        self._machine.write(self._cpu.es * 16 + self._cpu.di, self.mac)
        self._cpu.cx = len(self.mac)

    def _set_mode(self):
        if list(self.clients) != [self._cpu.bx] or self._cpu.cx not in self.modes:
            return BAD_MODE
        self.mode = self._cpu.cx
        return None

    def _get_mode(self):
        self._cpu.ax = self.mode
