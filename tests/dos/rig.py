"""Real-DOS PCs with the dosdock client installed and wired to a daemon.

    def test_a_volume_mounts(rig, kernel, link, daemon):
        pc = rig.dock(kernel, link, daemon, tools=["CHKDSK"], files={"A.TXT": "text"})
        pc.run("DOCK MOUNT WORK C:")
"""

import contextlib
import itertools

from dos.qemu import QemuPc
from dos.toolchain import client_file
from dos.xt import XtPc
from support.daemon import Daemon
from support.namespace import PrivateLan
from support.relay import SerialRelay, UdpRelay
from support.wire import P

LINKS = ("serial", "net")
DRIVERS = {"serial": "DOCKSER.SYS", "net": "DOCKNET.SYS"}
DRIVER_ARGUMENTS = {"serial": "COM1 115200", "net": ""}
HOST_ADDRESS = "10.0.2.2"
LAN, LAN_HOST, LAN_PC = "192.0.2.0/24", "192.0.2.2", "192.0.2.15"
LAN_SETTINGS = f"/IP:{LAN_PC} /MASK:255.255.255.0"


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

    def dock_on_lan(self, kernel, *daemon_options, connect=True, card="ne2000", files=None,
                    **settings):
        """A PC whose card is on a LAN of its own, `pc.lan`, with the daemon `pc.daemon`. The
        prefix `pc.host` executes a command on the daemon's machine."""
        lan = self.enter_context(PrivateLan())
        host = lan.add_host(LAN_HOST)
        daemon = self.enter_context(Daemon(
            self._folder / f"daemon{next(self._numbers)}", "--trust", LAN,
            *(daemon_options or ["--listen", f"udp:{LAN_HOST}:{P.PROTOCOL_PORT}"]), prefix=host))
        client = {name: client_file(name) for name in (DRIVERS["net"], "DOCK.COM")}
        pc = self.boot(kernel, card=card, netdev=lan.netdev, prefix=lan.prefix,
                       config=[f"DEVICE={DRIVERS['net']}"], files={**client, **(files or {})},
                       **settings)
        pc.lan, pc.host, pc.daemon = lan, host, daemon
        if connect:
            pc.run(f"DOCK CONNECT {LAN_HOST} {LAN_SETTINGS}")
        return pc

    def boot_xt(self, kernel, **settings):
        """An IBM XT with nothing of dosdock's. The settings are XtPc's."""
        folder = self._folder / f"pc{next(self._numbers)}"
        return self.enter_context(XtPc(kernel, folder, **settings))

    def dock_xt(self, kernel, link, *, options="", config=(), files=None, **settings):
        """A connected IBM XT. MAME's card needs a tap, and so a daemon on a LAN of its own.
        On either link, the daemon is therefore made here, and is `pc.daemon`."""
        folder = self._folder / f"daemon{next(self._numbers)}"
        if link == "serial":
            daemon = self.enter_context(Daemon(folder))
            settings["serial"] = daemon.port
        else:
            lan = self.enter_context(PrivateLan())
            daemon = self.enter_context(Daemon(
                folder, "--listen", f"udp:{LAN_HOST}:{P.PROTOCOL_PORT}", "--trust", LAN,
                prefix=lan.add_host(LAN_HOST)))
            settings.update(card=True, prefix=lan.prefix)
        client = {name: client_file(name) for name in (DRIVERS[link], "DOCK.COM")}
        pc = self.boot_xt(kernel, config=[*config, f"DEVICE={driver_line(link, options)}"],
                          files={**client, **(files or {})}, **settings)
        pc.daemon = daemon
        if link == "net":
            pc.run(f"DOCK CONNECT {LAN_HOST} {LAN_SETTINGS}")
        return pc
