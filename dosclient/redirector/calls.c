/* From DOS's call to a request, and from its reply back to DOS. */
#include "dosclient/redirector/resident.h"
#include "protocol/device.h"

#define CARRY             0x0001
#define MAY_RETRY_OR_FAIL 0x18
#define ENTRY_PROCESS_AT  0x31
#define PROGRAM_CX_AT     4
#define DRIVE_A           ('A' | ':' << 8)

#define DRIVE (CALL.head[REQUEST_UNIT_AT])
#define FLAGS (CALL.head[REQUEST_FLAGS_AT])

/* Where each call names its drive: in a path, an open file, a drive's entry or a search. */
static const char kinds[] = ".p.p.pffffffd.pp.p.p..pp...ps....f...........fp";

int send(void)
{
    state.kept.bytes = 0;
    call_driver();
    if (CALL.reply[REPLY_STATUS_AT + 1] & STATUS_ERROR >> 8)
        WORD(CALL.reply, FILES_ERROR_AT) = HINT_CRITICAL << 8 | DOS_NOT_READY;
    state.hints_seen |= HINTS;
    return ERROR;
}

static u16 find_drive(void)
{
    if (state.kind == 'f' && entry_word(ENTRY_OWNER_AT) == state.self)
        return entry_word(ENTRY_FLAGS_AT) & ENTRY_DRIVE;
    if (state.kind == 'p')
        return dos_word(DOS.path) - DRIVE_A;
    if (state.kind == 'd')
        return entry_word(0) - DRIVE_A;
    if (state.kind == 's')
        return dos_word(DOS.search) & ENTRY_DRIVE;
    return FILES_DRIVES;
}

/* DOS calls for every handle that is closed. Only the last one closes the file. */
static void on_file(void)
{
    FLAGS |= entry_word(ENTRY_FLAGS_AT + 1) & FILES_STAMPED;
    if (OP == FILES_CLOSE && entry_word(ENTRY_USERS_AT) > 1) {
        if ((entry_word(ENTRY_FLAGS_AT) & (ENTRY_CLEAN | ENTRY_STAMPED)) == ENTRY_CLEAN)
            return;
        OP = FILES_COMMIT;
    }
    if (OP > FILES_WRITE) {
        CALL.send.segment = state.self;
        CALL.send.offset = OFFSET(&CALLER);
        CALL.send_size = CALLER_SIZE;
    }
    if (OP == FILES_LOCK && state.dos_is_new) {
        OP |= CALLER.bx & 1;
        CALL.send.segment = CALLER.ds;
        CALL.send.offset = CALLER.dx;
        CALL.send_size = LOCK_RANGE_SIZE;
    }
    send();
}

static void on_path(void)
{
    FLAGS |= dos_word(DOS.searched) & FILES_SEARCHED;
    WORD(CALL.head, FILES_SLOT_AT) = CALLER.di;
    WORD(CALL.head, FILES_SLOT_AT + 2) = CALLER.es;
    if (OP >= FILES_OPEN)
        WORD(CALL.head, FILES_SLOT_MODE_AT) = entry_word(ENTRY_MODE_AT);
    fetch_dos(CALL.head + FILES_ACTION_AT, 6, DOS.extended_open);
    CALL.send_size = dos_string_size(CALL.send.offset = DOS.path);
    if (OP == FILES_RENAME)
        CALL.send_size = 2 * FILES_PATH_SIZE;
    send();
}

