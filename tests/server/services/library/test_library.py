"""A folder of images, served where they lie."""
import gzip
import os
import struct

import pytest

from support import images
from support.daemon import Daemon, wait_for
from support.disk import Drive, Fault
from support.dosfs import Dos
from support.files import FilesPC
from support.images import read_tree, write_tree
from support.library import disk
from support.pc import P


def zipped(members):
    return images.zipped({name: disk(name) if data is None else data
                          for name, data in members.items()})


FILES = {"keen.img": disk("keen"), "keen.txt": b"notes", "old/keen.img": disk("old keen"),
         "Word 5.5/Disk 1.img": disk("word 1"), "Word 5.5/Disk 2 - Fonts.img": disk("word 2"),
         "Word 5.5/Disk 10.img": disk("word 10"), "packed/Größe.img.gz": gzip.compress(disk("gz")),
         "packed/Lotus.imz": zipped({"A.IMA": None}), "broken.img": disk("x")[:100],
         "packed/Paint.zip": zipped({"../../disk1.img": None, "../../disk2.img": None,
                                     "x.txt": b""})}


@pytest.fixture
def folder(tmp_path):
    return write_tree(tmp_path / "folder", FILES)


@pytest.fixture
def games(daemon, folder):
    daemon.run("library", "add", "GAMES", folder)
    return daemon


def listed(daemon, *words):
    wait_for(lambda: daemon.json("library", "list")[0]["unexamined"] == 0, "the examination")
    return {row["name"].partition("/")[2]: row
            for row in daemon.json("library", "ls", "GAMES", *words)}


def mounted(daemon, name, flags=0, pc=None, unit=0):
    drive = Drive(pc or daemon.pc(), unit)
    wait_for(lambda: drive.try_mount(name, flags).level != P.LEVEL_IN_USE, "the image")
    return Dos(drive.mount(name, flags))


def which(dos):
    return dos.load("WHICH.TXT").decode()


def test_every_file_is_listed_and_nothing_is_copied(games, folder):
    tools = {"Tools/disk a.img": disk("a"), "Tools/disk b.img": disk("b")}
    images.seven_zip(folder.parent / "Tools.7z", tools).rename(folder / "Tools.7z")
    (folder / "link.img").symlink_to(folder / "keen.img")
    (folder / "outside").symlink_to(folder.parent)
    os.mkfifo(folder / "pipe.img")
    wait_for(lambda: "PIPE" in listed(games), "the new files")
    rows = listed(games)
    assert {name: row["format"] for name, row in rows.items() if not row["problem"]} == {
        "KEEN": "FAT12", "OLD-KEEN": "FAT12", "GR-E": "gzip, FAT12", "LOTUS": "ZIP, FAT12",
        "WORD-5.5-DISK-1": "FAT12", "WORD-5.5-DISK-2-FONTS": "FAT12", "WORD-5.5-DISK-10": "FAT12",
        "DISK1": "ZIP, FAT12", "DISK2": "ZIP, FAT12", "TOOLS-DISK-A": "7-Zip, FAT12",
        "TOOLS-DISK-B": "7-Zip, FAT12"}
    assert {name: row["problem"].split(";")[0][:21] for name, row in rows.items()
            if row["problem"]} == {
        "BROKEN": "unknown format: this ", "KEEN.TXT": "unknown format: this ",
        "LINK": "it is a symbolic link", "OUTSIDE": "it is a symbolic link",
        "PIPE": "it is not a regular f"}
    assert list(listed(games, "word", "FONTS")) == ["WORD-5.5-DISK-2-FONTS"]
    assert list(listed(games, "Größe")) == ["GR-E"]
    assert listed(games, "%") == {}
    assert games.json("volume", "list") == []
    assert "symbolic link" in Drive(games.pc()).try_mount("GAMES/LINK").text
    assert which(mounted(games, "GAMES/TOOLS-DISK-B")) == "b"


@pytest.mark.parametrize("name, text", [
    ("games/keen", "keen"), ("GAMES\\OLD\\KEEN.IMG", "old keen"), ("GAMES/gr-e", "gz"),
    ("GAMES/lotus.imz", "A.IMA"), ("GAMES/DISK2", "../../disk2.img")])
def test_an_image_is_mounted_by_its_name_or_its_path(games, name, text):
    assert which(mounted(games, name)) == text


def test_no_name_leads_out_of_the_folder(games, folder):
    (folder.parent / "secret.img").write_bytes(disk("secret"))
    for name in ("GAMES/../secret.img", f"GAMES/{folder.parent}/secret.img", "GAMES/", "/keen"):
        assert Drive(games.pc()).try_mount(name).level == P.LEVEL_NOT_FOUND


