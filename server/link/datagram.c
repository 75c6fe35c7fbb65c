#include "server/link/datagram.h"

#include <sodium.h>
#include <string.h>
#include <sys/param.h>

#include "base/host_name.h"
#include "protocol/checksum.h"
#include "protocol/device.h"
#include "protocol/disk.h"
#include "protocol/message.h"
#include "server/link/traffic.h"

static uint8_t cookie_key[crypto_shorthash_KEYBYTES];

void datagram_start(void)
{
    crypto_shorthash_keygen(cookie_key);
}

uint32_t datagram_cookie(const struct origin *origin)
{
    uint8_t hash[crypto_shorthash_BYTES];

    crypto_shorthash(hash, (const uint8_t *)&origin->address, sizeof origin->address, cookie_key);
    struct reader reader = reader_of(hash, sizeof hash);
    return (uint32_t)read_u32(&reader);
}

size_t datagram_write(uint8_t *bytes, const struct packet *packet, uint32_t cookie)
{
    struct writer writer = writer_of(bytes, DATAGRAM_MAX);

    write_u16(&writer, ENVELOPE_MAGIC);
    write_u16(&writer, 0);
    write_u32(&writer, cookie);
    header_write(&writer, packet);
    write_bytes(&writer, packet->data, packet->length);

    size_t size = writer.at;
    write_u16(writer_seek(&writer, ENVELOPE_SUM_AT), ~checksum_sum(bytes, size));
    writer_seek(&writer, size);
    if (packet->flags & PACKET_TRAILER)
        write_bytes(&writer, packet->trailer, TRAILER_SIZE);
    return writer.at;
}

static bool is_discovery(const struct packet *packet)
{
    return packet->kind == PACKET_REQUEST && !packet->session &&
           packet->head[REQUEST_SERVICE_AT] == SERVICE_SESSION &&
           packet->head[REQUEST_OP_AT] == SESSION_DISCOVER;
}

/* The host's name is left out if it would make the answer longer than the question. */
static void answer_discovery(const struct route *route, const struct packet *question)
{
    struct packet answer = link_answer(question, PACKET_REPLY);
    struct writer head = writer_of(answer.head, REPLY_HEAD_SIZE);
    struct reader asked = reader_of(question->head, sizeof question->head);
    size_t room = read_u16(reader_seek(&asked, REQUEST_ROOM_AT));
    size_t most = MIN(room, question->length + REQUEST_HEAD_SIZE - REPLY_HEAD_SIZE);
    size_t length = strlen(host_name());

    write_u16(&head, STATUS_DONE);
    answer.data = (const uint8_t *)host_name();
    answer.total = answer.length = length <= most ? (unsigned)length : 0;
    link_send(route, &answer, 1);
}

static bool drop(enum traffic cause)
{
    traffic_add(cause, 1);
    return false;
}

/* A datagram that is not sound is counted as dropped. */
static bool read_datagram(const uint8_t *bytes, size_t size, struct packet *packet,
                          uint32_t *cookie)
{
    struct reader reader = reader_of(bytes, size);

    if (size < ENVELOPE_SIZE + REQUEST_HEADER_SIZE)
        return drop(DROP_SHORT);
    if (read_u16(&reader) != ENVELOPE_MAGIC)
        return drop(DROP_FOREIGN);
    if (size > DATAGRAM_MAX)
        return drop(DROP_OVERSIZED);
    if (checksum_sum(bytes, size) != CHECKSUM_SOUND)
        return drop(DROP_DAMAGED);
    *cookie = (uint32_t)read_u32(reader_seek(&reader, ENVELOPE_COOKIE_AT));
    if (!header_read(&reader, packet))
        return drop(DROP_MALFORMED);
    if (reader_left(&reader) != packet->length)
        return drop(reader_left(&reader) < packet->length ? DROP_SHORT : DROP_OVERSIZED);
    packet->data = read_bytes(&reader, packet->length);
    return true;
}

void datagram_receive(const struct route *route, const uint8_t *bytes, size_t size)
{
    struct packet packet;
    uint32_t cookie;

    if (!read_datagram(bytes, size, &packet, &cookie))
        return;
    if (is_discovery(&packet)) {
        answer_discovery(route, &packet);
    } else if (cookie == datagram_cookie(&route->origin)) {
        link_receive(route, &packet);
    } else {
        struct packet answer = link_answer(&packet, PACKET_COOKIE);

        traffic_add(DROP_NO_COOKIE, 1);
        if (packet.flags & PACKET_TURN)
            link_send(route, &answer, 1);
    }
}

void datagram_receive_discovery(const struct route *route, const uint8_t *bytes, size_t size)
{
    struct packet packet;
    uint32_t cookie;

    if (!read_datagram(bytes, size, &packet, &cookie))
        return;
    if (is_discovery(&packet))
        answer_discovery(route, &packet);
    else
        traffic_add(DROP_FOREIGN, 1);
}
