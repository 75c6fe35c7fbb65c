"""What the drivers leave in memory."""

import pytest

from dos.rig import LINKS

# MEM also counts the table that DOS puts behind a driver for each drive, and a header.
DRIVE_TABLE, DOS_HEADER = 33, 16


@pytest.mark.parametrize("cpu, xms", [("8086", False), ("386", False), ("386", True)])
@pytest.mark.parametrize("link, options, most", [
    ("serial", "", 5888), ("net", "/NOPRINT /NOCLOCK", 6912), ("net", "", 8448)])
def test_little_stays_resident(emulate, link, options, most, cpu, xms):
    pc = emulate(link, None, options=options, card=False, cpu=cpu, xms=xms)
    assert pc.kernel.resident + DRIVE_TABLE + DOS_HEADER <= most


@pytest.mark.parametrize("link", LINKS)
@pytest.mark.parametrize("option, device", [("/NOPRINT", "PRN"), ("/NOCLOCK", "CLOCK$")])
def test_what_is_switched_off_is_not_kept(emulate, daemon, link, option, device):
    whole, less = emulate(link, daemon), emulate(link, daemon, options=option)
    assert device in whole.kernel.devices and device not in less.kernel.devices
    assert less.kernel.resident < whole.kernel.resident
    less.idle(6)
    less.run("DOCK STATUS")
