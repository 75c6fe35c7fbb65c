#include "dosclient/links/serial/link.h"

#define CLEAN_REQUESTS 16 /* after damage, this many use the smallest fragments */
#define BURST_TICKS    18 /* the longest that the server lets a burst take on a real line */

struct serial serial;
void (*link_send)(void) = serial_send;
int (*serial_receive_data)(void) = serial_receive_landing;

static u8 noisy;
static u16 burst_bytes; /* of data, that the PC has sent in this turn */

void serial_send_header(void)
{
    if (!burst_bytes)
        uart_program();
    burst_bytes += driver.packet.length;
    uart_send(OFFSET(&driver.packet), own_segment(), driver.tag_size + REQUEST_HEADER_SIZE);
}

void serial_send(void)
{
    serial_send_header();
    if (driver.packet.length)
        uart_send(outgoing.offset, outgoing.segment, driver.packet.length);
}

static void note_damage(void)
{
    driver.drops++;
    noisy = CLEAN_REQUESTS;
}

int serial_receive_landing(void)
{
    return uart_receive(landing.offset, landing.segment, incoming.length);
}

static void receive_data(void)
{
    int place = burst_place();

    if (incoming.length) {
        if (place != PLACE_LAND) {
            uart_skip(incoming.length);
        } else if ((*serial_receive_data)() != BLOCK_SOUND) {
            note_damage();
            place = PLACE_SKIP;
        }
    }
    if (place == PLACE_DROP)
        driver.drops++;
    else if (place == PLACE_LAND)
        burst_take();
    else if (incoming.kind & PACKET_TURN)
        turn = PACKET_REPLY; /* without its data, any packet calls for a POLL, as a reply's does */
}

/* An adapter or an emulator may take bytes faster than the line does; the wait allows for those. */
void link_wait(void)
{
    uart_silence = burst_bytes / serial.bytes_a_tick;
    if (uart_silence > BURST_TICKS)
        uart_silence = BURST_TICKS;
    uart_silence += timeout;
    burst_bytes = 0;
    do {
        switch (
            uart_receive(OFFSET(&incoming), own_segment(), driver.tag_size + REPLY_HEADER_SIZE)) {
        case BLOCK_SOUND:
            uart_silence = timeout;
            receive_data();
            break;
        case BLOCK_DAMAGED:
            note_damage();
            if (burst_overdue() < 0)
                break;
            return;
        default:
            return;
        }
    } while (turn == SERVERS_TURN);
}

void link_finish(void)
{
    driver.packet.fragment = serial.fragment;
    if (noisy) {
        noisy--;
        driver.packet.fragment = FRAGMENT_MIN / FRAGMENT_UNIT;
    }
    if (message.code == CALL_OK && message.reply.gap)
        message.code = unpack();
}
