"""The benchmark's own network: a namespace with a loopback and one tap, and no way out.

The peers' servers listen on every address, so they may run nowhere else.
"""

import os
import subprocess
import sys

TAP, HOST, PC, MASK = "tap0", "192.0.2.2", "192.0.2.15", "255.255.255.0"
NETDEV = f"tap,ifname={TAP},script=no,downscript=no"
INSIDE = "DOSDOCK_BENCH_OUTER_NETWORK"


def enter_namespace():
    """Starts this program anew in the namespace, unless it is there."""
    current = os.readlink("/proc/self/ns/net")
    if os.environ.get(INSIDE, current) == current:
        os.environ[INSIDE] = current
        os.execvp("unshare", ["unshare", "--map-root-user", "--net", "--mount", *sys.orig_argv])
    os.environ["PATH"] += ":/usr/sbin"
    for command in (
        "mount -t tmpfs tmpfs /run",  # for ethersrv's lock file
        "ip link set lo up",
        f"ip tuntap add {TAP} mode tap",
        f"ip link set {TAP} addrgenmode none",
        f"ip address add {HOST}/24 dev {TAP}",
        f"ip link set {TAP} up",
    ):
        subprocess.run(command.split(), check=True)
