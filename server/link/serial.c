/* The serial: link. A device that is missing is no error: it is tried again and again, so that a
 * USB adapter may be plugged in late, or pulled and put back. */
#include <errno.h>
#include <fcntl.h>
#include <linux/serial.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include "server/link/listener.h"
#include "server/link/stream.h"
#include "server/log.h"

#define RETRY_MS 250

struct serial {
    struct listener *listener;
    uv_timer_t retry;
    struct stream *stream;
};

static speed_t speed_of(unsigned long baud)
{
    static const struct {
        unsigned long baud;
        speed_t speed;
    } speeds[] = {
        {1200, B1200},     {2400, B2400},     {4800, B4800},     {9600, B9600},
        {19200, B19200},   {38400, B38400},   {57600, B57600},   {115200, B115200},
        {230400, B230400}, {460800, B460800}, {921600, B921600},
    };

    for (size_t i = 0; i < sizeof speeds / sizeof *speeds; i++)
        if (speeds[i].baud == baud)
            return speeds[i].speed;
    return B0;
}

bool serial_knows_baud(unsigned long baud)
{
    return speed_of(baud) != B0;
}

/* Some USB adapters otherwise hold every reply back for 16 ms. */
static void ask_for_low_latency(int device)
{
    struct serial_struct port;

    if (ioctl(device, TIOCGSERIAL, &port) == 0) {
        port.flags |= ASYNC_LOW_LATENCY;
        ioctl(device, TIOCSSERIAL, &port);
    }
}

/* 8N1 with no flow control, so that three wires are enough. */
static bool configure(int device, unsigned baud)
{
    struct termios settings;

    if (tcgetattr(device, &settings) || flock(device, LOCK_EX | LOCK_NB))
        return false;
    cfmakeraw(&settings);
    settings.c_iflag &= ~(tcflag_t)(IXOFF | IXANY | INPCK);
    settings.c_cflag &= ~(tcflag_t)(CSTOPB | CRTSCTS);
    settings.c_cflag |= CLOCAL | CREAD;
    ask_for_low_latency(device);
    return !cfsetspeed(&settings, speed_of(baud)) && !tcsetattr(device, TCSANOW, &settings) &&
           !tcflush(device, TCIOFLUSH);
}

static void report(struct listener *listener, int trouble)
{
    if (atomic_exchange(&listener->trouble, trouble) == trouble)
        return;
    if (!trouble)
        log_info("%s is back", listener->device);
    else if (trouble == EACCES)
        log_error("may not open %s; add this user to the group dialout", listener->device);
    else if (trouble == EWOULDBLOCK)
        log_error("another program uses %s; waiting for it to end", listener->device);
    else if (trouble == ENOTTY)
        log_error("%s is not a serial device; check the name after serial:", listener->device);
    else
        log_error("%s: %s; waiting for it to be plugged in", listener->device, strerror(trouble));
}

static void on_lost(void *owner, struct stream *stream)
{
    struct serial *serial = owner;

    stream_close(stream);
    serial->stream = NULL;
    report(serial->listener, ENOENT);
    uv_timer_again(&serial->retry);
}

static void try_device(uv_timer_t *retry)
{
    struct serial *serial = retry->data;
    struct listener *listener = serial->listener;
    struct origin origin = {.kind = LINK_SERIAL};
    int device = open(listener->device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);

    if (device < 0 || !configure(device, listener->baud)) {
        report(listener, errno);
        if (device >= 0)
            close(device);
        return;
    }
    memcpy(origin.device, listener->device, sizeof origin.device);
    serial->stream = stream_open(retry->loop, device, &origin, listener->baud, on_lost, serial);
    report(listener, serial->stream ? 0 : ENOMEM);
    if (serial->stream)
        uv_timer_stop(retry);
}

enum error serial_open(struct listener *listener, uv_loop_t *loop)
{
    struct serial *serial = calloc(1, sizeof *serial);
    if (!serial)
        return listener_failed(listener);

    serial->listener = listener;
    uv_timer_init(loop, &serial->retry);
    listener->state = serial->retry.data = serial;
    uv_timer_start(&serial->retry, try_device, RETRY_MS, RETRY_MS);
    try_device(&serial->retry);
    return OK;
}

void serial_close(struct listener *listener)
{
    struct serial *serial = listener->state;

    if (serial->stream)
        stream_close(serial->stream);
    uv_close((uv_handle_t *)&serial->retry, listener_free_data);
}