def test_changes_go_to_the_pcs_own_overlay_and_stay_there(games, folder, tmp_path):
    pc = games.pc(drives=2)
    dos = mounted(games, "GAMES/KEEN", pc=pc)
    dos.save("SAVED.CK1", b"level 3")
    with pytest.raises(Fault):
        mounted(games, "GAMES/KEEN", pc=pc, unit=1).save("SECOND", b"drive")
    assert mounted(games, "GAMES/KEEN").names() == ["WHICH.TXT"]
    games.restart()
    assert which(mounted(games, "GAMES/LOTUS", pc=pc)) == "A.IMA"
    assert mounted(games, "GAMES/KEEN", P.MOUNT_READ_ONLY, pc).names() == ["WHICH.TXT"]
    assert mounted(games, "GAMES/KEEN", pc=pc).load("SAVED.CK1") == b"level 3"
    assert Drive(pc).command(P.DISK_UNMOUNT, "KEPT").level == P.LEVEL_OK

    overlay, = games.json("library", "changes")
    games.run("volume", "clone", overlay["name"], "CLONE")
    assert "would be lost" in games.fails("library", "remove", "GAMES")
    assert "never changed" in games.fails("volume", "rm", "GAMES/KEEN", "WHICH.TXT")
    games.run("library", "remove", "GAMES", "--force")
    for name in ("KEPT", "CLONE"):
        games.run("volume", "get", name, "/", tmp_path / name)
        assert read_tree(tmp_path / name) == {"WHICH.TXT": b"keen", "SAVED.CK1": b"level 3"}
    assert {name: data for name, data in read_tree(folder).items() if data} == FILES


def test_a_changed_file_is_served_anew_and_old_changes_are_kept(games, folder):
    pc = games.pc()
    mounted(games, "GAMES/KEEN", pc=pc).save("SAVED.CK1", b"level 3")
    (folder / "keen.img").touch()
    assert "SAVED.CK1" in mounted(games, "GAMES/KEEN", pc=pc).names()
    (folder / "keen.img").write_bytes(disk("new keen"))
    assert which(mounted(games, "GAMES/KEEN", pc=pc)) == "new keen"
    overlay, = games.json("library", "changes")
    assert overlay["name"] in Drive(pc).try_mount("GAMES/KEEN").text
    assert mounted(games, overlay["name"]).load("SAVED.CK1") == b"level 3"
    (folder / "keen.img").unlink()
    wait_for(lambda: "KEEN" not in listed(games), "the file to go")
    assert games.json("library", "changes") == [overlay]


def test_one_disk_brings_its_set_and_each_keeps_its_changes(games):
    dos = mounted(games, "GAMES/WORD-5.5-DISK-2-FONTS")
    dos.save("MINE", b"on two")
    seen = []
    for presses in (1, 2, 3):
        dos.drive.pc.ping(swaps=presses)
        seen.append((which(dos), "MINE" in dos.names()))
    assert seen == [("word 10", False), ("word 1", False), ("word 2", True)]


def test_the_host_inserts_an_image_into_an_empty_or_a_full_drive(games):
    drive = Drive(games.pc())
    for name, text in [("GAMES/KEEN", "keen"), ("GAMES/WORD-5.5-DISK-10", "word 10")]:
        games.run("library", "insert", "pc1", name)
        assert which(Dos(drive)) == text
    assert "cannot be served" in games.fails("library", "insert", "pc1", "GAMES/BROKEN")


def test_grants_open_a_library(tmp_path, folder):
    with Daemon(tmp_path / "closed", "--trust", "none") as daemon:
        daemon.run("library", "add", "GAMES", folder)
        daemon.run("volume", "create", "OTHER", "--size", "1M")
        daemon.run("grant", "guest", "OTHER", "ro")
        daemon.run("volume", "ls", "GAMES/KEEN")
        pc = daemon.pc()
        for name in ("GAMES/KEEN", "GAMES/KEEN@pc1", "GAMES/BROKEN"):
            assert Drive(pc).try_mount(name).level == P.LEVEL_NOT_FOUND
        assert "GAMES" not in pc.call(P.SERVICE_SESSION, P.SESSION_LIST).text
        daemon.run("grant", "guest", "GAMES", "ro")
        dos = mounted(daemon, "GAMES/KEEN", pc=pc)
        with pytest.raises(Fault):
            dos.save("NEW", b"x")
        daemon.run("grant", "guest", "library:GAMES", "rw")
        dos = mounted(daemon, "GAMES/KEEN", pc=pc)
        dos.save("NEW", b"x")
        daemon.run("grant", "guest", "GAMES", "none")
        with pytest.raises(Fault):
            dos.drive.read(0)


