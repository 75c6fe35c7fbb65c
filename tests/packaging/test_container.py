"""The container image, started from compose.yaml on both kinds of network; see make test-image.

Podman runs in a network namespace that plays the NAS, and the test moves into a second one that
plays the PC. A virtual cable joins the two, and neither has a way out.
"""
import contextlib
import ctypes
import json
import os
import pty
import re
import socket
import subprocess
import tty
from pathlib import Path

import pytest

from dos.office import LETTER, assert_is_letter, noise
from dos.toolchain import client_file
from support.daemon import run_program, wait_for
from support.disk import Drive
from support.dosfs import Dos
from support.links import SerialLink, TcpLink, UdpLink
from support.namespace import HOLD, configure
from support.paired import PairedPC
from support.pc import PC, P, request_head
from support.printing import PrintingPC, pdf_text
from support.web import Web
from support.wire import ROOT, Packet, datagram

NAS, OUR_PC, PORT, USER = "10.99.0.1", "10.99.0.2", 23625, 4321
CLONE_NEWNET = 0x40000000

pytestmark = pytest.mark.skipif(not os.environ.get("DOSDOCK_IMAGE") or os.geteuid() != 0,
                                reason="run make image and make test-image, as root")


def enter(namespace):
    assert ctypes.CDLL(None).setns(namespace.fileno(), CLONE_NEWNET) == 0


@pytest.fixture
def on_the_nas():
    """The prefix of a command that runs there."""
    with contextlib.ExitStack() as stack:
        nas, pc = (stack.enter_context(subprocess.Popen(
            ["unshare", "--net", *HOLD], stdin=subprocess.PIPE, stdout=subprocess.PIPE))
            for _ in range(2))
        assert nas.stdout.readline() and pc.stdout.readline()
        stack.callback(enter, stack.enter_context(open("/proc/thread-self/ns/net")))
        enter(stack.enter_context(open(f"/proc/{pc.pid}/ns/net")))
        prefix = ["nsenter", f"--target={nas.pid}", "--net"]
        configure([], f"link add eth0 type veth peer eth0 netns {nas.pid}")
        for where, address in ([], OUR_PC), (prefix, NAS):
            configure(where, "link set lo up", f"address add {address}/24 brd + dev eth0",
                      "link set eth0 up")
        yield prefix


class Container:
    def __init__(self, folder, prefix):
        self.folder, self.prefix, self.name = folder, prefix, f"dosdock-test-{os.getpid()}"
        self.address, self.web_port = (NAS, PORT), 8625
        self.pdf, self.socket = folder / "pdf", Path(f"/run/{self.name}.sock")
        self.pdf.mkdir()
        os.chown(self.pdf, USER, USER)

    def call(self, *command):
        done = subprocess.run([*self.prefix, *command], cwd=self.folder, capture_output=True,
                              text=True, stdin=subprocess.DEVNULL)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout + (done.stderr if "logs" in command else "")

    def compose(self, *words):
        self.call("docker-compose", "-H", f"unix://{self.socket}", "-p", self.name, *words)

    def up(self, *edits):
        """Each edit is a pattern in compose.yaml and its replacement, as an owner would make."""
        text = (ROOT / "compose.yaml").read_text()
        for pattern, new in ("1000:1000", f"{USER}:{USER}"), (
                "container_name: dosdock", f"container_name: {self.name}"), *edits:
            text, count = re.subn(pattern, new, text)
            assert count, pattern
        (self.folder / "compose.yaml").write_text(text)
        self.compose("up", "-d")
        wait_for(lambda: "dosdockd: ready" in self.log, "the daemon")
        return self

    log = property(lambda self: self.call("podman", "logs", self.name))

    def run(self, *words):
        return self.call("podman", "exec", self.name, *words)

    def json(self, *words):
        return json.loads(self.run("dosdock", *words, "--json"))

    def printed(self):
        return pdf_text(*wait_for(lambda: list(self.pdf.glob("[!.]*.pdf")), "a PDF"))


@pytest.fixture
def container(tmp_path, on_the_nas):
    made = Container(tmp_path, on_the_nas)
    with subprocess.Popen([*on_the_nas, "podman", "system", "service", "--time=0",
                           f"unix://{made.socket}"]) as engine:
        try:
            wait_for(made.socket.exists, "Podman's service")
            yield made
            made.compose("down", "--volumes")
        finally:
            engine.terminate()


NETWORKS = {
    "host": (),
    "published": ((r"    network_mode: host\n", ""), (r'# (ports:|  - "\d)', r"\1")),
}
GRANTS = (r"# (DOSDOCK_GRANT|  guest)", r"\1")


class OfficePC(PairedPC, PrintingPC):
    pass


