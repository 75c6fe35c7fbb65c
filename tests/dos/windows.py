"""Windows 3.1 in 386 enhanced mode, on the hard disk C: of a QemuPc.

    windows = Windows(tmp_path, boxes=["COPY X:\\A.DAT C:\\", "ECHO text> PRN"])
    pc = rig.dock("msdos622", "net", daemon, **windows.settings())
    shown = windows.run(pc)     # what each DOS box wrote, once Windows has ended again

Each box is a virtual machine of its own. They all run at once, in the background. To act while
they run, call start(), wait_for_boxes() and leave() in place of run().
"""

import re
import struct
import time
from pathlib import Path

import pytest

from dos import kernels, toolchain
from dos.qemu import PROMPT, TIMEOUT

CYLINDERS, HEADS, TRACK, SECTOR = 60, 16, 63, 512

# Windows keeps a box's screen from the PC's console. So a box says that it has ended by sending one
# character straight to the console's UART, with this program.
END_MARKS = "αßΓπΣσ"
SEND_MARK = """
        mov     al, [$82]
        mov     dx, #$2A0
        out     dx, al
        ret
"""

# The settings of a DOS box are a PIF file. These are offsets in it, and in its part for a 386.
PIF_PROGRAM_AT, PIF_FLAGS_AT, PIF_FOLDER_AT, PIF_PARTS_AT = 0x24, 0x63, 0x65, 0x171
PIF_CLOSE_ON_EXIT = 0x10
PIF_386_PRIORITIES_AT, PIF_386_FLAGS_AT = 0x04, 0x10
PIF_386_BACKGROUND = 0x02


def program_folder(name):
    folder = kernels.images_folder() / "programs" / name
    if not folder.is_dir():
        pytest.skip(f"{folder} is missing")
    return folder


