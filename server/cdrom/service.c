#include "server/service.h"

const struct service cdrom_service = {.name = "cdrom"};
