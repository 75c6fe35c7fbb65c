"""A PC in QEMU that runs a real DOS, and that a test types at.

The console travels through programs/console_rom.s. Everything that the PC has shown is kept in
`transcript` and in console.log beside its floppy, and every time-out shows the screen.
"""

import json
import re
import socket
import subprocess
import threading
from dataclasses import dataclass
from pathlib import Path

from dos import kernels, toolchain

TIMEOUT = 120
TICKS_A_SECOND = 18.2065
PROMPT = r"\[[A-Z]\]>"
CRITICAL_ERROR = r"\(?A\)?bort,.*\?"
DOZE = b"\xff\xff"
SCAN_CODES = {"\r": 0x1C, "\x1b": 0x01, "\b": 0x0E, "\t": 0x0F, " ": 0x39}
PAUSING_KERNELS = ("freedos", "edrdos", "msdos622")  # they wait two seconds for F5 or F8
ICOUNT_SHIFTS = {1: 10, 2: 9, 4: 8, 8: 7, 16: 6, 32: 5}

# Card: QEMU's device, and the command that loads its packet driver.
CARDS = {
    "ne2000": ("ne2k_isa,iobase=0x300,irq=5", "NE2000 0x60 5 0x300"),
    "pcnet": ("pcnet,romfile=", "PCNTPK INT=0x60"),
    "rtl8139": ("rtl8139,romfile=", "RTSPKT 0x60"),
}

EXIT_ZERO = """
        mov     ax, #$4C00
        int     $21
"""


@dataclass
class Result:
    """What a command showed, with LF line ends, and its error level."""

    output: str
    level: int

    def __contains__(self, text):
        return text in self.output


