#include "storage/receipt.h"

#include "storage/receipt.sql.h"

enum error receipt_keep(struct db *db, uint32_t session, uint32_t call, const void *answer,
                        size_t size)
{
    return db_run(db, sql_keep, "llb", (int64_t)session, (int64_t)call, answer, size);
}

static enum error read_answer(sqlite3_stmt *row, void *answer)
{
    const void *bytes = sqlite3_column_blob(row, 0);

    write_bytes(answer, bytes, sqlite3_column_bytes(row, 0));
    return OK;
}

enum error receipt_find(struct db *db, uint32_t session, uint32_t call, struct writer *answer)
{
    return db_each(db, read_answer, answer, sql_find, "ll", (int64_t)session, (int64_t)call);
}

enum error receipt_remove(struct db *db, uint32_t session)
{
    return db_run(db, sql_remove, "l", (int64_t)session);
}
