"""The network drives that are measured. Each gives a PC with an empty drive and FILES.COM.

All get the same kernel, CONFIG.SYS, card and pace. Those that serve sectors get the same image.
"""

import contextlib
import itertools
import os
import re
import subprocess
from pathlib import Path

from bench import network
from dos import toolchain
from dos.rig import Rig, driver_line
from support.daemon import Daemon, wait_for
from support.relay import TO_SERVER, SerialRelay, UdpRelay

KERNEL, BAUD = "msdos622", 115200
CONFIG = ["BUFFERS=20", "LASTDRIVE=Z"]
PROGRAMS = Path(__file__).with_name("programs")
NETDRIVE_PORT = 2002


def peer(name):
    path = Path(os.environ.get("DOSDOCK_PEERS", "/nonexistent"), name)
    return path if path.is_file() else None


class System(contextlib.ExitStack):
    """`delay` is added to the round trip, and `files` are put on the PC's floppy."""

    needs = ()  # files in DOSDOCK_PEERS
    drive = "C:"
    module = None  # the name under which MEM knows what stays resident

    def __init__(self, folder, mips, delay=0.0, files=None):
        super().__init__()
        self.folder, self.mips, self.delay, self.files = folder, mips, delay, files or {}
        self.pc = self.is_serial = None
        self.next_seed = itertools.count(1).__next__

    def __enter__(self):
        try:
            self.start()
        except BaseException:
            self.close()
            raise
        return self

    @classmethod
    def is_there(cls):
        return all(map(peer, cls.needs))

    def boot(self, config=(), files=None, **settings):
        self.is_serial = "serial" in settings
        if not self.is_serial:
            settings.update(card="ne2000", netdev=network.NETDEV)
        files = {
            "FILES.COM": toolchain.compile_c(PROGRAMS / "files.c", PROGRAMS / "stopwatch.s"),
            "MTCP.CFG": f"PACKETINT 0x60\nIPADDR {network.PC}\nNETMASK {network.MASK}\n"
                        f"GATEWAY {network.HOST}\nMTU 1500\n",
            **{name: peer(name) for name in self.needs if name.isupper()},
            **self.files, **(files or {})}
        self.pc = self.enter_context(Rig(self.folder)).boot(
            KERNEL, config=[*CONFIG, *config], autoexec=["SET MTCPCFG=A:\\MTCP.CFG"], files=files,
            tools=["MEM"], mips=self.mips, **settings)

    def resident(self):
        """Bytes, with DOS's own header for each block."""
        if not self.module:
            return None
        shown = self.pc.run(f"MEM /M:{self.module}").output
        return int(re.search(r"Total Size: +([\d,]+)", shown)[1].replace(",", ""))

    def address(self, port):
        """Where the PC finds a UDP server."""
        if self.delay:
            port = self.enter_context(UdpRelay(port, host=network.HOST, delay=self.delay / 2)).port
        return f"{network.HOST}:{port}"

    def serve(self, *command):
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        self.callback(process.wait)
        self.callback(process.kill)

    def empty_image(self):
        image = self.folder / "disk.img"
        with Daemon(self.folder / "formatter") as daemon:
            daemon.run("volume", "create", "WORK", "--size", "32M")
            daemon.run("volume", "export", "WORK", image)
        return image


class Volume(System):
    trust, options = ("127.0.0.1/32", network.PC + "/32"), ""

    def start_daemon(self):
        self.daemon = Daemon(self.folder / "daemon", *(f"--trust={net}" for net in self.trust))
        self.daemon.options += ["--listen", f"udp:{network.HOST}:{self.daemon.port}"]
        self.enter_context(self.daemon).run("volume", "create", "WORK", "--size", "32M")

    def boot_client(self, link, **settings):
        line = driver_line(link, self.options)
        names = (line.split()[0], "DOCK.COM", *settings.pop("also", ()))
        self.boot([f"DEVICE={line}"], {name: toolchain.client_file(name) for name in names},
                  **settings)

    def connect(self, level=0, **settings):
        self.start_daemon()
        self.boot_client("net", **settings)
        self.pc.run(f"DOCK CONNECT {self.address(self.daemon.port)}", level)

    def start(self):
        self.connect()
        self.pc.run("DOCK MOUNT WORK C:")


