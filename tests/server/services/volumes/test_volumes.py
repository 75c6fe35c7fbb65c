"""Whole volumes from the host: deleting and undeleting, renaming, resizing, and their space."""
import random
import sqlite3

import pytest

from support import images
from support.daemon import wait_for
from support.disk import Drive
from support.images import read_tree, write_tree

TREE = {"IO.SYS": random.Random(1).randbytes(40_000), "Old letters": None, "EMPTY": b"",
        "Old letters/To the bank.txt": b"Dear Sir", "Old letters/DEEP": None}


@pytest.fixture
def work(daemon, tmp_path):
    daemon.run("volume", "create", "WORK", "--size", "8M", "--from",
               write_tree(tmp_path / "tree", TREE))
    return daemon


def files(daemon, folder, name="WORK"):
    """As mtools reads them, from an export that fsck.fat accepts."""
    image = folder / f"export-{len(list(folder.iterdir()))}"
    daemon.run("volume", "export", name, image)
    images.tool("fsck.fat", "-n", image)
    return images.mtools_tree(image, image.with_suffix(".files"))


def names(daemon, command="list"):
    return [row["name"] for row in daemon.json("volume", command)]


def stored_bytes(daemon):
    return sum(path.stat().st_size for path in daemon.state.glob("*.db*"))


def query(daemon, sql):
    daemon.stop()
    database = sqlite3.connect(daemon.state / "dosdock.db", isolation_level=None)
    rows = database.execute(sql).fetchall()
    database.close()
    daemon.start()
    return rows


def test_a_deleted_volume_comes_back_with_its_snapshots_and_grants(work, tmp_path):
    work.run("volume", "snapshot", "WORK", "MONDAY")
    work.run("volume", "rm", "WORK", "IO.SYS")
    work.run("grant", "guest", "WORK", "ro")
    assert "volume undelete WORK" in work.run("volume", "delete", "WORK").stdout
    work.restart()
    work.run("volume", "create", "WORK", "--size", "1M")
    work.run("volume", "snapshot", "WORK", "TAKES-THE-ID")
    assert (names(work, "deleted"), work.json("client", "grants")) == (["WORK"], [])
    assert "undelete WORK OLD" in work.fails("volume", "undelete", "work")
    work.run("volume", "undelete", "work", "OLD")
    assert (names(work), names(work, "deleted")) == (["OLD", "WORK"], [])
    assert files(work, tmp_path, "OLD@MONDAY") == TREE
    assert "IO.SYS" not in files(work, tmp_path, "OLD")
    assert [grant["resource"] for grant in work.json("client", "grants")] == ["OLD"]


@pytest.mark.parametrize("how", ["purge", "purge later", "no history", "expiry"])
def test_a_volume_goes_for_good(work, how):
    if how == "no history":
        work.run("volume", "set", "WORK", "--history", 0)
    if how != "purge":
        work.run("volume", "delete", "WORK")
    if how.startswith("purge"):
        assert "for good" in work.run("volume", "delete", "WORK", "--purge").stdout
    if how == "expiry":
        query(work, "UPDATE deletion SET expires = 1")
    wait_for(lambda: query(work, "SELECT count(*) FROM chunk") == [(0,)] or work.skip(1))
    assert "no deleted volume" in work.fails("volume", "undelete", "WORK")


def test_purging_a_deleted_volume_does_not_take_a_new_one_of_its_name(work):
    work.run("volume", "delete", "WORK")
    work.run("volume", "create", "WORK", "--size", "1M")
    assert "rename the volume first" in work.fails("volume", "delete", "work", "--purge")
    work.run("volume", "rename", "WORK", "NEW")
    work.run("volume", "delete", "WORK", "--purge")
    assert (names(work), names(work, "deleted")) == (["NEW"], [])


def test_a_renamed_volume_keeps_its_users_and_grants(work):
    work.run("volume", "clone", "WORK", "WORK2")
    work.run("grant", "guest", "WORK", "rw")
    drive = Drive(work.pc()).mount("work+WORK2")
    assert "already" in work.fails("volume", "rename", "WORK", "work2")
    assert "will not do" in work.fails("volume", "rename", "WORK", "A/B")
    work.run("volume", "rename", "WORK", "Office")
    assert names(work) == ["Office", "WORK2"]
    assert [grant["resource"] for grant in work.json("client", "grants")] == ["Office"]
    assert work.json("client", "list")[0]["mounts"][0]["disks"] == ["Office", "WORK2"]
    assert b"IO      SYS" in drive.read(drive.bpb.root)


def test_a_rename_to_the_longest_name_cuts_nothing_off_the_longest_set(work):
    name, tag = "N" * 32, "T" * 32
    work.run("volume", "clone", "WORK", "A")
    for volume in ("WORK", "A"):
        work.run("volume", "snapshot", volume, tag)
    Drive(work.pc()).mount("+".join([f"WORK@{tag}", f"A@{tag}"] * 32))
    work.run("volume", "rename", "WORK", name)
    work.run("volume", "rename", "A", "M" * 32)
    assert work.json("client", "list")[0]["mounts"][0]["disks"] == [
        f"{name}@{tag}", f"{'M' * 32}@{tag}"] * 32


