/* The state database: one SQLite file in the state folder, in WAL mode with synchronous=FULL.
 * One thread uses it at a time. Only files in storage/ run statements; each keeps its own in a
 * .sql file beside it. */
#ifndef STORAGE_DB_DB_H
#define STORAGE_DB_DB_H

#include <sqlite3.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"
#include "storage/db/statement.h"

struct db;

/* Create or open FOLDER and migrate it. A folder that is in use, or that a newer version wrote, is
 * refused untouched. */
enum error db_open(const char *folder, struct db **db);
void db_close(struct db *db);

/* End the transaction that the first change since the last commit began, if there is one. When this
 * fails, or a statement has broken the transaction, all of those changes are undone. */
enum error db_commit(struct db *db);
/* Commit in the middle of a piece of work. A failure only breaks the transaction, so that all of
 * the work fails in one place, at db_commit(). */
enum error db_commit_early(struct db *db);
/* Whether there are changes to commit. */
bool db_dirty(const struct db *db);
/* Whether there are, and all of them came from db_run_unsynced(). */
bool db_is_unsynced(const struct db *db);
/* Counts the transactions that were undone, so that a cache can tell that it is stale. */
uint64_t db_rollbacks(const struct db *db);

/* Run a statement with the values of its parameters, as in `db_run(db, sql_rename, name, id)`. The
 * statement is prepared once and then found by its address; statement.h says which types a value
 * may have. A broken UNIQUE constraint is ERROR_EXISTS; it and other constraints leave the
 * transaction whole. */
#define db_run(db, ...) db_execute(db, NULL, NULL, DB_STATEMENT(__VA_ARGS__))
/* The same for a change that must survive the daemon's death but may be lost in a power cut. A
 * transaction of only such changes commits without waiting for the disk, and reaches it with the
 * next one that does wait. An ordinary change cannot join such a transaction: it commits it first.
 */
#define db_run_unsynced(db, ...) db_execute_unsynced(db, DB_STATEMENT(__VA_ARGS__))
/* Between calls with true and false, every change is such a one. */
void db_leave_unsynced(struct db *db, bool all);
/* db_run() for a statement that gives one integer. With no row, it is ERROR_NOT_FOUND. */
#define db_integer(db, value, ...) db_execute_for_integer(db, value, DB_STATEMENT(__VA_ARGS__))
/* The same for rows: `visit` reads each with sqlite3_column_*(), and stops at its first error. A
 * `context` that is a compound literal with commas needs parentheses around it. */
#define db_each(db, visit, context, ...) db_execute(db, visit, context, DB_STATEMENT(__VA_ARGS__))

typedef enum error db_visitor(sqlite3_stmt *row, void *context);
enum error db_execute(struct db *db, db_visitor *visit, void *context, struct db_statement call);
enum error db_execute_unsynced(struct db *db, struct db_statement call);
enum error db_execute_for_integer(struct db *db, int64_t *value, struct db_statement call);

/* The row id that the last INSERT made, and how many rows the last statement changed. */
int64_t db_last_id(const struct db *db);
int db_changes(const struct db *db);
/* Grows with every row that any statement changes. */
int db_total_changes(const struct db *db);
/* Copy a text column, cut to fit. NULL is the empty string. */
void db_column_text(sqlite3_stmt *row, int column, char *text, size_t size);

/* Give a few free pages back to the file system. `more` tells whether to call again soon. */
enum error db_shrink(struct db *db, bool *more);
/* The connection, for SQLite's backup interface. */
sqlite3 *db_connection(struct db *db);

#endif