def test_a_grant_on_a_library_does_not_open_the_overlays_of_others(tmp_path, folder):
    with Daemon(tmp_path / "closed", "--trust", "127.0.0.2/32") as daemon:
        daemon.run("library", "add", "GAMES", folder)
        daemon.run("grant", "guest", "GAMES", "rw")
        writer, other = daemon.pc(kind=FilesPC), daemon.pc(kind=FilesPC)
        dos = mounted(daemon, "GAMES/KEEN", pc=writer)
        dos.save("DIARY", b"x")
        dos.drive.unmount()
        for flags in (0, P.MOUNT_PRIVATE):
            assert Drive(other).try_mount("GAMES/KEEN@pc1", flags).level == P.LEVEL_NOT_FOUND
        assert other.try_map("GAMES/KEEN@pc1").level == P.LEVEL_NOT_FOUND
        assert writer.map("GAMES/KEEN@PC1").load("DIARY") == b"x"
        Drive(daemon.pc(source="127.0.0.2")).mount("GAMES/KEEN@pc1")
        daemon.run("grant", "guest", "GAMES", "ro")
        assert Drive(writer).try_mount("GAMES/KEEN@pc1").level == P.LEVEL_NOT_FOUND


def test_a_large_image_is_prepared_while_the_pc_asks_again(games, folder, tmp_path):
    large = images.hard_disk(tmp_path / "large", 30_000, {"WHICH.TXT": b"large"})
    (tmp_path / "l.zip").write_bytes(zipped({"large.img": large.read_bytes()}))
    (tmp_path / "l.zip").rename(folder / "large.zip")
    wait_for(lambda: "LARGE" in listed(games), "the new file")
    reply = Drive(games.pc()).try_mount("GAMES/LARGE")
    assert (reply.level, reply.head[P.COMMAND_AGAIN_AT]) == (P.LEVEL_IN_USE, 1)
    assert which(mounted(games, "GAMES/LARGE")) == "large"


def test_a_bomb_is_refused_by_its_stated_size_or_by_its_start(daemon, tmp_path):
    honest = zipped({f"{number}.img": b"" for number in range(3)})
    claimed = honest.replace(struct.pack("<IIH", 2, 0, 5), struct.pack("<IIH", 2, 2**31, 5))
    folder = write_tree(tmp_path / "bombs", {"claimed.zip": claimed,
                                             "zeros.zip": zipped({"a.img": bytes(12 << 20)})})
    daemon.run("library", "add", "GAMES", folder)
    rows = listed(daemon)
    assert "over 4 GB" in rows["CLAIMED"]["problem"]
    assert "unknown format" in rows["ZEROS"]["problem"]


def test_a_folder_that_is_away_keeps_its_list(games, folder):
    before = listed(games)
    folder.rename(folder.with_name("away"))
    wait_for(lambda: games.json("library", "list")[0]["problem"], "the problem")
    assert listed(games) == before
    assert "cannot read" in Drive(games.pc()).try_mount("GAMES/KEEN").text
    games.run("library", "add", "GAMES", folder.with_name("away"), "--update")
    assert which(mounted(games, "GAMES/KEEN")) == "keen"


def test_a_pc_does_not_inherit_the_overlays_of_the_last_one_with_its_name(tmp_path, folder):
    def leave(pc):
        pc.call(P.SERVICE_SESSION, P.SESSION_GOODBYE)

    cards = [bytes.fromhex("0200000000a1"), bytes.fromhex("0200000000b2")]
    with Daemon(tmp_path / "closed", "--trust", "none") as daemon:
        daemon.run("library", "add", "GAMES", folder)
        daemon.run("grant", "guest", "GAMES", "rw")
        first = daemon.pc(mac=cards[0])
        mounted(daemon, "GAMES/KEEN", pc=first).save("DIARY", b"x")
        leave(first)

        second = daemon.pc(mac=cards[1])
        assert [client["name"] for client in daemon.json("client", "list")] == ["pc1"]
        assert mounted(daemon, "GAMES/KEEN", pc=second).names() == ["WHICH.TXT"]
        overlay, = daemon.json("library", "changes")
        assert overlay["name"] == "GAMES/KEEN@pc1-0200000000a1"
        assert Drive(second).try_mount(overlay["name"]).level == P.LEVEL_NOT_FOUND
        leave(second)

        first = daemon.pc(mac=cards[0])
        assert mounted(daemon, "GAMES/KEEN", pc=first).load("DIARY") == b"x"
        Drive(first).mount(overlay["name"])
