#include "server/service.h"

#include "protocol/device.h"
#include "server/clock/clock.h"

static void serve(struct request *request)
{
    struct timespec now = clock_now();

    if (request->op != DOS_READ) {
        request_fault(request, FAULT_UNKNOWN_COMMAND);
        return;
    }
    clock_write_results(&request->results, now);
    if (writer_left(&request->reply) >= CLOCK_DATA_SIZE)
        clock_write_data(&request->reply, now);
}

const struct service clock_service = {.name = "clock", .serve = serve};
