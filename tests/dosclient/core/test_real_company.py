"""The driver on real DOS, among caches above it, Windows' virtual machines, and games."""

import pytest

from dos import kernels, toolchain
from dos.office import noise
from dos.trial import make_old_hard_disk
from dos.windows import Windows
from support.daemon import wait_for

HIMEM = {"config": ["DEVICE=HIMEM.SYS /TESTMEM:OFF"], "tools": ["HIMEM"]}

# Takes INT 8 and passes no tick on, as a game does, and copies C:\OLD to C:\NEW in calls of 32 KB.
GAME = """
        mov     ax, #$3508
        int     $21
        push    es
        push    bx
        mov     ax, #$2508
        mov     dx, #tick
        int     $21
        mov     ax, #$3D00
        mov     dx, #old
        int     $21
        mov     si, ax
        mov     ah, #$3C
        xor     cx, cx
        mov     dx, #new
        int     $21
        mov     di, ax
more:   mov     ah, #$3F
        mov     bx, si
        mov     cx, #$8000
        mov     dx, #$1000
        int     $21
        mov     cx, ax
        jcxz    done
        mov     ah, #$40
        mov     bx, di
        int     $21
        j       more
done:   pop     dx
        pop     ds
        mov     ax, #$2508
        int     $21
        mov     ax, #$4C00
        int     $21
tick:   push    ax
        mov     al, #$20
        out     $20, al
        pop     ax
        iret
old:    .ascii  "C:OLD"
        .byte   0
new:    .ascii  "C:NEW"
        .byte   0
"""
# Makes the printer take a tick for each byte, and prints 300 of them in one call.
SLOW_PRINT = """
        mov     ax, #$3517
        int     $21
        push    es
        push    bx
        mov     ax, #$2517
        mov     dx, #slow
        int     $21
        mov     ax, #$4401
        mov     bx, #4
        mov     dx, #$00A0
        int     $21
        mov     ah, #$40
        mov     cx, #300
        int     $21
        pop     dx
        pop     ds
        mov     ax, #$2517
        int     $21
        mov     ax, #$4C00
        int     $21
slow:   sti
        hlt
        mov     ah, #$90
        iret
"""


def put(office, name, content):
    wait_for(lambda: not office.daemon.json("volume", "list")[0]["writer"], "the PC to settle")
    source = office.daemon.folder / "source"
    source.write_bytes(content)
    office.daemon.run("volume", "put", "WORK", source, name)


@pytest.mark.parametrize("kernel, cache, settings", [
    ("msdos331", "FASTOPEN C:=100", {"tools": ["FASTOPEN"]}),
    ("msdos4", "FASTOPEN C:=(100,100)", {"tools": ["FASTOPEN"]}),
    ("msdos5", "FASTOPEN C:=100", {"tools": ["FASTOPEN"]}),
    ("msdos622", "FASTOPEN C:=100", {"tools": ["FASTOPEN"]}),
    ("msdos622", "SMARTDRV C", {**HIMEM, "tools": ["HIMEM", "SMARTDRV"]}),
    ("msdos622", "SMARTDRV C+", {**HIMEM, "tools": ["HIMEM", "SMARTDRV"]})])
def test_a_cache_above_the_driver_does_not_hide_another_writers_change(
        rig, office, kernel, cache, settings):
    put(office, "ORDERS.DAT", b"old orders\r\n")
    pc = rig.dock(kernel, "net", office.daemon, files={"MORE.TXT": "more"}, **settings)
    pc.run("DOCK MOUNT WORK C:")
    shown = pc.run(cache, level=None)
    assert "installed" in shown or "SMARTDRV" in cache
    assert "old orders" in pc.run("TYPE C:\\ORDERS.DAT")
    office.daemon.run("volume", "rm", "WORK", "ORDERS.DAT")
    put(office, "PAYROLL.DAT", b"the payroll\r\n")
    put(office, "ORDERS.DAT", b"new orders\r\n")
    pc.run("DOCK STATUS")  # a reply that tells of the change
    assert "new orders" in pc.run("TYPE C:\\ORDERS.DAT")
    pc.run("TYPE MORE.TXT > C:\\ORDERS.DAT")
    office.check_files({"PAYROLL.DAT": b"the payroll\r\n", "ORDERS.DAT": b"more"})


