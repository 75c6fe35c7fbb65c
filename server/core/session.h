/* A session is one PC from its handshake until it says goodbye, reboots or is forgotten. Sessions
 * are stored, so they outlive the daemon. Everything here needs the store's lock. */
#ifndef SERVER_CORE_SESSION_H
#define SERVER_CORE_SESSION_H

#include <stdbool.h>
#include <stdint.h>

#define SESSION_NAME_SIZE 33
#define SESSION_MAC_SIZE  6

struct origin;

struct session {
    uint32_t id;
    char name[SESSION_NAME_SIZE]; /* unique among sessions, and safe in logs and file names */
    uint16_t features;            /* FEATURE_ bits */
    uint8_t drives, dos_major, dos_minor, dos_oem;
    uint8_t mac[SESSION_MAC_SIZE]; /* of its network card; all zeros on a serial line */
    uint64_t heard_ms; /* the last request on the clock of monotonic_ms(), or the daemon's start */
    uint64_t silent_since_ms; /* the same moment on the clock of listening_ms() */
    uint32_t read_end;        /* the sector behind its last read; a hint, which is not stored */
};

enum access {
    ACCESS_NONE,
    ACCESS_READ,
    ACCESS_WRITE,
};

enum resource {
    RESOURCE_VOLUME,
    RESOURCE_SHARE,
    RESOURCE_PRINTER,
    RESOURCE_LIBRARY,
};

struct session *session_find(uint32_t id);
struct session *session_named(const char *name);
/* The session after this one, the first after NULL, and NULL after the last. */
struct session *session_next(const struct session *session);
/* For how long the daemon has listened without hearing the PC. Whatever takes something away from
 * a silent PC goes by this, and not by `heard_ms`. */
uint64_t session_silent_ms(const struct session *session);
/* Where its last request came from. */
const struct origin *session_origin(const struct session *session);
/* The tag of the PC's overlays on library images. A name such as pc1 passes to the next PC that
 * connects, so for an unpaired PC the tag also has its card's address, or else where it is. Only
 * for an emulator without a card is there nothing to add. */
void session_overlay_tag(const struct session *session, char tag[SESSION_NAME_SIZE]);
/* End every session. `why` follows each PC's name in the log. */
void session_end_all(const char *why);
/* What the PC may do with a resource right now. Cheap: ask at every request. */
enum access session_access(const struct session *session, enum resource kind, const char *name);
/* The same for NAME or NAME@TAG. A snapshot goes by its volume's grant. The overlay on a library's
 * image is only for the PC that writes it, and for trusted PCs. */
enum access session_spec_access(const struct session *session, const char *spec);

#endif
