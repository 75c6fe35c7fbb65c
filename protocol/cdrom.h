/* The CD-ROM service: the request headers of MSCDEX and SHSUCDX, forwarded as protocol/device.h
 * says, and the commands that insert and eject discs. A PC has one drive, unit 0. */
#ifndef PROTOCOL_CDROM_H
#define PROTOCOL_CDROM_H

#define CD_SECTOR_SIZE 2048

/* Beside IOCTL read and write, input flush, open and close. */
#define CD_READ_LONG 128
#define CD_PREFETCH  130
#define CD_SEEK      131

/* Offsets in the header of those three. The count and the start, a dword, lie as for a disk. */
#define CD_ADDRESSING_AT 13 /* byte: 0 if the start is a sector number, or CD_RED_BOOK */
#define CD_READ_MODE_AT  24 /* byte: 0 for the 2,048 bytes of data, 1 for raw sectors */
#define CD_RED_BOOK      1  /* the start's bytes are frame, second and minute */

/* FORWARD_DONE_AT takes the read mode's place, so that travels as the request's flags. */

/* IOCTL. The request's data is CD_CONTROL_MAX bytes of the control block, whose first byte is a
 * code below. The reply's data replaces as much of the block as it is long. */
#define CD_CONTROL_MAX 16

#define CD_GET_HEADER      0 /* the address of the device's header: the driver answers this */
#define CD_GET_HEAD        1
#define CD_GET_DRIVE_BYTES 5
#define CD_GET_STATUS      6
#define CD_GET_SECTOR_SIZE 7
#define CD_GET_VOLUME_SIZE 8
#define CD_GET_CHANGE      9 /* answers MEDIA_CHANGED or MEDIA_NOT_CHANGED */
#define CD_GET_DISC        10
#define CD_GET_TRACK       11

#define CD_DO_EJECT 0
#define CD_DO_LOCK  1
#define CD_DO_RESET 2
#define CD_DO_CLOSE 5

/* Commands. */
#define CD_MOUNT   0xC0 /* data: as for DISK_MOUNT; it replaces the disc that was there */
#define CD_UNMOUNT 0xC1

#endif
