/* The names of the volumes that the configuration declares. Each start makes those that are
 * missing, so a service must not give one another name. Call these with the store's lock held. */
#ifndef SERVER_CORE_DECLARED_VOLUMES_H
#define SERVER_CORE_DECLARED_VOLUMES_H

#include <stdbool.h>

void declared_volumes_add(const char *name);
bool declared_volumes_have(const char *name);
void declared_volumes_clear(void);

#endif
