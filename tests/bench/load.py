"""250 simulated PCs on one daemon, each at the pace of a busy real one.

Every PC reads 4 KB ten times a second from a shared volume; every tenth PC instead works on a
volume of its own, where one request in five is a write. A read's time runs from its sending to the
kernel's stamp on its last packet, so this program's own delays do not count.
"""

import heapq
import random
import re
import select
import socket
import statistics
import struct
import time
from pathlib import Path

from dos.office import noise
from support.daemon import Daemon
from support.disk import SECTOR, Drive
from support.wire import P, Packet, u8, u16

PCS, WRITERS, RATE, SECONDS = 250, 25, 10, 6
SECTORS, BLOCKS, FIRST = 8, 2048, 1000
BLOCK = SECTORS * SECTOR
CONTENT = noise(BLOCKS * BLOCK)
SO_TIMESTAMPNS = 35


class Client:
    """A mounted PC that makes one request at a time without blocking."""

    def __init__(self, pc, writes):
        self.pc, self.writes = pc, writes
        self.socket = pc.link.socket
        self.socket.setblocking(False)
        self.socket.setsockopt(socket.SOL_SOCKET, SO_TIMESTAMPNS, 1)
        self.written = {}
        self.expected = self.parts = self.began = None

    def ask(self, chance):
        block = chance.randrange(64 if self.writes else BLOCKS)
        data = b""
        if self.writes and chance.random() < 0.2:
            data = self.written[block] = chance.randbytes(BLOCK)
        stored = self.written.get(block) or CONTENT[block * BLOCK:(block + 1) * BLOCK]
        self.expected, self.parts = b"" if data else stored, {}
        self.pc.prepare(P.SERVICE_DISK, P.DOS_WRITE if data else P.DOS_READ, data, fields={
            P.FORWARD_LENGTH_AT: u8(0x16), P.FORWARDED(P.HEADER_COUNT_AT): u16(SECTORS),
            P.FORWARDED(P.HEADER_START_AT): u16(FIRST + block * SECTORS)})
        self.began = time.time()
        self.pc.send_burst()

    def receive(self):
        """Takes one packet. Returns the request's seconds once it has been answered."""
        raw, ((_, _, stamp),), _, _ = self.socket.recvmsg(2048, 64)
        packet = Packet.parse(raw[P.ENVELOPE_SIZE:])
        self.pc.pace = packet.pace
        if packet.kind == P.PACKET_HAVE:
            self.pc.send_burst(int.from_bytes(packet.data, "little"))
            return None
        assert packet.kind == P.PACKET_REPLY and packet.head[:2] == u16(P.STATUS_DONE), packet
        self.parts[packet.index] = packet.data
        if sum(map(len, self.parts.values())) < packet.total:
            if packet.turn:
                self.pc.poll(self.parts)
            return None
        assert b"".join(data for _, data in sorted(self.parts.items())) == self.expected
        seconds, nanoseconds = struct.unpack("ll", stamp)
        return seconds + nanoseconds / 1e9 - self.began


def _connect(daemon):
    daemon.run("volume", "create", "WORK", "--size", "32M")
    filler = Drive(daemon.pc()).mount("WORK")
    filler.write(FIRST, CONTENT)
    filler.settle()
    for number in range(PCS):
        name = f"OWN{number}" if number < WRITERS else "WORK"
        if number < WRITERS:
            daemon.run("volume", "clone", "WORK", name)
        pc = daemon.pc(source=f"127.0.1.{number + 1}")
        Drive(pc).mount(name).read(FIRST, 64)
        yield Client(pc, number < WRITERS)


def _run(clients, chance):
    """The seconds of every read, and how many requests were never answered."""
    by_descriptor = {client.socket.fileno(): client for client in clients}
    start = time.monotonic()
    due = sorted((start + chance.random() / RATE, descriptor) for descriptor in by_descriptor)
    reads, waiting = [], 0
    with select.epoll() as poller:
        for descriptor in by_descriptor:
            poller.register(descriptor, select.EPOLLIN)
        while (due or waiting) and time.monotonic() < start + SECONDS + 2:
            if due and due[0][0] <= time.monotonic():
                by_descriptor[heapq.heappop(due)[1]].ask(chance)
                waiting += 1
            for descriptor, _ in poller.poll(max(due[0][0] - time.monotonic(), 0) if due else 0.1):
                client = by_descriptor[descriptor]
                if (seconds := client.receive()) is None:
                    continue
                waiting -= 1
                if client.expected:
                    reads.append(seconds)
                if time.monotonic() < start + SECONDS:
                    pause = chance.uniform(0, 2 / RATE)
                    heapq.heappush(due, (time.monotonic() + pause, descriptor))
    return reads, waiting


def measure(row, folder, tries, only):
    with Daemon(folder, "--trust", "127.0.0.0/8") as daemon:
        clients = list(_connect(daemon))
        rounds = [_run(clients, random.Random(seed)) for seed in range(tries)]
        status = Path(f"/proc/{daemon.process.pid}/status").read_text()
    slowest = [statistics.quantiles(reads, n=100)[98] * 1000 for reads, _ in rounds]
    print("load: 99th percentile " + "/".join(f"{figure:.2f}" for figure in slowest), flush=True)
    return {"daemon": {
        "reads a second": statistics.median(len(reads) for reads, _ in rounds) / SECONDS,
        "median": statistics.median(statistics.median(reads) for reads, _ in rounds) * 1000,
        "99th percentile": statistics.median(slowest),
        "memory": int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1024,
        "errors": sum(unanswered for _, unanswered in rounds)}}
