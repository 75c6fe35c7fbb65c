"""A daemon on a disk that fails to order, and PCs that know what they were promised."""
import random
import threading
from concurrent.futures import ThreadPoolExecutor

from .daemon import Daemon, wait_for
from .disk import SECTOR, Drive
from .pc import P, NotReady
from .printing import PrintingPC, add_folder_printer

AREA = 256  # sectors of free clusters that a writer uses, so that its FAT stays consistent


class FaultyDaemon(Daemon):
    """Runs dosdockd-faulty. tests/fault/faulty_disk.c lists the orders."""

    def __init__(self, folder):
        self.orders = folder / "disk.orders"
        super().__init__(folder, env={"FAULTY_DISK": str(self.orders)},
                         prefix=["sh", "-c", 'exec "$0-faulty" "$@"'])

    def order(self, text):
        draft = self.orders.with_suffix(".draft")
        draft.write_text(text)
        draft.replace(self.orders)

    def lose_power(self, seed, operations, kind="cut"):
        self.order(f"{kind} {seed} {operations}")
        wait_for(lambda: self.process.poll() is not None, "the power cut")
        self.kill()
        self.order("")
        # The index of the log is shared memory, which is never synced.
        (self.state / "dosdock.db-shm").unlink()


class WatchfulPC(PrintingPC):
    """Gives up as soon as the daemon is known to be dead, rather than after some seconds."""

    def __init__(self, link, dead):
        super().__init__(link, timeout=0.02)
        self.dead = dead

    def poll(self, arrived=()):
        if self.dead.is_set():
            raise NotReady
        super().poll(arrived)


class Writer:
    """`sectors` is what every acknowledged write has made of its area."""

    def __init__(self, daemon, pc, name, dice):
        daemon.run("volume", "create", name, "--size", "2M")
        self.name, self.dice, self.drive = name, dice, Drive(pc).mount(name)
        self.first, self.sectors = self.drive.bpb.data, bytes(AREA * SECTOR)
        self.hoped, self.acknowledged = self.sectors, 0

    def step(self):
        if self.dice.random() < 0.1:
            self.drive.settle()
            self.drive.look()
            return
        count = self.dice.choice([1, 1, 2, 8, 64])
        at, data = self.dice.randrange(AREA - count), self.dice.randbytes(count * SECTOR)
        self.hoped = self.sectors[:at * SECTOR] + data + self.sectors[(at + count) * SECTOR:]
        self.drive.write(self.first + at, data)
        self.sectors = self.hoped
        self.acknowledged += 1

    def recover(self):
        """Retry must work. After Abort, the last write is there in whole or not at all."""
        if self.dice.random() < 0.5:
            assert self.drive.pc.again().fault is None
            self.sectors = self.hoped
        self.drive.look()
        found = self.drive.read(self.first, AREA)
        assert found in (self.sectors, self.hoped), "an acknowledged write is lost"
        self.sectors = self.hoped = found

    def check_at_rest(self, daemon):
        self.drive.settle()
        daemon.run("volume", "check", self.name)
        image = daemon.folder / "volume.img"
        daemon.run("volume", "export", self.name, image)
        assert image.read_bytes()[self.first * SECTOR:][:AREA * SECTOR] == self.sectors


class Printer:
    """`stream` is all that it has printed. Like the driver, it holds bytes until they are taken."""

    def __init__(self, daemon, pc, name, dice):
        self.folder = add_folder_printer(daemon, name, "--language", "raw")
        self.name, self.dice, self.pc = name, dice, pc.capture(name)
        self.stream, self.acknowledged = bytearray(), 0

    def flush(self):
        assert self.pc.forward(P.DOS_WRITE, self.stream[self.pc.printed:]).fault is None
        self.acknowledged += 1

    def step(self):
        if self.dice.random() < 0.04:
            self.pc.capture(self.name)  # ends the job
        else:
            self.stream += self.dice.randbytes(self.dice.randrange(1, 256))
            self.flush()

    def recover(self):
        if self.dice.random() < 0.5:
            assert self.pc.again().fault is None

    def waiting_jobs(self, daemon):
        return sum(printer["jobs"] for printer in daemon.json("printer", "list")
                   if printer["name"] == self.name)

    def check_at_rest(self, daemon):
        self.flush()
        self.pc.capture(self.name)
        while waiting := self.waiting_jobs(daemon):
            wait_for(lambda: self.waiting_jobs(daemon) < waiting, "a job to be printed")
        files = sorted(self.folder.iterdir(), key=lambda path: int(path.name.split("-")[4][3:]))
        self.jobs = len(files)
        assert b"".join(path.read_bytes() for path in files) == self.stream, "a job is lost"


class Room:
    """Two PCs that write and two that print, all at once."""

    def __init__(self, daemon, seed):
        self.daemon, self.dead = daemon, threading.Event()
        self.users = [kind(daemon, daemon.pc(kind=WatchfulPC, dead=self.dead), f"USER{number}",
                           random.Random(f"{seed} {number}"))
                      for number, kind in enumerate([Writer, Writer, Printer, Printer])]

    @property
    def acknowledged(self):
        return sum(user.acknowledged for user in self.users)

    def work(self, user):
        try:
            while not self.dead.is_set():
                user.step()
        except NotReady:
            pass

    def work_during(self, event):
        with ThreadPoolExecutor(len(self.users)) as threads:
            work = [threads.submit(self.work, user) for user in self.users]
            try:
                event()
            finally:
                self.dead.set()
        self.dead.clear()
        for done in work:
            done.result()

    def survive(self, crash):
        self.work_during(crash)
        self.daemon.start()
        for user in self.users:
            user.recover()

    def check_at_rest(self):
        for user in self.users:
            user.check_at_rest(self.daemon)

    def summary(self):
        writers, printers = self.users[:2], self.users[2:]
        return (f"{sum(user.acknowledged for user in writers)} acknowledged writes, "
                f"{sum(user.acknowledged for user in printers)} print requests in "
                f"{sum(user.jobs for user in printers)} jobs")
