/* From DOS's call to a request, and from its reply back to DOS. */
#include "dosclient/redirector/resident.h"
#include "protocol/device.h"

#define CARRY             0x0001
#define MAY_RETRY_OR_FAIL 0x18
#define ENTRY_PROCESS_AT  0x31
#define PROGRAM_CX_AT     4
#define CURRENT_PATH_SIZE 67
#define DRIVE_A           ('A' | ':' << 8)

#define DRIVE (call.head[REQUEST_UNIT_AT])
#define FLAGS (call.head[REQUEST_FLAGS_AT])

/* Where each call names its drive: in a path, a file, a drive's entry or a search. */
static const char kinds[] = ".p.p.pffffffd.pp.p.p..pp...ps....f...........fp";

struct layout dos;
u16 self;
static u8 kind, watching;

u16 send(void)
{
    kept = 0;
    call_driver();
    if (call.reply[REPLY_STATUS_AT + 1] & STATUS_ERROR >> 8)
        WORD(call.reply, FILES_ERROR_AT) = HINT_CRITICAL << 8 | DOS_NOT_READY;
    watching |= HINTS;
    return call.reply[FILES_ERROR_AT];
}

static u16 from_dos(u16 offset)
{
    return fetch_word(dos.segment, offset);
}

static u16 find_drive(void)
{
    if (kind == 'f') {
        fetch(entry, caller.es, caller.di, ENTRY_NAME_AT);
        if (WORD(entry, ENTRY_OWNER_AT) == self)
            return entry[ENTRY_FLAGS_AT] & ENTRY_DRIVE;
    }
    if (kind == 'p')
        return from_dos(dos.path) - DRIVE_A;
    if (kind == 'd')
        return fetch_word(caller.es, caller.di) - DRIVE_A;
    if (kind == 's')
        return from_dos(dos.search) & ENTRY_DRIVE;
    return FILES_DRIVES;
}

/* DOS calls for every handle that is closed, and leaves the counting to the redirector. */
static u16 on_file(void)
{
    FLAGS |= entry[ENTRY_FLAGS_AT + 1] & FILES_STAMPED;
    WORD(call.head, FILES_TIME_AT) = WORD(entry, ENTRY_TIME_AT);
    WORD(call.head, FILES_DATE_AT) = WORD(entry, ENTRY_TIME_AT + 2);
    fetch(call.head + FILES_POSITION_AT, self, OFFSET(entry + ENTRY_POSITION_AT), 8);
    if ((OP & ~1) == FILES_READ)
        return transfer();
    if (OP == FILES_CLOSE && WORD(entry, ENTRY_USERS_AT) > 1) {
        if ((WORD(entry, ENTRY_FLAGS_AT) & (ENTRY_CLEAN | ENTRY_STAMPED)) == ENTRY_CLEAN)
            return DOS_OK;
        OP = FILES_COMMIT;
    }
    if (OP == FILES_SEEK_FROM_END) {
        WORD(call.head, FILES_POSITION_AT) = caller.dx;
        WORD(call.head, FILES_POSITION_AT + 2) = caller.cx;
    }
    if ((OP & ~1) == FILES_LOCK) {
        call.send_size = 8;
        if (dos.is_new) {
            OP |= caller.bx & 1;
            call.send.segment = caller.ds;
            call.send.offset = caller.dx;
        } else {
            WORD(entry, 0) = caller.dx;
            WORD(entry, 2) = caller.cx;
            WORD(entry, 4) = caller.stacked;
            WORD(entry, 6) = caller.si;
            call.send.segment = self;
            call.send.offset = OFFSET(entry);
        }
    }
    return send();
}

static u16 on_path(void)
{
    FLAGS |= from_dos(dos.searched) & FILES_SEARCHED;
    WORD(call.head, FILES_SLOT_AT) = caller.di;
    WORD(call.head, FILES_SLOT_AT + 2) = caller.es;
    if (OP >= FILES_OPEN && OP != FILES_FIND_FIRST)
        WORD(call.head, FILES_SLOT_MODE_AT) = fetch_word(caller.es, caller.di + ENTRY_MODE_AT);
    fetch(call.head + FILES_ACTION_AT, dos.segment, dos.data + DATA_EXTENDED_OPEN_AT, 6);
    call.send.offset = dos.path;
    call.send_size = string_size(dos.segment, dos.path);
    if (OP == FILES_REMOVE_FOLDER) {
        fetch(buffer, from_dos(dos.current_drive + 2), from_dos(dos.current_drive),
              CURRENT_PATH_SIZE);
        store(buffer, dos.segment, dos.path + FILES_PATH_SIZE, CURRENT_PATH_SIZE);
    } else if (OP != FILES_RENAME) {
        return send();
    }
    call.send_size = 2 * FILES_PATH_SIZE;
    return send();
}

