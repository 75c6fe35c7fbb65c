"""How DOCK CONNECT gets a lease and the driver keeps it, on the emulated PC and its fake LAN."""

import pytest

from dos.emulator import card, frames, lan
from support.wire import P

CONNECT = f"DOCK CONNECT {lan.SERVER}"
SPANNING_TREE = bytes.fromhex("0180c2000000 020000000099 0026 424203")


@pytest.fixture
def pc(emulate, daemon):
    """Not yet connected."""
    return emulate("net", daemon, connect=False)


def test_the_first_lease_waits_for_a_switch_that_passes_nothing_for_30_seconds(pc):
    pc.wire.dhcp = False
    pc.machine.after(33, setattr, pc.wire, "dhcp", True)
    assert "Waiting" in pc.run(CONNECT)


def test_an_unplugged_pc_goes_on_within_three_seconds_with_the_wait_that_setup_writes(pc):
    pc.wire.dhcp = False
    pc.run(f"{CONNECT} /WAIT:2", P.LEVEL_NO_ADDRESS)
    assert pc.machine.seconds < 3
    assert (pc.card.mode, pc.card.clients) == (card.USUAL_MODE, {})


@pytest.mark.parametrize("modes, switch_speaks", [
    ([card.ALL_MULTICASTS], True), ([card.ALL_FRAMES], True), ([], False)],
    ids=["multicasts", "all frames", "a card that cannot listen"])
def test_a_short_wait_is_long_where_a_switch_may_yet_open_its_port(pc, modes, switch_speaks):
    pc.card.modes = {card.USUAL_MODE, *modes}
    pc.wire.dhcp = False
    if switch_speaks:
        pc.machine.after(2.2, pc.card.arrive, SPANNING_TREE)
    pc.machine.after(33, setattr, pc.wire, "dhcp", True)
    pc.run(f"{CONNECT} /WAIT:2")
    assert pc.card.mode == card.USUAL_MODE


def test_a_short_wait_allows_for_a_dhcp_server_that_first_tries_the_address(pc):
    pc.wire.dhcp = False
    pc.wire.to_pc(lan.GATEWAY, frames.arp(frames.ARP_REQUEST, lan.mac_of(lan.GATEWAY), lan.GATEWAY,
                                          bytes(6), lan.PC), delay=0.1)
    pc.machine.after(3.2, setattr, pc.wire, "dhcp", True)
    pc.run(f"{CONNECT} /WAIT:2")


def test_a_live_network_without_dhcp_is_not_waited_for(pc):
    pc.wire.dhcp = False
    pc.wire.to_pc(lan.GATEWAY, frames.arp(frames.ARP_REQUEST, lan.mac_of(lan.GATEWAY), lan.GATEWAY,
                                          bytes(6), lan.SERVER), delay=1)
    pc.run(CONNECT, P.LEVEL_NO_ADDRESS)
    assert pc.machine.seconds < 7


def test_a_key_ends_the_wait_for_dhcp(pc):
    pc.wire.dhcp = False
    pc.machine.after(5, pc.services.keys.extend, b"\x1b")
    pc.run(CONNECT, P.LEVEL_NO_ADDRESS)
    assert pc.machine.seconds < 7 and not pc.services.keys


def test_a_network_without_a_dosdock_server_delays_the_boot_by_under_three_seconds(pc):
    pc.wire.servers = {}
    pc.run("DOCK CONNECT", P.LEVEL_NO_SERVER)
    assert pc.machine.seconds < 3