class QemuPc:
    """Boots at once, from a floppy made in `folder`.

    config     lines of CONFIG.SYS
    autoexec   lines of AUTOEXEC.BAT; what the boot showed is in `boot_output`
    files      {name: bytes, text or Path} for drive A:
    tools      names of the system's own tools to put there too, such as "CHKDSK"
    serial     what COM1 is wired to: a TCP port on loopback, a socket, or a QEMU character device
    card       one of CARDS; its packet driver is loaded before `autoexec`
    netdev     QEMU's -netdev; with the default, the host's loopback is 10.0.2.2
    mips       a key of ICOUNT_SHIFTS, or None for as fast as the host can
    floppy_b   an image for drive B:
    qemu       further arguments; `prefix` is a command that executes QEMU
    """

    def __init__(self, kernel, folder, *, config=(), autoexec=(), files=None, tools=(),
                 serial=None, card=None, netdev="user", mac="52:54:00:12:34:56", mips=None,
                 floppy_b=None, clock="1999-01-01T00:00:00", qemu=(), prefix=(), wait=True):
        self.kernel = kernel
        self.folder = Path(folder)
        self.floppy = self.folder / "a.img"
        self.transcript = ""
        self._seen = 0
        self._level = 0
        self._ended = False
        self._changed = threading.Condition()
        self.folder.mkdir(parents=True, exist_ok=True)

        arguments = ["-rtc", f"base={clock}", "-drive", f"file={self.floppy},if=floppy,format=raw"]
        if floppy_b:
            arguments += ["-drive", f"file={floppy_b},if=floppy,format=raw,index=1"]
        self._plugs = []
        if isinstance(serial, socket.socket):
            self._plugs.append(serial)
            arguments += ["-chardev", f"socket,id=line,fd={serial.fileno()}"]
            serial = "chardev:line"
        elif isinstance(serial, int):
            serial = f"tcp:127.0.0.1:{serial},nodelay=on"
        arguments += ["-serial", serial or "null"]
        if card:
            device, driver = CARDS[card]
            arguments += ["-netdev", f"{netdev},id=n", "-device", f"{device},netdev=n,mac={mac}"]
            autoexec = [driver, *autoexec]
            tools = [driver.split()[0], *tools]
        if mips:
            arguments += ["-icount", f"shift={ICOUNT_SHIFTS[mips]},align=on,sleep=on"]

        self._make_floppy(config, autoexec, {**kernels.tool_files(kernel, tools), **(files or {})})
        self._start(prefix, [*arguments, *qemu])
        try:
            self.boot_output = self.wait_for_prompt() if wait else None
        except BaseException:
            self.close()
            raise

    def _make_floppy(self, config, autoexec, files):
        start = ["ECHO OFF", "PATH A:\\", *autoexec, "PROMPT [$N]$G"]
        no_pause = ["SWITCHES=/F"] if self.kernel in PAUSING_KERNELS else []
        kernels.make_floppy(self.kernel, self.floppy, {
            "CONFIG.SYS": "\n".join([*no_pause, "FILES=20", *config, ""]),
            "AUTOEXEC.BAT": "\n".join([*start, ""]),
            "LEVEL0.COM": toolchain.assemble(EXIT_ZERO),
            **files,
        })

    def _start(self, prefix, arguments):
        rom = self.folder / "console.rom"
        rom.write_bytes(toolchain.console_rom())
        self._console, console = socket.socketpair()
        self._monitor, monitor = socket.socketpair()
        self._plugs += [console, monitor]
        with open(self.folder / "qemu.log", "wb") as log:
            self.process = subprocess.Popen(
                [*prefix, "qemu-system-i386", "-nodefaults", "-display", "none", "-vga", "std",
                 "-m", "8", "-boot", "a", "-option-rom", rom,
                 "-parallel", f"file:{self.folder / 'lpt1'}",
                 "-chardev", f"socket,id=console,fd={console.fileno()}",
                 "-device", "isa-serial,chardev=console,index=3,iobase=0x2a0,irq=7",
                 "-chardev", f"socket,id=monitor,fd={monitor.fileno()}",
                 "-mon", "monitor,mode=control", *arguments],
                pass_fds=[plug.fileno() for plug in self._plugs],
                stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        for plug in self._plugs:
            plug.close()
        self._monitor.settimeout(TIMEOUT)
        self._replies = None
        self._reader = threading.Thread(target=self._read_console, daemon=True)
        self._reader.start()

    def _read_console(self):
        with open(self.folder / "console.log", "w", encoding="utf-8") as log:
            while not self._ended:
                try:
                    data = self._console.recv(4096)
                except ConnectionError:
                    data = b""
                text = data.decode("cp437").replace("\r", "")
                print(text, end="", file=log, flush=True)
                with self._changed:
                    self.transcript += text
                    self._ended = not data
                    self._changed.notify_all()

    def close(self):
        """Switches the PC off."""
        self.process.kill()
        self.process.wait()
        self._reader.join()
        for stream in (self._replies, self._monitor, self._console):
            if stream:
                stream.close()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    # Typing

    def type(self, text):
        """Puts characters into the BIOS keyboard buffer. Enter is CR."""
        self._console.sendall(b"".join(
            key.encode("cp437") + bytes([SCAN_CODES.get(key, 0)]) for key in text))

    def press(self, keys):
        """Presses keys on the keyboard itself, by QEMU's names: "ctrl-alt-f12"."""
        self.monitor(f"sendkey {keys}")

    def expect(self, pattern, timeout=TIMEOUT):
        """Waits for a regular expression; returns the new output up to the end of the match."""
        pattern = re.compile(pattern)
        with self._changed:
            self._changed.wait_for(
                lambda: self._ended or pattern.search(self.transcript, self._seen), timeout)
            match = pattern.search(self.transcript, self._seen)
        assert match, f"no {pattern.pattern!r} on {self.kernel}\n{self._describe()}"
        shown, self._seen = self.transcript[self._seen:match.end()], match.end()
        return shown

    def wait_for_prompt(self, timeout=TIMEOUT):
        """Returns the output before the prompt. An unforeseen "Abort, Retry" fails at once."""
        shown = self.expect(f"{PROMPT}|{CRITICAL_ERROR}", timeout)
        assert re.search(PROMPT + "$", shown), f"{self.kernel} asks:\n{shown}"
        self._console.sendall(DOZE)
        return re.sub(PROMPT + "$", "", shown)

    def start(self, command):
        """Types a command and returns while it runs; go on with expect, answer and finish."""
        if self._level:
            self._level = 0  # COMMAND.COM's own commands would leave the old level standing
            self._internal("LEVEL0")
        self.type(command + "\r")
        self.expect("\n")

    def answer(self, keys, question=CRITICAL_ERROR, timeout=TIMEOUT):
        """Waits for a question, by default "Abort, Retry", and types; returns what was shown."""
        shown = self.expect(question, timeout)
        self.type(keys)
        return shown

    def finish(self, timeout=TIMEOUT):
        output = self.wait_for_prompt(timeout)
        self._level = self._error_level()
        return Result(output.strip("\n"), self._level)

    def run(self, command, level=0, timeout=TIMEOUT):
        """Runs a command, and checks its error level unless `level` is None."""
        self.start(command)
        result = self.finish(timeout)
        assert level in (None, result.level), (
            f"{command} ended with level {result.level} on {self.kernel}:\n{result.output}")
        return result

    def _internal(self, command):
        self.type(command + "\r")
        self.expect("\n")
        return self.expect(PROMPT)

    def _error_level(self):
        def at_least(level):
            return "!" in self._internal(f"IF ERRORLEVEL {level} ECHO !")

        level = 0
        if at_least(1):
            for bit in (128, 64, 32, 16, 8, 4, 2, 1):
                level += bit * at_least(level + bit)
        self._console.sendall(DOZE)
        return level

    # Looking inside

    def read_file(self, name):
        """A file on drive A:."""
        return kernels.mtools("mtype", self.floppy, "::" + name.replace("\\", "/"))

    def printed(self):
        """What has reached the PC's own parallel port."""
        return (self.folder / "lpt1").read_bytes()

    def monitor(self, command):
        """A command of QEMU's monitor, such as "info registers" or "x/20i $eip"."""
        if not self._replies:
            self._replies = self._monitor.makefile()
            self._execute("qmp_capabilities")
        return self._execute("human-monitor-command", **{"command-line": command})

    def _execute(self, name, **arguments):
        self._monitor.sendall(json.dumps({"execute": name, "arguments": arguments}).encode())
        for line in self._replies:
            reply = json.loads(line)
            assert "error" not in reply, reply
            if "return" in reply:
                return reply["return"]
        raise ConnectionError("QEMU has ended")

    def memory(self, address, size):
        """Bytes at a physical address."""
        dump = self.folder / "memory"
        self.monitor(f'pmemsave {address} {size} "{dump}"')
        return dump.read_bytes()

    def seconds(self):
        """The time of day by the PC's own timer, which a loaded host does not hurry."""
        return int.from_bytes(self.memory(0x46C, 4), "little") / TICKS_A_SECOND

    def screen(self):
        text = self.memory(0xB8000, 80 * 25 * 2)[::2].decode("cp437")
        return "\n".join(text[at:at + 80].rstrip() for at in range(0, len(text), 80)).rstrip()

    def _describe(self):
        if self._ended:
            return "QEMU has ended: " + (self.folder / "qemu.log").read_text()
        registers = self.monitor("info registers").splitlines()[:9]
        return "\n".join([self.screen(), "", *registers])
