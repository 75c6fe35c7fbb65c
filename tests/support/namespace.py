"""A LAN of network namespaces that has no way out: a bridge, taps for emulators, and hosts."""

import contextlib
import shutil
import subprocess

import pytest

IP = shutil.which("ip") or "/usr/sbin/ip"
MAME_TAP = "tap-mess-0-0"  # the name that MAME looks for when it runs as a namespace's root
HOLD = ["sh", "-c", "echo && exec cat"]  # keeps a namespace alive until its input closes


def configure(prefix, *commands):
    subprocess.run([*prefix, IP, "-batch", "-"], input="\n".join(commands), text=True, check=True)


class PrivateLan(contextlib.ExitStack):
    """`prefix` executes a command where QEMU can use `netdev`, and MAME finds its tap."""

    netdev = "tap,ifname=tap0,script=no,downscript=no"

    def __enter__(self):
        _, self.prefix = self._hold(["unshare", "--map-root-user", "--net"])
        configure(self.prefix, "link add lan up type bridge")
        for tap in ("tap0", MAME_TAP):
            configure(self.prefix, f"tuntap add {tap} mode tap",
                      f"link set {tap} master lan up")
        return self

    def _hold(self, command):
        holder = self.enter_context(
            subprocess.Popen([*command, *HOLD], stdin=subprocess.PIPE, stdout=subprocess.PIPE))
        if not holder.stdout.readline():
            self.close()
            pytest.skip("this machine does not allow network namespaces")
        return holder.pid, ["nsenter", f"--target={holder.pid}", "--user", "--net",
                            "--preserve-credentials"]

    def add_host(self, address):
        """Returns the prefix that executes a command on a new host in the address's /24."""
        process, prefix = self._hold([*self.prefix, "unshare", "--net"])
        configure(self.prefix, f"link add v{process} type veth peer eth0 netns {process}",
                  f"link set v{process} master lan up")
        configure(prefix, "link set lo up", f"address add {address}/24 dev eth0",
                  "link set eth0 up")
        return prefix
