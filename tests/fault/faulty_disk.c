/* An SQLite VFS over the real one. Linked into a copy of the daemon, it becomes the default.
 *
 * It notes every write to a file since that file's last sync. At a power cut it takes them all
 * back, applies a random part of them again, sector by sector and some as garbage, and kills the
 * process. What is left is what a disk with a write cache might hold. Making, shortening and
 * removing a file take effect at once.
 *
 * The file that $FAULTY_DISK names gives the orders, and is read at every operation:
 *
 *     cut SEED N    the power fails at the Nth write or sync from now
 *     lie SEED N    the same, on a disk that has ignored syncs since this order
 *     full          writes fail as on a full disk
 *     filling       the same, after one more sync
 *     write, sync, read    these fail with an I/O error
 */
#include <pthread.h>
#include <signal.h>
#include <sqlite3.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define SECTOR 512

struct change {
    struct change *older, *newer;
    sqlite3_file *file;
    sqlite3_int64 at, old_size;
    int count;
    unsigned char bytes[]; /* the old ones, then the new */
};

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static sqlite3_vfs *real_vfs, faulty_vfs;
static const sqlite3_io_methods *real_methods[2]; /* for databases, and for logs */
static sqlite3_io_methods faulty_methods[2];
static struct change *newest;
static unsigned operations;
static bool filled;

static struct order {
    char what[8];
    unsigned seed, when;
} order;

static const sqlite3_io_methods *real(const sqlite3_file *file)
{
    return real_methods[file->pMethods - faulty_methods];
}

static bool is_ordered(const char *what)
{
    return strcmp(order.what, what) == 0;
}

static void begin_operation(void)
{
    const char *path = getenv("FAULTY_DISK");
    FILE *orders = path ? fopen(path, "re") : NULL;
    char line[64] = "", *numbers;

    pthread_mutex_lock(&mutex);
    order = (struct order){0};
    if (!orders)
        return;
    if (fgets(line, sizeof line, orders)) {
        numbers = line + strcspn(line, " ");
        snprintf(order.what, sizeof order.what, "%.*s", (int)(numbers - line), line);
        order.seed = (unsigned)strtoul(numbers, &numbers, 10);
        order.when = (unsigned)strtoul(numbers, NULL, 10);
    }
    fclose(orders);
    filled = is_ordered("full") || (filled && is_ordered("filling"));
}

static int end_operation(int result)
{
    pthread_mutex_unlock(&mutex);
    return result;
}

static void note_change(sqlite3_file *file, sqlite3_int64 at, const void *bytes, int count)
{
    struct change *change = malloc(sizeof *change + 2 * (size_t)count);

    if (!change)
        abort();
    *change = (struct change){.older = newest, .file = file, .at = at, .count = count};
    real(file)->xFileSize(file, &change->old_size);
    real(file)->xRead(file, change->bytes, count, at);
    memcpy(change->bytes + count, bytes, (size_t)count);
    newest = change;
}

static void forget_changes(const sqlite3_file *file)
{
    for (struct change **link = &newest; *link;) {
        struct change *change = *link;

        if (change->file == file) {
            *link = change->older;
            free(change);
        } else {
            link = &change->older;
        }
    }
}

static void apply_in_part(struct change *change, int percent_kept)
{
    unsigned char *bytes = change->bytes + change->count;

    for (int at = 0, count; at < change->count; at += count) {
        count = SECTOR - (int)((change->at + at) % SECTOR);
        count = count < change->count - at ? count : change->count - at;
        bool kept = rand_r(&order.seed) % 100 < percent_kept;
        bool torn = !kept && rand_r(&order.seed) % 4 == 0;
        for (int i = rand_r(&order.seed) % count; torn && i < count; i++)
            bytes[at + i] = (unsigned char)rand_r(&order.seed);
        if (kept || torn)
            real(change->file)->xWrite(change->file, bytes + at, count, change->at + at);
    }
}

static void cut_power(void)
{
    static const int percents_kept[] = {0, 50, 95, 100};
    int percent_kept = percents_kept[rand_r(&order.seed) % 4];
    struct change *oldest = NULL;

    for (struct change *change = newest; change; change = change->older) {
        real(change->file)->xWrite(change->file, change->bytes, change->count, change->at);
        real(change->file)->xTruncate(change->file, change->old_size);
        change->newer = oldest;
        oldest = change;
    }
    for (struct change *change = oldest; change; change = change->newer)
        apply_in_part(change, percent_kept);
    raise(SIGKILL);
}

static void count_operation(void)
{
    if ((is_ordered("cut") || is_ordered("lie")) && ++operations >= order.when)
        cut_power();
}

static int faulty_read(sqlite3_file *file, void *bytes, int count, sqlite3_int64 at)
{
    begin_operation();
    return end_operation(is_ordered("read") ? SQLITE_IOERR_READ
                                            : real(file)->xRead(file, bytes, count, at));
}

static int faulty_write(sqlite3_file *file, const void *bytes, int count, sqlite3_int64 at)
{
    begin_operation();
    if (filled || is_ordered("write"))
        return end_operation(filled ? SQLITE_FULL : SQLITE_IOERR_WRITE);
    note_change(file, at, bytes, count);
    int result = real(file)->xWrite(file, bytes, count, at);
    count_operation();
    return end_operation(result);
}

/* The real disk is not synced: its own power does not fail, and the tests run faster. */
static int faulty_sync(sqlite3_file *file, int flags)
{
    (void)flags;
    begin_operation();
    if (is_ordered("sync"))
        return end_operation(SQLITE_IOERR_FSYNC);
    filled = filled || is_ordered("filling");
    count_operation();
    if (!is_ordered("lie"))
        forget_changes(file);
    count_operation();
    return end_operation(SQLITE_OK);
}

static int faulty_close(sqlite3_file *file)
{
    begin_operation();
    forget_changes(file);
    return end_operation(real(file)->xClose(file));
}

/* The real file object is kept, with some of its methods replaced. */
static int faulty_open(sqlite3_vfs *vfs, const char *name, sqlite3_file *file, int flags,
                       int *result_flags)
{
    int result = real_vfs->xOpen(real_vfs, name, file, flags, result_flags);
    int kind = flags & SQLITE_OPEN_MAIN_DB ? 0 : 1;

    (void)vfs;
    if (result != SQLITE_OK)
        return result;
    begin_operation();
    if (!real_methods[kind]) {
        real_methods[kind] = file->pMethods;
        faulty_methods[kind] = *file->pMethods;
        faulty_methods[kind].xRead = faulty_read;
        faulty_methods[kind].xWrite = faulty_write;
        faulty_methods[kind].xSync = faulty_sync;
        faulty_methods[kind].xClose = faulty_close;
    }
    file->pMethods = &faulty_methods[kind];
    return end_operation(SQLITE_OK);
}

__attribute__((constructor)) static void install(void)
{
    real_vfs = sqlite3_vfs_find(NULL);
    faulty_vfs = *real_vfs;
    faulty_vfs.zName = "faulty";
    faulty_vfs.xOpen = faulty_open;
    sqlite3_vfs_register(&faulty_vfs, 1);
}
