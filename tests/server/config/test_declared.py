"""A whole server, written down in the configuration."""
import pytest

from support import images
from support.daemon import Daemon
from support.disk import Drive
from support.files import FilesPC
from support.paired import pair
from support.wire import P


@pytest.fixture
def server(tmp_path):
    """server(lines) stops the daemon if it runs, and starts it on those lines."""
    config = tmp_path / "dosdockd.conf"
    daemon = Daemon(tmp_path / "daemon", "--config", config, "--trust", "none")

    def start(lines):
        daemon.close()
        config.write_text(lines.format(here=tmp_path))
        return daemon.start()

    daemon.log_path.touch()
    images.write_tree(tmp_path / "my #1 files", {"A.TXT": b"first"})
    images.write_tree(tmp_path / "other", {"B.TXT": b"second"})
    start.daemon = daemon
    yield start
    daemon.close()


def grants(daemon):
    return {(grant["client"], grant["resource"], grant["access"])
            for grant in daemon.json("client", "grants")}


OFFICE = """
grant = guest WORK rw       # before what it names
grant = "guest DATA ro"
volume = WORK --size 2M --from "{here}/my #1 files"
share = DATA '{here}/my #1 files' --codepage 850
printer = PDF --to folder:{here}/pdf --paper letter
"""


def test_all_that_is_declared_is_there_for_the_first_pc(server, tmp_path):
    images.floppy(tmp_path / "other/disk.img", 360, {"C.TXT": b"third"})
    daemon = server(OFFICE + "volume = DISK {here}/other/disk.img\nlibrary = OLD {here}/other\n")
    pc = daemon.pc(kind=FilesPC)
    assert pc.map("DATA").load("A.TXT") == b"first"
    assert Drive(pc).mount("WORK").bpb.sectors == 4096
    assert [file["name"] for file in daemon.json("volume", "ls", "DISK")] == ["C.TXT"]
    assert daemon.json("printer", "list")[0]["paper"] == "letter"
    assert [library["name"] for library in daemon.json("library", "list")] == ["OLD"]
    assert "error" not in daemon.log


def test_removing_lines_deletes_no_data_and_ends_only_their_grants(server, tmp_path):
    daemon = server(OFFICE)
    daemon.run("volume", "put", "WORK", tmp_path / "other/B.TXT")
    daemon.run("grant", "guest", "PDF", "rw")
    server(OFFICE)
    assert len(grants(daemon)) == 3
    server("")
    assert [file["name"] for file in daemon.json("volume", "ls", "WORK")] == ["A.TXT", "B.TXT"]
    assert len(daemon.json("share", "list")) == len(daemon.json("printer", "list")) == 1
    assert grants(daemon) == {("guest", "PDF", "rw")}


def test_a_grant_whose_line_has_gone_does_not_come_back_with_a_deleted_volume(server):
    daemon = server(OFFICE)
    daemon.run("volume", "delete", "WORK")
    server("")
    daemon.run("volume", "undelete", "WORK")
    assert grants(daemon) == set()


def test_a_volume_is_not_renamed_while_its_line_would_make_it_anew(server):
    daemon = server(OFFICE)
    assert "remove its line" in daemon.fails("volume", "rename", "work", "OLD")
    daemon.run("volume", "rename", "WORK", "Work")
    server("")
    daemon.run("volume", "rename", "WORK", "OLD")
    server("volume = OLD --size 2M\n")
    assert [volume["name"] for volume in daemon.json("volume", "list")] == ["OLD"]


def test_changed_lines_take_effect_but_never_touch_a_volume(server, tmp_path):
    server(OFFICE)
    daemon = server("volume = WORK --size 8M\nshare = DATA {here}/other\ngrant = guest DATA rw\n"
                    "printer = PDF --to folder:{here}/pdf\n")
    assert daemon.pc(kind=FilesPC).map("DATA").names() == ["B.TXT"]
    assert daemon.json("printer", "list")[0]["paper"] == "a4"
    assert daemon.json("volume", "list")[0]["size"] == 2 << 20
    assert "line 1: WORK exists and stays 2M" in daemon.log


def test_a_grant_waits_for_its_pc_to_be_paired(server):
    daemon = server("volume = WORK --size 1M\ngrant = LATHE WORK ro\n")
    assert [client["access"] for client in daemon.json("client", "list")] == ["not paired"]
    assert daemon.pc().welcome.level == P.LEVEL_DENIED
    assert "WORK" in pair(daemon, "LATHE").list()


def test_a_folder_that_is_away_keeps_no_pc_from_the_rest(server):
    daemon = server("share = USB {here}/unplugged\nvolume = WORK --size 1M\n")
    assert len(daemon.json("volume", "list")) == 1
    assert "line 1: " in daemon.log and "line 1: " in daemon.run("doctor", check=False).stdout


@pytest.mark.parametrize("line, cause", [
    ("volume = WORK --sise 1M", "--size"), ("share = DATA", "FOLDER"),
    ("share = DATA ~/dos", "whole path"), ("share = DATA /srv/bob's", "not closed"),
    ("printer = --to folder:/tmp", "name must come first"), ("grant = guest WORK", "ro|rw|none")])
def test_a_misspelt_line_stops_the_daemon_with_its_number(server, line, cause):
    with pytest.raises(AssertionError):
        server(f"# first\n{line}\n")
    assert "line 2: " in server.daemon.log and cause in server.daemon.log


def test_the_environment_declares_several_and_no_shell_reads_them(tmp_path):
    folder = images.write_tree(tmp_path / "a;$(b)", {})
    env = {"DOSDOCK_VOLUME": "A --size 1M; B --floppy 360K\n# a comment\nC --size 1M\n",
           "DOSDOCK_SHARE": f"DATA '{folder}'"}
    with Daemon(tmp_path / "daemon", env=env) as daemon:
        assert [volume["name"] for volume in daemon.json("volume", "list")] == ["A", "B", "C"]
        assert daemon.json("share", "list")[0]["folder"] == str(folder)
