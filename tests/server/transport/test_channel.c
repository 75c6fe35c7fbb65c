/* What a PC hears while its request is being carried out. */
#include "server/transport/channel.h"
#include "tests/support/state.h"

#define SECOND_US UINT64_C(1000000)
#define SILENCE   0

static struct channel *channel;
static struct route route;
static struct packet heard;

static void note(struct link *link, const struct route *to, const struct packet *packets,
                 size_t count)
{
    (void)link;
    (void)to;
    heard = packets[count - 1];
}

/* Returns the kind of the answer. */
static unsigned say(unsigned kind, uint32_t number, uint64_t now_us)
{
    struct packet packet = {
        .kind = kind, .flags = PACKET_TURN, .fragment = FRAGMENT_MIN, .number = number};

    heard.kind = SILENCE;
    channel_receive(channel, &route, &packet, false, now_us);
    return heard.kind;
}

static struct link line = {.send = note};

static int begin(void **unused)
{
    (void)unused;
    link_add(&line);
    route = (struct route){.link = line.id};
    channel = channel_new(1, &route.origin, &(struct seal){0}, NULL);
    return 0;
}

static int end(void **unused)
{
    (void)unused;
    channel_free(channel);
    link_remove(&line);
    return 0;
}

static void a_slow_request_is_working_for_half_a_minute(void **unused)
{
    (void)unused;
    assert_int_equal(say(PACKET_REQUEST, 1, SECOND_US), SILENCE);
    struct exchange *exchange = channel_take_request(channel);
    assert_int_equal(say(PACKET_REQUEST, 1, 2 * SECOND_US), SILENCE);
    assert_int_equal(say(PACKET_POLL, 1, 30 * SECOND_US), PACKET_WORKING);
    assert_int_equal(heard.flags & PACKET_TURN, 0);
    assert_int_equal(say(PACKET_POLL, 1, 32 * SECOND_US), SILENCE);
    channel_answer(channel, exchange, 40 * SECOND_US);
    assert_int_equal(say(PACKET_REQUEST, 1, 41 * SECOND_US), PACKET_REPLY);
    assert_null(channel_take_request(channel));
}

static void a_pc_has_one_request_under_way_and_the_newest_follows_it(void **unused)
{
    (void)unused;
    say(PACKET_REQUEST, 1, SECOND_US);
    struct exchange *abandoned = channel_take_request(channel);
    say(PACKET_REQUEST, 2, SECOND_US);
    say(PACKET_REQUEST, 3, SECOND_US);
    assert_null(channel_take_request(channel));
    channel_answer(channel, abandoned, SECOND_US);
    assert_int_equal(heard.kind, SILENCE);
    channel_answer(channel, channel_take_request(channel), SECOND_US);
    assert_int_equal(heard.kind, PACKET_REPLY);
    assert_int_equal(heard.number, 3);
}

static void a_copy_of_a_poll_is_not_answered_twice(void **unused)
{
    (void)unused;
    assert_int_equal(say(PACKET_POLL, 1, SECOND_US), PACKET_HAVE);
    assert_int_equal(say(PACKET_POLL, 1, SECOND_US + 1000), SILENCE);
    assert_int_equal(say(PACKET_POLL, 1, SECOND_US + 55000), PACKET_HAVE);
}

static void a_reply_that_was_sent_twice_says_nothing_of_the_round_trip(void **unused)
{
    (void)unused;
    say(PACKET_REQUEST, 1, SECOND_US);
    channel_answer(channel, channel_take_request(channel), SECOND_US);
    assert_int_equal(say(PACKET_POLL, 1, SECOND_US + 95000), PACKET_REPLY);
    say(PACKET_REQUEST, 2, SECOND_US + 100000);
    assert_int_equal(channel->pace.figures.round_trip_us, 0);
    channel_answer(channel, channel_take_request(channel), SECOND_US + 100000);
    say(PACKET_REQUEST, 3, SECOND_US + 200000);
    assert_int_equal(channel->pace.figures.round_trip_us, 100000);
}

static bool gets_trailer(uint32_t number, bool has_key)
{
    struct packet packet = {.kind = PACKET_REQUEST,
                            .flags = PACKET_TURN,
                            .fragment = FRAGMENT_UDP,
                            .pace = FRAGMENT_UDP / FRAGMENT_UNIT,
                            .number = number};

    channel_receive(channel, &route, &packet, false, SECOND_US);
    struct exchange *exchange = channel_take_request(channel);
    exchange->has_trailer = true;
    exchange->seal.mode = has_key ? SEAL_ENCRYPTED : SEAL_NONE;
    channel_answer(channel, exchange, SECOND_US);
    return heard.flags & PACKET_TRAILER;
}

static void a_sealed_reply_has_no_trailer(void **unused)
{
    (void)unused;
    assert_true(gets_trailer(1, false));
    assert_false(gets_trailer(2, true));
}

static void an_untrusted_pc_that_floods_is_held_to_its_rate(void **unused)
{
    uint32_t number = 0;

    (void)unused;
    while (!channel->pace.figures.drops && number < 10000000)
        say(PACKET_POLL, ++number, SECOND_US);
    assert_in_range(number, 2001, 9999999);
}

#define channel_test(test) cmocka_unit_test_setup_teardown(test, begin, end)

int main(void)
{
    const struct CMUnitTest tests[] = {
        channel_test(a_slow_request_is_working_for_half_a_minute),
        channel_test(a_pc_has_one_request_under_way_and_the_newest_follows_it),
        channel_test(a_copy_of_a_poll_is_not_answered_twice),
        channel_test(a_reply_that_was_sent_twice_says_nothing_of_the_round_trip),
        channel_test(a_sealed_reply_has_no_trailer),
        channel_test(an_untrusted_pc_that_floods_is_held_to_its_rate),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
