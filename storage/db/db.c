/* A transaction begins with the first change and ends in db_commit(). A change that fails for any
 * cause but a constraint breaks it: the caller may be half-way through several statements, so later
 * changes are refused and db_commit() undoes them all. */
#include "storage/db/db.h"

#include <stdio.h>
#include <stdlib.h>

#include "storage/db/db.sql.h"
#include "storage/db/db_file.h"

#define STATEMENT_SLOTS 1021
#define SPARE_PAGES     256 /* kept free, so that steady work does not shrink and grow the file */

struct db {
    struct db_file file;
    bool dirty;
    bool unsynced;        /* the connection is set to commit without a sync */
    bool leaves_unsynced; /* see db_leave_unsynced() */
    bool shrunk;          /* since the last checkpoint that db_shrink() made */
    enum error broken;
    char broken_text[200];
    uint64_t rollbacks;
    struct slot {
        const char *sql;
        sqlite3_stmt *statement;
    } slots[STATEMENT_SLOTS];
};

/* A statement that is running keeps its slot, so a visitor may run the same one again. */
static enum error prepare(struct db *db, const char *sql, sqlite3_stmt **statement)
{
    for (size_t probe = 0; probe < STATEMENT_SLOTS; probe++) {
        struct slot *slot = &db->slots[((uintptr_t)sql + probe) % STATEMENT_SLOTS];

        if (!slot->sql) {
            if (sqlite3_prepare_v3(db->file.connection, sql, -1, SQLITE_PREPARE_PERSISTENT,
                                   &slot->statement, NULL) != SQLITE_OK)
                return db_file_explain(&db->file);
            slot->sql = sql;
        }
        if (slot->sql == sql && !sqlite3_stmt_busy(slot->statement)) {
            *statement = slot->statement;
            return OK;
        }
    }
    return fail(ERROR_FULL, "too many different SQL statements");
}

static int bind_one(sqlite3_stmt *statement, int index, const struct db_value *value)
{
    switch (value->kind) {
    case DB_INTEGER:
        return sqlite3_bind_int64(statement, index, value->integer);
    case DB_TEXT:
        return sqlite3_bind_text(statement, index, value->bytes, -1, SQLITE_STATIC);
    case DB_BLOB:
        return sqlite3_bind_blob64(statement, index, value->bytes ? value->bytes : "", value->size,
                                   SQLITE_STATIC);
    }
    return SQLITE_MISUSE;
}

static enum error step_once(struct db *db, const char *sql)
{
    sqlite3_stmt *statement = NULL;

    TRY(prepare(db, sql, &statement));
    enum error error = sqlite3_step(statement) == SQLITE_DONE ? OK : db_file_explain(&db->file);
    sqlite3_reset(statement);
    return error;
}

/* SQLite takes this setting only between transactions, and carries it out as it parses it. */
static enum error set_unsynced(struct db *db, bool unsynced)
{
    const char *sql = unsynced ? sql_do_not_sync_commits : sql_sync_commits;

    if (unsynced != db->unsynced && sqlite3_exec(db->file.connection, sql, NULL, NULL, NULL))
        return db_file_explain(&db->file);
    db->unsynced = unsynced;
    return OK;
}

static enum error begin_changes(struct db *db, bool unsynced)
{
    if (db->broken != OK)
        return fail(db->broken, "%s", db->broken_text);
    if (db_is_unsynced(db) && !unsynced)
        TRY(db_commit_early(db));
    if (db->dirty)
        return OK;
    TRY(set_unsynced(db, unsynced));
    TRY(step_once(db, sql_begin));
    db->dirty = true;
    return OK;
}

static void break_transaction(struct db *db, enum error error)
{
    db->broken = error;
    snprintf(db->broken_text, sizeof db->broken_text, "%s", error_text());
}

static enum error step_failed(struct db *db, sqlite3_stmt *statement)
{
    bool constraint = (sqlite3_errcode(db->file.connection) & 0xFF) == SQLITE_CONSTRAINT;
    bool half_done = !constraint && !sqlite3_stmt_readonly(statement);
    enum error error = db_file_explain(&db->file);