class CachedVolume(Volume):
    options = "/CACHE:8"


class PairedVolume(Volume):
    trust, options = ("none",), "/KEY"

    def start(self):
        self.connect(level=None)
        code = self.daemon.run("client", "pair", "BENCH").stdout.split()[-1]
        self.daemon.run("grant", "BENCH", "WORK", "rw")
        self.pc.run(f"DOCK PAIR {code}")
        self.pc.run("DOCK MOUNT WORK C:")


class Share(Volume):
    drive, module = "S:", "DOCKFS"

    def start(self):
        self.connect(also=["DOCKFS.COM"])
        (self.folder / "share").mkdir()
        self.daemon.run("share", "add", "FOLDER", self.folder / "share")
        self.pc.run("DOCKFS")
        self.pc.run("DOCK MAP FOLDER S:")


class SerialVolume(Volume):
    def start(self):
        self.start_daemon()
        line = self.enter_context(SerialRelay(self.daemon.port, BAUD))
        self.boot_client("serial", serial=line.plug())
        self.pc.run("DOCK MOUNT WORK C:")


class PackedVolume(SerialVolume):
    options = "/PACK"


class NetDrive(System):
    needs = ("cnetdrive", "NETDRIVE.SYS", "NETDRIVE.EXE")
    module = "NETDRIVE"

    def start(self):
        image = self.empty_image()
        self.serve(peer("cnetdrive"), "serve", "-root", self.folder, "-port", str(NETDRIVE_PORT))
        self.boot(["DEVICE=NETDRIVE.SYS"])
        self.pc.run(f"NETDRIVE CONNECT {self.address(NETDRIVE_PORT)} {image.name} C:")


class EtherDfs(System):
    needs = ("ethersrv", "ETHERDFS.EXE")
    drive, module = "S:", "ETHERDFS"

    def start(self):
        (self.folder / "share").mkdir(parents=True)
        self.boot()
        self.callback(Path("/run/ethersrv.lock").unlink, missing_ok=True)
        self.serve(peer("ethersrv"), "-f", network.TAP, self.folder / "share")
        self.pc.run("ETHERDFS :: C-S")


class Interlnk(System):
    """Its server is a second PC with a RAM disk. INTERLNK gives up when the line stalls for
    a tenth of a second, as it does while the host runs something else. So both PCs run as fast as
    the host can, with clocks that count only their own instructions, and run slow."""

    needs = ("INTERLNK.EXE", "INTERSVR.EXE")
    module = "INTERLNK"
    SLOW_CLOCK = ("-icount", "shift=3,sleep=off")

    def start(self):
        self.mips = None
        line = self.enter_context(SerialRelay(None, BAUD))
        server = self.enter_context(Rig(self.folder / "server")).boot(
            KERNEL, files={"INTERSVR.EXE": peer("INTERSVR.EXE")},
            config=["DEVICE=HIMEM.SYS /TESTMEM:OFF", "DEVICE=RAMDRIVE.SYS 2048 /E"],
            tools=["HIMEM", "RAMDRIVE"], serial=line.plug(TO_SERVER), qemu=self.SLOW_CLOCK)
        server.start(f"INTERSVR C: /COM1 /BAUD:{BAUD}")
        wait_for(lambda: "Alt+F4" in server.screen(), "INTERSVR")
        self.boot([f"DEVICE=INTERLNK.EXE /DRIVES:1 /NOPRINTER /COM1 /BAUD:{BAUD}"],
                  serial=line.plug(), qemu=self.SLOW_CLOCK)
