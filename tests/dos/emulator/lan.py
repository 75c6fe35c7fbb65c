"""A fake LAN behind the emulated card: ARP, DHCP, DNS, a gateway, and real daemons as its hosts.

No packet leaves for the LAN's addresses. What the PC sends to a server's address and port goes to
that daemon on loopback, and the PC's clock stands still until the daemon has passed the turn.
"""

import socket
import struct

from dos.emulator import frames
from dos.emulator.card import BROADCAST
from dos.emulator.frames import Datagram
from dos.emulator.patience import Patience
from support.relay import TO_PC, TO_SERVER, PacketNoise
from support.wire import P, Packet, is_sound

NETWORK, MASK, EVERYONE = "192.0.2.", "255.255.255.0", "255.255.255.255"
GATEWAY, SERVER, NAME_SERVER, PC = (NETWORK + host for host in ("1", "2", "3", "15"))
FAR_SERVER = "198.51.100.2"
DHCP_PORT, DNS_PORT = 67, 53
DHCP_COOKIE, DHCP_OPTIONS_AT = bytes([99, 130, 83, 99]), 240
DHCP_ANSWERS = {1: 2, 3: 5}  # DISCOVER gets OFFER, and REQUEST gets ACK
DHCP_REQUEST, DHCP_NAK = 3, 6


def mac_of(address):
    return b"\x02\x00" + socket.inet_aton(address)


def dhcp_options(data):
    options, at = {}, DHCP_OPTIONS_AT
    while at < len(data) and data[at] != 255:
        if data[at]:
            options[data[at]] = data[at + 2:at + 2 + data[at + 1]]
            at += 1 + data[at + 1]
        at += 1
    return options


def is_needless(again, asked):
    """The daemon repeats a packet when its answer is overdue in real time, which is not this PC's.
    Such a copy is no answer to what the PC has `asked` since."""
    return again.kind == P.PACKET_REPLY and (
        not asked or asked.number != again.number
        or asked.kind == P.PACKET_POLL and int.from_bytes(asked.data, "little") >> again.index & 1)


