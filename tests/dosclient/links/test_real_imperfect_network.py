"""DOCKNET.SYS on real DOS and real packet drivers, on networks that are narrow or that change."""

import subprocess
import sys

import pytest

from dos.office import Office, noise
from dos.rig import LAN_HOST, LAN_PC, LAN_SETTINGS
from support.namespace import IP
from support.wire import P

CONTENT, IP_AND_UDP = noise(100_000), 28
FAR_SERVER = "198.51.100.2"

# Sends an echo request each half second, and ends well when one comes back.
PING = f"""
import socket
pinger = socket.socket(socket.AF_INET, socket.SOCK_RAW, socket.IPPROTO_ICMP)
pinger.settimeout(0.5)
for _ in range(120):
    pinger.sendto(bytes.fromhex("0800f7fd00010001"), ("{LAN_PC}", 0))
    try:
        raise SystemExit(pinger.recv(100)[20:] != bytes.fromhex("0000fffd00010001"))
    except TimeoutError:
        pass
raise SystemExit("no answer")
"""


@pytest.mark.parametrize("card, mtu", [("ne2000", 576), ("ne2000", 1420), ("rtl8139", 1280),
                                       ("pcnet", 1006)])
def test_files_pass_a_path_that_has_shrunk(rig, office, card, mtu):
    pc = rig.dock("msdos622", "net", office.daemon, card=card, files={"BIG.BIN": CONTENT})
    pc.run("DOCK MOUNT WORK C:")
    pc.relay.noise.alter = lambda _, data: data if len(data) + IP_AND_UDP <= mtu else None
    pc.run("COPY BIG.BIN C:")
    pc.run("COPY C:BIG.BIN BACK.BIN")
    assert pc.read_file("BACK.BIN") == CONTENT
    office.check_files({"BIG.BIN": CONTENT})


def test_no_packet_is_larger_than_the_mtu_in_mtcps_file(rig, office):
    pc = rig.dock("msdos622", "net", office.daemon, relay={"record": True},
                  autoexec=["SET MTCPCFG=A:\\MTCP.CFG"],
                  files={"BIG.BIN": CONTENT,
                         "MTCP.CFG": "IPADDR 10.0.2.15\nNETMASK 255.255.255.0\nMTU 576\n"})
    pc.run("DOCK MOUNT WORK C:")
    pc.run("COPY BIG.BIN C:")
    pc.run("COPY C:BIG.BIN BACK.BIN")
    assert pc.read_file("BACK.BIN") == CONTENT
    assert 500 < max(len(data) for _, data in pc.relay.seen) + IP_AND_UDP <= 576


def configure(pc, command):
    subprocess.run([*pc.host, IP, *command.split()], check=True)


def test_a_pc_answers_ping(rig):
    pc = rig.dock_on_lan("msdos622")
    subprocess.run([*pc.host, sys.executable, "-c", PING], check=True)


@pytest.mark.parametrize("server, announced", [(LAN_HOST, 0), (FAR_SERVER, 0), (FAR_SERVER, 1)],
                         ids=["server", "gateway", "gateway that announces it"])
def test_a_pc_follows_its_next_hop_to_a_new_card(rig, server, announced):
    pc = rig.dock_on_lan("msdos622", "--listen", f"udp:0.0.0.0:{P.PROTOCOL_PORT}", connect=False,
                         files={"BIG.BIN": CONTENT})
    office = Office(pc.daemon)
    configure(pc, f"address add {FAR_SERVER} dev lo")
    pc.run(f"DOCK CONNECT {server} {LAN_SETTINGS} /GW:{LAN_HOST}")
    pc.run("DOCK MOUNT WORK C:")
    subprocess.run([*pc.host, "tee", "/proc/sys/net/ipv4/conf/eth0/arp_notify"],
                   input=b"%d" % announced, stdout=subprocess.DEVNULL, check=True)
    configure(pc, "link set eth0 address 02:aa:bb:cc:dd:ee")
    pc.run("COPY BIG.BIN C:")
    office.check_files({"BIG.BIN": CONTENT})


def test_a_server_that_listens_on_one_address_is_found_by_broadcast(rig):
    pc = rig.dock_on_lan("msdos622", "--lan", "--listen", f"udp:{LAN_HOST}:{P.PROTOCOL_PORT}",
                         connect=False)
    assert f"Connected to {LAN_HOST}" in pc.run(f"DOCK CONNECT {LAN_SETTINGS}")


def test_the_log_says_why_replies_do_not_leave_the_host(rig):
    pc = rig.dock_on_lan("msdos622")
    configure(pc, f"rule add to {LAN_PC} ipproto udp prohibit")
    pc.run("DOCK LIST", P.LEVEL_NO_SERVER)
    assert f"cannot send to {LAN_PC}: Permission denied" in pc.daemon.log
