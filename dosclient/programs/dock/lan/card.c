#include "dosclient/programs/dock/lan/card.h"
#include "dosclient/links/net/state.h"
#include "dosclient/programs/dock/lan/ring.h"
#include "dosclient/programs/dock/system/ticks.h"

#define FIRST_VECTOR 0x60
#define LAST_VECTOR  0x80
#define SIGNATURE_AT 3
#define ANY_CARD     0xFFFF
#define ANY_TYPE     0

#define SET_RECEIVE_MODE 20
#define GET_RECEIVE_MODE 21
#define ALL_MULTICASTS   5 /* two of those modes */
#define ALL_FRAMES       6

struct slot *ring_start, *ring_end, *ring_next;

static u16 open_vector, handles[2], claimed;
static u16 usual_mode; /* 0 unless the mode has been changed */
static struct slot *unread, *held;

/* The table of interrupt handlers is the first kilobyte of memory. */
int card_is_at(u16 vector)
{
    char signature[8];

    far_copy(own_segment(), OFFSET(signature), peek(0, 4 * vector + 2),
             peek(0, 4 * vector) + SIGNATURE_AT, sizeof signature);
    return same(signature, "PKT DRVR", sizeof signature);
}

u16 card_first(void)
{
    u16 vector;

    for (vector = FIRST_VECTOR; vector <= LAST_VECTOR; vector++)
        if (card_is_at(vector))
            return vector;
    return 0;
}

/* Returns 0, or the packet driver's error code. */
static u16 card_call(u16 vector, u16 function, register struct registers *cpu)
{
    cpu->ax = function << 8 | CLASS_ETHERNET;
    cpu->ds = own_segment();
    return interrupt(vector, cpu) ? cpu->dx >> 8 : 0;
}

u16 card_claim(u16 vector, u16 type, const struct far *receiver, u16 *handle)
{
    struct registers cpu;
    u16 error;

    cpu.bx = ANY_CARD;
    cpu.dx = 0;
    cpu.si = OFFSET(&type);
    cpu.cx = type == ANY_TYPE ? 0 : sizeof type;
    cpu.es = receiver->segment;
    cpu.di = receiver->offset;
    error = card_call(vector, PACKET_DRIVER_ACCESS, &cpu);
    *handle = cpu.ax;
    return error;
}

void card_release(u16 vector, u16 handle)
{
    struct registers cpu;

    cpu.bx = handle;
    card_call(vector, PACKET_DRIVER_RELEASE, &cpu);
}

static u16 claim_for_ring(u16 type)
{
    struct far receiver;
    u16 error;

    receiver.segment = own_segment();
    receiver.offset = OFFSET(ring_receiver);
    error = card_claim(open_vector, type, &receiver, &handles[claimed]);
    if (!error)
        claimed++;
    return error;
}

u16 card_hear_ip(void)
{
    u16 error;

    card_close();
    error = claim_for_ring(TYPE_IP);
    return error ? error : claim_for_ring(TYPE_ARP);
}

static int set_mode(u16 mode)
{
    struct registers cpu;

    cpu.bx = handles[0];
    cpu.cx = mode;
    return !card_call(open_vector, SET_RECEIVE_MODE, &cpu);
}

/* A packet driver changes its mode only while it has given out no other handle. */
int card_hear_all(void)
{
    struct registers cpu;

    card_close();
    if (claim_for_ring(ANY_TYPE))
        return 0;
    cpu.bx = handles[0];
    if (card_call(open_vector, GET_RECEIVE_MODE, &cpu) ||
        !(set_mode(ALL_MULTICASTS) || set_mode(ALL_FRAMES)))
        return 0;
    usual_mode = cpu.ax;
    return 1;
}

u16 card_open(u16 vector, u8 *room, u16 room_size, u8 *mac)
{
    struct registers cpu;
    u16 error;

    clear(room, room_size);
    ring_start = ring_next = unread = (struct slot *)room;
    ring_end = ring_start + room_size / RING_SLOT_SIZE;
    held = 0;
    open_vector = vector;
    claimed = usual_mode = 0;
    error = card_hear_ip();
    if (error)
        return error;
    cpu.bx = handles[0];
    cpu.es = own_segment();
    cpu.di = OFFSET(mac);
    cpu.cx = MAC_SIZE;
    card_call(vector, PACKET_DRIVER_ADDRESS, &cpu);
    return 0;
}

void card_close(void)
{
    if (usual_mode)
        set_mode(usual_mode);
    usual_mode = 0;
    while (claimed)
        card_release(open_vector, handles[--claimed]);
}

void card_send(const void *frame, u16 size)
{
    struct registers cpu;

    cpu.si = OFFSET(frame);
    cpu.cx = size < FRAME_MIN ? FRAME_MIN : size;
    card_call(open_vector, PACKET_DRIVER_SEND, &cpu);
}

void *card_receive(u16 *size, u16 until)
{
    if (held)
        held->size = 0;
    held = 0;
    while ((int)(until - elapsed()) > 0) {
        *size = unread->size;
        if (*size) {
            held = unread++;
            if (unread == ring_end)
                unread = ring_start;
            return held->frame;
        }
        halt();
    }
    return 0;
}
