/* The clock behind every time-out. */
#ifndef SERVER_MONOTONIC_H
#define SERVER_MONOTONIC_H

#include <stdint.h>

uint64_t monotonic_ms(void);

#endif
