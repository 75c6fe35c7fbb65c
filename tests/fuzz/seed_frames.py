"""The recorded conversation, two packets at a time, as a serial line carries it."""
import sys
from pathlib import Path

from support import conversation
from support.wire import frame

_, exchanges = conversation.load(conversation.RECORDINGS / "1.jsonl")
frames = [frame(conversation.request_of(raw)) for each in exchanges for raw in each["request"]]
for number, pair in enumerate(zip(frames, frames[1:])):
    Path(sys.argv[1], f"seed-{number}").write_bytes(bytes(number % 3).join(pair))
