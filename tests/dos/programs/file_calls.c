/* FILECALL: some hundred file calls on the current drive, which must be empty, one line each. */
#include "file_calls.h"

#define MKDIR(path)   dos(0x3900, 0, 0, (unsigned)(path))
#define RMDIR(path)   dos(0x3A00, 0, 0, (unsigned)(path))
#define CHDIR(path)   dos(0x3B00, 0, 0, (unsigned)(path))
#define SET_DTA(at)   dos(0x1A00, 0, 0, (unsigned)(at))
#define FIRST(p, a)   dos(0x4E00, 0, a, (unsigned)(p))
#define NEXT()        dos(0x4F00, 0, 0, 0)
#define FOUND_NAME    30
#define LISTING_MAX   40
#define STAMP_TIME    0x6B2F
#define STAMP_DATE    0x1CE5
#define LARGE         30000
#define FCB_SIZE_AT   16
#define FCB_RANDOM_AT 33

static unsigned char bytes[LARGE];
static unsigned char found[128], inner[128], fcb[44];
static char names[LISTING_MAX][24];

static int status(char *label, char *subject, int result)
{
    printf("%s %s: ", label, subject);
    if (cpu.x.cflag)
        printf("error %d%s\n", -result, criticals ? ", critical" : "");
    else
        printf("ok\n");
    criticals = 0;
    return result;
}

static void value(char *label, unsigned result)
{
    printf(cpu.x.cflag ? "%s: error %u\n" : "%s: %u\n", label, cpu.x.cflag ? -result : result);
}

static unsigned sum(unsigned size)
{
    unsigned total = 0, at;

    for (at = 0; at < size && at < LARGE; at++)
        total = total * 31 + bytes[at];
    return total;
}

static void fill(unsigned seed)
{
    unsigned at;

    for (at = 0; at < LARGE; at++)
        bytes[at] = (at >> 8) + at * 7 + seed;
}

static void make(char *path, unsigned attributes, unsigned size)
{
    int file = status("create", path, CREATE(path, attributes));

    if (file < 0)
        return;
    value("write", WRITE(file, bytes, size));
    CLOSE(file);
}

static void try_open(char *path, unsigned mode)
{
    int file = OPEN(path, mode);

    status(mode ? "open to write" : "open", path, file);
    if (file >= 0)
        CLOSE(file);
}

static void read_and_sum(char *label, int file, unsigned size)
{
    int got = READ(file, bytes, size);

    if (got < 0)
        value(label, got);
    else
        printf("%s: %d bytes, sum %u\n", label, got, sum(got));
}

/* DOS promises no order, so the names are sorted. */
static void list(char *pattern, unsigned attributes)
{
    int count = 0, result, at;

    SET_DTA(found);
    for (result = FIRST(pattern, attributes); !cpu.x.cflag && count < LISTING_MAX; result = NEXT())
        sprintf(names[count++], "%s/%x/%u", found + FOUND_NAME, found[21],
                *(unsigned *)(found + 26));
    qsort(names, count, sizeof names[0], strcmp);
    printf("list %s %x:", pattern, attributes);
    for (at = 0; at < count; at++)
        printf(" %s", names[at]);
    printf(" error %d\n", -result);
}

static void attributes(char *path)
{
    if (status("attributes", path, dos(0x4300, 0, 0, (unsigned)path)) >= 0)
        printf("attributes of %s: %x\n", path, cpu.x.cx & 0xFF);
}

