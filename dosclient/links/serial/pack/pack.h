/* /PACK: requests are compressed as they go out, in the time that the UART takes for each byte.
 * "Compression" in docs/protocol.md describes the code. */
#ifndef DOSCLIENT_LINKS_SERIAL_PACK_PACK_H
#define DOSCLIENT_LINKS_SERIAL_PACK_PACK_H

#include "dosclient/links/serial/link.h"
#include "protocol/packed.h"

/* `packer` lies between the two halves of the table of earlier places. That keeps its stores out of
 * every 4 KB page that holds code, where an emulator that translates code is slow at them. */
#define PACK_HALF_TABLE 0x1000
#define PACK_STACK      320

struct packer {
    u16 range, low;
    u16 high;   /* the bits that have left `low`, and above them a carry */
    u16 shifts; /* until those are a byte */
    u16 value;  /* its bits that are still to be coded */
    u16 wire_crc;

    u16 segment, at, end; /* of the fragment */
    u16 distance;
    u16 plain_crc;

    u16 held;     /* the last byte, which a carry may still reach */
    u16 held_ffs; /* through this many FFh after it */
    u16 odds[ODDS_COUNT];
    u8 stack[PACK_STACK];
};
extern struct packer *packer;

/* pack.c */
void pack_send(void);
void pack_block(void);
void pack_byte_ready(void);

/* coder.S */
void pack_block_on_own_stack(void);
/* Code the low `bits` of a value: by the odds of a tree, or as they are. */
void code_tree(u16 tree, u16 value, u16 bits);
void code_plain(u16 value, u16 bits);
/* Send a byte, and add it to `wire_crc`. */
void pack_put(u16 byte);

/* match.S */
/* For how many bytes from `at` on the message repeats itself, `distance` back; perhaps 0. */
u16 match_length(void);
/* Move `at` on, and return the last byte passed. */
u16 match_pass(u16 count);

#endif
