/* Replies through the real transport to a model of a network card, in virtual time. */
#include <stdlib.h>

#include "server/transport/channel.h"
#include "tests/support/state.h"

#define REPLY_SIZE 32768
#define FRAGMENTS  24
#define STEP_US    50
#define TIMEOUT_US 110000
#define WIRE_MAX   256

static struct model {
    unsigned capacity, loss_percent;
    uint64_t drain_us, round_trip_us; /* all of the delay is put on the way to the PC */
    uint64_t own_us;                  /* what the PC adds between a reply and its next request */
    bool is_released;                 /* the driver of 0.1.0, to which nothing is repeated */
    unsigned timeouts, turns, overflows;
} model;

static struct channel *channel;
static struct route route;
static uint64_t now_us, card_empty_us;
static struct arrival {
    uint64_t at_us;
    unsigned long number;
    unsigned index, flags;
} wire[WIRE_MAX];
static size_t wire_first, wire_end;

static void send_to_card(struct link *link, const struct route *to, const struct packet *packets,
                         size_t count)
{
    uint64_t at_us = now_us + model.round_trip_us;

    (void)link;
    (void)to;
    for (size_t i = 0; i < count; i++) {
        if (card_empty_us < at_us)
            card_empty_us = at_us;
        bool is_full = card_empty_us - at_us > (model.capacity - 1) * model.drain_us;
        model.overflows += is_full;
        if (is_full || state_random(100) < model.loss_percent)
            continue;
        card_empty_us += model.drain_us;
        wire[wire_end++ % WIRE_MAX] =
            (struct arrival){card_empty_us, packets[i].number, packets[i].index, packets[i].flags};
    }
}

static void pass_turn(unsigned kind, uint32_t number, const struct bitmap *held)
{
    struct packet packet = {.kind = kind,
                            .flags = PACKET_TURN,
                            .fragment = FRAGMENT_UDP,
                            .pace = model.is_released ? 0 : FRAGMENT_UDP / FRAGMENT_UNIT,
                            .number = number,
                            .length = kind == PACKET_POLL ? FRAGMENT_BITMAP : 0,
                            .data = held->bits};

    model.turns++;
    channel_receive(channel, &route, &packet, false, now_us);
}

static void read_once(uint32_t number)
{
    struct bitmap held = {0};
    uint64_t heard_us = now_us;

    pass_turn(PACKET_REQUEST, number, &held);
    struct exchange *exchange = channel_take_request(channel);
    exchange->reply = calloc(1, REPLY_SIZE);
    exchange->reply_size = REPLY_SIZE;
    channel_answer(channel, exchange, now_us);

    for (unsigned count = 0; count < FRAGMENTS; now_us += STEP_US) {
        const struct arrival *next = &wire[wire_first % WIRE_MAX];
        bool has_turn = now_us - heard_us > TIMEOUT_US;

        model.timeouts += has_turn;
        if (now_us % 1000 == 0)
            outbox_continue(&channel->outbox, &channel->pace, now_us);
        if (wire_first != wire_end && next->at_us <= now_us) {
            bool is_new = next->number == number && !bitmap_has(&held, next->index);

            count += is_new;
            if (is_new)
                bitmap_add(&held, next->index);
            has_turn = is_new && next->flags & PACKET_TURN;
            heard_us = now_us;
            wire_first++;
        }
        if (has_turn && count < FRAGMENTS) {
            pass_turn(PACKET_POLL, number, &held);
            heard_us = now_us;
        }
    }
}

/* Returns the mean microseconds of one read, and leaves the counts in `model`. */
static uint64_t run(struct model settings, unsigned reads)
{
    static uint32_t number;
    uint64_t began_us = now_us;

    model = settings;
    /* A session begins with small requests, which show the round trip. */
    pace_time(&channel->pace, model.round_trip_us + model.own_us, false);
    for (unsigned i = 0; i < reads; i++)
        read_once(++number);
    return (now_us - began_us) / reads;
}

static struct link card = {.send = send_to_card};

static int plug_in(void **unused)
{
    (void)unused;
    link_add(&card);
    route = (struct route){.link = card.id, .trusted = true};
    channel = channel_new(1, &route.origin, &(struct seal){0}, NULL);
    now_us += 1000000;
    return 0;
}

static int unplug(void **unused)
{
    (void)unused;
    channel_free(channel);
    link_remove(&card);
    return 0;
}

