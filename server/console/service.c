#include "server/service.h"

const struct service console_service = {.name = "console"};