static void carry_out(void)
{
    if (state.kind == 'f')
        fetch_entry(CALL.head + FILES_TIME_AT, FILES_SERIAL_AT - FILES_TIME_AT, ENTRY_TIME_AT);
    WORD(CALL.head, FILES_PROCESS_AT) = dos_word(DOS.process);
    WORD(CALL.head, FILES_ARGUMENT_AT) = CALLER.stacked;
    WORD(CALL.head, REQUEST_ROOM_AT) = BUFFER_SIZE;
    CALL.receive.segment = state.self;
    CALL.receive.offset = OFFSET(buffer);
    CALL.send.segment = DOS.segment;
    CALL.send.offset = DOS.search;
    CALL.received = CALL.send_size = WORD(CALL.reply, FILES_ERROR_AT) = 0;
    if (state.kind == 's')
        CALL.send_size = SEARCH_STATE_SIZE;
    if ((OP & ~1) == FILES_READ)
        transfer();
    else if (state.kind == 'f')
        on_file();
    else if (state.kind == 'p')
        on_path();
    else
        send();
}

/* MS-DOS 5 and 6 do not pass CX on from an extended open, so it goes straight to the program. */
static void fill_entry(void)
{
    WORD(buffer, ENTRY_OWNER_AT) = state.self;
    store_entry(buffer + ENTRY_MODE_AT, ENTRY_BYTES - ENTRY_MODE_AT, ENTRY_MODE_AT);
    store_entry(CALL.head + FILES_PROCESS_AT, 2, ENTRY_PROCESS_AT);
    if (HINTS & HINT_KEEP) {
        duplicate(CALL.head + FILES_POSITION_AT, 8, buffer + ENTRY_POSITION_AT);
        keep(buffer + ENTRY_BYTES, CALL.received - ENTRY_BYTES);
    }
    if (OP == FILES_OPEN_EXTENDED) {
        CALLER.cx = COUNT;
        store(&CALLER.cx, 2, dos_word(DOS.program_registers) + PROGRAM_CX_AT,
              dos_word(DOS.program_registers + 2));
    }
}

static void deliver(void)
{
    if (CALL.received <= FILES_REGISTERS_SIZE)
        duplicate(&CALLER, CALL.received, buffer);
    else if (OP == FILES_FIND_FIRST || OP == FILES_FIND_NEXT)
        store_dos(buffer, SEARCH_SIZE, DOS.search);
    else
        fill_entry();
}

/* The extended error is what tells "Sharing violation" from "General failure". */
static int wants_retry(void)
{
    static u8 answers = MAY_RETRY_OR_FAIL;

    HINTS = 0;
    store_dos(&ERROR, 2, DOS.error);
    store_dos(&answers, 1, DOS.answers);
    return ask_user(MAY_RETRY_OR_FAIL << 8 | DRIVE,
                    ERROR == DOS_NOT_READY ? FAULT_NOT_READY : FAULT_GENERAL);
}

static int is_ours(void)
{
    OP = CALLER.ax;
    if (OP >= sizeof kinds)
        return 0;
    state.kind = kinds[OP];
    if (OP == FILES_PROGRAM_ENDED && (state.hints_seen & HINT_WATCH)) {
        state.hints_seen = 0;
        carry_out();
    }
    DRIVE = state.count = find_drive();
    if (state.count >= FILES_DRIVES)
        return 0;
    return redirector.mapped[state.count];
}

/* The program's handler of critical errors may call DOS, so no state outlives wants_retry(). */
int redirect(u16 segment, u16 frame)
{
    u16 error;

    WORD(CALL.head, FILES_SERIAL_AT)++;
    for (FLAGS = 0;; FLAGS = FILES_RETRY) {
        fetch(&CALLER, sizeof CALLER, frame, segment);
        if (!is_ours())
            return 0;
        carry_out();
        error = ERROR;
        if (!(HINTS & HINT_CRITICAL))
            break;
        if (!wants_retry()) {
            fetch(&CALLER, sizeof CALLER, frame, segment);
            break;
        }
    }
    if ((u8)CALLER.ax == FILES_CLOSE) {
        state.count = entry_word(ENTRY_USERS_AT) - 1;
        store_entry(&state.count, 2, ENTRY_USERS_AT);
    }
    CALLER.flags |= CARRY;
    if (!(CALLER.ax = error)) {
        CALLER.flags &= ~CARRY;
        deliver();
    }
    store(&CALLER, sizeof CALLER, frame, segment);
    return 1;
}
