#include "admin/cli/suggestion.h"

#include <ctype.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/param.h>

static bool same(char one, char other)
{
    return tolower((unsigned char)one) == tolower((unsigned char)other);
}

/* Edits from one word to the other, with a swap of neighbours as one edit. */
static size_t edits(const char *from, size_t from_length, const char *to, size_t to_length)
{
    unsigned char cost[SUGGESTION_SIZE][SUGGESTION_SIZE];

    for (size_t i = 0; i <= from_length; i++) {
        for (size_t j = 0; j <= to_length; j++) {
            size_t best = i + j;
            if (i && j)
                best = MIN(MIN(cost[i - 1][j], cost[i][j - 1]) + 1,
                           cost[i - 1][j - 1] + !same(from[i - 1], to[j - 1]));
            if (i > 1 && j > 1 && same(from[i - 1], to[j - 2]) && same(from[i - 2], to[j - 1]))
                best = MIN(best, cost[i - 2][j - 2] + 1U);
            cost[i][j] = (unsigned char)best;
        }
    }
    return cost[from_length][to_length];
}

void suggestion_offer(struct suggestion *suggestion, const char *candidate, size_t length)
{
    size_t typed = strlen(suggestion->typed);
    if (typed >= SUGGESTION_SIZE || length >= SUGGESTION_SIZE)
        return;

    bool begun = typed >= 3 && typed < length && !strncasecmp(suggestion->typed, candidate, typed);
    size_t distance = begun ? 1 : edits(suggestion->typed, typed, candidate, length);
    if (distance > (typed > 4 ? 2U : 1U) ||
        (*suggestion->nearest && distance >= suggestion->distance))
        return;
    snprintf(suggestion->nearest, SUGGESTION_SIZE, "%.*s", (int)length, candidate);
    suggestion->distance = distance;
}
