"""As much of an FTP server as mTCP's client needs to fetch a file through QEMU's NAT."""

import contextlib
import socket
import threading

from dos.rig import HOST_ADDRESS
from support.daemon import LIMIT


def _converse(listener, content):
    control, _ = listener.accept()
    with control, control.makefile("rb") as commands, _listen() as data_listener:
        def say(line):
            control.sendall(line.encode() + b"\r\n")

        high, low = divmod(data_listener.getsockname()[1], 256)
        answers = {"USER": "331 Password", "PASS": "230 In", "QUIT": "221 Bye", "RETR": "150 Here",
                   "PASV": f"227 Entering Passive Mode ({HOST_ADDRESS.replace('.', ',')},"
                           f"{high},{low})"}
        say("220 Ready")
        for line in commands:
            verb = line.split()[0].decode().upper()
            say(answers.get(verb, "200 Done"))
            if verb == "RETR":
                with data_listener.accept()[0] as data:
                    data.sendall(content)
                say("226 Sent")
            elif verb == "QUIT":
                return


def _listen():
    listener = socket.create_server(("127.0.0.1", 0))
    listener.settimeout(LIMIT)
    return listener


@contextlib.contextmanager
def serving(content):
    """Gives the port of a server on loopback where every file holds `content`."""
    with _listen() as listener:
        threading.Thread(target=_converse, args=(listener, content), daemon=True).start()
        yield listener.getsockname()[1]
