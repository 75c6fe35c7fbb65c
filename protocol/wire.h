/* The one reader and the one writer of wire bytes. Neither goes past its buffer: a step that does
 * not fit sets `overrun` and yields zeros, so a caller checks once, at the end. */
#ifndef PROTOCOL_WIRE_H
#define PROTOCOL_WIRE_H

#include <stddef.h>

struct reader {
    const unsigned char *bytes;
    size_t size, at;
    int overrun;
};

struct writer {
    unsigned char *bytes;
    size_t size, at;
    int overrun;
};

struct reader reader_of(const void *bytes, size_t size);
/* Move to an offset. Returns the reader, so that `read_u16(reader_seek(&r, X_AT))` reads a field.
 */
struct reader *reader_seek(struct reader *reader, size_t at);
size_t reader_left(const struct reader *reader);
/* Step over `count` bytes and return where they are, or NULL. */
const unsigned char *read_bytes(struct reader *reader, size_t count);
unsigned read_u8(struct reader *reader);
unsigned read_u16(struct reader *reader);
unsigned long read_u32(struct reader *reader);

struct writer writer_of(void *bytes, size_t size);
struct writer *writer_seek(struct writer *writer, size_t at);
size_t writer_left(const struct writer *writer);
/* Step over `count` bytes and return where they are, for the caller to fill, or NULL. */
unsigned char *write_space(struct writer *writer, size_t count);
void write_bytes(struct writer *writer, const void *bytes, size_t count);
void write_u8(struct writer *writer, unsigned value);
void write_u16(struct writer *writer, unsigned value);
void write_u32(struct writer *writer, unsigned long value);

#endif
