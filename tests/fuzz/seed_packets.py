"""Each request of the recorded conversation with a POLL after it, plain and tagged."""
import sys
from dataclasses import replace
from pathlib import Path

from support import conversation
from support.wire import P, datagram, u16

VARIANTS = [{"session": 1}, {"session": 0}, {"session": 2, "tag": bytes(P.PACKET_TAG_SIZE)}]

_, exchanges = conversation.load(conversation.RECORDINGS / "1.jsonl")
for number, exchange in enumerate(exchanges):
    packets = [replace(conversation.request_of(raw), **VARIANTS[number % len(VARIANTS)])
               for raw in exchange["request"]]
    packets.append(replace(packets[-1], kind=P.PACKET_POLL, data=b"\1" + bytes(15)))
    Path(sys.argv[1], f"seed-{number}").write_bytes(
        b"".join(u16(len(raw)) + raw for raw in (datagram(packet, 0) for packet in packets)))
