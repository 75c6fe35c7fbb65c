/* A transaction begins with the first change and ends in db_commit(). A change that fails for any
 * cause but a constraint breaks it: the caller may be half-way through several statements, so later
 * changes are refused and db_commit() undoes them all. */
#include "storage/db.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "storage/db.sql.h"
#include "storage/schema.h"

#define NEWEST_VERSION    ((int)(sizeof migrations / sizeof *migrations))
#define HEADER_VERSION_AT 60 /* user_version in an SQLite file, big-endian */
#define STATEMENT_SLOTS   1021
#define SPARE_PAGES       256 /* kept free, so that steady work does not shrink and grow the file */
#define LOCK_TRIES        100
#define LOCK_PAUSE_US     20000
#define BUSY_WAIT_MS      2000

struct db {
    sqlite3 *connection;
    int folder; /* holds the lock */
    bool dirty;
    bool shrunk; /* since the last checkpoint that db_shrink() made */
    enum error broken;
    char broken_text[200];
    uint64_t rollbacks;
    struct slot {
        const char *sql;
        sqlite3_stmt *statement;
    } slots[STATEMENT_SLOTS];
};

static enum error explain(struct db *db)
{
    int code = sqlite3_extended_errcode(db->connection);
    const char *cause = sqlite3_errmsg(db->connection);

    if (code == SQLITE_CONSTRAINT_UNIQUE || code == SQLITE_CONSTRAINT_PRIMARYKEY)
        return fail(ERROR_EXISTS, "that exists already (%s); choose another name", cause);
    switch (code & 0xFF) {
    case SQLITE_CONSTRAINT:
        return fail(ERROR_INVALID, "the database refused a value: %s", cause);
    case SQLITE_FULL:
        return fail(ERROR_FULL, "the server's disk is full; free some space there");
    case SQLITE_CORRUPT:
    case SQLITE_NOTADB:
        return fail(ERROR_CORRUPT, "the database is damaged (%s); restore a backup", cause);
    default:
        return fail(ERROR_IO, "the database failed (%s); check the server's disk", cause);
    }
}

static enum error run_script(struct db *db, const char *sql)
{
    return sqlite3_exec(db->connection, sql, NULL, NULL, NULL) == SQLITE_OK ? OK : explain(db);
}

/* A statement that is running keeps its slot, so a visitor may run the same one again. */
static enum error prepare(struct db *db, const char *sql, sqlite3_stmt **statement)
{
    for (size_t probe = 0; probe < STATEMENT_SLOTS; probe++) {
        struct slot *slot = &db->slots[((uintptr_t)sql + probe) % STATEMENT_SLOTS];

        if (!slot->sql) {
            if (sqlite3_prepare_v3(db->connection, sql, -1, SQLITE_PREPARE_PERSISTENT,
                                   &slot->statement, NULL) != SQLITE_OK)
                return explain(db);
            slot->sql = sql;
        }
        if (slot->sql == sql && !sqlite3_stmt_busy(slot->statement)) {
            *statement = slot->statement;
            return OK;
        }
    }
    return fail(ERROR_FULL, "too many different SQL statements");
}

static int bind_one(sqlite3_stmt *statement, int index, char type, va_list *values)
{
    const void *blob;
    size_t size;

    switch (type) {
    case 'i':
        return sqlite3_bind_int(statement, index, va_arg(*values, int));
    case 'l':
        return sqlite3_bind_int64(statement, index, va_arg(*values, int64_t));
    case 't':
        return sqlite3_bind_text(statement, index, va_arg(*values, const char *), -1,
                                 SQLITE_STATIC);
    case 'b':
        blob = va_arg(*values, const void *);
        size = va_arg(*values, size_t);
        return sqlite3_bind_blob64(statement, index, blob ? blob : "", size, SQLITE_STATIC);
    default:
        return SQLITE_MISUSE;
    }
}

static enum error step_once(struct db *db, const char *sql)
{
    sqlite3_stmt *statement = NULL;

    TRY(prepare(db, sql, &statement));
    enum error error = sqlite3_step(statement) == SQLITE_DONE ? OK : explain(db);
    sqlite3_reset(statement);
    return error;
}

static enum error begin_changes(struct db *db)
{
    if (db->broken != OK)
        return fail(db->broken, "%s", db->broken_text);
    if (!db->dirty)
        TRY(step_once(db, sql_begin));
    db->dirty = true;
    return OK;
}

static enum error step_failed(struct db *db, sqlite3_stmt *statement)
{
    bool constraint = (sqlite3_errcode(db->connection) & 0xFF) == SQLITE_CONSTRAINT;
    bool half_done = !constraint && !sqlite3_stmt_readonly(statement);
    enum error error = explain(db);

