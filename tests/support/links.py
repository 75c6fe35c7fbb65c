"""A simulated PC's end of each kind of link, with send(packet), receive(timeout) and close()."""
import os
import select
import socket
import time

from .wire import ENVELOPE, P, Packet, block, datagram, frame, header_size, is_sound


class UdpLink:
    fragment = P.FRAGMENT_UDP

    def __init__(self, address, source="127.0.0.1"):
        self.address, self.source, self.cookie, self.socket = address, source, 0, None
        self.change_port()

    def change_port(self):
        """Go on from another port, as after a NAT has forgotten the PC."""
        earlier, self.socket = self.socket, socket.socket(type=socket.SOCK_DGRAM)
        self.socket.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 20)
        self.socket.bind((self.source, 0))
        if earlier:
            earlier.close()

    def write(self, raw):
        self.socket.sendto(raw, self.address)

    def send(self, packet):
        self.write(datagram(packet, self.cookie))

    def receive(self, timeout):
        self.socket.settimeout(timeout)
        try:
            raw, sender = self.socket.recvfrom(4096)
        except (TimeoutError, BlockingIOError):
            return None
        if sender != self.address or not is_sound(raw):
            return None
        packet = Packet.parse(raw[P.ENVELOPE_SIZE:])
        if packet.kind == P.PACKET_COOKIE:
            self.cookie = ENVELOPE.unpack_from(raw)[2]
        return packet

    def close(self):
        self.socket.close()


class SerialLink:
    """The byte stream on a descriptor, such as the master of a pseudo-terminal."""
    fragment = P.FRAGMENT_MAX

    def __init__(self, descriptor):
        self.descriptor, self.pending = descriptor, b""

    def write(self, raw):
        while raw:
            raw = raw[os.write(self.descriptor, raw):]

    def read(self, timeout):
        ready = select.select([self.descriptor], [], [], timeout)[0]
        return os.read(self.descriptor, 1 << 16) if ready else b""

    def send(self, packet):
        self.write(frame(packet))

    def receive(self, timeout):
        while not (packet := self.next_packet()):
            more = self.read(timeout)
            if not more:
                self.pending = self.pending[1:]  # a cut block must not hold up what follows
                return None
            self.pending += more
        return packet

    def next_packet(self):
        while (start := self.pending.find(P.BLOCK_START)) >= 0:
            raw = self.pending = self.pending[start:]
            size = header_size(raw[1] if len(raw) > 1 else 0, P.REPLY_HEAD_SIZE)
            if len(raw) < size + 4:
                break
            header = raw[1:1 + size]
            if raw.startswith(block(header)):
                length = int.from_bytes(header[P.PACKET_LENGTH_AT:P.PACKET_HEAD_AT], "little")
                rest = raw[size + 4:].lstrip(b"\0") if length else raw[size + 4:]
                end = length + 4 if length else 0
                if len(rest) < end:
                    break
                if not length or rest.startswith(block(rest[1:1 + length])):
                    self.pending = rest[end:]
                    return Packet.parse(header + rest[1:1 + length])
            self.pending = raw[1:]
        return None

    def close(self):
        os.close(self.descriptor)


class TcpLink(SerialLink):
    """Connects again whenever the connection is lost, as an emulator does."""

    def __init__(self, address, source="127.0.0.1"):
        super().__init__(None)
        self.address, self.source, self.socket = address, source, None

    def write(self, raw):
        try:
            if not self.socket:
                self.socket = socket.create_connection(self.address, None, (self.source, 0))
                self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self.socket.sendall(raw)
        except OSError:
            self.close()

    def read(self, timeout):
        if not self.socket:
            time.sleep(min(timeout, 0.05))
            return b""
        self.socket.settimeout(timeout)
        try:
            if more := self.socket.recv(1 << 16):
                return more
        except (TimeoutError, BlockingIOError):
            return b""
        except OSError:
            pass
        self.close()
        return b""

    def close(self):
        if self.socket:
            self.socket.close()
        self.socket, self.pending = None, b""
