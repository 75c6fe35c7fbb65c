#include "server/service.h"

const struct service files_service = {.name = "files"};
