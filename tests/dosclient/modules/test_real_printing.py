"""Where jobs from real DOS end, and that they reach a driverless printer."""

import pytest

from dos.office import LETTER, assert_is_letter
from support.daemon import free_port, wait_for
from support.printers import ippeveprinter
from support.printing import finished_job, job_in_state, pdf_text

POSTSCRIPT = ("%!PS-Adobe-3.0\n/Courier findfont 12 scalefont setfont 72 700 moveto\n",
              "(drawn) show showpage\n%%EOF\n")


def test_ten_echo_lines_make_one_job(rig, kernel, office):
    lines = [f"line{number}" for number in range(10)]
    pc = rig.dock(kernel, "serial", office.daemon,
                  files={"TEN.BAT": "".join(f"ECHO {line}>PRN\n" for line in lines)})
    pc.run("DOCK CAPTURE LPT1 PDF")
    pc.run("TEN")
    assert office.printed(1)[0].split() == lines
    assert len(office.daemon.json("job", "list")) == 1


def test_postscript_with_a_long_pause_stays_one_job(rig, kernel, office):
    pc = rig.dock(kernel, "net", office.daemon, files=dict(zip(("1.PS", "2.PS"), POSTSCRIPT)))
    pc.run("DOCK CAPTURE LPT1 PDF")
    pc.run("COPY 1.PS PRN")
    wait_for(lambda: office.daemon.json("job", "list"), "the first part")
    office.daemon.skip(45)
    pc.run("COPY 2.PS PRN")
    assert office.printed(1)[0].split() == ["drawn"]


@pytest.mark.parametrize("takes", ["application/pdf", "image/pwg-raster"])
def test_a_letter_reaches_a_driverless_printer(rig, kernel, daemon, tmp_path, takes):
    port = free_port()
    with ippeveprinter(tmp_path / "ipp", takes, port) as documents:
        daemon.run("printer", "add", "LASER", "--to", f"ipp://localhost:{port}/ipp/print")
        pc = rig.dock(kernel, "serial", daemon, files={"LETTER.TXT": LETTER})
        pc.run("DOCK CAPTURE LPT1 LASER")
        pc.run("COPY LETTER.TXT PRN")
        pc.run("DOCK CAPTURE LPT1 /END")
        assert finished_job(daemon, 1)["pages"] == 1
        [document] = documents()
    if takes == "application/pdf":
        assert_is_letter(pdf_text(document))
    else:
        assert document.read_bytes().startswith(b"RaS2PwgRaster")


def test_a_letter_that_the_printer_accepts_and_then_aborts_has_failed(rig, daemon, tmp_path):
    port = free_port()
    with ippeveprinter(tmp_path / "ipp", "application/pdf", port, script="false"):
        daemon.run("printer", "add", "LASER", "--to", f"ipp://localhost:{port}/ipp/print")
        pc = rig.dock("msdos622", "net", daemon, files={"LETTER.TXT": LETTER})
        pc.run("DOCK CAPTURE LPT1 LASER")
        pc.run("COPY LETTER.TXT PRN")
        pc.run("DOCK CAPTURE LPT1 /END")
        job = job_in_state(daemon, 1, "done", "failed")
    assert job["state"] == "failed" and "aborted" in job["error"]
