#include "server/service.h"

const struct service images_service = {.name = "images"};
