"""An imported disk with clusters of 64 KB, beside the same image as the PC's own disk."""

import re

import pytest

from dos import kernels
from dos.office import noise
from dos.toolchain import compile_c
from dos.windows import make_hard_disk

CONTENT, CLUSTER = noise(200_000), 65536
SPACE = r"""
#include "file_calls.h"
int main(void)
{
    dos(0x3600, 0, 0, 3);
    printf("%u %u %u %u\n", cpu.x.ax, cpu.x.cx, cpu.x.bx, cpu.x.dx);
    return 0;
}
"""


def free_by_dir(pc):
    shown = pc.run("DIR C:").output.lower()
    return int(re.sub(r"\D", "", re.search(r"([\d,.]+) bytes free", shown)[1]))


def free_by_mtools(disk):
    return int(re.sub(rb"\D", b"", re.search(rb"([\d ]+) bytes free",
                                             kernels.mtools("mdir", disk, "::"))[1]))


@pytest.mark.parametrize("kernel, miscounts", [
    ("msdos331", True), ("msdos4", True), ("msdos5", True), ("msdos622", True),
    ("pcdos7", False), ("freedos", False), ("edrdos", False)])
def test_dir_shows_the_free_space_also_where_a_local_disk_shows_none(
        rig, daemon, tmp_path, kernel, miscounts):
    image = tmp_path / "c.img"
    disk = make_hard_disk(image, cylinders=600, cluster=CLUSTER)
    free = free_by_mtools(disk)
    daemon.run("volume", "import", "BIG", image)
    with rig.boot(kernel, files={"A.BIN": CONTENT},
                  qemu=["-drive", f"file={image},format=raw"]) as control:
        control.run("COPY A.BIN C:")
        assert free_by_dir(control) == (0 if miscounts else free - 4 * CLUSTER)

    pc = rig.dock(kernel, "net", daemon, files={"A.BIN": CONTENT})
    pc.run("DOCK MOUNT BIG C:")
    pc.run("COPY A.BIN C:")
    assert free_by_dir(pc) == free - 4 * CLUSTER
    pc.run("COPY C:A.BIN B.BIN")
    assert pc.read_file("B.BIN") == CONTENT


def test_other_programs_are_told_the_true_layout(rig, daemon, tmp_path):
    """SCANDISK would otherwise mend the volume to fit what it was told."""
    image = tmp_path / "c.img"
    make_hard_disk(image, cylinders=600, cluster=CLUSTER)
    daemon.run("volume", "import", "BIG", image)
    settings = {"files": {"A.BIN": CONTENT, "SPACE.COM": compile_c(SPACE)}, "tools": ["CHKDSK"]}

    def findings(pc):
        pc.run("COPY A.BIN C:")
        return pc.run("SPACE").output, pc.run("CHKDSK C:", level=None).output

    with rig.boot("msdos622", qemu=["-drive", f"file={image},format=raw"], **settings) as control:
        space, report = findings(control)
    assert space.startswith("128 512 ") and "size adjusted" in report
    pc = rig.dock("msdos622", "net", daemon, **settings)
    assert "CHKDSK /F" in pc.run("DOCK MOUNT BIG C:")
    assert findings(pc) == (space, report)


def test_the_remedy_stays_once_and_only_for_such_a_volume(rig, daemon, tmp_path):
    def free_memory():
        return int(re.search(r"program size.*\((\d+) bytes",
                             pc.run("MEM").output.replace(",", ""))[1])

    make_hard_disk(tmp_path / "c.img", cylinders=600, cluster=CLUSTER)
    daemon.run("volume", "import", "BIG", tmp_path / "c.img")
    daemon.run("volume", "create", "LARGEST", "--size", "2G")
    pc = rig.dock("msdos622", "net", daemon, tools=["MEM"])
    before = free_memory()
    pc.run("DOCK MOUNT LARGEST C:")
    pc.run("ECHO text> C:A")
    largest = free_by_dir(pc)
    assert largest > 2_100_000_000 and free_memory() == before
    pc.run("DOCK MOUNT BIG C:")
    once = free_memory()
    pc.run("DOCK MOUNT BIG C:")
    assert before > once == free_memory() > before - 250
    pc.run("DOCK MOUNT LARGEST C:")
    assert free_by_dir(pc) == largest


def test_more_than_2_gb_are_shown_as_the_most_that_dos_can_count(rig, daemon, tmp_path):
    kernels.mtools("mformat", tmp_path / "c.img", "-C", "-T", "6000000", "-h", "255", "-s", "63",
                   "-c", "128", "::")
    daemon.run("volume", "import", "BIG", tmp_path / "c.img")
    pc = rig.dock("msdos622", "net", daemon)
    pc.run("DOCK MOUNT BIG C:")
    pc.run("ECHO text> C:A")
    assert free_by_dir(pc) == 0xFFFF * CLUSTER // 2
