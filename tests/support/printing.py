"""A simulated PC that prints, and what tests need to see where its jobs went.

    pc = daemon.pc(kind=PrintingPC).capture("PDF")
    pc.echo_line("Hello")               # open, write, close
    daemon.skip(2)
    assert "Hello" in pdf_text(finished_job(daemon, 1)["output"])
"""
import subprocess

from .daemon import wait_for
from .pc import P, PC, u32


class PrintingPC(PC):
    printed = 0

    def print_command(self, op, text="", port=0, **head):
        data = text.encode("cp437") if isinstance(text, str) else text
        return self.call(P.SERVICE_PRINT, op, data, unit=port, **head)

    def capture(self, printer, port=0):
        reply = self.print_command(P.PRINT_CAPTURE, printer, port)
        assert reply.level == P.LEVEL_OK, reply.text
        return self

    def forward(self, op, data=b"", port=0, flags=0):
        """One request, as the driver sends it: its count moves on only after success."""
        reply = self.print_command(op, data, port, flags=flags,
                                   fields={P.PRINT_OFFSET_AT: u32(self.printed % 2**32)})
        self.printed += len(data) if reply.fault is None else 0
        return reply

    def write(self, data, port=0, flags=0):
        for at in range(0, len(data), P.MESSAGE_MAX):
            reply = self.forward(P.DOS_WRITE, data[at:at + P.MESSAGE_MAX], port, flags)
            assert reply.fault is None

    def copy(self, data, port=0):
        """COPY FILE PRN on MS-DOS."""
        self.forward(P.DOS_OPEN, port=port)
        self.write(data, port)
        self.forward(P.DOS_CLOSE, port=port)

    def echo_line(self, text):
        self.copy(text.encode("cp437") + b"\r\n")

    def print_file(self, data, printer="", name="FILE.TXT"):
        """DOCK PRINT. Returns the last reply, which is the first that failed."""
        reply = self.print_command(P.PRINT_FILE_BEGIN, f"{name}\0{printer}")
        for at in range(0, len(data), P.MESSAGE_MAX):
            if reply.level == P.LEVEL_OK:
                reply = self.print_command(P.PRINT_FILE_DATA, data[at:at + P.MESSAGE_MAX],
                                           fields={P.PRINT_OFFSET_AT: u32(at)})
        return self.print_command(P.PRINT_FILE_END) if reply.level == P.LEVEL_OK else reply


def add_folder_printer(daemon, name="PDF", *options):
    """Returns the folder."""
    folder = daemon.folder / "printed" / name
    daemon.run("printer", "add", name, "--to", f"folder:{folder}", *options)
    return folder


def job_in_state(daemon, number, *states):
    def look():
        jobs = [job for job in daemon.json("job", "list") if job["id"] == number]
        return jobs and jobs[0]["state"] in states and jobs[0]
    return wait_for(look, f"job {number} to be {' or '.join(states)}")


def finished_job(daemon, number):
    """Waits for a job, which must succeed."""
    job = job_in_state(daemon, number, "done", "failed", "cancelled")
    assert job["state"] == "done", job
    return job


def pdf_text(path):
    return subprocess.run(["pdftotext", "-layout", path, "-"], capture_output=True, check=True,
                          text=True).stdout
