"""DOCK CONNECT on real DOS, with dnsmasq as the DHCP server and Linux's bridge as the switch."""

import contextlib
import shutil
import subprocess

import pytest

from dos.qemu import CARDS
from dos.toolchain import client_file
from support.daemon import Daemon, wait_for
from support.namespace import IP, PrivateLan
from support.printing import add_folder_printer
from support.wire import P

DNSMASQ = shutil.which("dnsmasq", path="/usr/sbin:/usr/bin")
SERVER = "192.0.2.2"
FORWARD_DELAY = 6  # seconds; a port listens that long, and then learns that long

pytestmark = pytest.mark.skipif(not DNSMASQ, reason="dnsmasq is not installed")


@pytest.fixture
def lan(rig, tmp_path):
    lan = rig.enter_context(PrivateLan())
    lan.host = lan.add_host(SERVER)
    lan.daemon = rig.enter_context(Daemon(
        tmp_path / "daemon", "--listen", f"udp:{SERVER}:{P.PROTOCOL_PORT}",
        "--trust", "192.0.2.0/24", prefix=lan.host))
    return lan


@pytest.fixture
def pc(rig, lan):
    return rig.boot("msdos622", card="ne2000", netdev=lan.netdev, prefix=lan.prefix,
                    config=["DEVICE=DOCKNET.SYS"],
                    files={name: client_file(name) for name in ("DOCKNET.SYS", "DOCK.COM")})


@contextlib.contextmanager
def leasing(lan, address, log):
    with log.open("w") as output, subprocess.Popen(
            [*lan.host, DNSMASQ, "--no-daemon", "--conf-file=/dev/null", "--port=0", "--no-ping",
             "--leasefile-ro", "--dhcp-authoritative", f"--dhcp-range={address},{address},2m"],
            stderr=output) as server:
        try:
            wait_for(lambda: "IP range" in log.read_text(), "dnsmasq to start")
            yield
        finally:
            server.terminate()


def configure(lan, *commands):
    subprocess.run([*lan.prefix, IP, "-batch", "-"], text=True, check=True,
                   input="\n".join(commands))


def close_the_port_for_a_while(lan):
    configure(lan, f"link set lan type bridge forward_delay {100 * FORWARD_DELAY} stp_state 1",
              "link set tap0 down", "link set tap0 up")


def test_the_first_lease_comes_through_a_switch_with_spanning_tree(pc, lan, tmp_path):
    with leasing(lan, "192.0.2.50", tmp_path / "log"):
        close_the_port_for_a_while(lan)
        shown = pc.run(f"DOCK CONNECT {SERVER}")
    assert "Waiting" in shown and "as 192.0.2.50" in shown


@pytest.mark.parametrize("card", CARDS)
def test_what_setup_writes_waits_for_a_switch_but_not_for_a_cable(rig, lan, tmp_path, card):
    lan.daemon.run("volume", "create", "WORK", "--size", "8M")
    add_folder_printer(lan.daemon)
    pc = rig.boot("msdos622", card=card, netdev=lan.netdev, prefix=lan.prefix,
                  files={name: client_file(name) for name in
                         ("DOCK.COM", "DOCKFS.COM", "DOCKNET.SYS", "DOCKSER.SYS")})

    def restart():
        pc.monitor("system_reset")
        return pc.wait_for_prompt()

    with leasing(lan, "192.0.2.50", tmp_path / "log"):
        pc.run(f"DOCK SETUP {SERVER} /Y")
        pc.monitor("set_link n off")
        shown = restart()
        assert "No DHCP server" in shown and "Waiting" not in shown

        pc.monitor("set_link n on")
        close_the_port_for_a_while(lan)
        shown = restart()
    assert "Waiting up to 45" in shown and "C: is WORK" in shown


def test_an_address_that_the_dhcp_server_refuses_to_renew_is_given_up(pc, lan, tmp_path):
    log = tmp_path / "log"
    with leasing(lan, "192.0.2.50", log):
        pc.run(f"DOCK CONNECT {SERVER}")
    with leasing(lan, "192.0.2.60", log):
        wait_for(lambda: "DHCPNAK" in log.read_text(), "a renewal")
        wait_for(lambda: "address back" in pc.run("DOCK LIST", level=None), "the PC to obey")
        assert "as 192.0.2.60" in pc.run(f"DOCK CONNECT {SERVER}")
        pc.run("DOCK LIST")
