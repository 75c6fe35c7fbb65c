"""The serial link on real DOS, beside programs that touch its port."""

import fcntl
import os
import re
import termios
import tty

import pytest

from dos.office import Office, noise
from dos.toolchain import assemble, client_file
from support.daemon import Daemon, wait_for
from support.wire import P

CONTENT = noise(20_000)

# What a mouse driver leaves behind when it has found no mouse: 1200 baud, 7N1, DTR and RTS off,
# no FIFO, and the receiver's interrupt enabled.
MOUSE_PROBE = "".join(f"""
        mov     dx, #{0x3F8 + register}
        mov     al, #{value}
        out     dx, al
""" for register, value in [(3, 0x80), (0, 96), (1, 0), (3, 2), (1, 1), (2, 0), (4, 8)]) + "ret\n"


def uart_settings(pc):
    """The divisor, the line's format, the interrupts, the modem's lines and the FIFO's state."""
    def read(register):
        return int(re.search(r"= 0x(\w+)", pc.monitor(f"i /b {0x3F8 + register}"))[1], 16)

    pc.monitor("stop")
    line = read(3)
    pc.monitor(f"o /b {0x3F8 + 3} 0x80")
    divisor = read(0) + 256 * read(1)
    pc.monitor(f"o /b {0x3F8 + 3} {line}")
    settings = divisor, line, read(1), read(4), read(2) & 0xC0
    pc.monitor("cont")
    return settings


@pytest.mark.parametrize("command", ["MODE COM1:96,N,8,1", "MOUSE"])
def test_an_xt_reads_on_after_another_program_has_set_its_port(rig, command):
    pc = rig.dock_xt("msdos331", "serial", tools=["MODE"],
                     files={"MOUSE.COM": assemble(MOUSE_PROBE), "A.TXT": "still here"})
    pc.daemon.run("volume", "create", "WORK", "--size", "8M")
    pc.run("DOCK MOUNT WORK C:")
    pc.run(command, level=None)
    pc.run("COPY A.TXT C:")
    assert "still here" in pc.run("TYPE C:A.TXT")


@pytest.mark.parametrize("command", ["MODE COM1:96,N,8,1", "MOUSE"])
def test_every_setting_of_the_uart_is_put_back(rig, office, command):
    """QEMU carries bytes at any speed, so the registers themselves are looked at."""
    pc = rig.dock("msdos622", "serial", office.daemon, tools=["MODE"],
                  files={"MOUSE.COM": assemble(MOUSE_PROBE), "A.BIN": CONTENT})
    pc.run("DOCK MOUNT WORK C:")
    pc.run(command, level=None)
    pc.run("COPY A.BIN C:")
    office.check_files({"A.BIN": CONTENT})
    wait_for(lambda: uart_settings(pc) == (1, 3, 0, 3, 0xC0), "the UART's settings", limit=10)


def test_a_serial_device_has_one_user_at_a_time(rig, tmp_path):
    pc = rig.boot("msdos622", serial="pty", config=["DEVICE=DOCKSER.SYS COM1 115200"],
                  files={"A.BIN": CONTENT,
                         **{name: client_file(name) for name in ("DOCKSER.SYS", "DOCK.COM")}})
    device = re.search(r"/dev/pts/\d+", pc.monitor("info chardev"))[0]
    listen = ["--listen", f"serial:{device}"]
    with open(os.open(device, os.O_RDWR | os.O_NOCTTY), "rb") as terminal_program:
        tty.setraw(terminal_program)
        fcntl.ioctl(terminal_program, termios.TIOCEXCL)
        office = Office(rig.enter_context(Daemon(tmp_path / "first", *listen)))
        assert "another program uses" in office.daemon.log
        pc.run("DOCK MOUNT WORK C:", P.LEVEL_NO_SERVER)
        fcntl.ioctl(terminal_program, termios.TIOCNXCL)
    wait_for(lambda: pc.run("DOCK MOUNT WORK C:", level=None).level == 0, "the daemon to take over")
    second = rig.enter_context(Daemon(tmp_path / "second", *listen))
    assert "another program uses" in second.log
    pc.run("COPY A.BIN C:")
    office.check_files({"A.BIN": CONTENT})
    assert second.json("client", "list") == []
