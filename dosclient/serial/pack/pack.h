/* /PACK: requests cross the line as LZ4 blocks. */
#ifndef DOSCLIENT_SERIAL_PACK_PACK_H
#define DOSCLIENT_SERIAL_PACK_PACK_H

#define PACK_TABLE_SIZE 0x1000 /* bytes; a power of two */
#define MATCH_MIN       4

#ifndef __ASSEMBLER__
#include "dosclient/driver/burst.h"

extern u8 *pack_block; /* FRAGMENT_MAX bytes */
void pack_send(void);

/* match.S. Offsets are in the segment of `outgoing`. Move `pack_at` to the next place before
 * `last_start` where earlier data of the message repeats, at `pack_from`, and return for how many
 * bytes before `last_end`; or return 0. */
extern u16 pack_table, pack_at, pack_from;
u16 pack_match(u16 last_start, u16 last_end);
#endif

#endif
