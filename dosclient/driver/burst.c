/* The PC's side of the burst transport.
 *
 * Data lands straight in the caller's buffer. That is safe because a fragment is placed only while
 * `listening`, only in a slot that has not arrived, and marked only once it has proved sound. */
#include "dosclient/driver/burst.h"

#define TIMEOUT_MIN 2
#define TIMEOUT_MAX 18
#define SILENCE     0

#define PACKET(at) WORD(driver.packet, at)
#define BIT(index) (1 << ((index)&7))

u16 patience = PATIENCE;
struct far landing, outgoing;
u8 turn;

static u8 listening;
static u8 arrived[FRAGMENT_BITMAP];   /* of the reply, here */
static u8 delivered[FRAGMENT_BITMAP]; /* of the request, at the server */
static u16 arrivals, undelivered;
static u16 fragment, progress_at;
static u16 window = 1;
static u16 timeout = TIMEOUT_MIN;

/* Of the fragment that locate() was given. */
static u16 fragment_at, fragment_size, fragments;

static void locate(u16 index, u16 total)
{
    fragments = 1;
    if (total)
        fragments += (total - 1) / fragment;
    fragment_at = index * fragment;
    fragment_size = total - fragment_at;
    if (fragment_size > fragment)
        fragment_size = fragment;
}

static void progress(void)
{
    progress_at = now();
}

int burst_overdue(void)
{
    return now() - progress_at >= patience;
}

int burst_place(register u8 *packet)
{
    u16 index = packet[PACKET_INDEX_AT];

    if (!listening || !same(packet + PACKET_SESSION_AT, driver.packet + PACKET_SESSION_AT, 8))
        return PLACE_DROP;
    if ((*packet & PACKET_KIND_MASK) != PACKET_REPLY) {
        landing.segment = own_segment();
        landing.offset = OFFSET(delivered);
        if (WORD(packet, PACKET_LENGTH_AT) > FRAGMENT_BITMAP)
            return PLACE_DROP;
        return PLACE_LAND;
    }
    locate(index, WORD(packet, PACKET_TOTAL_AT));
    landing.offset = 0;
    if (driver.features & FEATURE_UNPACK)
        landing.offset = WORD(packet, PACKET_HEAD_AT + REPLY_GAP_AT);
    if (index >= fragments || fragment_size != WORD(packet, PACKET_LENGTH_AT) ||
        landing.offset > WORD(REQUEST_HEAD, REQUEST_ROOM_AT) ||
        WORD(REQUEST_HEAD, REQUEST_ROOM_AT) - landing.offset < WORD(packet, PACKET_TOTAL_AT))
        return PLACE_DROP;
    if (arrived[index >> 3] & BIT(index))
        return PLACE_SKIP;
    landing.offset += message.receive.offset + fragment_at;
    landing.segment = message.receive.segment;
    return PLACE_LAND;
}

static void finish(u16 how)
{
    outcome = how;
    listening = 0;
    turn = PACKET_REPLY;
}

static void take_fragment(register u8 *packet)
{
    u16 index = packet[PACKET_INDEX_AT];

    /* A restarted server answers afresh, and two answers must not be mixed. */
    if (!same(message.reply, packet + PACKET_HEAD_AT, REPLY_HEAD_SIZE))
        arrivals = 0;
    if (!arrivals) {
        clear(arrived, sizeof arrived);
        copy(message.reply, packet + PACKET_HEAD_AT, sizeof message.reply);
    }
    arrived[index >> 3] |= BIT(index);
    message.received = WORD(packet, PACKET_TOTAL_AT);
    progress();
    if (++arrivals == fragments)
        finish(CALL_OK);
}

void burst_take(register u8 *packet, int landed)
{
    u16 kind = *packet & PACKET_KIND_MASK;

    if (packet[PACKET_PACE_AT])
        window = packet[PACKET_PACE_AT];
    if (!landed)
        kind = PACKET_REPLY; /* all that a POLL can mend */
    else if (kind == PACKET_REPLY)
        take_fragment(packet);
    else if (kind == PACKET_REFUSED)
        finish(CALL_REFUSED + packet[PACKET_INDEX_AT]);
    else if (kind == PACKET_WORKING && patience == PATIENCE)
        progress();
    if (*packet & PACKET_TURN)
        turn = kind;
}

/* Whatever passed the turn before this packet leaves was an echo of an earlier round. */
static void send(u16 kind_and_index)
{
    PACKET(PACKET_KIND_AT) = kind_and_index;
    if (driver.tag_size)
        PACKET(PACKET_KIND_AT) |= PACKET_TAGGED;
    if (listening) {
        turn = SILENCE;
        link_send();
    }
}

static void send_poll(void)
{
    outgoing.segment = own_segment();
    outgoing.offset = OFFSET(arrived);
    PACKET(PACKET_LENGTH_AT) = FRAGMENT_BITMAP;
    send(PACKET_POLL | PACKET_TURN);
}

static void send_fragment(u16 index, u16 kind)
{
    /* locate() shares its results with packets that arrive. */
    interrupts_off();
    locate(index, message.send_size);
    outgoing.offset = message.send.offset + fragment_at;
    PACKET(PACKET_LENGTH_AT) = fragment_size;
    interrupts_on();
    outgoing.segment = message.send.segment;
    send(index << 8 | kind);
}

/* A fragment is held back until it is known whether it ends the burst. */
static void send_request(u16 count)
{
    u16 index = 0, lacking = 0, held = 0;

    do {
        if (!(delivered[index >> 3] & BIT(index)) && ++lacking <= window) {
            if (held)
                send_fragment(held - 1, PACKET_REQUEST);
            held = index + 1;
        }
    } while (++index < count);
    if (held)
        send_fragment(held - 1, PACKET_REQUEST | PACKET_TURN);
    else
        send_poll();
    if (lacking != undelivered)
        progress();
    undelivered = lacking;
}

/* The time-out grows with each silence, and shrinks while answers take less than half of it. */
static void await_turn(void)
{
    u16 began = now();

    link_wait(timeout < patience ? timeout : patience);
    if (turn == SILENCE) {
        driver.resends++;
        if (timeout < TIMEOUT_MAX)
            timeout++;
    } else if (timeout > TIMEOUT_MIN && now() - began < timeout >> 1) {
        timeout--;
    }
}

void burst_carry(void)
{
    u16 count;

    fragment = driver.packet[PACKET_FRAGMENT_AT] * FRAGMENT_UNIT;
    locate(0, PACKET(PACKET_TOTAL_AT) = message.send_size);
    count = fragments;
    clear(arrived, sizeof arrived);
    clear(delivered, sizeof delivered);
    arrivals = undelivered = 0;
    outcome = CALL_NO_ANSWER;
    listening = 1;
    turn = PACKET_HAVE;
    do {
        /* Without a session the server keeps nothing that could be polled. */
        if (turn > PACKET_REPLY || !(PACKET(PACKET_SESSION_AT) | PACKET(PACKET_SESSION_AT + 2)))
            send_request(count);
        else
            send_poll();
        await_turn();
    } while (listening && !burst_overdue());
    listening = 0;
    link_finish();
}