@pytest.mark.parametrize("network", NETWORKS)
def test_a_pc_is_a_stranger_until_it_is_paired_and_then_does_the_main_job(container, network):
    container.up(*NETWORKS[network], ("# (DOSDOCK_WEB_PASSWORD)", r"\1"))
    assert "to log in" in container.log and "error" not in container.log
    for link in UdpLink, TcpLink:
        with contextlib.closing(PC(link((NAS, PORT), OUR_PC))) as stranger:
            assert stranger.hello().level == P.LEVEL_DENIED
    web = Web(container)
    assert web.get("/api/status").status == 401
    assert web.try_login(password="at least eight characters").status == 200

    pc = OfficePC(UdpLink((NAS, PORT), OUR_PC), features=P.FEATURE_KEY | P.FEATURE_PRINT)
    with contextlib.closing(pc):
        pc.pair(web.post("/api/client.pair", {"name": "OFFICE"}).json["code"])
        for resource in "WORK", "PDF":
            container.run("dosdock", "grant", "OFFICE", resource, "rw")
        pc.hello()
        dos = Dos(Drive(pc).mount("WORK"))
        dos.save("KEPT.DAT", noise(9000))
        dos.idle()
        pc.print_file(b"%!\n/Courier 12 selectfont 72 400 moveto (An invoice) show showpage\n")
        assert container.printed().strip() == "An invoice"
        assert [path.stat().st_uid for path in container.pdf.iterdir()] == [USER]

    container.call("podman", "kill", container.name)
    container.compose("down")
    container.up(*NETWORKS[network])
    with contextlib.closing(PairedPC(UdpLink((NAS, PORT), OUR_PC), features=pc.features)) as again:
        again.key = pc.key
        again.hello()
        assert Dos(Drive(again).mount("WORK")).load("KEPT.DAT") == noise(9000)


def test_it_is_confined_and_healthy(container):
    container.up()
    status = dict(line.split(":\t", 1) for line in
                  container.run("cat", "/proc/1/status").splitlines() if ":\t" in line)
    assert (status["Name"], status["Uid"].split()[0]) == ("dosdockd", str(USER))
    assert int(status["CapBnd"], 16) == 0 and status["NoNewPrivs"] == "1"
    assert re.search(r"^\S+ / \S+ ro,", container.run("cat", "/proc/mounts"), re.MULTILINE)
    assert container.run("dosdock", "--version") == run_program("dosdock", "--version").stdout
    assert [row for row in container.json("doctor") if row["result"] == "problem"] == []
    container.call("podman", "healthcheck", "run", container.name)
    container.run("rm", "/data/state/control.sock")
    with pytest.raises(AssertionError, match="unhealthy"):
        container.call("podman", "healthcheck", "run", container.name)


def test_on_the_hosts_network_a_broadcast_finds_it(container):
    container.up()
    question = Packet(P.PACKET_REQUEST, head=request_head(P.SERVICE_SESSION, P.SESSION_DISCOVER))
    with socket.socket(type=socket.SOCK_DGRAM) as asker:
        asker.setsockopt(socket.SOL_SOCKET, socket.SO_BROADCAST, 1)
        asker.settimeout(30)
        asker.sendto(datagram(question, 0), ("10.99.0.255", PORT))
        assert asker.recvfrom(2000)[1] == (NAS, PORT)


def test_a_serial_adapter_may_come_and_go(container, tmp_path):
    """A pseudo-terminal plays the adapter, and a link to it the name that udev gives."""
    names = tmp_path / "by-id"
    names.mkdir()
    container.up(("      - ./pdf:/pdf\n", r"\g<0>      - /dev:/host/dev\n      - ./by-id:/by-id\n"),
                 ("      TZ:", r"      DOSDOCK_LISTEN: serial:/by-id/adapter\n\g<0>"))

    def is_up():
        return container.json("status")["listen"][0]["up"]

    for _ in range(2):
        wait_for(lambda: not is_up(), "the adapter to be missed")
        ours, theirs = pty.openpty()
        tty.setraw(theirs)
        os.fchown(theirs, USER, USER)
        (names / "adapter").symlink_to("/host" + os.ttyname(theirs))
        wait_for(is_up, "the adapter to be found")
        with contextlib.closing(PC(SerialLink(ours))) as pc:
            pc.hello()
            assert Drive(pc).mount("WORK").read(0)[510:] == b"\x55\xaa"
        (names / "adapter").unlink()
        os.close(theirs)


@pytest.mark.parametrize("network", NETWORKS)
def test_real_dos_gets_a_drive_and_a_printer(container, rig, network):
    container.up(*NETWORKS[network], GRANTS)
    files = {name: client_file(name) for name in ("DOCKNET.SYS", "DOCK.COM")}
    pc = rig.boot("freedos", card="ne2000", config=["DEVICE=DOCKNET.SYS"],
                  files={**files, "LETTER.TXT": LETTER})
    for command in (f"DOCK CONNECT {NAS}", "DOCK MOUNT WORK C:", "COPY LETTER.TXT C:\\",
                    "DOCK CAPTURE LPT1 PDF", "COPY C:\\LETTER.TXT PRN", "DOCK CAPTURE LPT1 /END"):
        pc.run(command)
    assert_is_letter(container.printed())
    assert [file["name"] for file in container.json("volume", "ls", "WORK")] == ["LETTER.TXT"]
