/* The serial byte stream. The reader always moves on, never holds more than one frame back, and
 * gives data that lies within what it has read. */
#include <stdint.h>
#include <stdlib.h>

#include "protocol/frame.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

static void require(int condition)
{
    if (!condition)
        abort();
}

static void read_all(struct reader *stream, int silent)
{
    struct packet packet;
    enum frame_event event;

    for (size_t at = stream->at; (event = frame_read(stream, silent, &packet)) != FRAME_INCOMPLETE;
         at = stream->at) {
        require(stream->at > at && !stream->overrun);
        if (event == FRAME_PACKET && packet.length)
            require(packet.length <= PACKED_GROWTH * FRAGMENT_MAX &&
                    packet.data > stream->bytes + at &&
                    packet.data + packet.length < stream->bytes + stream->at);
    }
    require(reader_left(stream) < (silent ? 1 : FRAME_MAX));
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct reader stream = reader_of(bytes, size / 2);

    read_all(&stream, 0);
    stream.size = size;
    read_all(&stream, 0);
    read_all(&stream, 1);
    return 0;
}
