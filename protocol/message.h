/* The heads of requests and replies, and the operations of the session service.
 * Each other service has a header of its own in this folder. See docs/protocol.md. */
#ifndef PROTOCOL_MESSAGE_H
#define PROTOCOL_MESSAGE_H

#define REQUEST_SERVICE_AT 0  /* byte */
#define REQUEST_FLAGS_AT   1  /* byte: the operation's own */
#define REQUEST_OP_AT      2  /* byte: a DOS command code, or from OP_OWN up one of dosdock's */
#define REQUEST_UNIT_AT    3  /* byte: the drive or port, from 0 */
#define REQUEST_ARGS_AT    4  /* 18 bytes: the operation's own */
#define REQUEST_ROOM_AT    22 /* word: the most data that the reply may carry */

#define REPLY_STATUS_AT  0 /* word: a DOS device status */
#define REPLY_NOTICES_AT 2 /* word: NOTICE_ bits */
#define REPLY_GAP_AT     4 /* word: if not 0, the data is packed and lands this far into the room */
#define REPLY_EPOCH_AT   6 /* word: changes whenever the server has lost its memory */
#define REPLY_RESULTS_AT 8 /* 8 bytes: the operation's own */
#define REPLY_RESULTS    8

#define SERVICE_SESSION 0
#define SERVICE_DISK    1
#define SERVICE_PRINT   2
#define SERVICE_CLOCK   3
#define SERVICE_SHARE   4
#define SERVICE_CDROM   5
#define SERVICE_CONSOLE 6
#define SERVICE_BIOS    7
#define SERVICE_MENU    8
#define SERVICE_COUNT   9

#define OP_OWN 0xC0

#define NOTICE_MEDIA   0x0001 /* MEDIA CHECK might say "changed" for one of the PC's drives */
#define NOTICE_CONSOLE 0x0002 /* keys wait for the console */

/* An operation that a user types is a command. Its first result word is the error level that
 * DOCK.COM ends with, and its data is the text to show, in ASCII with CR LF. */
#define COMMAND_LEVEL_AT REPLY_RESULTS_AT
#define COMMAND_AGAIN_AT                                                                           \
    10 /* word, with LEVEL_IN_USE: 1 if the server is preparing it; repeat it */

#define LEVEL_OK               0
#define LEVEL_USAGE            1
#define LEVEL_NO_DRIVER        2
#define LEVEL_NO_SERVER        3
#define LEVEL_NOT_FOUND        4
#define LEVEL_DENIED           5
#define LEVEL_IN_USE           6
#define LEVEL_UNSUPPORTED      7 /* this DOS, driver or server cannot do it */
#define LEVEL_FAILED           8
#define LEVEL_NO_PACKET_DRIVER 9
#define LEVEL_NO_ADDRESS       10 /* no answer from DHCP */
#define LEVEL_NO_ROUTE         11 /* the name is unknown, or the next hop does not answer ARP */
#define LEVEL_WRONG_PORT       12
#define LEVEL_SEVERAL_SERVERS  13

/* These four need no session. Each is one packet with one packet in answer. */
#define SESSION_DISCOVER  0xC0 /* needs no cookie; reply data: the server's name, if it fits */
#define SESSION_HELLO     0xC1 /* a command; opens a session */
#define SESSION_PAIR      0xC2 /* a command */
#define SESSION_CHALLENGE 0xC8 /* comes before PAIR and a keyed HELLO; see protocol/seal.h */
/* These need one. */
#define SESSION_PING    0xC3
#define SESSION_GOODBYE 0xC4 /* a command; ends the session */
#define SESSION_LIST    0xC5 /* a command: what this PC may reach */
#define SESSION_STATUS  0xC6 /* a command: what this PC has mounted, mapped and captured */
#define SESSION_ECHO    0xC7 /* the reply has the request's data */

/* LIST. Data: nothing, or the one name to list. A list may be longer than the PC has room for. A PC
 * that sends 0 gets the start of each section, and a line that says how much is left out. */
#define LIST_FROM_AT 4  /* word: 0, or the number of the first line wanted, counting from 1 */
#define LIST_NEXT_AT 10 /* result word: what to send for the rest, or 0 at the end */

#define ECHO_FILL 0x01 /* request flag: random bytes follow the data, to the end of the room */

/* HELLO. Data: nothing, or the proof of a paired PC. */
#define HELLO_VERSION_AT   4  /* byte: the newest PROTOCOL_VERSION that the PC speaks */
#define HELLO_DRIVES_AT    5  /* byte */
#define HELLO_FEATURES_AT  6  /* word: FEATURE_ bits */
#define HELLO_DOS_MAJOR_AT 8  /* byte */
#define HELLO_DOS_MINOR_AT 9  /* byte */
#define HELLO_DOS_OEM_AT   10 /* byte: FDh is FreeDOS */
#define HELLO_MAC_AT       12 /* 6 bytes, zero on a serial line */
#define HELLO_NONCE_AT     18 /* dword: tells a repeated HELLO from that of a rebooted PC */
/* Its results, after the level. LEVEL_DENIED with a session is a guest to whom nothing is open. */
#define WELCOME_VERSION_AT 10 /* byte: the version that the session speaks */
#define WELCOME_SESSION_AT 12 /* dword: 0 if there is none */

#define FEATURE_PRINT     0x0001
#define FEATURE_CLOCK     0x0002
#define FEATURE_UNPACK    0x0004 /* replies may be packed */
#define FEATURE_CDROM     0x0008
#define FEATURE_CONSOLE   0x0010
#define FEATURE_KEY       0x0020 /* the driver can tag requests */
#define FEATURE_SEALED    0x0040 /* and wants the data encrypted */
#define FEATURE_RESIZE    0x0080 /* on UDP, the server may choose the size of fragments */
#define FEATURE_TRAILER   0x0100 /* on UDP, the reply to a small read may bring the next sector */
#define FEATURE_COM_PORTS 0x0200 /* the driver also prints for the units of COM1 to COM4 */
#define FEATURE_CODEPAGE  0x0400 /* it forwards the code page calls of its printer ports */
#define FEATURE_BIOS      0x1000 /* the driver can stand in for the floppy drives A: and B: */
#define FEATURE_BOOT      0x2000 /* this is no driver but the boot code, which runs below DOS */

/* PING is the keep-alive, and carries what the driver sees of DOS. Masks have a bit a drive. */
#define PING_SETTLED_AT 4 /* byte mask: DOS is idle and has no file open for writing there */
#define PING_OPEN_AT    5 /* byte mask: a file is open there */
#define PING_SWAPS_AT   6 /* byte: how often the swap key was pressed in this session, modulo 256 */
/* Its results. */
#define PONG_TICKS_AT 8  /* dword: the local time as a BIOS tick count */
#define PONG_DAYS_AT  12 /* word: days since 1980 */
#define PONG_NEXT_AT  14 /* word: ticks until the next PING */

/* The clock service has one operation, DOS_READ. Its results start as PING's do; its data is the
 * six bytes of CLOCK$, then the year (word), the month and the day. */
#define CLOCK_DATA_SIZE 10

#endif