def test_a_resized_volume_keeps_its_files_and_its_snapshots_their_size(work, tmp_path):
    listing, first_size = work.json("volume", "ls", "WORK"), work.json("volume", "list")[0]["size"]
    work.run("volume", "snapshot", "WORK", "BEFORE")
    for size, kind in [("100M", "fixed"), ("360K", "removable")]:
        assert work.json("volume", "resize", "WORK", "--size", size)["kind"] == kind
        assert files(work, tmp_path) == files(work, tmp_path, "WORK@BEFORE") == TREE
        assert work.json("volume", "ls", "WORK") == listing
    old = Drive(work.pc()).mount("WORK@BEFORE")
    assert old.read(16_000) == bytes(512)
    assert "unmount it" in work.fails("volume", "resize", "WORK", "--size", "2M")
    assert "unmount it" in work.fails("volume", "restore", "WORK", "BEFORE")
    work.skip(31)
    work.run("volume", "restore", "WORK", "BEFORE")
    assert work.json("volume", "list")[0]["size"] == first_size
    assert files(work, tmp_path) == TREE


def test_a_size_that_does_not_hold_the_files_changes_nothing(work, tmp_path):
    work.run("volume", "put", "WORK", write_tree(tmp_path / "more", {"BIG": bytes(200_000)}))
    before = work.json("volume", "list")
    assert "give a larger size" in work.fails("volume", "resize", "WORK", "--size", "160K")
    assert work.json("volume", "list") == before


def test_a_size_without_a_unit(daemon):
    assert daemon.json("volume", "create", "A", "--floppy", "1440")["size"] == 1440 * 1024
    assert "write 32M" in daemon.fails("volume", "create", "B", "--size", "32")
    assert "write 720K" in daemon.fails("volume", "create", "B", "--size", "720")


def put_and_remove_noise(daemon, folder):
    noise = write_tree(folder / "noise", {"NOISE": random.Random(2).randbytes(4 << 20)})
    daemon.run("volume", "put", "WORK", noise / "NOISE")
    daemon.run("volume", "rm", "WORK", "NOISE")


def test_a_deleted_file_gives_its_space_back_while_a_pc_has_the_volume(work, tmp_path):
    work.run("volume", "set", "WORK", "--history", 0)
    put_and_remove_noise(work, tmp_path)
    drive = Drive(work.pc()).mount("WORK")
    wait_for(lambda: drive.read(4000) == bytes(512), "the trim")
    assert not drive.look()
    wait_for(lambda: stored_bytes(work) < 2 << 20, "the space to come back")
    assert files(work, tmp_path) == TREE


def test_a_floppy_keeps_what_lies_in_its_free_clusters(work, tmp_path):
    (tmp_path / "old").write_bytes(b"a deleted letter" * 4000)
    for name, kind in ("FLOPPY", "--floppy=2880K"), ("LATER", "--size=4M"):
        work.run("volume", "create", name, kind)
        work.run("volume", "set", name, "--history", 0)
        work.run("volume", "put", name, tmp_path / "old")
        work.run("volume", "rm", name, "OLD")

    def has_letter(name):
        return b"a deleted letter" * 2000 in Drive(work.pc()).mount(name).read(0, 250)

    wait_for(lambda: not has_letter("LATER"), "the trim, which takes volumes in order")
    assert has_letter("FLOPPY")


def test_undelete_on_a_pc_finds_the_data_for_as_long_as_the_history_lasts(work, tmp_path):
    put_and_remove_noise(work, tmp_path)
    work.run("volume", "mkdir", "WORK", "LATER")
    query(work, "UPDATE volume SET changed = 1")
    work.skip(2)
    drive = Drive(work.pc()).mount("WORK")
    assert drive.read(4000) != bytes(512)
    query(work, "DELETE FROM snapshot WHERE generation != 3")
    query(work, "UPDATE snapshot SET kind = 4, expires = unixepoch() + 600")
    drive = Drive(work.pc()).mount("WORK")
    wait_for(lambda: drive.read(4000) == bytes(512), "the trim")
    work.run("volume", "get", "WORK", "/", tmp_path / "got")
    assert read_tree(tmp_path / "got") == {**TREE, "LATER": None}


def test_a_pc_that_was_cut_off_in_mid_file_keeps_what_its_fat_does_not_show_yet(work):
    """DOS writes a file's data at once, and the FAT only when the file is closed."""
    work.run("volume", "set", "WORK", "--history", 0)
    drive, data = Drive(work.pc()).mount("WORK"), random.Random(3).randbytes(32 * 512)
    drive.write(4000, data)
    work.skip(31)
    wait_for(lambda: Drive(work.pc("tcp")).mount("WORK").read(4016) == bytes(512), "the trim")
    drive.write(4032, data)
    assert drive.read(4000, 32) == data
    drive.settle()
    wait_for(lambda: drive.read(4016) == bytes(512), "the trim of what it never came to use")