class Lan:
    """
    servers      {address: Daemon}; by default the daemon is at SERVER and at FAR_SERVER
    names        what DNS knows
    dhcp         whether DHCP answers; `lease` is in seconds, `leases` holds the time of each
    refuses      DHCP answers a request with NAK
    macs         {address: the card that it has now}, for hosts that have changed theirs
    noise        a PacketNoise for the daemons' traffic; while `cut` is set none passes
    source       the loopback address that the daemons see
    before_turn  is called before each of the PC's bursts ends; `turns` counts them
    sent         every frame from the PC, with its time
    """

    def __init__(self, machine, card, daemon, latency=0.0002, source="127.0.0.1", **noise):
        self.servers = {SERVER: daemon, FAR_SERVER: daemon} if daemon else {}
        self.names = {"dock.example": FAR_SERVER}
        self.dhcp, self.lease, self.leases = True, 86400, []
        self.refuses, self.macs = False, {}
        self.noise = PacketNoise(**noise)
        self.latency, self.source = latency, source
        self.cut = False
        self.turns = 0
        self.before_turn = lambda: None
        self.sent = []
        self._machine, self._card = machine, card
        self._sockets = {}
        self._newest = {}
        self._last_answer = None
        self._patience = Patience(machine, settle=0.045)
        card.on_send = self._take

    def close(self):
        for connection in self._sockets.values():
            connection.close()

    def change_port(self):
        """The daemons see the PC at another port from now on."""
        old, self._sockets = self._sockets, {}
        for way, connection in old.items():
            self._socket(*way)
            connection.close()

    def to_pc(self, sender, packet, delay=0.0):
        """Sends a packet, from its type on, as `sender` would."""
        hop = sender if sender.startswith(NETWORK) else GATEWAY
        self._machine.after(self.latency + delay, self._card.arrive,
                            self._card.mac + mac_of(hop) + packet)

    def _answer(self, asked, data, delay=0.0):
        self.to_pc(asked.target, frames.udp(Datagram(
            asked.target, asked.target_port, asked.source, asked.source_port, data)), delay)

    def _hosts(self):
        return {GATEWAY, NAME_SERVER, *(host for host in self.servers if host.startswith(NETWORK))}

    def _take(self, frame):
        self.sent.append((self._machine.seconds, frame))
        assert frame[6:12] == self._card.mac, "a frame with another's source address"
        if frame[12:14] == frames.ARP_TYPE:
            self._serve_arp(frames.parse_arp(frame[14:]))
        elif frame[12:14] == frames.IP_TYPE and (datagram := frames.parse_udp(frame[14:])):
            self._route(frame[:6], datagram)

    def _route(self, mac, datagram):
        target = datagram.target
        is_broadcast = target in (EVERYONE, NETWORK + "255")
        hop = target if target.startswith(NETWORK) else GATEWAY
        if hop in self.macs and not is_broadcast:
            if mac != self.macs[hop]:
                return
            mac = mac_of(hop)
        assert mac == (BROADCAST if is_broadcast else mac_of(hop)), f"{target} at {mac.hex()}"
        if datagram.target_port == DHCP_PORT and (is_broadcast or target == GATEWAY):
            self._serve_dhcp(datagram.data)
        elif (target, datagram.target_port) == (NAME_SERVER, DNS_PORT):
            self._serve_dns(datagram)
        elif datagram.target_port == P.PROTOCOL_PORT:
            for host in sorted(self._hosts()) if is_broadcast else [target]:
                if host in self.servers:
                    self._forward(datagram._replace(target=host))
        elif target in self.servers:
            self.to_pc(target, frames.port_unreachable(datagram))

    def _serve_arp(self, arp):
        if arp.operation == frames.ARP_REQUEST and arp.target in self._hosts():
            mac = self.macs.get(arp.target, mac_of(arp.target))
            self.to_pc(arp.target,
                       frames.arp(frames.ARP_REPLY, mac, arp.target, arp.sender_mac, arp.sender))

    def _serve_dhcp(self, asked):
        assert asked[236:240] == DHCP_COOKIE and asked[28:34] == self._card.mac, "bad DHCP request"
        kind = dhcp_options(asked)[53][0]
        if not self.dhcp or kind not in DHCP_ANSWERS:
            return
        if kind == DHCP_REQUEST:
            self.leases.append(self._machine.seconds)
        address = socket.inet_aton
        options = {53: bytes([DHCP_ANSWERS[kind]]), 54: address(GATEWAY), 1: address(MASK),
                   51: struct.pack(">I", self.lease), 3: address(GATEWAY), 6: address(NAME_SERVER)}
        granted = address(PC)
        if self.refuses and kind == DHCP_REQUEST:
            options, granted = {53: bytes([DHCP_NAK]), 54: address(GATEWAY)}, bytes(4)
        answer = b"\x02" + asked[1:16] + granted + bytes(8) + asked[28:44] + bytes(192)
        answer += DHCP_COOKIE + b"".join(
            bytes([code, len(value)]) + value for code, value in options.items()) + b"\xff"
        target = EVERYONE if asked[10] & 0x80 else PC
        self.to_pc(GATEWAY, frames.udp(Datagram(GATEWAY, DHCP_PORT, target, 68, answer)))

    def _serve_dns(self, datagram):
        asked, labels, at = datagram.data, [], 12
        while asked[at]:
            labels.append(asked[at + 1:at + 1 + asked[at]].decode().lower())
            at += 1 + asked[at]
        known = self.names.get(".".join(labels))
        answer = asked[:2] + struct.pack(">5H", 0x8180 if known else 0x8183, 1, bool(known), 0, 0)
        answer += asked[12:at + 5]
        if known:
            answer += struct.pack(">HHHIH", 0xC00C, 1, 1, 60, 4) + socket.inet_aton(known)
        self._answer(datagram, answer)

    # The daemons

    def _socket(self, host, port):
        if (host, port) not in self._sockets:
            connection = self._sockets[host, port] = socket.socket(type=socket.SOCK_DGRAM)
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 20)
            connection.bind((self.source, 0))
            connection.connect(self.servers[host].address)
        return self._sockets[host, port]

    def _forward(self, datagram):
        assert is_sound(datagram.data), f"the PC sent a bad checksum: {datagram.data[:48].hex()}"
        packet = Packet.parse(datagram.data[P.ENVELOPE_SIZE:], P.REQUEST_HEAD_SIZE)
        if packet.turn:
            self.turns += 1
            self.before_turn()
        if self.cut:
            return
        for nth, (delay, copy) in enumerate(sorted(self.noise.spoil(TO_SERVER, datagram.data))):
            is_awaited = packet.turn and nth == 0 and copy == datagram.data
            self._machine.after(delay, self._exchange, datagram, copy, is_awaited and packet)

    def _exchange(self, datagram, data, awaited):
        connection = self._socket(datagram.target, datagram.source_port)
        wait = self._wait_for(awaited) if awaited else 0
        try:
            answers = list(self._burst(connection, None, 0))
            connection.send(data)
            answers += self._burst(connection, awaited, wait)
        except ConnectionRefusedError:
            self.to_pc(datagram.target, frames.port_unreachable(datagram))
            return
        for answer in answers:
            for delay, copy in self.noise.spoil(TO_PC, answer):
                self._answer(datagram, copy, delay)

    def _wait_for(self, packet):
        newest = self._newest.get(packet.session, 0)
        if packet.session and packet.number < newest:
            return 0
        self._newest[packet.session] = packet.number
        is_again = packet.number == newest
        provoked = self.noise.repeat or self.noise.reorder or self.noise.alter
        return self._patience.wait(is_again, is_again and provoked)

    def _burst(self, connection, awaited, wait):
        """What the daemon has sent, up to the packet that passes the turn back."""
        connection.settimeout(wait)
        while True:
            try:
                answer = connection.recv(4096)
            except (TimeoutError, BlockingIOError):
                self._patience.note_silence(wait)
                return
            packet = Packet.parse(answer[P.ENVELOPE_SIZE:])
            if answer == self._last_answer and is_needless(packet, awaited):
                continue
            self._last_answer = answer
            yield answer
            if awaited and packet.turn and packet.number == awaited.number:
                self._patience.note_answer()
                return
