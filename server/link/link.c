#include "server/link/link.h"

#include <pthread.h>
#include <string.h>

#include "base/log.h"
#include "base/rate.h"
#include "server/link/traffic.h"

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER; /* over the list, and each send */
static struct link *links;

static struct link_receiver packet_receiver;

void link_set_receiver(struct link_receiver receiver)
{
    packet_receiver = receiver;
}

void link_receive(const struct route *route, const struct packet *packet)
{
    packet_receiver.receive(route, packet);
}

void link_receive_damaged(const struct route *route, const struct packet *header)
{
    packet_receiver.receive_damaged(route, header);
}

void link_add(struct link *link)
{
    static uint64_t last_id;

    pthread_mutex_lock(&lock);
    link->id = ++last_id;
    link->next = links;
    links = link;
    pthread_mutex_unlock(&lock);
}

void link_remove(struct link *link)
{
    struct link **at = &links;

    pthread_mutex_lock(&lock);
    while (*at && *at != link)
        at = &(*at)->next;
    if (*at)
        *at = link->next;
    pthread_mutex_unlock(&lock);
}

void link_send(const struct route *route, const struct packet *packets, size_t count)
{
    pthread_mutex_lock(&lock);
    struct link *link = links;
    while (link && link->id != route->link)
        link = link->next;
    if (link)
        link->send(link, route, packets, count);
    pthread_mutex_unlock(&lock);
}

void link_report_unsent(const struct route *route, size_t count, int cause)
{
    static const struct rate_limit limit = {.burst = 3, .interval_us = 60000000};
    static _Thread_local struct rate reports;

    traffic_add(DROP_UNSENT, count);
    if (rate_take(&reports, limit))
        log_error("cannot send to %s: %s; check the %s", origin_host(&route->origin).text,
                  strerror(cause),
                  route->origin.kind == LINK_SERIAL ? "adapter" : "host's routes and firewall");
}

struct packet link_answer(const struct packet *question, unsigned kind)
{
    return (struct packet){
        .kind = kind,
        .flags = (question->flags & PACKET_TAGGED) | (kind == PACKET_WORKING ? 0 : PACKET_TURN),
        .fragment = question->fragment,
        .pace = 1,
        .session = question->session,
        .number = question->number,
    };
}

void link_refuse(const struct route *route, const struct packet *question, unsigned cause)
{
    struct packet refusal = link_answer(question, PACKET_REFUSED);

    refusal.index = cause;
    if (question->flags & PACKET_TURN)
        link_send(route, &refusal, 1);
}
