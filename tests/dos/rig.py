"""Real-DOS PCs with the dosdock client installed and wired to a daemon.

    def test_a_volume_mounts(rig, kernel, link, daemon):
        pc = rig.dock(kernel, link, daemon, tools=["CHKDSK"], files={"A.TXT": "text"})
        pc.run("DOCK MOUNT WORK C:")
"""

import contextlib
import itertools

from dos.qemu import QemuPc
from dos.toolchain import client_file
from support.relay import SerialRelay, UdpRelay

LINKS = ("serial", "net")
DRIVERS = {"serial": "DOCKSER.SYS", "net": "DOCKNET.SYS"}
DRIVER_ARGUMENTS = {"serial": "COM1 115200", "net": ""}
HOST_ADDRESS = "10.0.2.2"


def driver_line(link, options=""):
    return " ".join(filter(None, [DRIVERS[link], DRIVER_ARGUMENTS[link], options]))


class Rig(contextlib.ExitStack):
    """Boots any number of PCs, each in a folder of its own, and switches them off at the end."""

    def __init__(self, folder):
        super().__init__()
        self._folder = folder
        self._numbers = itertools.count(1)

    def boot(self, kernel, **settings):
        """A PC with nothing of dosdock's. The settings are QemuPc's."""
        number = next(self._numbers)
        settings.setdefault("mac", f"52:54:00:12:34:{number:02x}")
        return self.enter_context(QemuPc(kernel, self._folder / f"pc{number}", **settings))

    def dock(self, kernel, link, daemon, *, options="", device="DEVICE", connect=True,
             relay=None, config=(), files=None, **settings):
        """A connected PC whose link passes through `pc.relay`, made with the settings in `relay`.

        `options` go on the driver's line, which follows `config`. With `connect` false, DOCK
        CONNECT is left to the test; `pc.server` is its argument.
        """
        if link == "serial":
            wire = self.enter_context(SerialRelay(daemon.port, **(relay or {})))
            settings["serial"] = wire.plug() if wire.baud else wire.port
        else:
            wire = self.enter_context(UdpRelay(daemon.port, **(relay or {})))
            settings.setdefault("card", "ne2000")
        client = {name: client_file(name) for name in (DRIVERS[link], "DOCK.COM")}
        pc = self.boot(kernel, config=[*config, f"{device}={driver_line(link, options)}"],
                       files={**client, **(files or {})}, **settings)
        pc.relay = wire
        pc.server = f"{HOST_ADDRESS}:{wire.port}"
        if link == "net" and connect:
            pc.run(f"DOCK CONNECT {pc.server}")
        return pc
