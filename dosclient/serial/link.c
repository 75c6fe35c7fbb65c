/* Packets as blocks on a serial line, and the handshake that this driver makes by itself. */
#include "dosclient/driver/burst.h"
#include "dosclient/serial/serial.h"

#define CLEAN_REQUESTS 16  /* after damage, this many use the smallest fragments */
#define HELLO_AGAIN    546 /* ticks */

struct serial serial;
void (*serial_send)(void) = serial_send_plain;

static u8 incoming[REPLY_HEADER_SIZE + PACKET_TAG_SIZE];
static struct far near_data;
static u8 noisy;
static u16 burst_began, burst_bytes;

static struct far *in_this_segment(const void *data)
{
    near_data.segment = own_segment();
    near_data.offset = OFFSET(data);
    return &near_data;
}

static void send_block(const struct far *from, u16 size)
{
    uart_begin();
    uart_send(from, size);
    uart_end();
}

void serial_send_header(void)
{
    if (!burst_bytes)
        burst_began = now();
    burst_bytes += WORD(driver.packet, PACKET_LENGTH_AT) + REQUEST_HEADER_SIZE;
    send_block(in_this_segment(driver.packet), REQUEST_HEADER_SIZE + driver.tag_size);
}

void serial_send_plain(void)
{
    serial_send_header();
    if (WORD(driver.packet, PACKET_LENGTH_AT))
        send_block(&outgoing, WORD(driver.packet, PACKET_LENGTH_AT));
}

void link_send(void)
{
    (*serial_send)();
}

static void note_damage(void)
{
    driver.drops++;
    noisy = CLEAN_REQUESTS;
}

static void receive_data(void)
{
    int place = burst_place(incoming);
    int block = BLOCK_SOUND;

    if (WORD(incoming, PACKET_LENGTH_AT)) {
        if (place != PLACE_LAND)
            uart_skip(WORD(incoming, PACKET_LENGTH_AT));
        else if ((block = uart_receive(&landing, WORD(incoming, PACKET_LENGTH_AT))) != BLOCK_SOUND)
            note_damage();
    }
    if (place == PLACE_DROP)
        driver.drops++;
    else
        burst_take(incoming, place == PLACE_LAND && block == BLOCK_SOUND);
}

/* An adapter or an emulator may take bytes faster than the line does; the wait allows for those. */
void link_wait(u16 ticks)
{
    int block;

    uart_silence = burst_began + burst_bytes / serial.bytes_a_tick - now();
    if ((int)uart_silence < 0)
        uart_silence = 0;
    uart_silence += ticks;
    burst_bytes = 0;
    while (!turn) {
        block = uart_receive(in_this_segment(incoming), REPLY_HEADER_SIZE + driver.tag_size);
        if (block == BLOCK_SOUND) {
            uart_silence = ticks;
            receive_data();
        } else if (block == BLOCK_SILENCE || burst_overdue()) {
            return;
        } else {
            note_damage();
        }
    }
}

void link_finish(void)
{
    driver.packet[PACKET_FRAGMENT_AT] = serial.fragment;
    if (noisy) {
        noisy--;
        driver.packet[PACKET_FRAGMENT_AT] = FRAGMENT_MIN / FRAGMENT_UNIT;
    }
    if (outcome != CALL_OK || !WORD(message.reply, REPLY_GAP_AT))
        return;
    message.received += WORD(message.reply, REPLY_GAP_AT);
    if (!unpack(&message.receive, WORD(message.reply, REPLY_GAP_AT), message.received))
        outcome = CALL_BAD_REPLY;
}

/* A paired PC leaves the handshake to DOCK.COM, which holds the key. */
void serial_tick(void)
{
    if (WORD(driver.packet, PACKET_SESSION_AT) | WORD(driver.packet, PACKET_SESSION_AT + 2) |
        driver.tally.ping_in | driver.tag_size)
        return;
    copy(REQUEST_HEAD, serial.hello, REQUEST_HEAD_SIZE);
    message.send_size = 0;
    request();
    clear(&driver.tally, sizeof driver.tally);
    driver.mounted = 0;
    copy(driver.packet + PACKET_SESSION_AT, message.reply + WELCOME_SESSION_AT, 4);
    if (!(WORD(message.reply, WELCOME_SESSION_AT) | WORD(message.reply, WELCOME_SESSION_AT + 2)))
        driver.tally.ping_in = HELLO_AGAIN;
}
