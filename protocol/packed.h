/* A packed request fragment: literals and matches, range-coded. See docs/protocol.md. */
#ifndef PROTOCOL_PACKED_H
#define PROTOCOL_PACKED_H

#define PACKED_MATCH_MIN 4
#define PACKED_MATCH_MAX 258

/* The odds of a zero, in 65,536ths. Each bit moves them by 1/32 of the way. */
#define ODDS_EVEN  0x8000
#define ODDS_SHIFT 5
#define RANGE_FULL 0xFFFF
#define RANGE_MIN  0x8000

/* The trees of odds share one array. In a tree the root is 1, and node n leads to 2n and 2n + 1. */
#define LITERAL_TREE  0
#define LITERAL_BITS  8
#define DISTANCE_TREE 256
#define DISTANCE_BITS 4
#define LENGTH_TREE   272
#define LENGTH_BITS   3
#define KIND_TREE     280 /* of one bit, which is set for a match */
#define KIND_TREE_2   282 /* takes its place right after a match */
#define ODDS_COUNT    284

/* In the coded bytes BLOCK_END is followed by PACKED_STUFFING, and two BLOCK_ENDs end them. */
#define PACKED_STUFFING 0x00
/* No fragment grows past this factor, even if every byte of it needs stuffing. */
#define PACKED_GROWTH 3

#endif
