/* The disk service: forwarded block commands, and the commands that mount volumes. */
#ifndef PROTOCOL_DISK_H
#define PROTOCOL_DISK_H

#define DISK_UNITS_MAX 8
/* With FEATURE_BIOS or FEATURE_BOOT, the last two units are the floppy drives. */
#define DISK_UNIT_A 6
#define DISK_UNIT_B 7

/* MEDIA CHECK. Reply data, if changed: the previous volume label, ending in a zero. */
#define DISK_FILES_OPEN   0x01 /* request flag: the PC has a file open on this drive */
#define MEDIA_ANSWER_AT   8    /* result byte */
#define MEDIA_CHANGED     0xFF
#define MEDIA_NOT_CHANGED 0x01
#define DISK_LABEL_SIZE   12

/* BUILD BPB. Reply data: the BPB as DOS 3.31 has it. */
#define DISK_BPB_SIZE 25

/* READ. With FEATURE_TRAILER, the reply's last packet may have a trailer: the sector that DOS is
 * likely to ask for next. It has three parts:
 *
 * - Conditions, by which the driver knows that request. Each is two words: an offset in DOS's
 *   header, and the word that must be there.
 * - A word that checks the trailer, which the envelope's sum leaves out. Added to the conditions'
 *   words, it gives the complement of the sector's ones' complement sum.
 * - The sector. */
#define TRAILER_CONDITIONS 6
#define TRAILER_SIZE       (4 * TRAILER_CONDITIONS + 2 + 512)

/* Generic IOCTL. The request's data is the start of the parameter block, and the reply's data
 * replaces as much of the block as it is long. The two track functions instead carry sectors, as
 * a transfer does, with four words of the parameter block in the head. */
#define IOCTL_BLOCK_SIZE  64
#define IOCTL_WRITE_TRACK 0x41
#define IOCTL_QUERIES     0x20 /* a bit of each function that changes nothing */
#define IOCTL_READ_TRACK  0x61
#define TRACK_HEAD_AT     8
#define TRACK_CYLINDER_AT 10
#define TRACK_FIRST_AT    12
#define TRACK_COUNT_AT    14

/* Commands. Data: a name, without a zero. */
#define DISK_MOUNT   0xC0 /* data: VOLUME, VOLUME@SNAPSHOT, or several joined by + to swap among */
#define DISK_UNMOUNT 0xC1 /* data: nothing, or the name under which to keep a private overlay */

#define MOUNT_LETTER_AT 4 /* byte: the drive's letter, for messages */

#define MOUNT_READ_ONLY 0x01
#define MOUNT_PRIVATE   0x02
#define MOUNT_SCRATCH   0x04 /* the data is a size, such as 8M */
#define MOUNT_FIXED     0x08 /* with neither of these two, the volume decides */
#define MOUNT_REMOVABLE 0x10

#endif
