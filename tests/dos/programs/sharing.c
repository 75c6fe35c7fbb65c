/* SHARING: on the current drive, open a file twice in every pair of modes, then try locks.
 * A result is Y, or the error and the extended error, with a C for a critical one. */
#include "file_calls.h"

#define MODES     15
#define READ_ONLY 1

static char name[] = "SHARED.DAT";
static char bytes[100];

static void show(int result)
{
    if (result >= 0)
        printf(" Y");
    else
        printf(" %s%d/%d", criticals ? "C" : "", -result, dos(0x5900, 0, 0, 0));
    criticals = 0;
}

static void step(char *label, int result)
{
    printf("%s:", label);
    show(result);
    printf("\n");
}

static int mode(int index)
{
    return (index / 3) << 4 | index % 3;
}

static void table(char *title)
{
    int first, second, held, again;

    for (first = 0; first < MODES; first++) {
        held = OPEN(name, mode(first));
        printf("%s %02x:", title, mode(first));
        for (second = 0; held >= 0 && second < MODES; second++) {
            show(again = OPEN(name, mode(second)));
            if (again >= 0)
                CLOSE(again);
        }
        printf("\n");
        if (held >= 0)
            CLOSE(held);
    }
}

static void locks(int shared_mode)
{
    int one = OPEN(name, shared_mode), two = OPEN(name, shared_mode);

    step("lock", LOCK(one, 10, 10));
    step("lock it again", LOCK(one, 10, 10));
    step("lock its last byte", LOCK(two, 19, 5));
    step("lock its first byte", LOCK(two, 5, 6));
    step("lock just after", LOCK(two, 20, 5));
    step("lock past the end", LOCK(two, 5000, 5));
    step("unlock a part", UNLOCK(one, 10, 5));
    step("unlock another's", UNLOCK(two, 10, 10));
    step("read up to it", READ(two, bytes, 10));
    step("read in it", READ(two, bytes, 1));
    step("write in it", WRITE(two, bytes, 1));
    SEEK(one, 0, 10);
    step("read one's own", READ(one, bytes, 10));
    SEEK(one, 0, 10);
    step("write one's own", WRITE(one, bytes, 10));
    SEEK(one, 0, 90);
    step("read to the end", READ(one, bytes, 100));
    step("unlock", UNLOCK(one, 10, 10));
    step("unlock again", UNLOCK(one, 10, 10));
    step("read it now", READ(two, bytes, 1));
    CLOSE(two);
    step("lock after the close", LOCK(one, 20, 5));
    si = di = 0xFFFF;
    step("lock beyond 4 GB", dos(0x5C00, one, 0, 100));
    si = 0;
    di = 1;
    step("lock at 1 GB", dos(0x5C00, one, 0x4000, 0));
    CLOSE(one);
}

static void changes(void)
{
    int file = OPEN(name, 0x40);

    step("delete while open", DELETE(name));
    step("rename while open", RENAME(name, "OTHER.DAT"));
    step("create while open", CREATE(name, 0));
    step("set attributes while open", CHMOD(name, READ_ONLY));
    CLOSE(file);
    OPEN(name, 2);
    step("delete while open in compatibility mode", DELETE(name));
}

int main(void)
{
    int file = CREATE(name, 0);

    fail_critical_errors();
    WRITE(file, bytes, sizeof bytes);
    CLOSE(file);
    table("writable");
    CHMOD(name, READ_ONLY);
    table("read-only");
    CHMOD(name, 0);
    locks(0x42);
    locks(0x02);
    changes();
    return 0;
}