static void folders(void)
{
    static char *paths[] = {
        "ONE",   "ONE",        "ONE\\TWO", "ONE\\TWO\\THREE.EXT", "NONE\\TWO", "LONGERTHAN8.LONG",
        "F.TXT", "F.TXT\\SUB", "W?LD"};
    static char current[68];
    int at;

    make("F.TXT", 0, 10);
    for (at = 0; at < 9; at++)
        status("mkdir", paths[at], MKDIR(paths[at]));
    for (at = 1; at < 9; at++) {
        status("chdir", paths[at], CHDIR(paths[at]));
        si = (unsigned)current;
        dos(0x4700, 0, 0, 0);
        printf("current: %s\n", current);
        CHDIR("\\");
    }
    CHDIR("ONE\\TWO\\THREE.EXT");
    status("rmdir the current", "folder", RMDIR("\\ONE\\TWO\\THREE.EXT"));
    make("..\\UP.TXT", 0, 5);
    list("..\\*.*", 0x10);
    status("chdir", "..\\..\\..", CHDIR("..\\..\\.."));
    status("rename a", "folder", RENAME("ONE\\TWO", "ONE\\ZWEI"));
    try_open("ONE\\ZWEI\\UP.TXT", 0);
    status("rename", "back", RENAME("ONE\\ZWEI", "ONE\\TWO"));
    try_open("ONE", 0);
    make("ONE", 0, 1);
    status("delete a", "folder", DELETE("ONE"));
    attributes("ONE");
    for (at = 7; at > 0; at--)
        status("rmdir", paths[at], RMDIR(paths[at]));
    status("delete", "UP.TXT", DELETE("ONE\\TWO\\UP.TXT"));
    status("rmdir", "emptied", RMDIR("ONE\\TWO"));
}

static void transfers(void)
{
    static unsigned sizes[] = {0, 1, 511, 512, 513, 1024, 1025, 2048, 2049, 5000, LARGE, LARGE, 1};
    int file = CREATE("DATA.BIN", 0), at, copy;

    for (at = 1; at < 11; at++) {
        fill(at);
        value("write", WRITE(file, bytes, sizes[at]));
    }
    status("commit", "", dos(0x6800, file, 0, 0));
    value("size", SEEK(file, 2, 0));
    status("close", "", CLOSE(file));
    status("close", "again", CLOSE(file));
    file = OPEN("data.bin", 0);
    for (at = 0; at < 13; at++)
        read_and_sum("read", file, sizes[at]);
    for (at = 0; at < 30; at++) {
        if (at % 10 == 0)
            value("seek", SEEK(file, 0, at * 150));
        read_and_sum("read in sequence", file, at < 10 ? 512 : 300 + at);
    }
    value("seek back", SEEK(file, 1, -100));
    read_and_sum("read again", file, 200);
    value("seek from the end", SEEK(file, 2, -10));
    read_and_sum("read over the end", file, 100);
    value("write to a reader", WRITE(file, bytes, 1));
    CLOSE(file);

    file = OPEN("DATA.BIN", 0x41);
    read_and_sum("read from a writer", file, 1);
    SEEK(file, 0, 1000);
    value("cut", WRITE(file, bytes, 0));
    value("size", SEEK(file, 2, 0));
    SEEK(file, 0, 3000);
    value("extend", WRITE(file, bytes, 0));
    value("size", SEEK(file, 2, -1));
    copy = dos(0x4500, file, 0, 0);
    value("write to a duplicate", WRITE(copy, bytes, 11));
    status("close the", "duplicate", CLOSE(copy));
    value("position", SEEK(file, 1, 0));
    value("write on", WRITE(file, bytes, 5));
    CLOSE(file);
    list("DATA.BIN", 0);

    make("SMALL.BIN", 0, 1500);
    file = OPEN("SMALL.BIN", 0);
    copy = OPEN("SMALL.BIN", 2);
    read_and_sum("read beside a writer", file, 100);
    SEEK(copy, 0, 100);
    WRITE(copy, "changed", 7);
    CLOSE(copy);
    read_and_sum("read what it wrote", file, 100);
    CLOSE(file);
    file = OPEN("SMALL.BIN", 0);
    for (at = 0; at < 4; at++)
        read_and_sum("read a small file", file, at == 2 ? 4000 : 600);
    CLOSE(file);
    make("SMALL.BIN", 0, 3);
    list("SMALL.BIN", 0);
}