    if (db->dirty && db->broken == OK && (half_done || sqlite3_get_autocommit(db->file.connection)))
        break_transaction(db, error);
    return error;
}

static enum error execute(struct db *db, db_visitor *visit, void *context, struct db_statement call,
                          bool unsynced)
{
    sqlite3_stmt *statement = NULL;
    enum error error = OK;
    int code = SQLITE_DONE;

    TRY(prepare(db, call.sql, &statement));
    if (sqlite3_bind_parameter_count(statement) != call.count)
        return fail(ERROR_INVALID, "%d values do not fit the SQL statement %s", call.count,
                    call.sql);
    if (!sqlite3_stmt_readonly(statement))
        TRY(begin_changes(db, unsynced));
    for (int i = 0; i < call.count; i++)
        if (bind_one(statement, i + 1, &call.values[i]) != SQLITE_OK)
            return fail(ERROR_INVALID, "parameter %d does not fit its SQL statement", i + 1);
    while (error == OK && (code = sqlite3_step(statement)) == SQLITE_ROW)
        error = visit ? visit(statement, context) : OK;
    if (error == OK && code != SQLITE_DONE)
        error = step_failed(db, statement);
    sqlite3_reset(statement);
    sqlite3_clear_bindings(statement);
    return error;
}

enum error db_execute(struct db *db, db_visitor *visit, void *context, struct db_statement call)
{
    return execute(db, visit, context, call, db->leaves_unsynced);
}

enum error db_execute_unsynced(struct db *db, struct db_statement call)
{
    return execute(db, NULL, NULL, call, true);
}

void db_leave_unsynced(struct db *db, bool all)
{
    db->leaves_unsynced = all;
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

enum error db_execute_for_integer(struct db *db, int64_t *value, struct db_statement call)
{
    struct first_integer first = {0};

    TRY(db_execute(db, keep_first_integer, &first, call));
    if (!first.found)
        return fail(ERROR_NOT_FOUND, "there is no such record");
    *value = first.value;
    return OK;
}

enum error db_commit_early(struct db *db)
{
    if (db->broken != OK)
        return fail(db->broken, "%s", db->broken_text);
    enum error error = db->dirty ? step_once(db, sql_commit) : OK;

    if (error == OK)
        db->dirty = false;
    else
        break_transaction(db, error);
    return error;
}

enum error db_commit(struct db *db)
{
    enum error error = db_commit_early(db);

    if (error != OK) {
        sqlite3_exec(db->file.connection, sql_rollback, NULL, NULL, NULL);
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

bool db_is_unsynced(const struct db *db)
{
    return db->dirty && db->unsynced;
}

uint64_t db_rollbacks(const struct db *db)
{
    return db->rollbacks;
}

int64_t db_last_id(const struct db *db)
{
    return sqlite3_last_insert_rowid(db->file.connection);
}

int db_changes(const struct db *db)
{
    return sqlite3_changes(db->file.connection);
}

int db_total_changes(const struct db *db)
{
    return sqlite3_total_changes(db->file.connection);
}

void db_column_text(sqlite3_stmt *row, int column, char *text, size_t size)
{
    const unsigned char *value = sqlite3_column_text(row, column);

    snprintf(text, size, "%s", value ? (const char *)value : "");
}

sqlite3 *db_connection(struct db *db)
{
    return db->file.connection;
}

/* The file gets shorter only at a checkpoint, which an idle server would never reach. */
enum error db_shrink(struct db *db, bool *more)
{
    int64_t free_pages;

    TRY(db_integer(db, &free_pages, sql_free_pages));
    *more = free_pages > SPARE_PAGES;
    if (*more) {
        db->shrunk = true;
        return db_run(db, sql_shrink);
    }
    if (db->shrunk && !db->dirty) {
        db->shrunk = false;
        db_file_checkpoint(&db->file);
    }
    return OK;
}

enum error db_open(const char *folder, struct db **db)
{
    struct db *opened = calloc(1, sizeof *opened);

    if (!opened)
        return fail_errno("cannot open the database");
    enum error error = db_file_open(&opened->file, folder);
    if (error != OK) {
        free(opened);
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
    db_file_close(&db->file);
    free(db);
}
