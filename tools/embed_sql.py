"""Turn SQL files into C headers.

statements FILE   each `-- name: NAME` starts a statement, which becomes `sql_NAME`
schema FOLDER     FOLDER/N/*.sql, in name order, is the migration to format version N
"""
import json
import re
import sys
from pathlib import Path


def literal(sql: str) -> str:
    lines = [line for line in sql.splitlines() if line.strip() and not line.startswith("--")]
    return "\n".join("    " + json.dumps(line + "\n") for line in lines) or '    ""'


def statements(path: Path) -> str:
    parts = re.split(r"^-- name: (\w+)\n", path.read_text(), flags=re.MULTILINE)
    return "".join(f"static const char sql_{name}[] =\n{literal(sql)};\n"
                   for name, sql in zip(parts[1::2], parts[2::2]))


def schema(folder: Path) -> str:
    versions = sorted(folder.glob("[0-9]*"), key=lambda path: int(path.name))
    scripts = ("\n".join(path.read_text() for path in sorted(version.glob("*.sql")))
               for version in versions)
    rows = "".join(f"{literal(script)},\n" for script in scripts)
    return f"static const char *const migrations[] = {{\n{rows}}};\n"


if __name__ == "__main__":
    print({"statements": statements, "schema": schema}[sys.argv[1]](Path(sys.argv[2])), end="")
