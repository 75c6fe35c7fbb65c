"""Ethernet, ARP, IP and UDP, as far as the fake LAN needs them. Addresses are dotted text."""

import collections
import struct
from socket import inet_aton, inet_ntoa

ARP_TYPE, IP_TYPE = b"\x08\x06", b"\x08\x00"
ARP_REQUEST, ARP_REPLY = 1, 2
ICMP, UDP = 1, 17
ARP_LAYOUT = struct.Struct(">HHBBH6s4s6s4s")
IP_LAYOUT = struct.Struct(">BBHHHBBH4s4s")
UDP_LAYOUT = struct.Struct(">HHHH")

Arp = collections.namedtuple("Arp", "operation sender_mac sender target")
Datagram = collections.namedtuple("Datagram", "source source_port target target_port data")


def checksum(data):
    return -int.from_bytes(data + bytes(len(data) % 2), "big") % 0xFFFF


def _with_checksum(data, at):
    return data[:at] + checksum(data).to_bytes(2, "big") + data[at + 2:]


def arp(operation, sender_mac, sender, target_mac, target):
    return ARP_TYPE + ARP_LAYOUT.pack(1, 0x0800, 6, 4, operation, sender_mac, inet_aton(sender),
                                      target_mac, inet_aton(target))


def parse_arp(packet):
    *_, operation, sender_mac, sender, _, target = ARP_LAYOUT.unpack_from(packet)
    return Arp(operation, sender_mac, inet_ntoa(sender), inet_ntoa(target))


def ip(source, target, protocol, payload):
    header = IP_LAYOUT.pack(0x45, 0, IP_LAYOUT.size + len(payload), 0, 0, 64, protocol, 0,
                            inet_aton(source), inet_aton(target))
    return IP_TYPE + _with_checksum(header, 10) + payload


def udp(datagram):
    header = UDP_LAYOUT.pack(datagram.source_port, datagram.target_port,
                             UDP_LAYOUT.size + len(datagram.data), 0)
    return ip(datagram.source, datagram.target, UDP, header + datagram.data)


def port_unreachable(datagram):
    quoted = udp(datagram)[2:2 + IP_LAYOUT.size + UDP_LAYOUT.size]
    return ip(datagram.target, datagram.source, ICMP,
              _with_checksum(bytes([3, 3, 0, 0, 0, 0, 0, 0]) + quoted, 2))


def parse_udp(packet):
    """The datagram in an IP packet from the PC, which must be well formed; None if not UDP."""
    version, _, size, _, _, hops, protocol, _, source, target = IP_LAYOUT.unpack_from(packet)
    assert version == 0x45 and hops and size <= len(packet), f"bad IP header: {packet[:20].hex()}"
    assert checksum(packet[:IP_LAYOUT.size]) == 0, f"bad IP checksum: {packet[:20].hex()}"
    if protocol != UDP:
        return None
    body = packet[IP_LAYOUT.size:size]
    source_port, target_port, length, total = UDP_LAYOUT.unpack_from(body)
    assert length == len(body), f"a UDP length of {length} in {len(body)} bytes"
    pseudo_header = source + target + struct.pack(">HH", UDP, length)
    assert not total or checksum(pseudo_header + body) == 0, "bad UDP checksum"
    return Datagram(inet_ntoa(source), source_port, inet_ntoa(target), target_port,
                    body[UDP_LAYOUT.size:])
