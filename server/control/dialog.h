/* The control socket's wire, for both ends: one JSON object a line, on a Unix stream socket.
 *
 *     command: {"operation": "volume.import", "arguments": {...}}     may carry one descriptor
 *     daemon:  {"progress": {"done": 1, "total": 9}}                  any number of times, then
 *              {"result": ...} or {"error": {"kind": "not_found", "message": "..."}} */
#ifndef SERVER_CONTROL_DIALOG_H
#define SERVER_CONTROL_DIALOG_H

#include <jansson.h>
#include <stdbool.h>

#include "storage/error.h"

#define DIALOG_SOCKET "control.sock"

struct dialog {
    int socket;
    size_t limit; /* of one received message */
    char *buffer;
    size_t used, size;
};

/* The socket in a state folder, however long its path. These return it, or -1 and errno. */
int dialog_listen(const char *folder);
int dialog_connect(const char *folder);

/* Send and release a message, with a descriptor or -1. False if the other end has gone. */
bool dialog_send(int socket, json_t *message, int file);
/* The next message, or NULL at the end or after nonsense. `*file` is a descriptor or -1. */
json_t *dialog_receive(struct dialog *dialog, int *file);
/* Free the buffer; the socket stays open. */
void dialog_release(struct dialog *dialog);

/* This thread's error as {"error": ...}, and back. */
json_t *dialog_pack_error(enum error error);
enum error dialog_unpack_error(const json_t *message);

#endif
