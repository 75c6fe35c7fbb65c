/* The state database: one SQLite file in the state folder, in WAL mode with synchronous=FULL.
 * One thread uses it at a time. Only files in storage/ run statements; each keeps its own in a
 * .sql file beside it. */
#ifndef STORAGE_DB_H
#define STORAGE_DB_H

#include <sqlite3.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "storage/error.h"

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
/* Counts the transactions that were undone, so that a cache can tell that it is stale. */
uint64_t db_rollbacks(const struct db *db);

/* Run a statement, which is prepared once and then found by its address. `types` has a letter for
 * each parameter: i int, l int64_t, t text (NULL is NULL), b a blob as pointer and size_t. A broken
 * UNIQUE constraint is ERROR_EXISTS; it and other constraints leave the transaction whole. */
enum error db_run(struct db *db, const char *sql, const char *types, ...);
/* The same for one integer. With no row, it is ERROR_NOT_FOUND. */
enum error db_integer(struct db *db, int64_t *value, const char *sql, const char *types, ...);
/* The same for rows: `visit` reads each with sqlite3_column_*(), and stops at its first error. */
typedef enum error db_visitor(sqlite3_stmt *row, void *context);
enum error db_each(struct db *db, db_visitor *visit, void *context, const char *sql,
                   const char *types, ...);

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