static void opening(void)
{
    static char *paths[] = {"F.TXT",        "\\F.TXT",   ".\\F.TXT", "ONE\\..\\F.TXT",
                            "ONE/../f.txt", "F.TXTLONG", "MISSING",  "NONE\\F.TXT",
                            "F.TXT\\F.TXT", "F.*",       "NUL",      "ONE\\NUL"};
    static char temporary[80] = "ONE\\";
    int at, file;

    for (at = 0; at < 12; at++)
        try_open(paths[at], 0);
    try_open("F.TXT", 3);
    status("create new", "F.TXT", dos(0x5B00, 0, 0, (unsigned)"F.TXT"));
    CLOSE(status("create new", "NEW.TXT", dos(0x5B00, 0, 0, (unsigned)"NEW.TXT")));
    make("NONE\\NEW.TXT", 0, 1);
    make("FOLDER", 0x10, 1);
    make("\x8E\x99\x9A.$$$", 0, 1);
    make("A B.T", 0, 2);
    file = status("create a", "temporary", dos(0x5A00, 0, 0, (unsigned)temporary));
    CLOSE(file);
    status("delete the", "temporary", DELETE(temporary));
    for (at = 0; at < 12 && (dos(0x3000, 0, 0, 0) & 0xFF) >= 4; at++) {
        static unsigned actions[] = {0x01, 0x02, 0x10, 0x11, 0x12, 0x12};

        if (at % 2)
            CLOSE(CREATE("EXT.TXT", 0));
        else
            DELETE("EXT.TXT");
        si = (unsigned)"EXT.TXT";
        file = dos(0x6C00, 0x42, 0, actions[at / 2]);
        printf("extended open %x, %s: %d\n", actions[at / 2], at % 2 ? "exists" : "missing",
               file < 0 ? file : cpu.x.cx);
        if (file >= 0)
            CLOSE(file);
    }
    DELETE("EXT.TXT");
}

static void attributes_and_times(void)
{
    static unsigned wanted[] = {0x00, 0x01, 0x02, 0x04, 0x20, 0x27, 0x10, 0x08, 0x00};
    int at, file;

    for (at = 0; at < 9; at++) {
        printf("%x ", wanted[at]);
        status("chmod", "F.TXT", CHMOD("F.TXT", wanted[at]));
        attributes("F.TXT");
    }
    status("chmod", "MISSING", CHMOD("MISSING", 0));
    attributes("MISSING");
    attributes("NONE\\MISSING");
    status("chmod", "ONE", CHMOD("ONE", 2));
    attributes("ONE");
    CHMOD("ONE", 0);
    make("LOCKED.TXT", 1, 20);
    make("HIDDEN.TXT", 2, 21);
    make("SYSTEM.TXT", 4, 22);
    attributes("LOCKED.TXT");
    try_open("LOCKED.TXT", 0);
    try_open("LOCKED.TXT", 1);
    try_open("HIDDEN.TXT", 2);
    make("LOCKED.TXT", 0, 1);
    status("delete", "LOCKED.TXT", DELETE("LOCKED.TXT"));
    file = OPEN("F.TXT", 2);
    WRITE(file, bytes, 4);
    status("set the", "time", dos(0x5701, file, STAMP_TIME, STAMP_DATE));
    CLOSE(file);
    attributes("F.TXT");
    file = OPEN("F.TXT", 0);
    dos(0x5700, file, 0, 0);
    printf("time: %x %x\n", cpu.x.dx, cpu.x.cx);
    dos(0x5701, file, STAMP_TIME + 1, STAMP_DATE + 1);
    CLOSE(file);
    status("rename", "F.TXT", RENAME("F.TXT", "ONE\\G.TXT"));
    FIRST("ONE\\G.TXT", 0);
    printf("time found: %x %x\n", *(unsigned *)(found + 24), *(unsigned *)(found + 22));
}

static void searches(void)
{
    static char *patterns[] = {"*.*", "*",        "*.TXT",     "?????.*", "H*.T?T",   "HIDDEN.TXT",
                               "ONE", "ONE\\*.*", "MISSING.*", "MISSING", "NONE\\*.*"};
    int at, outer = 0, nested = 0;

    for (at = 0; at < 11; at++) {
        list(patterns[at], 0x00);
        list(patterns[at], 0x02);
        list(patterns[at], 0x16);
    }
    status("find", "ONE\\NUL", FIRST("ONE\\NUL", 0));
    status("find", "NONE\\NUL", FIRST("NONE\\NUL", 0));
    for (FIRST("*.*", 0x16); !cpu.x.cflag; NEXT()) {
        SET_DTA(inner);
        for (FIRST("ONE\\*.*", 0x10); !cpu.x.cflag; NEXT())
            nested++;
        outer++;
        SET_DTA(found);
    }
    printf("nested: %d %d\n", outer, nested);
    for (at = 0; at < 8; at++) {
        sprintf(names[0], "ONE\\GONE%d.TMP", at);
        make(names[0], 0, at);
    }
    for (FIRST("ONE\\*.TMP", 0), at = 0; !cpu.x.cflag; NEXT()) {
        sprintf(names[0], "ONE\\%s", found + FOUND_NAME);
        DELETE(names[0]);
        at += !cpu.x.cflag;
    }
    printf("deleted in a search: %d\n", at);
}