def make_hard_disk(image, cylinders=CYLINDERS, cluster=None):
    """An empty disk of one FAT16 partition. Returns the name by which mtools finds that."""
    sectors, (high, low) = cylinders * HEADS * TRACK - TRACK, divmod(cylinders - 1, 256)
    partition = struct.pack("<8BII", 0, 1, 1, 0, 4 if sectors < 65536 else 6,
                            HEADS - 1, high << 6 | TRACK, low, TRACK, sectors)
    with image.open("wb") as disk:
        disk.write((bytes(446) + partition).ljust(510, b"\0") + b"\x55\xAA")
        disk.truncate((TRACK + sectors) * SECTOR)
    name = f"{image}@@{TRACK * SECTOR}"
    kernels.mtools("mformat", name, "-T", str(sectors), "-h", str(HEADS), "-s", str(TRACK),
                   "-H", str(TRACK), *(["-c", str(cluster // SECTOR)] if cluster else []), "::")
    if cluster:
        with image.open("r+b") as disk:  # old kernels believe only a boot sector by this maker
            disk.seek(TRACK * SECTOR + 3)
            disk.write(b"MSDOS5.0")
    return name


def with_settings(ini, settings):
    """The text of an INI file, changed by {section: {key: value}}."""
    for section, values in settings.items():
        for key, value in values.items():
            if not re.search(rf"(?im)^\[{re.escape(section)}\]", ini):
                ini += f"\n[{section}]\n"
            head, body, rest = re.match(rf"(?ims)(.*?^\[{re.escape(section)}\][^\n]*\n)"
                                        r"(.*?)(^\[.*|\Z)", ini).groups()
            body = re.sub(rf"(?im)^{re.escape(key)}=.*\n", "", body)
            ini = f"{head}{key}={value}\n{body}{rest}"
    return ini


def background_pif(default, program):
    """Windows' default PIF, changed to run `program` in a window that need not have the focus."""
    pif = bytearray(default)
    struct.pack_into("63s", pif, PIF_PROGRAM_AT, program.encode())
    struct.pack_into("64s", pif, PIF_FOLDER_AT, b"C:\\")
    pif[PIF_FLAGS_AT] |= PIF_CLOSE_ON_EXIT
    part, = struct.unpack_from("<H", pif, pif.index(b"WINDOWS 386 3.0", PIF_PARTS_AT) + 18)
    struct.pack_into("<HH", pif, part + PIF_386_PRIORITIES_AT, 100, 100)
    struct.pack_into("<I", pif, part + PIF_386_FLAGS_AT, PIF_386_BACKGROUND)
    return bytes(pif)


class Windows:
    """boxes       the text of a batch file for each DOS box; A: and C: are on its PATH
    files       {name: bytes, text or Path} for the root of C:
    win_ini     {section: {key: value}}, and `system_ini` the same
    edition     its folder under programs/
    """

    def __init__(self, folder, boxes=(), files=None, win_ini=None, system_ini=None,
                 edition="windows31"):
        source = program_folder(edition)
        self.folder, self.boxes = Path(folder), range(len(boxes))
        self.image = self.folder / "windows.img"
        self.disk = make_hard_disk(self.image)
        kernels.mtools("mcopy", self.disk, "-s", source, "::WINDOWS")
        for name, content in {"MARK.COM": toolchain.assemble(SEND_MARK), **(files or {})}.items():
            self.put(name, content)
        for box, batch in enumerate(boxes):
            self.put(f"JOB{box}.BAT", f"@ECHO OFF\n{batch}\n")
            self.put(f"BOX{box}.BAT", f"@ECHO OFF\nA:\\COMMAND /C C:\\JOB{box} > C:\\BOX{box}.OUT\n"
                                      f"C:\\MARK {END_MARKS[box]}\n")
            self.put(f"BOX{box}.PIF", background_pif((source / "_DEFAULT.PIF").read_bytes(),
                                                     f"C:\\BOX{box}.BAT"))
        ours = {"WIN.INI": {"windows": {"load": " ".join(f"C:\\BOX{n}.PIF" for n in self.boxes)},
                            "Desktop": {"Wallpaper": "(None)"}},
                "SYSTEM.INI": {"386Enh": {"Paging": "off"}}}
        for name, given in ("WIN.INI", win_ini), ("SYSTEM.INI", system_ini):
            text = with_settings((source / name).read_text("cp437"), ours[name])
            self.put(f"WINDOWS/{name}", with_settings(text, given or {}))

    def put(self, name, content):
        """Writes a file on C:, before the PC boots."""
        staged = self.folder / "windows.staged"
        staged.write_bytes(kernels.dos_bytes(content))
        kernels.mtools("mcopy", self.disk, "-o", staged, "::" + name.replace("\\", "/"))

    def read_file(self, name):
        return kernels.mtools("mtype", self.disk, "::" + name.replace("\\", "/"))

    def settings(self, config=(), qemu=()):
        """The arguments for Rig.boot() or Rig.dock()."""
        return {"config": ["DEVICE=C:\\WINDOWS\\HIMEM.SYS", "FILES=60", *config],
                "qemu": ["-m", "16", "-drive", f"file={self.image},if=ide,format=raw", *qemu]}

    def start(self, pc, arguments=""):
        """`arguments` may name a Windows program to run."""
        pc.run("PATH A:\\;C:\\;C:\\WINDOWS")
        pc.run("C:")
        self._started_at = len(pc.transcript)
        pc.start(f"WIN /3 {arguments or ':'}")

    def wait_for_boxes(self, pc, timeout=TIMEOUT):
        deadline = time.monotonic() + timeout
        while not all(END_MARKS[box] in pc.transcript[self._started_at:] for box in self.boxes):
            assert time.monotonic() < deadline, f"a box hangs; see {self.photograph(pc)}"
            time.sleep(0.1)

    def leave(self, pc, timeout=TIMEOUT):
        """Ends Windows from the keyboard, which proves that it is still alive.

        Windows refuses while a box is still closing, so the keys are pressed until they work.
        """
        deadline = time.monotonic() + timeout
        while not re.search(PROMPT, pc.transcript[self._started_at:]):
            assert time.monotonic() < deadline, f"Windows does not end; see {self.photograph(pc)}"
            for keys in "alt-f4", "ret":
                pc.press(keys)
                time.sleep(0.5)
        pc.wait_for_prompt()
        pc.type("\x1bREM back\r")  # passes over the prompts that a late Enter has made
        pc.expect("REM back")
        pc.wait_for_prompt()

    def run(self, pc, timeout=TIMEOUT):
        self.start(pc)
        self.wait_for_boxes(pc, timeout)
        self.leave(pc, timeout)
        return [self.read_file(f"BOX{box}.OUT").decode("cp437").replace("\r", "")
                for box in self.boxes]

    def photograph(self, pc):
        """Saves the screen, and returns the file's name."""
        picture = pc.folder / "windows.ppm"
        pc.monitor(f'screendump "{picture}"')
        return picture
