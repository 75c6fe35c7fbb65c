#include "server/core/declared_volumes.h"

#include <jansson.h>
#include <strings.h>

static json_t *names;

void declared_volumes_add(const char *name)
{
    if (!names)
        names = json_array();
    json_array_append_new(names, json_string(name));
}

bool declared_volumes_have(const char *name)
{
    for (size_t i = 0; i < json_array_size(names); i++)
        if (strcasecmp(json_string_value(json_array_get(names, i)), name) == 0)
            return true;
    return false;
}

void declared_volumes_clear(void)
{
    json_decref(names);
    names = NULL;
}
