"""A simulated PC that speaks the real protocol.

    pc = daemon.pc()                    # or daemon.pc("tcp"); it has said HELLO
    reply = pc.call(P.SERVICE_DISK, P.DISK_MOUNT, b"WORK", fields={P.MOUNT_LETTER_AT: b"C"})
    assert reply.level == P.LEVEL_OK, reply.text
    reply = pc.call(P.SERVICE_DISK, P.DOS_READ, fields={P.FORWARDED(18): u16(1)}, room=512)
    assert reply.fault is None and reply.word(P.MOVED_AT) == 1

It sends nothing unasked: a test calls ping() where the driver would.
"""
import os
import time
from dataclasses import dataclass, replace

from .wire import P, Packet, u8, u16, u32, unpack

__all__ = ["P", "PC", "NotReady", "Refused", "Reply", "u8", "u16", "u32"]


class NotReady(Exception):
    """The server stayed silent. PC.again() is the user's Retry."""


class Refused(Exception):
    def __init__(self, cause):
        super().__init__(f"the server refused the request, with cause {cause}")
        self.cause = cause


@dataclass
class Reply:
    head: bytes
    data: bytes
    tag: bytes = b""

    def byte(self, at):
        return self.head[at]

    def word(self, at):
        return int.from_bytes(self.head[at:at + 2], "little")

    def dword(self, at):
        return int.from_bytes(self.head[at:at + 4], "little")

    status = property(lambda self: self.word(P.REPLY_STATUS_AT))
    notices = property(lambda self: self.word(P.REPLY_NOTICES_AT))
    epoch = property(lambda self: self.word(P.REPLY_EPOCH_AT))
    level = property(lambda self: self.word(P.COMMAND_LEVEL_AT))
    text = property(lambda self: self.data.decode("cp437"))

    @property
    def fault(self):
        """The FAULT_ code, or None."""
        return self.status & 0xFF if self.status & P.STATUS_ERROR else None


def request_head(service, op, unit=0, flags=0, fields=None, room=P.MESSAGE_MAX):
    """`fields` maps offsets in the head to bytes."""
    head = bytearray([service, flags, op, unit]).ljust(P.REQUEST_ROOM_AT, b"\0") + u16(room)
    for at, value in (fields or {}).items():
        head[at:at + len(value)] = value
    return bytes(head)


def fragment_count(total, fragment):
    return max(1, -(-total // fragment))


class PC:
    def __init__(self, link, features=P.FEATURE_PRINT | P.FEATURE_CLOCK, drives=1, dos=(6, 22),
                 oem=0xFF, mac=bytes(6), fragment=None, patience=30.0, timeout=0.2):
        """NotReady comes after `patience` seconds without progress, a POLL after `timeout`."""
        self.link, self.features, self.drives, self.dos, self.oem = link, features, drives, dos, oem
        self.mac, self.patience, self.timeout = mac, patience, timeout
        self.fragment = fragment or link.fragment
        self.session = self.number = self.timeouts = self.turns = 0
        self.pace = 1
        self.request = self.welcome = None

    def hello(self, data=b"", version=P.PROTOCOL_VERSION, nonce=None):
        """Open a session. To call it again is to reboot."""
        self.session = 0
        self.welcome = self.call(P.SERVICE_SESSION, P.SESSION_HELLO, data, room=P.FRAGMENT_MIN,
                                 fields=self.hello_fields(version, nonce or os.urandom(4)))
        self.session = self.welcome.dword(P.WELCOME_SESSION_AT)
        return self.welcome

    def hello_fields(self, version, nonce):
        return {P.HELLO_VERSION_AT: u8(version), P.HELLO_DRIVES_AT: u8(self.drives),
                P.HELLO_FEATURES_AT: u16(self.features), P.HELLO_DOS_MAJOR_AT: bytes(self.dos),
                P.HELLO_DOS_OEM_AT: u8(self.oem), P.HELLO_MAC_AT: self.mac, P.HELLO_NONCE_AT: nonce}

    def ping(self, settled=0, open=0, swaps=0):
        return self.call(P.SERVICE_SESSION, P.SESSION_PING,
                         fields={P.PING_SETTLED_AT: u8(settled), P.PING_OPEN_AT: u8(open),
                                 P.PING_SWAPS_AT: u8(swaps)})

    def echo(self, data):
        return self.call(P.SERVICE_SESSION, P.SESSION_ECHO, data).data

    def list(self):
        return self.call(P.SERVICE_SESSION, P.SESSION_LIST).text

    def status(self):
        return self.call(P.SERVICE_SESSION, P.SESSION_STATUS).text

    def goodbye(self):
        return self.call(P.SERVICE_SESSION, P.SESSION_GOODBYE)

    def call(self, service, op, data=b"", **head):
        """One request. The keywords are those of request_head()."""
        self.prepare(service, op, data, **head)
        return self.again()

    def prepare(self, service, op, data=b"", **head):
        """Number a request without sending it."""
        self.number += 1
        self.request = Packet(P.PACKET_REQUEST, fragment=self.fragment, session=self.session,
                              number=self.number, total=len(data), data=bytes(data),
                              head=request_head(service, op, **head))

    def fragments(self):
        data, size = self.request.data, self.request.fragment
        return [replace(self.request, index=index, data=data[index * size:(index + 1) * size])
                for index in range(fragment_count(len(data), size))]

    def send_burst(self, have=0):
        burst = [packet for packet in self.fragments() if not have >> packet.index & 1][:self.pace]
        for packet in burst:
            packet.flags |= P.PACKET_TURN if packet is burst[-1] else 0
            self.link.send(packet)
        self.turns += 1

    def poll(self, arrived=()):
        bitmap = sum(1 << index for index in arrived).to_bytes(P.FRAGMENT_BITMAP, "little")
        self.link.send(replace(self.request, kind=P.PACKET_POLL, flags=P.PACKET_TURN, data=bitmap))
        self.turns += 1

    def again(self):
        """Send the last request once more under the same number, and return its reply."""
        self.send_burst()
        parts, head, previous, heard = {}, None, None, time.monotonic()
        while time.monotonic() - heard < self.patience:
            packet = self.link.receive(self.timeout)
            if packet is None:
                self.timeouts += 1
                self.poll(parts) if self.request.session else self.send_burst()
                continue
            if (packet.session, packet.number) != (self.request.session, self.request.number):
                continue
            if packet.kind == P.PACKET_WORKING or packet != previous:
                heard, previous = time.monotonic(), packet
            if packet.kind == P.PACKET_REFUSED:
                raise Refused(packet.index)
            if packet.kind == P.PACKET_COOKIE:
                self.send_burst()
                continue
            self.pace = packet.pace
            if packet.kind == P.PACKET_HAVE:
                self.send_burst(int.from_bytes(packet.data, "little"))
            elif packet.kind == P.PACKET_REPLY:
                if packet.head != head:  # a restarted server may answer differently
                    parts, head = {}, packet.head
                parts[packet.index] = packet.data
                if len(parts) == fragment_count(packet.total, packet.fragment):
                    return self.finish(Reply(head, b"".join(map(parts.get, sorted(parts))),
                                             packet.tag))
                if packet.turn:
                    self.poll(parts)
        raise NotReady(f"no answer in {self.patience} seconds")

    def finish(self, reply):
        if gap := reply.word(P.REPLY_GAP_AT):
            reply.data = unpack(reply.data, gap)
        return reply

    def close(self):
        self.link.close()
