"""Fit bcc's assembly to resident code: a filter from standard input to standard output.

Data moves into the text segment, behind its own file's code, so that a file can be discarded as a
whole. A few of bcc's habits are replaced by shorter code, and its calls to library arithmetic by
the instructions themselves.
"""
import re
import sys

REWRITES = [
    (r"call\tidiv_u\n", "xor\tdx,dx\ndiv\tbx\n"),
    (r"call\timodu\n", "xor\tdx,dx\ndiv\tbx\nxchg\tax,dx\n"),
    (r"mov\tal,(\[_[^\]]+\])\n(or|and)\tal,(\*\S+)\nmov\t\1,al\n(?=mov\ta[lx],|call|ret|pop)",
     r"\2\tbyte ptr \1,\3\n"),
    (r"(call\t\S+\n)inc\tsp\ninc\tsp\n", r"\1pop\tcx\n"),
    (r"(call\t\S+\n)add\tsp,\*4\n", r"\1pop\tcx\npop\tcx\n"),
    (r"inc\tsp\ninc\tsp\n(?=pop\t(si|bp)\n)", "pop\tcx\n"),
    (r"call\t(_\w+)\nret\n", r"br \t\1\n"),
]


def trim_frame(function: re.Match[str]) -> str:
    """Leave out the saving of SI and DI, and of BP, in a function that does not use them."""
    code, name, offset = function.groups()
    saves = re.compile(rf"if {name}\.off=0\n(.*?)endif\n", re.DOTALL)
    fixed_locals = r"(?<!sp),bp|-[$\w]+\[bp\]"  # their addresses count on the two saved words
    if not re.search(rf"\b[sd]i\b|{fixed_locals}", saves.sub("", code)):
        offset = "4"
    code = saves.sub(r"\1" if offset == "0" else "", code)
    if "[bp]" not in code and "sp,bp" not in code:
        code = code.replace("push\tbp\nmov\tbp,sp\n", "").replace("pop\tbp\n", "")
    return f"{name}.off = {offset}\n{code}"


def merge_segments(text: str) -> str:
    code: list[str] = []
    data: list[str] = []
    segment = code
    for line in text.splitlines():
        common = re.fullmatch(r"\.comm\s+(\w+),(\S+)", line)
        local = re.fullmatch(r"(\S+)\s+lcomm\s+(\S+)", line)
        if line in (".text", ".data", ".bss"):
            segment = code if line == ".text" else data
        elif common:
            data.append(f"export {common[1]}\n{common[1]}: .blkb {common[2]}")
        elif local:
            data.append(f"{local[1]}: .blkb {local[2]}")
        else:
            segment.append(line)
    return "\n".join([".text", *code, *data, ""])


def compact(text: str) -> str:
    text = re.sub(r"^!.*\n", "", text, flags=re.MULTILINE)
    text = re.sub(r"^(_(\w+):\npush\tbp\n.*?)^\2\.off ?= ?(\d+)\n", trim_frame, text,
                  flags=re.MULTILINE | re.DOTALL)
    for pattern, shorter in REWRITES:
        text = re.sub(pattern, shorter, text)
    return merge_segments(text)


if __name__ == "__main__":
    sys.stdout.write(compact(sys.stdin.read()))
