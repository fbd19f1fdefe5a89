"""Lists the functions that a release declares in its installed headers, as functions.inc.

Its argument is the release's folder include/wend. It needs Debian's python3-clang.
"""

import sys
import tempfile
from pathlib import Path

from clang.cindex import AccessSpecifier, CursorKind, Index, RefQualifierKind

SCOPES = (CursorKind.NAMESPACE, CursorKind.CLASS_DECL, CursorKind.STRUCT_DECL)
REFERENCES = {RefQualifierKind.LVALUE: " &", RefQualifierKind.RVALUE: " &&"}


def check_of(function, scope):
    """A line that compiles and links only if there is a function of this very name and type."""
    kind = function.type.get_canonical()
    arguments = ", ".join(argument.spelling for argument in kind.argument_types())
    if function.kind == CursorKind.CONSTRUCTOR:
        return f"keep_constructor<{', '.join(filter(None, [scope, arguments]))}>(),"
    member = function.kind == CursorKind.CXX_METHOD and not function.is_static_method()
    after = " const" * function.is_const_method() + REFERENCES.get(kind.get_ref_qualifier(), "")
    return (f"keep<auto ({scope + '::' if member else ''}*)({arguments}){after} -> "
            f"{kind.get_result().spelling}, &{scope}::{function.spelling} >(),")


def checks_in(parent, scope):
    for part in parent.get_children():
        words = [token.spelling for token in part.get_tokens()][-2:]
        if part.access_specifier == AccessSpecifier.PRIVATE or words in (["=", "delete"],
                                                                         ["=", "default"]):
            continue
        if part.kind in SCOPES:
            yield from checks_in(part, f"{scope}::{part.spelling}")
        elif part.kind in (CursorKind.FUNCTION_DECL, CursorKind.CXX_METHOD, CursorKind.CONSTRUCTOR):
            yield check_of(part, scope)


def checks_of(folder):
    headers = sorted(folder.rglob("*.hpp"))
    with tempfile.NamedTemporaryFile("w", suffix=".cpp") as source:
        source.write("".join(f'#include "{header.resolve()}"\n' for header in headers))
        source.flush()
        unit = Index.create().parse(source.name, ["-std=c++20", f"-I{folder}", f"-I{folder}/.."])
    for part in unit.cursor.get_children():
        if part.kind == CursorKind.NAMESPACE and part.spelling == "wend":
            yield from checks_in(part, "wend")


if __name__ == "__main__":
    checks = set(checks_of(Path(sys.argv[1])))
    text = "\n".join(sorted(checks)).replace("std::basic_string<char>", "std::string")
    dynamic_extent = f", {2 ** 64 - 1}>"
    Path(__file__).with_name("functions.inc").write_text(text.replace(dynamic_extent, ">") + "\n")
