#include "protocol/wire.h"

#include <string.h>

struct reader reader_of(const void *bytes, size_t size)
{
    struct reader reader;

    reader.bytes = bytes;
    reader.size = size;
    reader.at = 0;
    reader.overrun = 0;
    return reader;
}

struct reader *reader_seek(struct reader *reader, size_t at)
{
    reader->overrun |= at > reader->size;
    reader->at = at > reader->size ? reader->size : at;
    return reader;
}

size_t reader_left(const struct reader *reader)
{
    return reader->size - reader->at;
}

const unsigned char *read_bytes(struct reader *reader, size_t count)
{
    if (count > reader_left(reader)) {
        reader->overrun = 1;
        return NULL;
    }
    reader->at += count;
    return reader->bytes ? reader->bytes + reader->at - count : NULL;
}

static unsigned long read_number(struct reader *reader, size_t size)
{
    const unsigned char *bytes = read_bytes(reader, size);
    unsigned long value = 0;

    while (bytes && size--)
        value = value << 8 | bytes[size];
    return value;
}

unsigned read_u8(struct reader *reader)
{
    return (unsigned)read_number(reader, 1);
}

unsigned read_u16(struct reader *reader)
{
    return (unsigned)read_number(reader, 2);
}

unsigned long read_u32(struct reader *reader)
{
    return read_number(reader, 4);
}

struct writer writer_of(void *bytes, size_t size)
{
    struct writer writer;

    writer.bytes = bytes;
    writer.size = size;
    writer.at = 0;
    writer.overrun = 0;
    return writer;
}

struct writer *writer_seek(struct writer *writer, size_t at)
{
    writer->overrun |= at > writer->size;
    writer->at = at > writer->size ? writer->size : at;
    return writer;
}

size_t writer_left(const struct writer *writer)
{
    return writer->size - writer->at;
}

unsigned char *write_space(struct writer *writer, size_t count)
{
    if (count > writer_left(writer)) {
        writer->overrun = 1;
        return NULL;
    }
    writer->at += count;
    return writer->bytes ? writer->bytes + writer->at - count : NULL;
}

void write_bytes(struct writer *writer, const void *bytes, size_t count)
{
    unsigned char *space = write_space(writer, count);

    if (space && count)
        memcpy(space, bytes, count);
}

static void write_number(struct writer *writer, unsigned long value, size_t size)
{
    unsigned char *space = write_space(writer, size);

    for (; space && size--; value >>= 8)
        *space++ = (unsigned char)(value & 0xFF);
}

void write_u8(struct writer *writer, unsigned value)
{
    write_number(writer, value, 1);
}

void write_u16(struct writer *writer, unsigned value)
{
    write_number(writer, value, 2);
}

void write_u32(struct writer *writer, unsigned long value)
{
    write_number(writer, value, 4);
}
