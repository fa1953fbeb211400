"""Makes test cases of Python's standard library, and says what `ast.parse` thinks of them.

    cases.py files|snippets|mutants|runs LIBRARY SEED

A case is a line with three lengths, and then that many bytes of a label, a source and an answer.
"""

import ast
import collections
import doctest
import gc
import random
import re
import sys
import warnings
from collections.abc import Iterator
from pathlib import Path

from dump import dump

Case = tuple[str, str, str]

MUTANTS = 5000
RUNS_PER_FILE = 10
# The tests whose strings are programs, right or wrong.
SYNTAX_TESTS = """ast codeop compile coroutines eof except_star exceptions fstring future
    future_stmt/test_future generators genexps grammar keywordonlyarg named_expressions patma
    peepholer positional_only_arg string_literals syntax tokenize type_comments ucn
    unicode_identifiers unpack unpack_ex unparse with""".split()
VOCABULARY = r"""False None True and as assert async await break class continue def del elif else
    except finally for from global if import in is lambda nonlocal not or pass raise return try
    while with yield match case _ ( ) [ ] { } , : ; . ... = := -> + - * ** / // % @ ~ < > == != <<
    & | ^ += **= ! $ \ # ' " x 0 1.5 0x 09 'a' b'a' f'{x}' f'{'""".split()
# Exact for strings and comments, and near enough for the rest.
TOKEN = re.compile(
    r"""(?sx) \#[^\r\n]*
    | \w{0,2} (?: '''(?:[^\\]|\\.)*?''' | \"\"\"(?:[^\\]|\\.)*?\"\"\"
                | '(?:[^'\\]|\\.)*' | "(?:[^"\\]|\\.)*" )
    | \d[\w.]* | \w+ | \.\.\. | -> | (?:\*\*|//|<<|>>|[-+*/%@&|^<>=!:])=? | \S"""
)
LINE = re.compile(r"[^\n]*\n|[^\n]+")


def read(library: Path) -> dict[str, str]:
    """Every UTF-8 file, without what was installed later."""
    sources = {}
    for path in sorted(library.rglob("*.py")):
        name = path.relative_to(library)
        if not {"site-packages", "dist-packages"} & set(name.parts):
            try:
                sources[str(name)] = path.read_bytes().decode("utf-8-sig")
            except UnicodeDecodeError:
                pass
    return sources


def parse(source: str) -> ast.Module | None:
    try:
        return ast.parse(source)
    except (SyntaxError, ValueError, MemoryError, RecursionError):
        return None


def with_dump(label: str, source: str) -> Case:
    tree = parse(source)
    return label, source, "refused" if tree is None else dump(tree, source.encode())


def files(sources: dict[str, str], _: random.Random) -> Iterator[Case]:
    return (with_dump(name, source) for name, source in sources.items())


def snippets(sources: dict[str, str], _: random.Random) -> Iterator[Case]:
    """The strings in CPython's tests of its syntax, and the doctests in those strings."""
    prefixes = tuple(f"test/test_{name}{end}" for name in SYNTAX_TESTS for end in (".py", "/"))
    found = set()
    for name, source in sources.items():
        if name.startswith(prefixes):
            for node in ast.walk(parse(source) or ast.Pass()):
                if isinstance(node, ast.Constant) and isinstance(node.value, str):
                    found.update([node.value, *doctests(node.value)])
    for snippet in sorted(found):
        if not re.search("[\ud800-\udfff]|^\ufeff", snippet):
            yield with_dump(ascii(snippet[:200]), snippet)


def doctests(text: str) -> list[str]:
    try:
        return [example.source for example in doctest.DocTestParser().get_examples(text)]
    except ValueError:
        return []


def mutants(sources: dict[str, str], rng: random.Random) -> Iterator[Case]:
    """Files with one line removed, or with one token replaced, removed or put in."""
    names = [name for name, source in sources.items() if source.strip()]
    for name, count in collections.Counter(rng.choices(names, k=MUTANTS)).items():
        source = sources[name]
        lines = [line for line in LINE.finditer(source) if line[0].strip()]
        tokens = [token for token in TOKEN.finditer(source) if token[0][0] != "#"]
        for _ in range(count):
            if tokens and rng.random() < 0.5:
                old = rng.choice(tokens)
                other = rng.choice([rng.choice(VOCABULARY), rng.choice(tokens)[0]])
                new = rng.choice([other, other, "", f"{other} {old[0]}"])
            else:
                old, new = rng.choice(lines), ""
            mutant = source[: old.start()] + new + source[old.end() :]
            line = source.count("\n", 0, old.start()) + 1
            label = f"{name}:{line}: {old[0][:80]!r} to {new[:80]!r}"
            yield label, mutant, "refused" if parse(mutant) is None else "accepted"


def runs(sources: dict[str, str], rng: random.Random) -> Iterator[Case]:
    """Runs of whole lines. The answer is whether they begin or end inside a string."""
    for name, source in sources.items():
        if not source or parse(source) is None:
            continue
        starts = [line.start() for line in LINE.finditer(source)] + [len(source)]
        long = [token.span() for token in TOKEN.finditer(source) if "\n" in token[0]]
        for _ in range(RUNS_PER_FILE):
            first = rng.randrange(len(starts) - 1)
            last = min(first + rng.randint(1, rng.choice([3, 12, 60])), len(starts) - 1)
            start, end = starts[first], starts[last]
            is_cut = any(left < start < right or left < end < right for left, right in long)
            yield f"{name}:{first + 1}-{last}", source[start:end], "cut" if is_cut else "whole"


def main(kind: str, library: str, seed: str) -> None:
    if sys.version_info[:2] != (3, 11):
        sys.exit("the oracle must be Python 3.11")
    warnings.simplefilter("ignore")
    gc.disable()
    make = {"files": files, "snippets": snippets, "mutants": mutants, "runs": runs}[kind]
    for case in make(read(Path(library)), random.Random(seed)):
        fields = [field.encode() for field in case]
        sys.stdout.buffer.writelines([b"%d %d %d\n" % tuple(map(len, fields)), *fields])


if __name__ == "__main__":
    main(*sys.argv[1:])