static void renames(void)
{
    static char *pairs[] = {"NEW.TXT",         "OLD.TXT", "NEW.TXT",    "X.TXT",      "OLD.TXT",
                            "DATA.BIN",        "OLD.TXT", "NONE\\X",    "NONE\\X",    "Y",
                            "OLD.TXT",         "ONE",     "LOCKED.TXT", "LOCKED.OLD", "HIDDEN.TXT",
                            "ONE\\HIDDEN.TXT", "OLD.TXT", "A:\\OLD.TXT"};
    int at;

    for (at = 0; at < 18; at += 2) {
        printf("%s ", pairs[at]);
        status("rename to", pairs[at + 1], RENAME(pairs[at], pairs[at + 1]));
    }
    status("delete", "MISSING", DELETE("MISSING"));
    status("delete", "NONE\\X", DELETE("NONE\\X"));
    status("delete", "SYSTEM.TXT", DELETE("SYSTEM.TXT"));
    list("*.*", 0x16);
    list("ONE\\*.*", 0x16);
}

static unsigned on_fcb(char *label, unsigned function)
{
    dos(function << 8, 0, 3, (unsigned)fcb);
    if (label)
        printf("FCB %s: %x\n", label, cpu.h.al);
    return cpu.h.al;
}

static void name_fcb(char *name, char *new_name)
{
    memset(fcb, 0, sizeof fcb);
    memcpy(fcb + 1, name, 11);
    if (new_name)
        memcpy(fcb + 17, new_name, 11);
}

static void fcbs(void)
{
    int at;

    SET_DTA(bytes);
    name_fcb("RECORDS DAT", (char *)0);
    on_fcb("open a missing file", 0x0F);
    on_fcb("create", 0x16);
    for (at = 0; at < 5; at++) {
        memset(bytes, 'a' + at, 128);
        on_fcb("write", 0x15);
    }
    on_fcb("close", 0x10);
    name_fcb("RECORDS DAT", (char *)0);
    on_fcb("open", 0x0F);
    printf("FCB size: %u\n", *(unsigned *)(fcb + FCB_SIZE_AT));
    for (at = 0; at < 6; at++)
        if (!on_fcb("read", 0x14))
            printf("FCB record: %c\n", bytes[127]);
    fcb[FCB_RANDOM_AT] = 1;
    on_fcb("read a block", 0x27);
    printf("FCB block: %u\n", sum(3 * 128));
    fcb[FCB_RANDOM_AT] = 7;
    on_fcb("write at random", 0x22);
    on_fcb("close", 0x10);
    name_fcb("LOCKED  OLD", (char *)0);
    on_fcb("open a read-only file", 0x0F);
    on_fcb("read a part", 0x14);
    on_fcb("close", 0x10);

    make("W1.AAA", 0, 1);
    make("W2.AAA", 0, 2);
    make("W3.AAA", 1, 3);
    make("W4.AAA", 2, 4);
    name_fcb("W???????AAA", (char *)0);
    for (at = 0; !on_fcb((char *)0, at ? 0x12 : 0x11) && at < 10;)
        at++;
    printf("FCB search: %d\n", at);
    name_fcb("W???????AAA", "V???????BB?");
    on_fcb("rename with wildcards", 0x17);
    list("??.*", 0x06);
    name_fcb("V1      BBA", "V2      BBA");
    on_fcb("rename onto another", 0x17);
    name_fcb("??      ???", (char *)0);
    on_fcb("delete with wildcards", 0x13);
    on_fcb("delete with nothing to delete", 0x13);
    list("*.*", 0x16);
}

int main(void)
{
    fail_critical_errors();
    fill(0);
    folders();
    transfers();
    opening();
    attributes_and_times();
    searches();
    renames();
    fcbs();
    dos(0x3600, 0, 0, 0);
    printf("free space: sectors of %u, %s\n", cpu.x.cx,
           cpu.x.bx && cpu.x.bx <= cpu.x.dx && cpu.x.ax <= 64 ? "plausible" : "absurd");
    return 0;
}
