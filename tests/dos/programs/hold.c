/* Keeps a file open until Enter is pressed.
 *
 *   HOLD R FILE   then reads it, and shows its size and the sum of its bytes
 *   HOLD W FILE   writes 8 KB before and 8 KB after
 *   HOLD F FILE   the same through an FCB
 */
#include <fcntl.h>

#include "file_calls.h"

#define FCB_CLOSE    0x10
#define FCB_WRITE    0x15
#define FCB_CREATE   0x16
#define SET_TRANSFER 0x1A
#define PARSE_NAME   0x29
#define OPEN         0x3D /* the library would add a sharing mode, which DOS 2 refuses */
#define READ         0x3F
#define RECORD       128
#define RECORDS      64

static char record[RECORD], fcb[40];

/* AL after a call. */
static int fcb_call(unsigned function, char *dx)
{
    dos(function << 8, 0, 0, (unsigned)dx);
    return cpu.x.ax & 0xFF;
}

static void wait_for_enter(void)
{
    char line[4];

    write(1, "Holding\r\n", 9);
    read(0, line, sizeof line);
}

static int read_late(char *name)
{
    int file = dos(OPEN << 8, 0, 0, (unsigned)name), got;
    unsigned size = 0, sum = 0;

    wait_for_enter();
    while ((got = dos(READ << 8, file, RECORD, (unsigned)record)) > 0)
        for (size += got; got--;)
            sum += record[got] & 0xFF;
    printf("size %u sum %u\n", size, sum);
    return got < 0;
}

/* A negative `file` is the FCB. */
static int write_twice(int file)
{
    int count;

    memset(record, 'h', RECORD);
    for (count = 0; count < 2 * RECORDS; count++) {
        if (count == RECORDS)
            wait_for_enter();
        if (file < 0 ? fcb_call(FCB_WRITE, fcb) : write(file, record, RECORD) != RECORD)
            return 1;
    }
    return file < 0 ? fcb_call(FCB_CLOSE, fcb) : close(file);
}

int main(int count, char **arguments)
{
    if (count != 3)
        return 2;
    if (*arguments[1] == 'R')
        return read_late(arguments[2]);
    if (*arguments[1] == 'W')
        return write_twice(open(arguments[2], O_WRONLY | O_CREAT | O_TRUNC, 0666));
    si = (unsigned)arguments[2];
    di = (unsigned)fcb;
    fcb_call(PARSE_NAME, NULL);
    fcb_call(SET_TRANSFER, record);
    return fcb_call(FCB_CREATE, fcb) || write_twice(-1);
}
