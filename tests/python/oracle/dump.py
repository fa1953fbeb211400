"""The canonical dump of what `ast.parse` gives. `dump.rs` writes the same for the example's tree.

A node begins a line with its class and its span in bytes. Its fields follow in order: `-` for
`None`, `[n]` before the items of a list, and strings in hexadecimal. A span that CPython 3.11 has
wrong is `?`, which matches any.
"""

import ast
import itertools
import re
import struct

# These do not change what a program means. `kind` tells whether a string was written with `u`.
LEFT_OUT = {"kind", "type_comment", "type_ignores"}
WORDS = (ast.expr_context, ast.operator, ast.unaryop, ast.cmpop, ast.boolop)
# CPython places the expressions of an f-string wrongly if the token has several lines.
MULTILINE = re.compile(rb"""(?s)('''|\"\"\").*[\r\n]|\\[\r\n]""")


def dump(tree: ast.Module, source: bytes) -> str:
    writer = Writer(source)
    writer.write(tree.body, is_placed=True)
    return " ".join(writer.words)


def constant(value: object) -> str:
    match value:
        case None | True | False:
            return str(value)
        case int():
            return f"int {value:x}"
        case float():
            return f"float {struct.pack('>d', value).hex()}"
        case complex():
            return f"imaginary {struct.pack('>d', value.imag).hex()}"
        case str():
            return f"str:{value.encode(errors='surrogatepass').hex()}"
        case bytes():
            return f"bytes:{value.hex()}"
    return "Ellipsis"


class Writer:
    def __init__(self, source: bytes) -> None:
        self.source = source
        self.line_starts = [0, 0, *itertools.accumulate(map(len, source.splitlines(True)))]
        self.words: list[str] = []

    def span(self, node: ast.AST) -> tuple[int, int]:
        starts = self.line_starts
        return starts[node.lineno] + node.col_offset, starts[node.end_lineno] + node.end_col_offset

    def write(self, value: object, is_placed: bool) -> None:
        if isinstance(value, list):
            self.words.append(f"[{len(value)}]")
            for item in value:
                self.write(item, is_placed)
        elif not isinstance(value, ast.AST):
            self.words.append("-" if value is None else str(value))
        elif isinstance(value, WORDS):
            self.words.append(type(value).__name__)
        else:
            self.head(value, is_placed)
            self.fields(value, is_placed)

    def head(self, node: ast.AST, is_placed: bool) -> None:
        self.words.append("\n" + type(node).__name__)
        if node._attributes:
            self.words.append("%d..%d" % self.span(node) if is_placed else "?")

    def fields(self, node: ast.AST, is_placed: bool) -> None:
        if isinstance(node, (ast.Constant, ast.MatchSingleton)):
            self.words.append(constant(node.value))
        elif isinstance(node, ast.JoinedStr):
            self.parts(node, is_placed and not MULTILINE.search(self.source, *self.span(node)))
        else:
            for field in node._fields:
                if field not in LEFT_OUT:
                    self.write(getattr(node, field), is_placed)

    def parts(self, joined: ast.JoinedStr, is_placed: bool) -> None:
        """The parts have no spans here: CPython gives each that of the whole string."""
        self.words.append(f"[{len(joined.values)}]")
        for part in joined.values:
            if isinstance(part, ast.Constant):
                self.words.append(constant(part.value))
                continue
            # CPython stretches a bare tuple or generator over the braces.
            is_bare = isinstance(part.value, (ast.Tuple, ast.GeneratorExp)) and is_placed
            is_bare = is_bare and self.source.startswith(b"{", self.span(part.value)[0])
            self.head(part.value, is_placed and not is_bare)
            self.fields(part.value, is_placed)
            self.words.append("-" if part.conversion < 0 else chr(part.conversion))
            if part.format_spec is None:
                self.words.append("-")
            else:
                self.parts(part.format_spec, is_placed)