    if (db->dirty && db->broken == OK && (half_done || sqlite3_get_autocommit(db->connection))) {
        db->broken = error;
        snprintf(db->broken_text, sizeof db->broken_text, "%s", error_text());
    }
    return error;
}

static enum error execute(struct db *db, db_visitor *visit, void *context, const char *sql,
                          const char *types, va_list *values)
{
    sqlite3_stmt *statement;
    enum error error = OK;
    int code = SQLITE_DONE;

    TRY(prepare(db, sql, &statement));
    if (!sqlite3_stmt_readonly(statement))
        TRY(begin_changes(db));
    for (int i = 0; types && types[i]; i++)
        if (bind_one(statement, i + 1, types[i], values) != SQLITE_OK)
            return fail(ERROR_INVALID, "parameter %d does not fit its SQL statement", i + 1);
    while (error == OK && (code = sqlite3_step(statement)) == SQLITE_ROW)
        error = visit ? visit(statement, context) : OK;
    if (error == OK && code != SQLITE_DONE)
        error = step_failed(db, statement);
    sqlite3_reset(statement);
    sqlite3_clear_bindings(statement);
    return error;
}

enum error db_run(struct db *db, const char *sql, const char *types, ...)
{
    va_list values;

    va_start(values, types);
    enum error error = execute(db, NULL, NULL, sql, types, &values);
    va_end(values);
    return error;
}

enum error db_each(struct db *db, db_visitor *visit, void *context, const char *sql,
                   const char *types, ...)
{
    va_list values;

    va_start(values, types);
    enum error error = execute(db, visit, context, sql, types, &values);
    va_end(values);
    return error;
}

struct first_integer {
    int64_t value;
    bool found;
};

static enum error keep_first_integer(sqlite3_stmt *row, void *context)
{
    struct first_integer *first = context;

    if (!first->found)
        first->value = sqlite3_column_int64(row, 0);
    first->found = true;
    return OK;
}

enum error db_integer(struct db *db, int64_t *value, const char *sql, const char *types, ...)
{
    struct first_integer first = {0};
    va_list values;

    va_start(values, types);
    enum error error = execute(db, keep_first_integer, &first, sql, types, &values);
    va_end(values);
    TRY(error);
    if (!first.found)
        return fail(ERROR_NOT_FOUND, "there is no such record");
    *value = first.value;
    return OK;
}

enum error db_commit(struct db *db)
{
    if (!db->dirty)
        return OK;
    enum error error =
        db->broken != OK ? fail(db->broken, "%s", db->broken_text) : step_once(db, sql_commit);
    if (error != OK) {
        sqlite3_exec(db->connection, sql_rollback, NULL, NULL, NULL);
        db->rollbacks++;
    }
    db->dirty = false;
    db->broken = OK;
    return error;
}

bool db_dirty(const struct db *db)
{
    return db->dirty;
}

uint64_t db_rollbacks(const struct db *db)
{
    return db->rollbacks;
}

int64_t db_last_id(const struct db *db)
{
    return sqlite3_last_insert_rowid(db->connection);
}

int db_changes(const struct db *db)
{
    return sqlite3_changes(db->connection);
}

int db_total_changes(const struct db *db)
{
    return sqlite3_total_changes(db->connection);
}

void db_column_text(sqlite3_stmt *row, int column, char *text, size_t size)
{
    const unsigned char *value = sqlite3_column_text(row, column);

    snprintf(text, size, "%s", value ? (const char *)value : "");
}

sqlite3 *db_connection(struct db *db)
{
    return db->connection;
}

/* It does not wait for another connection's reader, and may then fail at no cost. */
static void checkpoint(struct db *db)
{
    sqlite3_busy_timeout(db->connection, 0);
    sqlite3_wal_checkpoint_v2(db->connection, NULL, SQLITE_CHECKPOINT_TRUNCATE, NULL, NULL);
    sqlite3_busy_timeout(db->connection, BUSY_WAIT_MS);
}

/* The file gets shorter only at a checkpoint, which an idle server would never reach. */
enum error db_shrink(struct db *db, bool *more)
{
    int64_t free_pages;

    TRY(db_integer(db, &free_pages, sql_free_pages, ""));
    *more = free_pages > SPARE_PAGES;
    if (*more) {
        db->shrunk = true;
        return db_run(db, sql_shrink, "");
    }
    if (db->shrunk && !db->dirty) {
        db->shrunk = false;
        checkpoint(db);
    }
    return OK;
}

static enum error make_folders(const char *folder)
{
    char path[PATH_MAX];

    if (!*folder || snprintf(path, sizeof path, "%s/", folder) >= (int)sizeof path)
        return fail(ERROR_INVALID, "the state folder's name is empty or too long; give another");
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path, 0700) != 0 && errno != EEXIST && access(path, F_OK) != 0)
            return fail_errno("cannot make the state folder %s", folder);
        *slash = '/';
    }
    return OK;
}

