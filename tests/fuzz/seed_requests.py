"""The recorded conversation, service by service."""
import sys
from pathlib import Path

from support import conversation
from support.wire import P, u16

_, exchanges = conversation.load(conversation.RECORDINGS / "1.jsonl")
seeds = [b""] * P.SERVICE_COUNT
for exchange in exchanges:
    packets = [conversation.request_of(raw) for raw in exchange["request"]]
    head, data = packets[0].head, b"".join(packet.data for packet in packets)
    seeds[head[P.REQUEST_SERVICE_AT]] += u16(len(data)) + head + data
for service, seed in enumerate(seeds):
    first_command = u16(4) + bytes([service, 0, P.OP_OWN]).ljust(P.REQUEST_HEAD_SIZE, b"\0")
    Path(sys.argv[1], f"seed-{service}").write_bytes(seed or first_command + b"WORK")
