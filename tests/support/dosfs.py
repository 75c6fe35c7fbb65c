"""A small FAT kernel on a simulated Drive, with DOS's habits.

It keeps a few sectors in write-back buffers, asks MEDIA CHECK only before it uses a path, writes
file data at once but the FAT and the folder entry late, and trusts whatever it has cached.

    dos = Dos(Drive(daemon.pc()).mount("WORK"))
    dos.save("A.TXT", b"text")
    dos.idle()      # the driver's PING
"""
import struct
from collections import OrderedDict

from .disk import SECTOR, Fault

END, FOLDER, LABEL, DELETED = 0xFFFF, 0x10, 0x08, 0xE5
STAMP = struct.pack("<HH", 0, 0x2821)


class DiskFull(Exception):
    pass


def pack_name(name):
    stem, _, extension = name.partition(".")
    return (stem.ljust(8) + extension.ljust(3)).encode()


def entry_of(name, attributes, cluster, size=0):
    return name + bytes([attributes]) + bytes(10) + STAMP + struct.pack("<HI", cluster, size)


class File:
    def __init__(self, dos, place, entry, writing):
        self.dos, self.place, self.name, self.writing = dos, place, entry[:11], writing
        self.first, self.size = struct.unpack_from("<HI", entry, 26)
        self.last = 0
        dos.files.append(self)

    def read(self):
        dos = self.dos
        return b"".join(dos.drive.read(dos.sector_of(cluster), dos.bpb.cluster_sectors)
                        for cluster in dos.chain(self.first))[:self.size]

    def append(self, data):
        """Only the last call for a file may be for less than whole clusters."""
        dos = self.dos
        for at in range(0, len(data), dos.cluster_size):
            piece = data[at:at + dos.cluster_size]
            self.last = dos.allocate(self.last)
            self.first = self.first or self.last
            self.size += len(piece)
            dos.put(dos.sector_of(self.last), piece.ljust(-(-len(piece) // SECTOR) * SECTOR, b"\0"))

    def close(self):
        try:
            if self.writing:
                self.dos.poke(self.place, entry_of(self.name, 0x20, self.first, self.size))
                self.dos.flush()
        finally:
            self.dos.files.remove(self)


class Dos:
    def __init__(self, drive, buffers=6):
        self.drive, self.limit = drive, buffers
        self.buffers, self.dirty, self.files = OrderedDict(), set(), []
        self.ignoring = False  # whether the user answers Ignore when a write fails

    bpb = property(lambda self: self.drive.bpb)
    cluster_size = property(lambda self: self.bpb.cluster_sectors * SECTOR)
    bits = property(lambda self: 12 if self.bpb.clusters < 4085 else 16)

    def look(self):
        if self.drive.look(files_open=bool(self.files)):
            self.buffers.clear()
            self.dirty.clear()

    def idle(self):
        mask = 1 << self.drive.unit
        writing = any(file.writing for file in self.files)
        return self.drive.pc.ping(settled=0 if writing else mask, open=mask if self.files else 0)

    def put(self, sector, data):
        try:
            self.drive.write(sector, bytes(data))
        except Fault:
            if not self.ignoring:
                raise

    def write_back(self, sector):
        self.dirty.discard(sector)
        self.put(sector, self.buffers[sector])
        if self.bpb.reserved <= sector < self.bpb.root:
            self.put(sector + self.bpb.fat_sectors, self.buffers[sector])

    def flush(self):
        for sector in [sector for sector in self.buffers if sector in self.dirty]:
            self.write_back(sector)

    def buffer(self, sector):
        if sector not in self.buffers:
            if len(self.buffers) >= self.limit:
                oldest = next(iter(self.buffers))
                if oldest in self.dirty:
                    self.write_back(oldest)
                del self.buffers[oldest]
            self.buffers[sector] = bytearray(self.drive.read(sector))
        self.buffers.move_to_end(sector)
        return self.buffers[sector]

    def peek(self, offset, size):
        data = bytes(self.buffer(offset // SECTOR)[offset % SECTOR:][:size])
        return data + self.peek(offset + len(data), size - len(data)) if len(data) < size else data

    def poke(self, offset, data):
        head, rest = data[:SECTOR - offset % SECTOR], data[SECTOR - offset % SECTOR:]
        self.buffer(offset // SECTOR)[offset % SECTOR:offset % SECTOR + len(head)] = head
        self.dirty.add(offset // SECTOR)
        if rest:
            self.poke(offset + len(head), rest)

    def fat_word(self, cluster):
        """Where a cluster's entry lies, the word there, its mask and its shift."""
        offset = self.bpb.reserved * SECTOR + cluster * self.bits // 8
        shift = 4 if self.bits == 12 and cluster % 2 else 0
        return offset, int.from_bytes(self.peek(offset, 2), "little"), (1 << self.bits) - 1, shift

    def next(self, cluster):
        _, word, mask, shift = self.fat_word(cluster)
        value = word >> shift & mask
        return END if value >= mask - 7 else value

    def link(self, cluster, value):
        offset, word, mask, shift = self.fat_word(cluster)
        self.poke(offset, struct.pack("<H", word & ~(mask << shift) | (value & mask) << shift))

    def chain(self, cluster):
        clusters = []
        while cluster not in (0, END) and cluster not in clusters:
            clusters.append(cluster)
            cluster = self.next(cluster)
        return clusters

    def sector_of(self, cluster):
        return self.bpb.data + (cluster - 2) * self.bpb.cluster_sectors

    def allocate(self, after):
        for cluster in range(max(after, 2), self.bpb.clusters + 2):
            if self.next(cluster) == 0:
                self.link(cluster, END)
                if after:
                    self.link(after, cluster)
                for sector in range(self.sector_of(cluster), self.sector_of(cluster + 1)):
                    self.buffers.pop(sector, None)
                    self.dirty.discard(sector)
                return cluster
        raise DiskFull

    def slots(self, folder):
        """The place and the bytes of each entry, up to and including the end mark."""
        areas = [(self.sector_of(cluster), self.cluster_size) for cluster in self.chain(folder)]
        for sector, size in areas if folder else [(self.bpb.root, self.bpb.root_entries * 32)]:
            for place in range(sector * SECTOR, sector * SECTOR + size, 32):
                yield place, (entry := self.peek(place, 32))
                if entry[0] == 0:
                    return

    def contents(self, folder):
        return {entry[:11]: (place, entry) for place, entry in self.slots(folder)
                if entry[0] not in (0, DELETED, ord(".")) and not entry[11] & LABEL}

    def locate(self, path):
        """The first cluster of the path's folder, and its last name."""
        self.look()
        *folders, name = map(pack_name, path.split("/"))
        cluster = 0
        for folder in folders:
            cluster = struct.unpack_from("<H", self.contents(cluster)[folder][1], 26)[0]
        return cluster, name

    def add_entry(self, folder, entry):
        place = next((place for place, old in self.slots(folder) if old[0] in (0, DELETED)), None)
        if place is None:
            if not folder:
                raise DiskFull
            sector = self.sector_of(self.allocate(self.chain(folder)[-1]))
            self.put(sector, bytes(self.cluster_size))
            place = sector * SECTOR
        self.poke(place, entry)
        return place

    def remove(self, folder, name):
        if found := self.contents(folder).get(name):
            for cluster in self.chain(struct.unpack_from("<H", found[1], 26)[0]):
                self.link(cluster, 0)
            self.poke(found[0], bytes([DELETED]))

    def create(self, path):
        folder, name = self.locate(path)
        self.remove(folder, name)
        entry = entry_of(name, 0x20, 0)
        return File(self, self.add_entry(folder, entry), entry, writing=True)

    def open(self, path):
        folder, name = self.locate(path)
        return File(self, *self.contents(folder)[name], writing=False)

    def delete(self, path):
        """A file, or an empty folder."""
        self.remove(*self.locate(path))
        self.flush()

    def make_folder(self, path):
        parent, name = self.locate(path)
        cluster = self.allocate(0)
        dots = entry_of(b".".ljust(11), FOLDER, cluster) + entry_of(b"..".ljust(11), FOLDER, parent)
        self.put(self.sector_of(cluster), dots.ljust(self.cluster_size, b"\0"))
        self.add_entry(parent, entry_of(name, FOLDER, cluster))
        self.flush()

    def save(self, path, data):
        file = self.create(path)
        try:
            file.append(data)
        finally:
            file.close()

    def load(self, path):
        file = self.open(path)
        try:
            return file.read()
        finally:
            file.close()

    def names(self, path=""):
        folder, _ = self.locate(path + "/*" if path else "*")
        return sorted(f"{name[:8].decode().rstrip()}.{name[8:].decode().rstrip()}".rstrip(".")
                      for name in self.contents(folder))
