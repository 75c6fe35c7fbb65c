/* DOCK LOAD. The program moves itself out of the way, reads the driver in right behind its own PSP,
 * and stays resident with just that. So no hole is left in memory. */
#include "dosclient/dock/load/load.h"
#include "protocol/device.h"

#define PSP_TOP_AT         0x02
#define PSP_ENVIRONMENT_AT 0x2C
#define PSP_PARAGRAPHS     0x10
#define SEGMENT_PARAGRAPHS 0x1000
#define STANDARD_HANDLES   5
#define FILE_MAX           0x8000
#define DEVICES_MAX        16
#define LINE_MAX           320

#define DEVICE_STRATEGY_AT  6
#define DEVICE_INTERRUPT_AT 8
#define NO_MORE             0xFFFF

#define INIT_SIZE     25
#define INIT_UNITS_AT 13
#define INIT_END_AT   14
#define INIT_LINE_AT  18 /* and coming back, the list of BPBs */
#define INIT_DRIVE_AT 22

static char line[LINE_MAX];
static u8 init[INIT_SIZE];
static u16 psp, segment;

static void append(const char *text)
{
    copy(line + text_length(line), text, text_length(text) + 1);
}

static int open_driver(const char *name)
{
    const char *at = name;

    *line = 0;
    append(name);
    while (*at && !text_equal(at, ".SYS"))
        at++;
    if (!*at)
        append(".SYS");
    return !dos(0x3D00, OFFSET(line));
}

/* Where it is said to be, or else beside this program. Returns the handle. */
static u16 find_driver(const char *name)
{
    if (!open_driver(name) && !open_driver(beside_program(name)))
        fail(LEVEL_NOT_FOUND, "%s cannot be opened. Name DOCKSER.SYS or DOCKNET.SYS.", TEXT(name),
             0);
    return cpu.ax;
}

/* Returns how many drives the options ask for. The driver judges them. */
static u16 append_options(void)
{
    const char *word, *digits;
    u16 drives = 1;

    while ((word = option_value("")) != 0) {
        append(" ");
        append(word);
        digits = after(word, "/DRIVES:");
        if (digits && (!parse_number(digits, 10, &drives) || !drives))
            drives = 1;
    }
    append("\r\n");
    return drives;
}

static void read_driver(u16 handle)
{
    static char name[sizeof DRIVER_DEVICE];

    cpu.ax = 0x3F00;
    cpu.bx = handle;
    cpu.cx = FILE_MAX;
    cpu.ds = segment;
    cpu.dx = 0;
    poke(segment, 10, 0);
    interrupt(0x21, &cpu);
    dos(0x3E00, 0);
    far_copy(own_segment(), OFFSET(name), segment, 10, sizeof name - 1);
    if (!text_equal(name, DRIVER_DEVICE))
        fail(LEVEL_UNSUPPORTED, "That is no dosdock driver. Name DOCKSER.SYS or DOCKNET.SYS.", 0,
             0);
}

static void call_device(u16 entry_at)
{
    struct far code;

    code.segment = segment;
    code.offset = peek(segment, entry_at);
    cpu.es = own_segment();
    cpu.bx = OFFSET(init);
    call_far(&code, &cpu);
}

static void initialise(u16 header, u16 first_drive)
{
    clear(init, sizeof init);
    init[HEADER_LENGTH_AT] = sizeof init;
    WORD(init, INIT_END_AT + 2) = own_segment();
    WORD(init, INIT_LINE_AT) = OFFSET(line);
    WORD(init, INIT_LINE_AT + 2) = own_segment();
    init[INIT_DRIVE_AT] = first_drive;
    call_device(header + DEVICE_STRATEGY_AT);
    call_device(header + DEVICE_INTERRUPT_AT);
    if (WORD(init, HEADER_STATUS_AT) & STATUS_ERROR)
        fail(LEVEL_FAILED, "The driver was not loaded.", 0, 0);
}

/* The first device answers for the driver, and the last has the drives. Returns the driver's size.
 */
static u16 install(u16 first_drive)
{
    static u16 headers[DEVICES_MAX];
    u16 count = 0, header, unit, end, bpb;

    for (header = 0; header != NO_MORE; header = peek(segment, header))
        initialise(headers[count++] = header, first_drive);
    end = WORD(init, INIT_END_AT);
    bpb = peek(segment, WORD(init, INIT_LINE_AT));
    tables_add_device(segment, 0);
    resident_find();
    for (unit = 1; unit < count; unit++)
        tables_add_device(segment, header = headers[unit]);
    for (unit = 0; unit < init[INIT_UNITS_AT]; unit++)
        end = tables_add_drive(segment, header, unit, first_drive + unit, bpb, end);
    return end;
}

/* A handle that stayed open would keep a redirected file open for good. */
static void stay_resident(u16 size)
{
    cpu.es = peek(psp, PSP_ENVIRONMENT_AT);
    dos(0x4900, 0);
    poke(psp, PSP_ENVIRONMENT_AT, 0);
    for (cpu.bx = 0; cpu.bx < STANDARD_HANDLES; cpu.bx++)
        dos(0x3E00, 0);
    dos(0x3100, PSP_PARAGRAPHS + (size + 15) / 16);
}

int command_load(void)
{
    const char *name = argument();
    u16 handle, first_drive, size;

    if (!name)
        fail(LEVEL_USAGE, "Name the driver.", 0, 0);
    dos(0x3000, 0);
    if (SWAPPED(cpu.ax) < 0x30A)
        fail(LEVEL_UNSUPPORTED, "DOCK LOAD needs DOS 3.1. Put the driver in CONFIG.SYS.", 0, 0);
    if (driver_find(&resident, &driver))
        fail(LEVEL_IN_USE, "A dosdock driver is loaded already. DOCK STATUS shows it.", 0, 0);
    psp = own_segment();
    segment = psp + PSP_PARAGRAPHS;
    if (peek(psp, PSP_TOP_AT) - segment < 2 * SEGMENT_PARAGRAPHS)
        fail(LEVEL_FAILED, "DOCK LOAD needs 129 KB of free memory, and cannot be loaded high.", 0,
             0);
    handle = find_driver(name);
    first_drive = tables_free_drives(append_options());
    move_program(segment + SEGMENT_PARAGRAPHS);
    read_driver(handle);
    size = install(first_drive);
    say("Its first drive is %c:\n", 'A' + first_drive, 0, 0);
    stay_resident(size);
    return LEVEL_OK;
}