static enum error lock_folder(struct db *db, const char *folder)
{
    TRY(make_folders(folder));
    db->folder = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (db->folder < 0)
        return fail_errno("cannot open the state folder %s", folder);
    /* A daemon that was just killed, or a child of it, may hold the lock a moment longer. */
    for (int tries = 1; flock(db->folder, LOCK_EX | LOCK_NB) != 0; tries++) {
        if (errno != EWOULDBLOCK)
            return fail_errno("cannot lock the state folder %s", folder);
        if (tries == LOCK_TRIES)
            return fail(ERROR_BUSY, "another dosdockd is using %s; stop it or give another --state",
                        folder);
        usleep(LOCK_PAUSE_US);
    }
    return OK;
}

static enum error check_version(const char *folder, int64_t version)
{
    if (version >= 0 && version <= NEWEST_VERSION)
        return OK;
    return fail(ERROR_UNSUPPORTED,
                "%s was written by a newer dosdock (format %lld, not %d); upgrade dosdock", folder,
                (long long)version, NEWEST_VERSION);
}

/* SQLite makes files beside a database as soon as it reads it, so the version is read without it.
 * The file is made here because those others inherit its mode. */
static enum error prepare_file(struct db *db, const char *folder)
{
    unsigned char header[HEADER_VERSION_AT + 4] = {0};
    const unsigned char *version = header + HEADER_VERSION_AT;
    int file = openat(db->folder, DB_FILE, O_RDONLY | O_CREAT | O_CLOEXEC, 0600);
    struct stat log;

    if (file < 0)
        return fail_errno("cannot open %s/%s", folder, DB_FILE);
    bool known = read(file, header, sizeof header) > 0 && memcmp(header, "SQLite", 6) == 0;
    close(file);
    /* A power cut can tear the header. Its sound copy is then in the log, for SQLite to read. */
    if (known && (fstatat(db->folder, DB_FILE "-wal", &log, 0) != 0 || log.st_size == 0))
        TRY(check_version(folder, (int64_t)version[0] << 24 | version[1] << 16 | version[2] << 8 |
                                      version[3]));
    if (fchmod(db->folder, 0700) != 0 || fchmodat(db->folder, DB_FILE, 0600, 0) != 0)
        return fail_errno("cannot make the state folder %s private", folder);
    return OK;
}

static enum error migrate(struct db *db, int version)
{
    char set_version[sizeof sql_set_version + 16];

    if (version == NEWEST_VERSION)
        return OK;
    TRY(begin_changes(db));
    for (; version < NEWEST_VERSION; version++)
        TRY(run_script(db, migrations[version]));
    snprintf(set_version, sizeof set_version, sql_set_version, version);
    TRY(run_script(db, set_version));
    TRY(db_commit(db));
    /* Put the new version where prepare_file() of an older dosdock looks. */
    checkpoint(db);
    return OK;
}

static enum error connect_to(struct db *db, const char *folder)
{
    char path[PATH_MAX + sizeof DB_FILE + 4];
    int64_t version;

    /* The prefix keeps a folder called "file:..." from being read as a URI. */
    snprintf(path, sizeof path, "%s%s/%s", *folder == '/' ? "" : "./", folder, DB_FILE);
    if (sqlite3_open_v2(path, &db->connection, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, NULL) !=
        SQLITE_OK)
        return explain(db);
    sqlite3_busy_timeout(db->connection, BUSY_WAIT_MS);
    sqlite3_db_config(db->connection, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
    TRY(db_integer(db, &version, sql_version, ""));
    TRY(check_version(folder, version));
    sqlite3_db_config(db->connection, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, NULL);
    if (version == 0)
        TRY(run_script(db, sql_first_settings));
    TRY(run_script(db, sql_settings));
    return migrate(db, (int)version);
}

enum error db_open(const char *folder, struct db **db)
{
    struct db *opened = calloc(1, sizeof *opened);

    if (!opened)
        return fail_errno("cannot open the database");
    opened->folder = -1;
    enum error error = lock_folder(opened, folder);
    if (error == OK)
        error = prepare_file(opened, folder);
    if (error == OK)
        error = connect_to(opened, folder);
    if (error != OK) {
        db_close(opened);
        return error;
    }
    *db = opened;
    return OK;
}

void db_close(struct db *db)
{
    if (!db)
        return;
    for (size_t i = 0; i < STATEMENT_SLOTS; i++)
        sqlite3_finalize(db->slots[i].statement);
    sqlite3_close(db->connection);
    if (db->folder >= 0)
        close(db->folder);
    free(db);
}
