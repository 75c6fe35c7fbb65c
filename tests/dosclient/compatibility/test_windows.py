"""Other editions and settings of Windows 3.x, with a volume, a share and a printer."""

import pytest

from dos.office import LETTER, assert_is_letter, noise
from dos.toolchain import client_file
from dos.windows import Windows, program_folder
from support.daemon import wait_for
from support.printing import finished_job

CONTENT = noise(10000)
# QEMU's BIOS keeps its own variables from D800h up.
EMM386 = ["DEVICE=C:\\WINDOWS\\EMM386.EXE NOEMS I=D000-D7FF X=D800-EFFF", "DOS=HIGH,UMB"]
WORKGROUPS = ["DEVICE=C:\\WINDOWS\\IFSHLP.SYS"]
FILE_ACCESS_32 = "[386Enh]\ndevice=vxdldr.386\ndevice=ios.386\ndevice=vfat.386"

JOB = """COPY /B C:\\A.BIN D:\\B.BIN
COPY /B D:\\B.BIN S:\\C.BIN
COPY /B S:\\C.BIN D:\\D.BIN
COPY C:\\LETTER.TXT PRN
:WAIT
IF NOT EXIST D:\\HOST.TXT GOTO WAIT
TYPE D:\\HOST.TXT"""


@pytest.mark.parametrize("edition, config, section", [
    pytest.param("windows31", EMM386, None, id="3.1 under EMM386"),
    pytest.param("wfw311", WORKGROUPS, None, id="Workgroups"),
    pytest.param("wfw311", WORKGROUPS, FILE_ACCESS_32, id="Workgroups with 32-bit file access")])
def test_a_box_copies_and_prints_and_sees_what_the_host_writes(rig, link, office, tmp_path, edition,
                                                               config, section):
    shared, note = tmp_path / "shared", tmp_path / "HOST.TXT"
    shared.mkdir()
    note.write_text("from the host")
    office.daemon.run("share", "add", "FILES", shared)
    windows = Windows(tmp_path, [JOB], {"A.BIN": CONTENT, "LETTER.TXT": LETTER}, edition=edition)
    windows.put("WINDOWS/PROGMAN.INI", "[Groups]\n")  # so that a stray Enter starts nothing
    if section:
        settings = windows.read_file("WINDOWS/SYSTEM.INI").decode("cp437")
        windows.put("WINDOWS/SYSTEM.INI", settings.replace("[386Enh]", section))
    pc = rig.dock("msdos622", link, office.daemon, device="DEVICEHIGH",
                  files={"DOCKFS.COM": client_file("DOCKFS.COM")},
                  **windows.settings(["LASTDRIVE=Z", *config]))
    for command in "DOCK MOUNT WORK D:", "DOCKFS", "DOCK MAP FILES S:", "DOCK CAPTURE LPT1 PDF":
        pc.run(command)
    windows.start(pc)
    assert_is_letter(office.printed(1)[0])
    office.check_files({"D.BIN": CONTENT})
    office.daemon.run("volume", "put", "WORK", note, "HOST.TXT")
    windows.wait_for_boxes(pc)
    windows.leave(pc)
    assert b"from the host" in windows.read_file("BOX0.OUT")


def test_windows_itself_runs_from_a_volume(rig, daemon, tmp_path):
    windows = Windows(tmp_path, ["COPY /B C:\\A.BIN C:\\B.BIN"], {"A.BIN": CONTENT})
    daemon.run("volume", "import", "WINDOWS", windows.image)
    pc = rig.dock("msdos622", "net", daemon, config=["DEVICE=HIMEM.SYS", "FILES=60"],
                  files={"HIMEM.SYS": program_folder("windows31") / "HIMEM.SYS"}, qemu=["-m", "16"])
    pc.run("DOCK MOUNT WINDOWS C:")
    windows.start(pc)
    windows.wait_for_boxes(pc)
    windows.leave(pc)
    wait_for(lambda: not daemon.json("volume", "list")[0]["writer"], "the PC to settle")
    daemon.run("volume", "get", "WINDOWS", "B.BIN", tmp_path / "B.BIN")
    assert (tmp_path / "B.BIN").read_bytes() == CONTENT


def test_notepad_prints_to_a_captured_port_without_any_setting(rig, link, office, tmp_path):
    printer = "Epson FX-80"
    drivers = {f"WINDOWS/SYSTEM/{path.name}": path
               for path in program_folder("windows31-epson").iterdir()}
    windows = Windows(tmp_path, files={**drivers, "NOTE.TXT": "A note\n"}, win_ini={
        "windows": {"device": f"{printer},EPSON9,LPT1:"}, "devices": {printer: "EPSON9,LPT1:"},
        "PrinterPorts": {printer: "EPSON9,LPT1:,15,45"}})
    pc = rig.dock("msdos622", link, office.daemon, **windows.settings())
    pc.run("DOCK CAPTURE LPT1 PDF")
    windows.start(pc, "NOTEPAD /P C:\\NOTE.TXT")
    assert finished_job(office.daemon, 1)["pages"] == 1 and pc.printed() == b""
