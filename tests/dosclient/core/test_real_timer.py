"""The keep-alive on real DOS, beside other users of the timer and a packet driver that is at work.
"""

import contextlib
import struct
import subprocess
import sys

import pytest

from dos import toolchain
from dos.office import Office, noise
from dos.qemu import CARDS
from dos.rig import LAN_PC
from support.daemon import wait_for

# Passes each of 220 ticks on, and ends with the number that came before the last had returned.
COUNTS_NESTING = """
        mov     ax, #$3508
        int     $21
        mov     [old], bx
        mov     [old+2], es
        mov     ax, #$2508
        mov     dx, #tick
        int     $21
idle:   hlt
        cmp     word ptr [ticks], #220
        jb      idle
        mov     bl, [nested]
        lds     dx, [old]
        mov     ax, #$2508
        int     $21
        mov     al, bl
        mov     ah, #$4C
        int     $21
tick:   push    ax
        push    ds
        push    cs
        pop     ds
        mov     al, [depth]
        add     [nested], al
        inc     word ptr [ticks]
        inc     byte ptr [depth]
        pushf
        calli   [old]
        dec     byte ptr [depth]
        pop     ds
        pop     ax
        iret
old:    .word   0, 0
ticks:  .word   0
nested: .byte   0
depth:  .byte   0
"""
# Sends the PC datagrams that nothing there wants, of the given sizes in turn, until it is ended.
CHATTER = f"""
import itertools, socket, sys, time
chatter = socket.socket(type=socket.SOCK_DGRAM)
for size in itertools.cycle(sys.argv[2:]):
    chatter.sendto(b"?" * int(size), ("{LAN_PC}", 9))
    time.sleep(float(sys.argv[1]))
"""
MARKED_DATAGRAM = 346  # watch_card.s lingers over its frame
WATCH_COUNTS_AT = 0x4F0


@contextlib.contextmanager
def chatter(pc, pause, *sizes):
    with subprocess.Popen([*pc.host, sys.executable, "-c", CHATTER,
                           *map(str, [pause, *sizes])]) as sender:
        try:
            yield
            assert sender.poll() is None
        finally:
            sender.kill()


def test_a_keep_alive_does_not_enter_another_handler_twice(rig, kernel, link, daemon):
    pc = rig.dock(kernel, link, daemon, files={"NESTING.COM": toolchain.assemble(COUNTS_NESTING)})
    pc.relay.noise.drop = 1  # so that each keep-alive waits for several ticks
    assert pc.run("NESTING", level=None).level == 0
    assert pc.relay.noise.dropped


@pytest.mark.parametrize("card", CARDS)
def test_a_keep_alive_does_not_enter_a_packet_driver_that_is_receiving(rig, card):
    def counts():
        return dict(zip(["sent", "intruded", "lingered", "were on"],
                        struct.unpack("<4H", pc.memory(WATCH_COUNTS_AT, 8))))

    pc = rig.dock_on_lan("msdos622", card=card, autoexec=["WATCH"],
                         files={"WATCH.COM": toolchain.assemble("watch_card.s")})
    with chatter(pc, 0.06, MARKED_DATAGRAM):  # nearly one for each tick
        wait_for(lambda: counts()["lingered"] > 220, "two keep-alives to fall due")
    flooded = counts()
    assert flooded["intruded"] == 0
    assert flooded["were on"] or card != "rtl8139"
    wait_for(lambda: counts()["sent"] > flooded["sent"], "the keep-alive to go on")
    pc.run("DOCK LIST")


def test_an_rtl8139_copies_exactly_amid_other_traffic(rig):
    """The reads are small, since in QEMU this packet driver can go deaf after a long burst."""
    content = noise(300_000)
    pc = rig.dock_on_lan("msdos622", card="rtl8139", files={
        "BIG.BIN": content, "SMALL.COM": toolchain.assemble("small_copy.s")})
    office = Office(pc.daemon)
    pc.run("DOCK MOUNT WORK C:")
    with chatter(pc, 0.02, *range(18, 100)):
        pc.run("COPY BIG.BIN C:0")
        for number in range(4):
            pc.run(f"SMALL < C:{number} > C:{number + 1}")
    office.check_files({"4": content})
