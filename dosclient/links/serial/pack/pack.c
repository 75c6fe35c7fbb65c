#include "dosclient/links/serial/pack/pack.h"

#define PLAIN_MIN 64

struct packer *packer;

static void put_stuffed(u16 byte)
{
    pack_put(byte);
    if ((u8)byte == BLOCK_END)
        pack_put(PACKED_STUFFING);
}

void pack_byte_ready(void)
{
    register struct packer *state = packer;
    u16 overflow = state->high >> 8;

    if (state->high == 0xFF) {
        state->held_ffs++;
    } else {
        put_stuffed(state->held + overflow);
        for (; state->held_ffs; state->held_ffs--)
            put_stuffed(0xFF + overflow);
        state->held = (u8)state->high; /* no second carry can follow, even if this is FFh */
    }
    state->high = 0;
    state->shifts = 8;
}

/* A number from 1 up: how many bits follow its highest one, and then those. */
static void code_number(u16 tree, u16 number, u16 tree_bits)
{
    register u16 rest = number;
    u16 bits = 0;

    while (rest >>= 1)
        bits++;
    code_tree(tree, bits, tree_bits);
    code_plain(number, bits);
}

static void code_fragment(register struct packer *state)
{
    u16 kind_tree = KIND_TREE, length;

    while (state->at != state->end) {
        if ((length = match_length()) < PACKED_MATCH_MIN) {
            code_tree(kind_tree, 0, 1);
            code_tree(LITERAL_TREE, match_pass(1), LITERAL_BITS);
            kind_tree = KIND_TREE;
        } else {
            code_tree(kind_tree, 1, 1);
            code_number(LENGTH_TREE, length - (PACKED_MATCH_MIN - 1), LENGTH_BITS);
            code_number(DISTANCE_TREE, state->distance, DISTANCE_BITS);
            match_pass(length);
            kind_tree = KIND_TREE_2;
        }
    }
    code_plain(state->plain_crc, 16);
    /* Push `low` out, and a byte of zeros after it, which releases those that are held. */
    code_plain(0, 16);
    code_plain(0, 16);
}

static void start(register struct packer *state)
{
    u16 at;

    state->low = state->high = state->held = state->held_ffs = 0;
    for (at = 0; at < ODDS_COUNT; at++)
        state->odds[at] = ODDS_EVEN;
    state->range = RANGE_FULL;
    state->shifts = 8;
    state->wire_crc = state->plain_crc = CRC_START;
}

void pack_block(void)
{
    u16 crc;

    pack_put(BLOCK_START);
    start(packer);
    code_fragment(packer);
    pack_put(BLOCK_END);
    pack_put(BLOCK_END);
    crc = packer->wire_crc;
    pack_put(crc >> 8);
    pack_put(crc);
    pack_put(BLOCK_END);
}

/* Encrypted data would only grow. */
void pack_send(void)
{
    if (driver.packet.length < PLAIN_MIN || (driver.tag_size && driver.features & FEATURE_SEALED)) {
        serial_send();
        return;
    }
    driver.packet.kind |= PACKET_PACKED;
    serial_send_header();
    packer->segment = outgoing.segment;
    packer->at = outgoing.offset;
    packer->end = outgoing.offset + driver.packet.length;
    pack_block_on_own_stack();
}
