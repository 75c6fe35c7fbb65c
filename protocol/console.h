/* The console service: the character device DOCKCON.
 *
 * There is one exchange, sent as DOS_WRITE: the request's data is what the PC has written since
 * the last one, perhaps nothing, and the reply's data is as many waiting keys as the room allows.
 * Both directions are streams with a count that wraps, so a lost reply costs nothing: the server
 * skips output that it has, and keeps each key until the PC's count has passed it.
 *
 * The driver answers peek, status and flush from the keys it holds. While it holds none and a
 * program waits for one, it repeats the exchange at the pace that the last reply asked for. */
#ifndef PROTOCOL_CONSOLE_H
#define PROTOCOL_CONSOLE_H

#define CONSOLE_WRITTEN_AT 4 /* word: bytes written before this request's data */
#define CONSOLE_TAKEN_AT   6 /* word: bytes of keys received so far */

#define CONSOLE_WAITING 0x01 /* request flag: a program has used up the keys and waits for more */

/* Result byte: timer ticks until a waiting PC should ask again. Keys are bytes as DOS reads them:
 * a character in the PC's code page, or a zero and a scan code. */
#define CONSOLE_PACE_AT 8

#endif
