/* Compression, as "Compression" in docs/protocol.md describes it. */
#ifndef SERVER_LINK_PACK_H
#define SERVER_LINK_PACK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Pack a reply's data in place. Returns the gap: how much shorter it has become, perhaps 0. */
size_t pack_reply(uint8_t *data, size_t size);
/* Replace the `packed` bytes at message + `at` by the `plain` bytes that they must decode to. */
bool pack_expand_fragment(uint8_t *message, size_t at, size_t packed, size_t plain);

#endif