def test_long_files_are_exact_under_the_cache_of_extents_that_dos_4_has(rig, office, tmp_path):
    old, new, local = noise(100_000), noise(100_000, 2), make_old_hard_disk(tmp_path / "c.img")
    put(office, "ORDERS.DAT", old)
    pc = rig.dock("msdos4", "net", office.daemon, tools=["FASTOPEN"],
                  qemu=["-drive", f"file={tmp_path / 'c.img'},format=raw"])
    pc.run("DOCK MOUNT WORK D:")
    assert "installed" in pc.run("FASTOPEN C:=(50,50) D:=(50,50)", level=None)
    pc.run("COPY /B D:ORDERS.DAT C:OLD")
    assert kernels.mtools("mtype", local, "::OLD") == old
    office.daemon.run("volume", "rm", "WORK", "ORDERS.DAT")
    put(office, "PAYROLL.DAT", old[:5000])
    put(office, "ORDERS.DAT", new)
    pc.run("DOCK STATUS")
    pc.run("COPY /B D:ORDERS.DAT+C:OLD D:BOTH")
    office.check_files({"PAYROLL.DAT": old[:5000], "ORDERS.DAT": new, "BOTH": new + old})


def test_a_program_that_keeps_the_ticks_copies_through_a_cut_link(rig, link, office):
    data = noise(100_000)
    put(office, "OLD", data)
    pc = rig.dock("msdos622", link, office.daemon, files={"GAME.COM": toolchain.assemble(GAME)})
    pc.run("DOCK MOUNT WORK C:")
    pc.relay.cut = True
    pc.start("GAME")
    pc.expect("Not ready")
    pc.relay.cut = False
    pc.relay.noise.drop = {"net": 0.03, "serial": 0.00005}[link]  # of packets, and of bytes
    pc.answer("R")
    pc.finish()
    office.check_files({"NEW": data})
    assert pc.relay.noise.dropped


def test_a_pc_is_heard_from_while_it_prints_on_its_own_port(rig, daemon):
    pc = rig.dock("msdos622", "net", daemon, files={"SLOW.COM": toolchain.assemble(SLOW_PRINT)})
    before = daemon.requests()
    pc.run("SLOW")
    assert daemon.requests() - before >= 2


@pytest.mark.parametrize("manager", [[], ["DOS=HIGH,UMB", "DEVICE=EMM386.EXE NOEMS"]])
def test_small_reads_come_from_xms(rig, office, manager):
    text = b"".join(b"line %d\r\n" % line for line in range(6000))
    put(office, "ONE.TXT", text)
    pc = rig.dock("msdos622", "net", office.daemon, config=[*HIMEM["config"], *manager],
                  tools=["HIMEM", "EMM386"],
                  files={"SMALL.COM": toolchain.assemble("small_copy.s")})
    pc.run("DOCK MOUNT WORK C:")
    before = office.daemon.requests()
    pc.run("SMALL < C:\\ONE.TXT > COPY.TXT")
    assert office.daemon.requests() - before < len(text) / 512 / 2
    assert pc.read_file("COPY.TXT") == text


def test_two_dos_boxes_use_a_volume_at_once(rig, link, office, tmp_path):
    files = {name: noise(5000, seed) for seed, name in enumerate(("ONE", "TWO"))}
    for name, data in files.items():
        put(office, name, data)
    windows = Windows(tmp_path, boxes=[
        "\n".join(f"A:\\SMALL < D:\\{name} > C:\\{name}.TMP\nCOPY /B C:\\{name}.TMP D:\\{name}.{n}"
                  for n in range(3)) for name in files])
    settings = windows.settings()
    settings["files"] = {**settings.get("files", {}),
                         "SMALL.COM": toolchain.assemble("small_copy.s")}
    pc = rig.dock("msdos622", link, office.daemon, **settings)
    pc.run("DOCK MOUNT WORK D:")
    assert not any("Not ready" in shown for shown in windows.run(pc))
    office.check_files({f"{name}.{n}": data for name, data in files.items() for n in range(3)})
