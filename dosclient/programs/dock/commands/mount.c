/* DOCK MOUNT puts a volume into one of the driver's drives, and DOCK UNMOUNT takes it out. */
#include "dosclient/programs/dock/commands/cd_change.h"
#include "dosclient/programs/dock/commands/commands.h"
#include "dosclient/programs/dock/driver/floppy.h"
#include "dosclient/programs/dock/driver/resident.h"
#include "dosclient/programs/dock/driver/server.h"
#include "dosclient/programs/dock/driver/space_hook.h"
#include "dosclient/programs/dock/system/arguments.h"
#include "dosclient/programs/dock/system/dos.h"
#include "dosclient/programs/dock/system/output.h"
#include "protocol/cdrom.h"
#include "protocol/disk.h"

#define SMARTDRV           0x4A10
#define SMARTDRV_PRESENT   0xBABE
#define SMARTDRV_DRIVE     3
#define SMARTDRV_READ_OFF  2
#define SMARTDRV_WRITE_OFF 4

#define GET_DRIVE_PARAMETERS 0x3200
#define LAST_SECTOR_AT       4 /* in those parameters: the sectors in a cluster, less one */

#define FLOPPY_DRIVES 2

static u16 drive_of(u16 unit)
{
    return unit < driver.drives ? driver.first_drive + unit : unit - DISK_UNIT_A;
}

static u16 letter_of(u16 unit)
{
    return 'A' + drive_of(unit);
}

static u16 unit_of(u16 drive)
{
    u16 unit = drive - driver.first_drive;

    if (unit < driver.drives)
        return unit;
    if (drive < FLOPPY_DRIVES) {
        floppy_check(drive);
        return DISK_UNIT_A + drive;
    }
    if (driver.drives == 1)
        fail(LEVEL_NOT_FOUND, "%c: is not dosdock's drive. That is %c:", 'A' + drive, letter_of(0));
    fail(LEVEL_NOT_FOUND, "dosdock's drives are %c: to %c:. Name one of them.", letter_of(0),
         letter_of(driver.drives - 1));
}

/* DISK_UNITS_MAX if the mask is empty. */
static u16 first_unit_in(u16 mask)
{
    u16 unit = 0;

    while (unit < DISK_UNITS_MAX && !(mask & 1 << unit))
        unit++;
    return unit;
}

/* DOS must have nothing more to write to the disk that leaves, which may be a real floppy. */
static void begin_change(u16 op, u16 unit)
{
    u16 has_disk = unit >= driver.drives || driver.mounted & 1 << unit;

    if (has_disk && resident_open_drives() & 1 << unit)
        fail(LEVEL_IN_USE, "A file is open on %c:. End the program that uses it.", letter_of(unit));
    dos_flush();
    call_begin(SERVICE_DISK, op);
    call.head.unit = unit;
    call.head.args.mount_letter = letter_of(unit);
}

static int smartdrv(u16 function, u16 drive, u16 action)
{
    struct registers cpu;

    cpu.ax = SMARTDRV;
    cpu.bx = function;
    cpu.bp = drive;
    cpu.cx = 0xEBAB;
    cpu.dx = action;
    interrupt(0x2F, &cpu);
    return cpu.ax == SMARTDRV_PRESENT;
}

/* A cache would hold writes back after DOS has settled, and keep sectors of an old generation. */
static void stop_caching(u16 drive)
{
    if (driver.dos_major >= 3 && smartdrv(0, 0, 0)) {
        smartdrv(SMARTDRV_DRIVE, drive, SMARTDRV_WRITE_OFF);
        smartdrv(SMARTDRV_DRIVE, drive, SMARTDRV_READ_OFF);
    }
}

/* FORMAT and DISKCOPY go straight to the sectors, so DOS is made to look at the volume first.
 * Returns whether it has clusters of 64 KB. */
static int log_in(u16 drive)
{
    struct registers cpu;
    struct far usual;

    dos_faults_quiet(&usual);
    cpu.dx = drive + 1;
    dos_call(GET_DRIVE_PARAMETERS, &cpu);
    dos_faults_restore(&usual);
    return !(u8)cpu.ax && (u8)peek(cpu.ds, cpu.bx + LAST_SECTOR_AT) == HUGE_CLUSTER_SECTORS - 1;
}

static u16 mount_flags(void)
{
    u16 flags = 0;

    if (option("/RO"))
        flags |= MOUNT_READ_ONLY;
    if (option("/PRIVATE"))
        flags |= MOUNT_PRIVATE;
    if (option("/FIXED"))
        flags |= MOUNT_FIXED;
    else if (option("/REMOVABLE"))
        flags |= MOUNT_REMOVABLE;
    return flags;
}

static int change_cd(u16 op, const char *name)
{
    int level;

    arguments_finish();
    resident_find();
    call_begin(SERVICE_CDROM, op);
    call_send_text(name);
    level = call_command();
    if (level == LEVEL_OK)
        cd_announce_change();
    return level;
}

int command_mount(void)
{
    u16 drive = drive_argument(), flags = mount_flags(), unit;
    const char *size = option_value("/TEMP:");
    int is_cd = !size && option("/CD");
    const char *name = size ? size : option_argument_with_slashes();
    int level;

    if (!name)
        fail(LEVEL_USAGE, "Name a volume; DOCK LIST shows them.");
    if (is_cd)
        return change_cd(CD_MOUNT, name);
    arguments_finish();
    resident_find();
    unit = drive == NO_DRIVE ? first_unit_in(~driver.mounted) : unit_of(drive);
    if (drive == NO_DRIVE && unit >= driver.drives)
        fail(LEVEL_IN_USE, "No drive is free. Name one to replace, such as %c:, or use /DRIVES:n.",
             letter_of(0));
    begin_change(DISK_MOUNT, unit);
    call.head.flags = size ? flags | MOUNT_SCRATCH : flags;
    call_send_text(name);
    level = call_command();
    if (level != LEVEL_OK)
        return level;
    driver.mounted |= 1 << unit;
    PUT(mounted);
    stop_caching(drive_of(unit));
    floppies_update();
    if (log_in(drive_of(unit)) && space_hook_is_needed())
        space_hook_stay();
    return LEVEL_OK;
}

int command_unmount(void)
{
    u16 drive = drive_argument(), unit;
    const char *keep;
    int level;

    if (option("/CD"))
        return change_cd(CD_UNMOUNT, 0);
    keep = option_value("/KEEP:");
    if (keep && !*keep)
        fail(LEVEL_USAGE, "/KEEP: needs the new volume's name.");
    arguments_finish();
    resident_find();
    if (drive == NO_DRIVE && driver.mounted & (driver.mounted - 1))
        fail(LEVEL_USAGE, "Several drives are mounted; name one.");
    unit = drive == NO_DRIVE ? first_unit_in(driver.mounted) % DISK_UNITS_MAX : unit_of(drive);
    begin_change(DISK_UNMOUNT, unit);
    call_send_text(keep);
    level = call_command();
    if (level == LEVEL_OK) {
        driver.mounted &= ~(1 << unit);
        PUT(mounted);
        floppies_update();
    }
    return level;
}
