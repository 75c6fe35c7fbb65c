/* The admin operations on printers and jobs. */
#ifndef SERVER_PRINT_OPERATIONS_H
#define SERVER_PRINT_OPERATIONS_H

#include "server/control/operation.h"

extern const struct operation print_operations[];

#endif
