"""Runs a real program on drive D:, which is a local disk, a volume or a share, and collects all
that it leaves: every file there, and what it printed on LPT1.

The program's own files are in D:\\APP, which is on the PATH, so it is also loaded from that drive.
C: is an empty disk, on which some programs keep their swap files.
"""

import datetime
import fnmatch
import os
import shutil
import subprocess
from dataclasses import dataclass, field

from dos import kernels
from dos.office import FSCK
from dos.toolchain import client_file
from dos.windows import CYLINDERS, HEADS, TRACK, make_hard_disk, program_folder
from support.daemon import wait_for
from support.printing import add_folder_printer

EXTENDED_MEMORY = ["DEVICE=A:\\HIMEM.SYS /TESTMEM:OFF"]
# The files' time. A PC's clock can start a second or two late, and make must find its sources old.
LONG_AGO = 1_000_000_000


@dataclass
class Program:
    """steps    commands, which must end with level 0, and functions that are given the PC
    folder   under programs/ among the DOS images; `only` are patterns of the files to take from it
    tools    programs of the DOS itself
    files    {path: bytes or text} on D: before the run
    leaves   {path: bytes} that the file must contain afterwards, or None for a file that is gone
    prints   bytes that the printer must get
    varies   patterns of files that hold a time or stray memory, and so may differ between two runs
    """

    name: str
    steps: list
    folder: str = None
    only: tuple = ("*",)
    tools: tuple = ()
    kernel: str = "msdos622"
    config: list = field(default_factory=list)
    files: dict = field(default_factory=dict)
    leaves: dict = field(default_factory=dict)
    prints: bytes = b""
    varies: tuple = ()
    places: tuple = ("volume", "share")
    links: tuple = ("net",)


@dataclass
class Remains:
    files: dict
    printed: bytes


def matches(name, patterns):
    return any(fnmatch.fnmatchcase(name, pattern) for pattern in patterns)


def on_screen(text, *keys):
    """A step for a program that draws its own screen: wait until that shows `text`, then type.
    A key in angle brackets is pressed by QEMU's name for it."""
    def step(pc):
        try:
            wait_for(lambda: text in pc.screen(), repr(text))
        except AssertionError as error:
            raise AssertionError(f"{error}\n{pc.screen()}") from None
        for key in keys:
            pc.press(key[1:-1]) if key.startswith("<") else pc.type(key)
    return step


def interactive(command, *steps):
    def step(pc):
        pc.start(command)
        for inner in steps:
            inner(pc)
        pc.finish()
    return step


def make_old_hard_disk(image):
    """DOS before 5 does not read the layout from a disk that mtools made, but assumes this one."""
    name = make_hard_disk(image)
    kernels.mtools("mformat", name, "-T", str(CYLINDERS * HEADS * TRACK - TRACK), "-h", str(HEADS),
                   "-s", str(TRACK), "-H", str(TRACK), "-c", "4", "-r", "32", "::")
    return name


def read_folder(folder):
    return {str(path.relative_to(folder)).upper(): path.read_bytes()
            for path in folder.rglob("*") if path.is_file()}


def read_disk(disk, folder):
    folder.mkdir()
    kernels.mtools("mcopy", disk, "-s", "::*", folder)
    return read_folder(folder)


class Trial:
    def __init__(self, program, rig, folder):
        self.program, self.rig, self.folder = program, rig, folder
        self.tree = folder / "tree"
        files = {name: kernels.dos_bytes(content) for name, content in program.files.items()}
        if program.folder:
            own = read_folder(program_folder(program.folder))
            files |= {f"APP/{name}": own[name] for name in own if matches(name, program.only)}
        for name, content in files.items():
            (self.tree / name).parent.mkdir(parents=True, exist_ok=True)
            (self.tree / name).write_bytes(content)
            os.utime(self.tree / name, (LONG_AGO, LONG_AGO))

    def _settings(self, *qemu):
        program, floppy = self.program, self.folder / "b.img"
        floppy.unlink(missing_ok=True)
        kernels.mtools("mformat", floppy, "-C", "-f", "1440", "::")
        return {"floppy_b": floppy,
                "config": ["FILES=60", "LASTDRIVE=Z", *program.config], "qemu": ["-m", "16", *qemu],
                "tools": [*program.tools, *["HIMEM"] * (EXTENDED_MEMORY[0] in program.config)],
                "clock": datetime.datetime.now().isoformat(timespec="seconds")}

    def _run(self, pc):
        for step in ["PATH A:\\;D:\\APP", "D:", *self.program.steps, "A:"]:
            pc.run(step) if isinstance(step, str) else step(pc)

    def on_local_disk(self):
        """The control: a PC without dosdock, with two hard disks and a parallel port."""
        images = [self.folder / name for name in ("c.img", "d.img")]
        _, disk = map(make_old_hard_disk, images)
        kernels.mtools("mcopy", disk, "-s", "-m", *self.tree.iterdir(), "::")
        drives = [word for image in images
                  for word in ("-drive", f"file={image},if=ide,format=raw")]
        pc = self.rig.boot(self.program.kernel, **self._settings(*drives))
        self._run(pc)
        if self.program.prints:
            wait_for(lambda: self.program.prints in pc.printed(), "the control to print")
        pc.close()
        return Remains(read_disk(disk, self.folder / "control"), pc.printed())

    def _run_docked(self, daemon, link, options, *commands):
        add_folder_printer(daemon, "RAW", "--language", "raw")
        pc = self.rig.dock(self.program.kernel, link, daemon, options=options,
                           files={"DOCKFS.COM": client_file("DOCKFS.COM")}, **self._settings())
        for command in [*commands, "DOCK MOUNT /TEMP:8M C:", "DOCK CAPTURE LPT1 RAW"]:
            pc.run(command)
        self._run(pc)
        pc.run("DOCK CAPTURE LPT1 /END")
        printed = b""
        for number in sorted(job["id"] for job in daemon.json("job", "list")):
            daemon.run("job", "raw", str(number), self.folder / f"job{number}")
            printed += (self.folder / f"job{number}").read_bytes()
        return printed

    def on_volume(self, daemon, link):
        daemon.run("volume", "create", "WORK", "--size", "30M", "--from", self.tree)
        printed = self._run_docked(daemon, link, "/DRIVES:2", "DOCK MOUNT WORK D:")
        wait_for(lambda: not any(each["writer"] for each in daemon.json("volume", "list")),
                 "the PC to settle")
        image = self.folder / "volume.img"
        daemon.run("volume", "export", "WORK", image)
        checked = subprocess.run([FSCK, "-n", image], capture_output=True, text=True)
        assert checked.returncode == 0, checked.stdout
        return Remains(read_disk(image, self.folder / "volume"), printed)

    def on_share(self, daemon, link):
        shared = shutil.copytree(self.tree, self.folder / "share")
        daemon.run("share", "add", "WORK", shared)
        printed = self._run_docked(daemon, link, "", "DOCKFS", "DOCK MAP WORK D:")
        return Remains(read_folder(shared), printed)
