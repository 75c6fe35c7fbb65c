/* The printer ports. A captured port and a real one both answer in the BIOS's terms, so the DOS
 * device is written once, on top of either.
 *
 * A byte that was accepted stays in the buffer until the server has it. Status calls and
 * output-until-busy never touch the link: the timer tick empties the buffer. */
#include "dosclient/print/print.h"

#define BUFFER_SIZE 256
#define FLUSH_SOON  4 /* ticks */
#define FLUSH_RETRY 91

/* AH of INT 17h, going in and coming out. */
#define BIOS_PRINT     0x0000
#define BIOS_RESET     0x0100
#define BIOS_STATUS    0x0200
#define BIOS_TIMED_OUT 0x0100
#define BIOS_ERROR     0x0800
#define BIOS_SELECTED  0x1000
#define BIOS_NO_PAPER  0x2000
#define BIOS_NOT_BUSY  0x8000
#define BIOS_READY     (BIOS_NOT_BUSY | BIOS_SELECTED)

struct device print_devices[PRINT_DEVICES];
struct gate print_gates[PRINT_DEVICES];

static u8 buffer[BUFFER_SIZE];
static u16 fill, port;
static u16 pending; /* the DOS command to send, or 0 */
static u16 owner;   /* the program that printed last, until it is gone */
static u16 trouble; /* why the last flush failed, as BIOS status bits */
static u8 flush_in, patient = 1;

static u16 running_program(void)
{
    return peek(driver.kernel.in_dos.segment, driver.kernel.psp_at);
}

static void flush(void)
{
    if (!pending)
        return;
    request_begin(SERVICE_PRINT, pending);
    REQUEST_HEAD[REQUEST_UNIT_AT] = port;
    if (!owner)
        REQUEST_HEAD[REQUEST_FLAGS_AT] = PRINT_PROGRAM_ENDED;
    copy(REQUEST_HEAD + PRINT_OFFSET_AT, driver.tally.printed, sizeof driver.tally.printed);
    request_send(buffer, fill);
    if (request() & STATUS_ERROR && fill) {
        trouble = BIOS_TIMED_OUT;
        if (outcome == CALL_OK)
            trouble = BIOS_ERROR | BIOS_NO_PAPER;
        flush_in = FLUSH_RETRY;
        return;
    }
    if ((driver.tally.printed[0] += fill) < fill)
        driver.tally.printed[1]++;
    fill = pending = trouble = 0;
    flush_in = FLUSH_SOON;
}

static int is_blocked(u16 unit)
{
    return fill == BUFFER_SIZE || (pending && unit != port);
}

static void note(u16 command, u16 unit)
{
    pending = command;
    port = unit;
    owner = running_program() | 1;
}

u16 print_call(u16 ax, u16 unit)
{
    if (ax < BIOS_STATUS && (ax >= BIOS_RESET || is_blocked(unit)))
        flush();
    if (is_blocked(unit) || (ax >> 8 == BIOS_RESET >> 8 && trouble)) {
        if (!trouble)
            flush_in = 0;
        return BIOS_SELECTED | trouble;
    }
    if (ax < BIOS_RESET) {
        note(DOS_WRITE, unit);
        buffer[fill++] = ax;
        if (fill == BUFFER_SIZE && patient)
            flush();
    }
    return BIOS_READY;
}

void print_tick(void)
{
    if (owner && owner != (running_program() | 1)) {
        owner = 0;
        if (!pending)
            pending = DOS_WRITE;
    }
    if (pending && !flush_in--)
        flush();
}

static u16 printer(u16 ax)
{
    if (driver.captured & 1 << device_unit)
        return print_call(ax, device_unit);
    return bios_printer(ax, device_unit);
}

static u16 dos_status(u16 bios)
{
    if (bios & BIOS_ERROR)
        return STATUS_FAILED | (bios & BIOS_NO_PAPER ? FAULT_NO_PAPER : FAULT_WRITE);
    if (bios & BIOS_TIMED_OUT)
        return NOT_READY;
    return STATUS_DONE;
}

static u16 output(void)
{
    u16 status = STATUS_DONE, taken;

    patient = header[HEADER_COMMAND_AT] != DOS_OUTPUT_UNTIL_BUSY;
    for (taken = 0; taken < WORD(header, HEADER_COUNT_AT); taken++) {
        if (!patient && !(printer(BIOS_STATUS) & BIOS_NOT_BUSY))
            break;
        status = dos_status(
            printer((u8)peek(WORD(header, HEADER_BUFFER_AT + 2), WORD(header, HEADER_BUFFER_AT))));
        if (status != STATUS_DONE)
            break;
        if (!++WORD(header, HEADER_BUFFER_AT))
            WORD(header, HEADER_BUFFER_AT + 2) += 0x1000;
    }
    patient = 1;
    answer(HEADER_COUNT_AT, taken);
    return status;
}

u16 print_serve(void)
{
    switch (header[HEADER_COMMAND_AT]) {
    case DOS_WRITE:
    case DOS_WRITE_VERIFY:
    case DOS_OUTPUT_UNTIL_BUSY:
        return output();
    case DOS_OUTPUT_STATUS:
        if (printer(BIOS_STATUS) & BIOS_NOT_BUSY)
            return STATUS_DONE;
        return STATUS_DONE | STATUS_BUSY;
    case DOS_PEEK:
        return STATUS_DONE | STATUS_BUSY;
    case DOS_READ:
        answer(HEADER_COUNT_AT, 0);
        return STATUS_DONE;
    case DOS_OUTPUT_FLUSH:
    case DOS_OPEN:
    case DOS_CLOSE:
        if (driver.captured & 1 << device_unit && !(pending && device_unit != port))
            note(header[HEADER_COMMAND_AT], device_unit);
        return STATUS_DONE;
    case DOS_INPUT_STATUS:
    case DOS_INPUT_FLUSH:
        return STATUS_DONE;
    }
    return UNKNOWN_COMMAND;
}