/* MS-DOS 5 and 6 do not pass CX on from an extended open, so it goes straight to the program. */
static void fill_entry(void)
{
    WORD(buffer, ENTRY_OWNER_AT) = self;
    store(buffer + ENTRY_MODE_AT, caller.es, caller.di + ENTRY_MODE_AT,
          ENTRY_BYTES - ENTRY_MODE_AT);
    store(call.head + FILES_PROCESS_AT, caller.es, caller.di + ENTRY_PROCESS_AT, 2);
    if (HINTS & HINT_KEEP) {
        fetch(entry, self, OFFSET(buffer), ENTRY_BYTES);
        keep(buffer + ENTRY_BYTES, call.received - ENTRY_BYTES);
    }
    if (OP == FILES_OPEN_EXTENDED) {
        caller.cx = COUNT;
        store(&caller.cx, from_dos(dos.data + DATA_PROGRAM_REGISTERS_AT + 2),
              from_dos(dos.data + DATA_PROGRAM_REGISTERS_AT) + PROGRAM_CX_AT, 2);
    }
}

static void deliver(void)
{
    if (call.received <= FILES_REGISTERS_SIZE)
        fetch(&caller, self, OFFSET(buffer), call.received);
    else if (OP == FILES_FIND_FIRST || kind == 's')
        store(buffer, dos.segment, dos.search, SEARCH_SIZE);
    else
        fill_entry();
}

static u16 carry_out(void)
{
    WORD(call.head, FILES_PROCESS_AT) = from_dos(dos.data + DATA_PROCESS_AT);
    WORD(call.head, FILES_ARGUMENT_AT) = caller.stacked;
    WORD(call.head, REQUEST_ROOM_AT) = BUFFER_SIZE;
    call.receive.segment = self;
    call.receive.offset = OFFSET(buffer);
    call.send.segment = dos.segment;
    call.received = call.send_size = HINTS = 0;
    if (kind == 'f')
        return on_file();
    if (kind == 'p')
        return on_path();
    call.send.offset = dos.search;
    call.send_size = SEARCH_STATE_SIZE;
    return send();
}

static int wants_retry(u16 error)
{
    static u8 answers = MAY_RETRY_OR_FAIL;

    store(call.reply + FILES_ERROR_AT, dos.segment, dos.data + DATA_ERROR_AT, 2);
    store(&answers, dos.segment, dos.answers, 1);
    return ask_user(MAY_RETRY_OR_FAIL << 8 | DRIVE,
                    error == DOS_NOT_READY ? FAULT_NOT_READY : FAULT_GENERAL);
}

/* The program's handler of critical errors may call DOS, so no copy outlives wants_retry(). */
int redirect(u16 segment, u16 frame)
{
    register u16 error;

    WORD(call.head, FILES_SERIAL_AT)++;
    FLAGS = 0;
    for (;;) {
        fetch(&caller, segment, frame, sizeof caller);
        OP = caller.ax;
        if (OP >= sizeof kinds)
            return 0;
        kind = kinds[OP];
        if (OP == FILES_PROGRAM_ENDED && (watching & HINT_WATCH)) {
            watching = 0;
            carry_out();
        }
        error = find_drive();
        if (error >= FILES_DRIVES || !redirector.mapped[error])
            return 0;
        DRIVE = error;
        error = carry_out();
        if (!(HINTS & HINT_CRITICAL))
            break;
        HINTS = 0;
        if (!wants_retry(error)) {
            fetch(&caller, segment, frame, sizeof caller);
            break;
        }
        FLAGS = FILES_RETRY;
    }
    if ((u8)caller.ax == FILES_CLOSE) {
        WORD(entry, ENTRY_USERS_AT) = fetch_word(caller.es, caller.di) - 1;
        store(entry, caller.es, caller.di, 2);
    }
    caller.flags |= CARRY;
    caller.ax = error;
    if (!error) {
        caller.flags &= ~CARRY;
        deliver();
    }
    store(&caller, segment, frame, sizeof caller);
    return 1;
}
