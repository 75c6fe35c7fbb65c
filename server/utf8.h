/* Text that may not be valid UTF-8, such as an error that quotes a file's name. */
#ifndef SERVER_UTF8_H
#define SERVER_UTF8_H

#include <jansson.h>
#include <stdint.h>

/* The length of the character at the start of a string, or 0 if it is malformed. */
size_t utf8_decode(const char *text, uint32_t *code);
/* A JSON string, with "?" for each malformed byte. */
json_t *utf8_json(const char *text);

#endif