static struct model card_of(unsigned capacity, uint64_t round_trip_us)
{
    return (struct model){.capacity = capacity, .drain_us = 1300, .round_trip_us = round_trip_us};
}

static void a_roomy_card_gets_each_reply_in_one_turn(void **unused)
{
    (void)unused;
    run(card_of(64, 20000), 3);
    run(card_of(64, 20000), 100);
    assert_int_equal(model.turns, 100);
}

static void a_card_of_two_packets_loses_little_time_to_overflows(void **unused)
{
    (void)unused;
    assert_in_range(run(card_of(2, 200), 300), 0, 38000);
    assert_int_equal(model.timeouts, 0);
}

static void a_released_driver_sits_out_few_overflows(void **unused)
{
    struct model released = card_of(2, 200);

    (void)unused;
    released.is_released = true;
    assert_in_range(run(released, 300), 0, 38000);
    assert_in_range(model.timeouts, 1, 3);
}

static void the_first_reply_costs_no_time_out(void **unused)
{
    (void)unused;
    assert_in_range(run(card_of(4, 200), 1), 0, 45000);
    assert_int_not_equal(model.overflows, 0);
}

static void a_card_of_ten_packets_is_kept_busy_nearby(void **unused)
{
    (void)unused;
    assert_in_range(run(card_of(10, 200), 300), 0, 35000);
    assert_int_equal(model.timeouts + model.overflows, 0);
}

static void an_xt_nearby_is_not_taken_for_a_pc_far_away(void **unused)
{
    struct model xt = {.capacity = 4, .drain_us = 6800, .round_trip_us = 300, .own_us = 7000};

    (void)unused;
    assert_in_range(run(xt, 20), 0, FRAGMENTS * xt.drain_us * 11 / 10);
    assert_int_equal(model.timeouts, 0);
}

/* Whole windows alone would take three round trips and 31 ms. */
static void a_card_of_ten_packets_is_kept_busy_far_away(void **unused)
{
    (void)unused;
    run(card_of(10, 20000), 10);
    assert_in_range(run(card_of(10, 20000), 300), 0, 57000);
    assert_in_range(model.timeouts, 0, 10);
}

static void a_card_of_two_packets_is_kept_busy_far_away(void **unused)
{
    (void)unused;
    run(card_of(2, 20000), 10);
    assert_in_range(run(card_of(2, 20000), 300), 0, 70000);
}

static void scattered_losses_leave_the_window_wide(void **unused)
{
    struct model lossy = card_of(64, 200);

    (void)unused;
    lossy.loss_percent = 10;
    run(lossy, 300);
    assert_in_range(model.turns, 300, 5 * 300);
}

static void the_window_opens_again_when_the_card_keeps_up(void **unused)
{
    (void)unused;
    run(card_of(2, 2000), 10);
    run(card_of(64, 2000), 100);
    run(card_of(64, 2000), 100);
    assert_int_equal(model.turns, 100);
}

static void a_serial_burst_lasts_about_a_second(void **unused)
{
    (void)unused;
    assert_int_equal(line_window(line_learn(LINE_RATE_UNKNOWN, 4096, 4266666), 512), 1);
    assert_int_equal(line_window(line_learn(LINE_RATE_UNKNOWN, 4096, 355555), 2048), 5);
    assert_int_equal(line_learn(11520, 60, 20000), 11520);
}

#define card_test(test) cmocka_unit_test_setup_teardown(test, plug_in, unplug)

int main(void)
{
    const struct CMUnitTest tests[] = {
        card_test(a_roomy_card_gets_each_reply_in_one_turn),
        card_test(a_card_of_two_packets_loses_little_time_to_overflows),
        card_test(a_released_driver_sits_out_few_overflows),
        card_test(the_first_reply_costs_no_time_out),
        card_test(a_card_of_ten_packets_is_kept_busy_nearby),
        card_test(an_xt_nearby_is_not_taken_for_a_pc_far_away),
        card_test(a_card_of_ten_packets_is_kept_busy_far_away),
        card_test(a_card_of_two_packets_is_kept_busy_far_away),
        card_test(scattered_losses_leave_the_window_wide),
        card_test(the_window_opens_again_when_the_card_keeps_up),
        cmocka_unit_test(a_serial_burst_lasts_about_a_second),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
