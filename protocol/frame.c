/* A block that fails its check costs only its first byte: the search goes on inside it, since after
 * a lost byte the next header starts there. */
#include "protocol/frame.h"

#include "protocol/checksum.h"

#define CRC_SIZE 2

enum block {
    BLOCK_CUT,
    BLOCK_SOUND,
    BLOCK_BAD
};

/* The byte that lies `ahead`, or -1. */
static int peek(const struct reader *stream, size_t ahead)
{
    return ahead < reader_left(stream) ? stream->bytes[stream->at + ahead] : -1;
}

/* Steps over the block only if it is sound. */
static enum block read_block(struct reader *stream, size_t size, const unsigned char **content)
{
    if (reader_left(stream) && peek(stream, (size_t)0) != BLOCK_START)
        return BLOCK_BAD;
    if (reader_left(stream) < size + BLOCK_OVERHEAD)
        return BLOCK_CUT;
    *content = stream->bytes + stream->at + 1;
    if ((*content)[size + CRC_SIZE] != BLOCK_END || checksum_crc(*content, size + CRC_SIZE))
        return BLOCK_BAD;
    read_bytes(stream, size + BLOCK_OVERHEAD);
    return BLOCK_SOUND;
}

static enum block read_header(struct reader *stream, struct packet *packet)
{
    size_t size = header_size((unsigned)peek(stream, (size_t)1));
    const unsigned char *content;
    struct reader header;
    enum block block = read_block(stream, size, &content);

    if (block != BLOCK_SOUND)
        return block;
    header = reader_of(content, size);
    return header_read(&header, packet) ? BLOCK_SOUND : BLOCK_BAD;
}

/* The PC sends a packed block as it codes it, so only the block itself tells its length. */
static enum block read_packed_block(struct reader *stream, struct packet *packet)
{
    size_t size;

    for (size = 2; size <= (size_t)PACKED_GROWTH * packet->fragment; size++) {
        if (peek(stream, size) < 0 ||
            (peek(stream, size - 1) == BLOCK_END && peek(stream, size) == BLOCK_END)) {
            packet->length = (unsigned)size;
            return read_block(stream, size, &packet->data);
        }
    }
    return BLOCK_BAD;
}

static void skip_filler(struct reader *stream, size_t most)
{
    while (most-- && peek(stream, (size_t)0) == BLOCK_FILLER)
        read_u8(stream);
}

static enum frame_event skip_noise(struct reader *stream, size_t from)
{
    reader_seek(stream, from + 1);
    while (reader_left(stream) && peek(stream, (size_t)0) != BLOCK_START)
        read_u8(stream);
    return FRAME_NOISE;
}

enum frame_event frame_read(struct reader *stream, int silent, struct packet *packet)
{
    size_t start;
    enum block block;

    skip_filler(stream, reader_left(stream));
    if (!reader_left(stream))
        return FRAME_INCOMPLETE;
    start = stream->at;
    block = read_header(stream, packet);
    if (block == BLOCK_CUT && !silent)
        return FRAME_INCOMPLETE;
    if (block != BLOCK_SOUND)
        return skip_noise(stream, start);
    if (!packet->length)
        return FRAME_PACKET;

    skip_filler(stream, (size_t)FILLER_MAX);
    block = packet->flags & PACKET_PACKED
                ? read_packed_block(stream, packet)
                : read_block(stream, (size_t)packet->length, &packet->data);
    if (block == BLOCK_CUT && !silent) {
        reader_seek(stream, start);
        return FRAME_INCOMPLETE;
    }
    return block == BLOCK_SOUND ? FRAME_PACKET : FRAME_DAMAGED;
}

static void write_block(struct writer *stream, const unsigned char *content, size_t size,
                        unsigned filler)
{
    unsigned crc = checksum_crc(content, size);

    while (filler--)
        write_u8(stream, BLOCK_FILLER);
    write_u8(stream, BLOCK_START);
    write_bytes(stream, content, size);
    write_u8(stream, crc >> 8);
    write_u8(stream, crc);
    write_u8(stream, BLOCK_END);
}

void frame_write(struct writer *stream, const struct packet *packet, unsigned filler)
{
    unsigned char bytes[REPLY_HEADER_SIZE + PACKET_TAG_SIZE];
    struct writer header;

    header = writer_of(bytes, sizeof bytes);
    header_write(&header, packet);
    write_block(stream, bytes, header.at, filler);
    if (packet->length)
        write_block(stream, packet->data, (size_t)packet->length, filler);
}
