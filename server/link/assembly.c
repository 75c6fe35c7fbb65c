#include "server/link/assembly.h"

#include <stdlib.h>
#include <string.h>

#include "server/link/pack.h"

bool assembly_matches(const struct assembly *assembly, const struct packet *fragment)
{
    const struct packet *first = &assembly->first;

    return !assembly->data ||
           (first->total == fragment->total && first->fragment == fragment->fragment &&
            !memcmp(first->head, fragment->head, sizeof first->head) &&
            !memcmp(first->tag, fragment->tag, sizeof first->tag));
}

bool assembly_add(struct assembly *assembly, const struct packet *fragment)
{
    if (!assembly->data) {
        /* Whole fragments, since a packed one may be longer than what it decodes to. */
        assembly->data = malloc((size_t)header_fragments(fragment) * fragment->fragment);
        assembly->first = *fragment;
    }
    if (!assembly->data || bitmap_has(&assembly->held, fragment->index))
        return false;
    if (fragment->length)
        memcpy(assembly->data + (size_t)fragment->index * fragment->fragment, fragment->data,
               fragment->length);
    if (fragment->flags & PACKET_PACKED)
        assembly->packed[fragment->index] = (uint16_t)fragment->length;
    bitmap_add(&assembly->held, fragment->index);
    assembly->count++;
    return true;
}

bool assembly_is_whole(const struct assembly *assembly)
{
    return assembly->data && assembly->count == header_fragments(&assembly->first);
}

/* In order, and only now: a packed fragment may refer to any data before it. */
static bool expand(struct assembly *assembly)
{
    for (unsigned index = 0; index < assembly->count; index++)
        if (assembly->packed[index] &&
            !pack_expand_fragment(assembly->data, (size_t)index * assembly->first.fragment,
                                  assembly->packed[index],
                                  header_fragment_length(&assembly->first, index)))
            return false;
    return true;
}

uint8_t *assembly_take(struct assembly *assembly)
{
    uint8_t *data = NULL;

    if (expand(assembly)) {
        data = assembly->data;
        assembly->data = NULL;
    }
    assembly_clear(assembly);
    return data;
}

void assembly_clear(struct assembly *assembly)
{
    free(assembly->data);
    *assembly = (struct assembly){0};
}
