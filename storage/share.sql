-- name: add
INSERT INTO share (name, folder, read_only, codepage) VALUES (?, ?, ?, ?)

-- name: remove
DELETE FROM share WHERE id = ?

-- name: find
SELECT id, name, folder, read_only, codepage FROM share WHERE name = ?

-- name: all
SELECT id, name, folder, read_only, codepage FROM share ORDER BY name

-- name: map
INSERT OR REPLACE INTO mapping (session, drive, share, volume) VALUES (?, ?, nullif(?, 0), ?)

-- name: mapped
-- A snapshot, NAME@TAG, is read-only.
SELECT id, coalesce(name, volume), folder, coalesce(read_only, instr(volume, '@')), codepage
FROM mapping LEFT JOIN share ON id = share WHERE session = ? AND drive = ?

-- name: unmap
DELETE FROM mapping WHERE session = ? AND drive = ?

-- name: unmap_all
DELETE FROM mapping WHERE session = ?
