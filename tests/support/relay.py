"""Relays that stand between a PC and the daemon on loopback, and spoil the link on purpose.

Every setting is an attribute that a test may change while traffic flows. The noise is seeded.
"""

import heapq
import itertools
import random
import select
import socket
import threading
import time

LOOPBACK = "127.0.0.1"
TO_SERVER, TO_PC = "to server", "to pc"


class LineNoise:
    """Flips a bit in a share of the bytes, and drops another share."""

    def __init__(self, flip=0.0, drop=0.0, seed=1):
        self.flip, self.drop = flip, drop
        self.flipped = self.dropped = 0
        self._random = random.Random(seed)

    def spoil(self, data):
        if not self.flip and not self.drop:
            return data
        spoilt = bytearray()
        for byte in data:
            chance = self._random.random()
            if chance < self.drop:
                self.dropped += 1
                continue
            if chance < self.drop + self.flip:
                self.flipped += 1
                byte ^= 1 << self._random.randrange(8)
            spoilt.append(byte)
        return bytes(spoilt)


class PacketNoise:
    """Drops, repeats and holds back shares of the datagrams, and delays all by `delay` seconds.

    `alter(direction, datagram)` returns what is to be sent instead, or None for nothing.
    """

    def __init__(self, drop=0.0, repeat=0.0, reorder=0.0, delay=0.0, alter=None, seed=1):
        self.drop, self.repeat, self.reorder = drop, repeat, reorder
        self.delay, self.alter = delay, alter
        self.dropped = self.repeated = self.reordered = 0
        self._random = random.Random(seed)

    def spoil(self, direction, datagram):
        """The copies to deliver, each as (seconds from now, datagram)."""
        if self.alter:
            datagram = self.alter(direction, datagram)
        if datagram is None or self._random.random() < self.drop:
            self.dropped += 1
            return []
        copies = [(self.delay, datagram)]
        if self._random.random() < self.reorder:
            self.reordered += 1
            copies = [(self._later(), datagram)]
        if self._random.random() < self.repeat:
            self.repeated += 1
            copies.append((self._later(), datagram))
        return copies

    def _later(self):
        return self.delay + self._random.uniform(0.001, 0.03)


class _Relay:
    """One thread that waits for sockets and for things that fall due."""

    def __init__(self, kind, server_port, host=LOOPBACK):
        self.server = (LOOPBACK, server_port)
        self._front = socket.socket(type=kind)
        self._front.bind((host, 0))
        self.port = self._front.getsockname()[1]
        self._handlers = {}
        self._paused = set()
        self._due = []
        self._order = itertools.count()
        self._lock = threading.RLock()
        self._closing = False
        self._thread = threading.Thread(target=self._serve, daemon=True)

    def _at(self, when, action, *arguments):
        heapq.heappush(self._due, (when, next(self._order), action, arguments))

    def _forget(self, connection):
        if self._handlers.pop(connection, None):
            self._at(0, connection.close)

    def _serve(self):
        while not self._closing:
            with self._lock:
                while self._due and self._due[0][0] <= time.monotonic():
                    _, _, action, arguments = heapq.heappop(self._due)
                    action(*arguments)
                wait = min(0.05, self._due[0][0] - time.monotonic()) if self._due else 0.05
                sockets = self._handlers.keys() - self._paused
            for ready in select.select(sockets, [], [], max(wait, 0))[0]:
                with self._lock:
                    if ready in self._handlers:
                        self._handlers[ready](ready)

    def close(self):
        self._closing = True
        self._thread.join()
        for connection in self._handlers:
            connection.close()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()


