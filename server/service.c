#include "server/service.h"

#include "server/store.h"

extern const struct service session_service, access_service, clock_service, disk_service,
    print_service, files_service, cdrom_service, console_service, images_service, backup_service,
    web_service;

#define NOT_ON_THE_WIRE SERVICE_COUNT

/* Sessions come first: the others refer to them when they start and after a rollback. */
static const struct {
    const struct service *service;
    unsigned number;
} table[] = {
    {&session_service, SERVICE_SESSION}, {&access_service, NOT_ON_THE_WIRE},
    {&clock_service, SERVICE_CLOCK},     {&disk_service, SERVICE_DISK},
    {&cdrom_service, SERVICE_CDROM},     {&files_service, SERVICE_FILES},
    {&print_service, SERVICE_PRINT},     {&console_service, SERVICE_CONSOLE},
    {&images_service, NOT_ON_THE_WIRE},  {&web_service, NOT_ON_THE_WIRE},
    {&backup_service, NOT_ON_THE_WIRE},
};

#define SERVICES (sizeof table / sizeof *table)

static size_t started;

const struct service *service_next(const struct service *service)
{
    if (!service)
        return table[0].service;
    for (size_t i = 1; i < SERVICES; i++)
        if (table[i - 1].service == service)
            return table[i].service;
    return NULL;
}

const struct service *service_numbered(unsigned number)
{
    for (size_t i = 0; i < SERVICES && number != NOT_ON_THE_WIRE; i++)
        if (table[i].number == number)
            return table[i].service;
    return NULL;
}

enum error services_start(void)
{
    enum error error = OK;

    store_lock();
    while (error == OK && started < SERVICES) {
        const struct service *service = table[started].service;

        error = service->start ? service->start() : OK;
        started += error == OK;
    }
    /* A failed commit is logged and no reason to stay down: a full disk can still be read. */
    store_unlock();
    return error;
}

void services_stop(void)
{
    while (started) {
        const struct service *service = table[--started].service;

        if (service->stop)
            service->stop();
    }
}
