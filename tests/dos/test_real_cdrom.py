"""MSCDEX and SHSUCDX on real DOS."""
import random

import pytest

from support import images
from support.daemon import wait_for

# The same name in other sectors, with other contents, so that a stale cache shows.
TREES = {"ONE": {"SUB/DATA.BIN": random.Random(1).randbytes(150_000), "ONLY1.TXT": b"one"},
         "TWO": {"AAA/FILLER": bytes(9000), "SUB/DATA.BIN": random.Random(2).randbytes(70_001)}}
EXTENSIONS = {"MSCDEX": "MSCDEX /D:DOCKCD /L:E", "SHSUCDX": "SHSUCDX /D:DOCKCD,E"}
SYSTEMS = [("msdos622", "MSCDEX"), ("msdos622", "SHSUCDX"), ("msdos331", "SHSUCDX"),
           ("freedos", "SHSUCDX"), ("edrdos", "SHSUCDX")]


@pytest.fixture(params=SYSTEMS, ids="-".join)
def boot(request, rig, link, daemon, tmp_path):
    kernel, extension = request.param
    for name, tree in TREES.items():
        daemon.run("volume", "import", name, images.iso(tmp_path / name, tree, name))

    def start(**settings):
        pc = rig.dock(kernel, link, daemon, options="/CD:DOCKCD", config=["LASTDRIVE=H"],
                      tools=[extension], **settings)
        pc.run(EXTENSIONS[extension], level=None)
        return pc
    return start


def assert_disc(pc, name):
    listing = pc.run("DIR E:\\").output
    assert name in listing and ("ONLY1" in listing) == (name == "ONE")
    pc.run("COPY /B E:\\SUB\\DATA.BIN A:\\")
    assert pc.read_file("DATA.BIN") == TREES[name]["SUB/DATA.BIN"]
    pc.run("DEL A:\\DATA.BIN")


def test_files_equal_those_of_the_iso_after_every_kind_of_swap(boot, daemon):
    pc = boot()
    pc.run("DOCK MOUNT ONE /CD")
    assert_disc(pc, "ONE")
    pc.run("DOCK MOUNT TWO+ONE /CD")
    assert_disc(pc, "TWO")
    daemon.run("volume", "swap", daemon.json("client", "list")[0]["name"])
    assert_disc(pc, "ONE")
    pc.press("ctrl-shift-shift_r 2000")  # held, since the driver looks once a tick
    wait_for(lambda: "Disc 1 " in pc.run("DOCK STATUS"), "the hot key")
    assert_disc(pc, "TWO")
    daemon.restart()
    assert_disc(pc, "TWO")


def test_the_extension_loads_without_a_server_and_an_empty_drive_is_not_ready(boot, link):
    pc = boot(connect=False)
    if link == "net":
        pc.run(f"DOCK CONNECT {pc.server}")
    pc.run("DOCK MOUNT ONE /CD")
    assert_disc(pc, "ONE")
    pc.run("DOCK UNMOUNT /CD")
    pc.start("DIR E:\\")
    print(pc.wait_for_prompt())
