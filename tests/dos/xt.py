"""An IBM XT in MAME that runs a real DOS, and that a test types at.

It has what QEMU lacks: an 8088 at 4.77 MHz, a real timer and interrupt controller, and an 8250 that
overruns. It is not exact to the cycle, and a byte takes 11 bits on its serial line. xt.lua is its
console, and typed_pc.py has the methods for typing.
"""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from dos import kernels
from dos.typed_pc import TypedPc, start_files
from support.daemon import wait_for

MAME = shutil.which("mame") or shutil.which("/usr/games/mame")
BITS_A_BYTE = 11
BAUD_SETTINGS = {9600: 7, 19200: 9, 38400: 11, 57600: 12, 115200: 13}
PACKET_DRIVER = "3C503 0x60 3 0x300 0"
OPTION_ROM_SIZE = 8192
LIFETIME = 3600  # emulated seconds; with a limit, MAME also shows no warning that wants a key

SETTINGS = """<?xml version="1.0"?>
<mameconfig version="10"><system name="ibm5160">
<input>{ports}</input>
<network><device tag=":isa5:3c503:dp8390d" interface="0" mac="02:00:00:00:00:01"/></network>
</system></mameconfig>
"""
BAUD_PORT = ('<port tag=":isa2:com:serport0:null_modem:RS232_{way}BAUD" type="CONFIG" mask="255" '
             'defvalue="7" value="{setting}"/>')


def _roms():
    return kernels.images_folder() / "ibm5160"


def is_there():
    return bool(MAME) and _roms().is_dir()


class XtPc(TypedPc):
    """Boots at once, as fast as the host can, and keeps to real time from its first prompt on.

    config, autoexec, files, tools    as for QemuPc, on a floppy of 720 KB
    kernel      None for a PC with no floppy in its drive
    serial      the TCP port on loopback that COM1 is wired to, at `baud`
    card        True for a 3C503 and its packet driver; `prefix` must then be a PrivateLan's
    option_rom  at most 8 KB, which appear at C800h
    """

    def __init__(self, kernel, folder, *, config=(), autoexec=(), files=None, tools=(),
                 serial=None, baud=115200, card=False, option_rom=None, prefix=(), wait=True):
        if not is_there():
            pytest.skip(f"MAME is not installed, or {_roms()} is missing")
        super().__init__(kernel, folder)
        arguments = ["-isa4", "hdc" if option_rom else ""]
        if option_rom:
            (self.folder / "isa_hdc").mkdir()
            (self.folder / "isa_hdc/wdbios.rom").write_bytes(
                option_rom.ljust(OPTION_ROM_SIZE, b"\xff"))
        if serial:
            arguments += ["-isa2:com:serport0", "null_modem", "-bitb", f"socket.127.0.0.1:{serial}"]
        if card:
            arguments += ["-isa5", "3c503"]
            autoexec, tools = [PACKET_DRIVER, *autoexec], ["3C503", *tools]
        if kernel:
            kernels.make_floppy(kernel, self.floppy, double_density=True,
                                files=start_files(kernel, config, autoexec, tools, files))
            drive = "525dd" if kernel == kernels.DOS2 else "35dd"
            arguments += ["-isa3:fdc_xt:fdc:0", drive, "-flop1", self.floppy]
        (self.folder / "ibm5160.cfg").write_text(SETTINGS.format(ports="".join(
            BAUD_PORT.format(way=way, setting=BAUD_SETTINGS[baud]) for way in ("RX", "TX"))))
        self._start(prefix, arguments)
        try:
            self.expect(r"Any Key\.\.\.")
            self.boot_output = self.wait_for_prompt() if wait else None
            self.lua("keep_real_time(true)")
        except BaseException:
            self.close()
            raise

    def _start(self, prefix, arguments):
        self._orders = open(self.folder / "orders", "w", buffering=1)
        self._console, console = os.pipe()
        answers, their_answers = os.pipe()
        self._answers = open(answers)
        environment = {**os.environ, "SDL_VIDEODRIVER": "dummy", "XT_CONSOLE": f"/dev/fd/{console}",
                       "XT_ANSWERS": f"/dev/fd/{their_answers}",
                       "XT_BOOT_KEYS": "5" if self.kernel else "1"}
        with open(self.folder / "mame.log", "wb") as log:
            self.process = subprocess.Popen(
                [*prefix, MAME, "ibm5160", "-noreadconfig", "-rompath", f"{_roms().parent};.",
                 "-cfg_directory", ".", "-video", "none", "-sound", "none", "-skip_gameinfo",
                 "-nothrottle", "-seconds_to_run", str(LIFETIME), "-kbd", "",
                 "-autoboot_script", Path(__file__).with_suffix(".lua"), *arguments],
                cwd=self.folder, env=environment, pass_fds=[console, their_answers],
                stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        os.close(console)
        os.close(their_answers)
        self._follow_console(self._console)

    def close(self):
        """Switches the PC off."""
        self.process.kill()
        self.process.wait()
        self._reader.join()
        os.close(self._console)
        self._orders.close()
        self._answers.close()

    def lua(self, expression):
        """The value, as text, of an expression that may use what xt.lua defines."""
        print(expression, file=self._orders)
        answer = self._answers.readline()
        assert answer.startswith("="), answer or "MAME has ended"
        return answer[1:-1]

    def _send_keys(self, keys):
        self.lua(f"type_keys('{keys.hex()}')")

    def read_file(self, name):
        """A file on drive A:. MAME writes the floppy's image when the motor stops."""
        wait_for(lambda: self.lua("let_motor_stop()") == "true", "the floppy's motor")
        return super().read_file(name)

    def memory(self, address, size):
        """Bytes at a physical address."""
        return bytes.fromhex(self.lua(f"dump({address}, {size})"))

    def hurry_until_timed(self):
        """Runs at the host's full speed until a program reads the stopwatch, and then in exact real
        time."""
        self.lua("hurry_until_timed()")

    def clocks(self):
        """At one instant: the true seconds since power-on, and how often INT 8 has been called."""
        seconds, ticks = self.lua("clocks()").split()
        return float(seconds), int(ticks)

    def _describe(self):
        if self._ended:
            return "MAME has ended: " + (self.folder / "mame.log").read_text()
        return self.screen() + "\n\n" + self.lua("registers()")
