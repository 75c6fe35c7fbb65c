/* The serial bootstrap: how DOCKBOOT.COM gets onto a PC, and how it takes files.
 *
 * The host types DOCKBOOT.COM at the PC's prompt. Its first BOOT_PLAIN_SIZE bytes are printable and
 * go as they are; a blank follows. Each later byte goes as two letters, with byte = -(4 * first +
 * second) modulo 256, and BOOT_TEXT_END ends them. Blanks and line ends may stand between pairs.
 *
 * Then the host sends blocks, and the PC answers each with one byte. A block is BOOT_START, a kind,
 * a number that counts modulo 256, the data's size as a word, the data, and the CRC of
 * protocol/checksum.h over all but the first byte. A repeated number is answered but not done. */
#ifndef PROTOCOL_BOOTSTRAP_H
#define PROTOCOL_BOOTSTRAP_H

#define BOOT_PLAIN_SIZE 0x44
#define BOOT_TEXT_END   '{'
#define BOOT_GREETING   "Receiving"

#define BOOT_START     0xA5
#define BOOT_KIND_AT   0
#define BOOT_NUMBER_AT 1
#define BOOT_SIZE_AT   2
#define BOOT_DATA_AT   4
#define BOOT_DATA_MAX  1024
#define BOOT_CRC_SIZE  2

#define BOOT_CREATE 'C' /* data: a file's name and a zero */
#define BOOT_WRITE  'W'
#define BOOT_CLOSE  'E'
#define BOOT_QUIT   'Q'

#define BOOT_DONE    0x06
#define BOOT_AGAIN   0x15
#define BOOT_REFUSED 0x18 /* by DOS; the program ends */

#endif
