"""A real-DOS PC with the redirector loaded, and a share or a volume on X:."""

import re

from dos.toolchain import client_file
from support.wire import P

RECORD, HELD, RESULT = 16, -P.DOS_LOCK_VIOLATION, r"\((-?\d+)\)"


def mapped_pc(rig, kernel, link, daemon, name="DATA", files=None, config=(), **settings):
    pc = rig.dock(kernel, link, daemon, config=["LASTDRIVE=Z", *config],
                  files={"DOCKFS.COM": client_file("DOCKFS.COM"), **(files or {})}, **settings)
    pc.run("DOCKFS")
    pc.run(f"DOCK MAP {name} X:")
    return pc


def result_of(pc, key=""):
    """What programs/record.c shows for a key."""
    pc.type(key)
    return int(re.search(RESULT, pc.expect(RESULT))[1])
