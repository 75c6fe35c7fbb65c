#include "server/service.h"

const struct service disk_service = {.name = "disk"};
