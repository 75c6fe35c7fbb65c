"""The serial cable from the emulated PC to the real daemon's `tcp:` link.

When the PC passes the turn, the cable waits for the daemon's whole burst while the PC's clock
stands still, and then plays it into the UART at the line's speed.
"""

import socket

from dos.emulator.patience import Patience
from support.packed import PACKED_END
from support.relay import LineNoise
from support.wire import P, header_size


def passes_turn(stream, head_size):
    """Whether a stream of undamaged packets ends with a whole one that has TURN."""
    at, kind = 0, 0
    while (at := stream.find(P.BLOCK_START, at)) >= 0:
        header = stream[at + 1:at + 1 + P.PACKET_HEAD_AT]
        if len(header) < P.PACKET_HEAD_AT:
            return False
        kind = header[P.PACKET_KIND_AT]
        at += header_size(kind, head_size) + 4
        if length := int.from_bytes(header[P.PACKET_LENGTH_AT:], "little"):
            if (at := stream.find(P.BLOCK_START, at)) < 0:
                return False
            if kind & P.PACKET_PACKED:
                if (mark := stream.find(PACKED_END, at)) < 0:
                    return False
                length = mark + 1 - at
            at += length + 4
        if at > len(stream):
            return False
    return bool(kind & P.PACKET_TURN)


class Cable:
    """`noise` is a LineNoise; while `cut` is set nothing passes. `turns` counts the PC's bursts,
    and `before_turn` is called before each is sent."""

    def __init__(self, machine, daemon, latency=0.001, **noise):
        self.noise = LineNoise(**noise)
        self.latency = latency
        self.cut = daemon is None
        self.turns = self.bytes_to_server = self.bytes_to_pc = 0
        self.before_turn = lambda: None
        self._machine, self._daemon = machine, daemon
        self._socket = None
        self._burst = b""
        self._number = None
        self._patience = Patience(machine, settle=0.25)
        machine.on_serial_output = self._gather

    def close(self):
        if self._socket:
            self._socket.close()
        self._socket = None

    def _gather(self, data):
        self._burst += data
        self.bytes_to_server += len(data)
        if not passes_turn(self._burst, P.REQUEST_HEAD_SIZE):
            return
        burst, self._burst = self._burst, b""
        self.turns += 1
        self.before_turn()
        if not self.cut:
            answer = self._exchange(burst) or self._exchange_anew(burst)
            self.bytes_to_pc += len(answer)
            self._machine.serial_input(self.noise.spoil(answer), self.latency)

    def _exchange_anew(self, burst):
        """A connection to a daemon that has since been restarted fails only when it is used."""
        return b"" if self._socket else self._exchange(burst)

    def _exchange(self, burst):
        spoilt = self.noise.spoil(burst)
        number = burst[1 + P.PACKET_SESSION_AT:1 + P.PACKET_TOTAL_AT]
        is_again, is_noisy = number == self._number, self.noise.flip or self.noise.drop
        # What is left of a damaged burst may swallow a sound one that follows it.
        wait = self._patience.wait(is_again, spoilt != burst or (is_again and is_noisy))
        self._number = number
        try:
            if not self._socket:
                self._socket = socket.create_connection(self._daemon.address)
                self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._socket.sendall(spoilt)
            return self._receive(wait)
        except ConnectionError:
            self.close()
            return b""

    def _receive(self, wait):
        answer = b""
        while not passes_turn(answer, P.REPLY_HEAD_SIZE):
            self._socket.settimeout(wait)
            try:
                more = self._socket.recv(1 << 16)
            except TimeoutError:
                self._patience.note_silence(wait)
                return answer
            if not more:
                raise ConnectionResetError
            answer += more
        self._patience.note_answer()
        return answer
