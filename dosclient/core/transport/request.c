#include "dosclient/core/transport/request.h"
#include "dosclient/core/transport/buffers.h"
#include "dosclient/core/transport/ticks.h"

struct driver driver;
struct message message;
u16 request_ended_at;
u8 server_is_silent;
void (*carry)(void) = burst_carry;

int session_exists(void)
{
    return driver.packet.exchange.session.low | driver.packet.exchange.session.high;
}

u16 request(void)
{
    message.code = CALL_NOT_CONNECTED;
    if (driver.online && (REQUEST_HEAD.service == SERVICE_SESSION || session_exists())) {
        message.code = CALL_BUSY;
        if (!timer_stopped()) {
            if (++driver.packet.exchange.number.low == 0)
                driver.packet.exchange.number.high++;
            tidy_buffers();
            (*carry)();
        }
    }
    request_ended_at = now();
    if (message.code != CALL_OK) {
        clear(&message.received, sizeof message.received + sizeof message.reply);
        message.reply.status = NOT_READY;
    }
    return message.reply.status;
}