class SerialRelay(_Relay):
    """A cable from one PC to a `tcp:` link. Like a cable, it outlasts a restart of the daemon.

    `baud` paces each direction at ten bits a byte, `noise` is a LineNoise, and while `cut` is
    set nothing passes. `carried` counts the bytes of each direction.
    """

    SLICE = 0.002  # seconds of line time that are delivered at once
    AHEAD = 0.02  # and that a sender may get ahead of the line
    PLUG_BUFFER = 32768  # the kernel charges most of a kilobyte for each one-byte write

    def __init__(self, server_port, baud=None, **noise):
        super().__init__(socket.SOCK_STREAM, server_port)
        self.baud = baud
        self.noise = LineNoise(**noise)
        self.cut = False
        self.carried = {TO_SERVER: 0, TO_PC: 0}
        self._busy_until = {TO_SERVER: 0.0, TO_PC: 0.0}
        self._ends = {}
        self._front.listen()
        self._handlers[self._front] = lambda front: self._attach(TO_PC, front.accept()[0])
        self._thread.start()

    def plug(self, direction=TO_PC):
        """A socket for an emulator, in place of `port`. It holds so few bytes that the emulated
        UART has to wait for the line, as a real one does. With TO_SERVER it is the other end."""
        ours, theirs = socket.socketpair()
        theirs.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, self.PLUG_BUFFER)
        with self._lock:
            self._attach(direction, ours)
        return theirs

    def _attach(self, direction, connection):
        if connection.family != socket.AF_UNIX:
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._ends[direction] = connection
        self._handlers[connection] = self._receive

    def _detach(self, connection):
        self._ends = {way: end for way, end in self._ends.items() if end is not connection}
        self._forget(connection)

    def _receive(self, connection):
        direction = TO_SERVER if connection is self._ends.get(TO_PC) else TO_PC
        try:
            data = connection.recv(65536)
        except ConnectionError:
            data = b""
        if not data:
            self._detach(connection)
        elif not self.baud:
            self._deliver(direction, data)
        else:
            self._paused.add(connection)
            self._at(self._pace(direction, data) - self.AHEAD, self._paused.discard, connection)

    def _pace(self, direction, data):
        rate = self.baud / 10
        step = max(1, int(rate * self.SLICE))
        when = max(time.monotonic(), self._busy_until[direction])
        for at in range(0, len(data), step):
            piece = data[at:at + step]
            when += len(piece) / rate
            self._at(when, self._deliver, direction, piece)
        self._busy_until[direction] = when
        return when

    def _deliver(self, direction, data):
        if self.cut:
            return
        try:
            if direction == TO_SERVER and direction not in self._ends:
                self._attach(TO_SERVER, socket.create_connection(self.server))
            if direction in self._ends:
                self._ends[direction].sendall(self.noise.spoil(data))
                self.carried[direction] += len(data)
        except ConnectionError:
            self._detach(self._ends.get(direction))


class UdpRelay(_Relay):
    """A NAT in front of a `udp:` link: each PC gets a port of its own towards the daemon.

    `noise` is a PacketNoise, and while `cut` is set nothing passes. With `record` set, `seen`
    gathers (direction, datagram) as they came in, for `replay`.
    """

    def __init__(self, server_port, record=False, host=LOOPBACK, **noise):
        super().__init__(socket.SOCK_DGRAM, server_port, host)
        self.noise = PacketNoise(**noise)
        self.cut = False
        self.record = record
        self.seen = []
        self.carried = {TO_SERVER: 0, TO_PC: 0}
        self._backs = {}
        self._last_pc = None
        self._handlers[self._front] = self._from_pc
        self._front.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 20)
        self._thread.start()

    def change_port(self):
        """Forgets every mapping, as a NAT does after a while."""
        with self._lock:
            old, self._backs = self._backs, {}
            for pc, back in old.items():
                self._back(pc)  # while the old port is still taken, so that the new one differs
                self._forget(back)

    def replay(self, direction, datagram):
        """Sends a datagram as if it belonged to the PC that spoke last."""
        with self._lock:
            self._deliver(direction, self._last_pc, datagram)

    def _back(self, pc):
        if pc not in self._backs:
            back = self._backs[pc] = socket.socket(type=socket.SOCK_DGRAM)
            back.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 20)
            back.bind((LOOPBACK, 0))
            self._handlers[back] = lambda back: self._carry(TO_PC, pc, back.recv(65536))
        return self._backs[pc]

    def _from_pc(self, front):
        datagram, self._last_pc = front.recvfrom(65536)
        self._carry(TO_SERVER, self._last_pc, datagram)

    def _carry(self, direction, pc, datagram):
        if self.record:
            self.seen.append((direction, datagram))
        if not self.cut:
            for delay, copy in self.noise.spoil(direction, datagram):
                self._at(time.monotonic() + delay, self._deliver, direction, pc, copy)

    def _deliver(self, direction, pc, datagram):
        self.carried[direction] += len(datagram)
        if direction == TO_SERVER:
            self._back(pc).sendto(datagram, self.server)
        else:
            self._front.sendto(datagram, pc)
