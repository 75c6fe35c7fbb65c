/* The arithmetic of fragments. Each packet runs through it, and bcc makes it three times as long,
 * so it is in assembly. */
#ifndef DOSCLIENT_CORE_TRANSPORT_FRAGMENTS_H
#define DOSCLIENT_CORE_TRANSPORT_FRAGMENTS_H

#include "dosclient/lib/machine.h"

extern u16 fragment_bytes; /* the size of each but the last */
/* Where a fragment starts in its message. */
u16 fragment_at(u16 index);
/* The size of a fragment of a message of `total` bytes, or NO_FRAGMENT if the message ends before
 * it. Even an empty message has its first. */
u16 fragment_size(u16 total, u16 index);
#define NO_FRAGMENT 0xFFFF

/* A set of fragments, as POLL and HAVE carry it. */
int bitmap_has(const volatile u8 *bitmap, u16 index);
void bitmap_add(volatile u8 *bitmap, u16 index);

#endif
