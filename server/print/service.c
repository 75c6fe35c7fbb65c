#include "server/service.h"

const struct service print_service = {.name = "print"};
