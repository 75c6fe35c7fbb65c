"""Nothing that was acknowledged is lost in a crash. See docs/durability.md."""
import contextlib
import os
import random
import sqlite3
import time

import pytest

from support.daemon import wait_for
from support.faults import FaultyDaemon, Room

ROUNDS = int(os.environ.get("DOSDOCK_FAULT_ROUNDS", "24"))
SEED = int(os.environ.get("DOSDOCK_FAULT_SEED", "1"))


def crash_again_and_again(daemon, crash):
    room, dice = Room(daemon, SEED), random.Random(SEED)
    for number in range(1, ROUNDS + 1):
        room.survive(lambda: crash(room, dice))
        if number % 50 == 0:
            room.check_at_rest()
    room.check_at_rest()
    daemon.stop()
    with contextlib.closing(sqlite3.connect(daemon.state / "dosdock.db")) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    assert all(user.acknowledged for user in room.users)
    print(f"{ROUNDS} crashes, seed {SEED}: {room.summary()}")


def test_kill_9_loses_no_acknowledged_write_or_job(daemon):
    def kill(room, dice):
        goal = room.acknowledged + dice.randrange(100)
        wait_for(lambda: room.acknowledged >= goal, "the PCs to get some work done")
        time.sleep(dice.uniform(0, 0.005))
        daemon.kill()
    crash_again_and_again(daemon, kill)


def test_a_power_cut_loses_no_acknowledged_write_or_job(tmp_path):
    def cut(_, dice):
        # The longer runs reach a checkpoint, and the reuse of the log after it.
        operations = dice.randrange(1, dice.choice([50, 500, 2500]))
        daemon.lose_power(dice.randrange(2**31), operations)
    with FaultyDaemon(tmp_path) as daemon:
        crash_again_and_again(daemon, cut)


def test_these_checks_notice_a_disk_that_ignores_syncs(tmp_path):
    with FaultyDaemon(tmp_path) as daemon:
        room = Room(daemon, SEED)
        with pytest.raises(AssertionError, match="is lost"):
            for seed in range(20):
                room.survive(lambda: daemon.lose_power(seed, 300, kind="lie"))
