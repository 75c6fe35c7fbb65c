#include "admin/bootstrap/line.h"

#include <errno.h>
#include <poll.h>
#include <unistd.h>

#define WRITE_WAIT_MS 10000
#define DRAIN_MAX     4096 /* bytes, so that a line that babbles cannot hold us */

enum error line_write(struct line *line, const void *bytes, size_t size)
{
    for (size_t done = 0; done < size;) {
        ssize_t written;

        if (poll(&(struct pollfd){line->device, POLLOUT, 0}, 1, WRITE_WAIT_MS) == 0)
            return fail(ERROR_IO, "the serial device takes no data; check the adapter");
        written = write(line->device, (const char *)bytes + done, size - done);
        if (written < 0 && errno != EAGAIN && errno != EINTR)
            return fail_errno("cannot write to the serial device");
        done += written > 0 ? (size_t)written : 0;
    }
    return OK;
}

int line_read(struct line *line, int wait_ms)
{
    uint8_t byte;

    if (poll(&(struct pollfd){line->device, POLLIN, 0}, 1, wait_ms) <= 0 ||
        read(line->device, &byte, 1) != 1)
        return LINE_SILENT;
    return byte;
}

void line_drain(struct line *line, int quiet_ms)
{
    for (int count = 0; count < DRAIN_MAX && line_read(line, quiet_ms) != LINE_SILENT; count++)
        ;
}
