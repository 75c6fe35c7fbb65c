"""The recorded conversation, two packets at a time, as a serial line carries it."""
import sys
from pathlib import Path

from support import conversation
from support.packed import pack
from support.wire import P, Packet, frame

_, exchanges = conversation.load(conversation.RECORDINGS / "1.jsonl")
frames = [frame(conversation.request_of(raw)) for each in exchanges for raw in each["request"]]
frames.append(frame(Packet(P.PACKET_REQUEST, P.PACKET_PACKED, total=256,
                           data=pack(range(256), bytes(range(256))))))
for number, pair in enumerate(zip(frames, frames[1:])):
    Path(sys.argv[1], f"seed-{number}").write_bytes(bytes(number % 3).join(pair))
