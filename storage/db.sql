-- name: first_settings
PRAGMA auto_vacuum = INCREMENTAL;

-- name: settings
PRAGMA journal_mode = WAL;
PRAGMA synchronous = FULL;
PRAGMA foreign_keys = ON;
PRAGMA secure_delete = FAST;
PRAGMA temp_store = MEMORY;
PRAGMA cache_size = -16384;
PRAGMA journal_size_limit = 8388608;

-- name: version
PRAGMA user_version

-- name: set_version
PRAGMA user_version = %d

-- name: begin
BEGIN IMMEDIATE

-- name: commit
COMMIT

-- name: rollback
ROLLBACK

-- name: free_pages
PRAGMA freelist_count

-- name: shrink
PRAGMA incremental_vacuum(32)
