#include "server/exchange.h"

#include <stdlib.h>

struct exchange *exchange_new(const struct route *route, const struct packet *request,
                              uint8_t *data)
{
    struct exchange *exchange = malloc(sizeof *exchange);

    if (!exchange) {
        free(data);
        return NULL;
    }
    *exchange = (struct exchange){.route = *route, .request = *request, .data = data};
    exchange->request.data = NULL;
    return exchange;
}

void exchange_free(struct exchange *exchange)
{
    if (!exchange)
        return;
    free(exchange->data);
    free(exchange->reply);
    free(exchange);
}

void exchange_push(struct exchange_queue *queue, struct exchange *exchange)
{
    exchange->next = NULL;
    *(queue->first ? &queue->last->next : &queue->first) = exchange;
    queue->last = exchange;
}

struct exchange *exchange_pop(struct exchange_queue *queue)
{
    struct exchange *exchange = queue->first;

    if (exchange)
        queue->first = exchange->next;
    return exchange;
}
