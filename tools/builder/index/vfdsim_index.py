"""Reads Python files for vfdsim, and prints what it finds as JSON. Its arguments are STAND_INS FILE... -- FOLDER..."""
import ast
import importlib.util
import itertools
import json
import os
import sys
import tokenize
import zlib
from typing import Any, Iterator, Optional, Union

Definition = Union[ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef]
DEFINITIONS = ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef
SIMPLE, LOOP, BRANCH, DEFINITION = 0, 2, 3, 4  # as SourceStatement::Kind numbers them
PLATFORM = -1
WRITING_METHODS = set("value on off high low toggle write write_readinto writebytes writebytes2 xfer xfer2".split())


def marker(path: str, line: int, column: int = 0) -> int:
    """Names a statement, here and in a run."""
    return (zlib.crc32(os.fsencode(os.path.normpath(path))) >> 1) << 32 | line << 10 | column % 1024


def heading(node: ast.AST) -> Iterator[ast.AST]:
    """The parts of a statement that lie in none of the statements under it."""
    for child in ast.iter_child_nodes(node):
        if not isinstance(child, (ast.stmt, ast.ExceptHandler)):
            yield child
            yield from heading(child)


def actions(node: ast.stmt) -> list[ast.expr]:
    """A statement's calls, and its stores to what may be a pin's value."""
    return [part for part in heading(node) if isinstance(part, ast.Call)
            or (isinstance(part, ast.Attribute) and part.attr == "value" and isinstance(part.ctx, ast.Store))]


def is_endless(node: ast.AST) -> bool:
    def leaves(part: ast.AST, is_inner: bool) -> bool:
        if isinstance(part, ast.Return) or (isinstance(part, ast.Break) and not is_inner):
            return True
        is_inner = is_inner or isinstance(part, (ast.While, ast.For))
        return not isinstance(part, DEFINITIONS) and any(leaves(one, is_inner) for one in ast.iter_child_nodes(part))

    return (isinstance(node, ast.While) and isinstance(node.test, ast.Constant) and bool(node.test.value)
            and not any(leaves(part, False) for part in node.body))


def name_of(node: ast.AST) -> str:
    return node.id if isinstance(node, ast.Name) else node.attr if isinstance(node, ast.Attribute) else ""


def subject_of(action: ast.expr) -> str:
    """The pin or bus that a call writes to, by the name of its variable."""
    if not isinstance(action, ast.Call):
        return name_of(getattr(action, "value"))
    if name_of(action.func) == "output" and action.args:
        return ast.unparse(action.args[0])
    if isinstance(action.func, ast.Attribute) and action.func.attr in WRITING_METHODS:
        return name_of(action.func.value) if action.args or action.func.attr != "value" else ""
    is_level = len(action.args) == 1 and ast.unparse(action.args[0]) in ("0", "1", "True", "False")
    return name_of(action.func) if is_level and "sleep" not in name_of(action.func) else ""


def parse(text: bytes) -> Optional[ast.Module]:
    try:
        return ast.parse(text)
    except (SyntaxError, ValueError, RecursionError):
        return None


class File:
    def __init__(self, path: str) -> None:
        self.path = os.path.normpath(path)
        try:
            with open(path, "rb") as file:
                text = file.read()
        except OSError:
            text = b""
        # The run will say what is wrong with a file. Its single lines still tell what it imports.
        tree = parse(text)
        self.text, self.tree = (text, tree) if tree else (b"", ast.parse(""))
        parts = [tree] if tree else filter(None, map(parse, text.splitlines()))
        self.imports = [f"{getattr(node, 'module', None) or ''}.{alias.name}".strip(".")
                        for part in parts for node in ast.walk(part)
                        if isinstance(node, (ast.Import, ast.ImportFrom)) for alias in node.names]

    def syntax(self) -> dict[str, Any]:
        code = self.text.removeprefix(b"\xEF\xBB\xBF")
        lines = code.splitlines(keepends=True)
        starts = [0, *itertools.accumulate(map(len, lines), initial=len(self.text) - len(code))]
        statements: list[list[Optional[int]]] = []

        def end_of(node: ast.AST) -> int:
            return int(starts[getattr(node, "end_lineno")] + getattr(node, "end_col_offset"))

        def add_statements(node: ast.AST, parent: Optional[int]) -> None:
            if isinstance(node, ast.stmt):
                kind = (DEFINITION if isinstance(node, DEFINITIONS) else LOOP if isinstance(node, (ast.For, ast.While))
                        else BRANCH if hasattr(node, "body") or hasattr(node, "cases") else SIMPLE)
                begin = starts[node.lineno] + node.col_offset
                body = max([begin, *(end_of(part) for part in heading(node) if isinstance(part, ast.expr))]) + 1
                statements.append([kind, begin, end_of(node), body, parent])
                parent = len(statements) - 1
            for child in ast.iter_child_nodes(node):
                if not isinstance(child, ast.expr):
                    add_statements(child, parent)

        add_statements(self.tree, None)
        # With a letter for each byte beyond ASCII, the tokenizer's columns count bytes.
        as_ascii = bytes(range(128)) + b"x" * 128
        plain = (line.rstrip(b"\r\n").translate(as_ascii).decode() + "\n" for line in lines)
        spans: dict[str, list[list[int]]] = {}
        for token in tokenize.generate_tokens(lambda: next(plain, "")):
            if token.type in (tokenize.COMMENT, tokenize.STRING):
                spans.setdefault(tokenize.tok_name[token.type], []).append(
                    [starts[line] + column for line, column in (token.start, token.end)])
        return {"statements": statements, "comments": spans.get("COMMENT", []), "strings": spans.get("STRING", [])}


def read_files(paths: list[str], folders: list[str]) -> list[File]:
    """These, and the files that they import."""
    files = [File(path) for path in paths]
    for file in files:
        for name, folder in itertools.product(file.imports, [os.path.dirname(file.path), *folders]):
            for stem in itertools.accumulate(name.split("."), os.path.join, initial=folder):
                files += [File(path) for path in (os.path.normpath(stem + end) for end in (".py", "/__init__.py"))
                          if stem != folder and os.path.isfile(path) and all(path != known.path for known in files)]
    return files


class CallGraph:
    """Python binds names only as it runs. So a call here leads to every function of that name."""

    def __init__(self, files: list[File]) -> None:
        self.named: dict[str, list[tuple[File, Definition]]] = {}
        for file in files:
            for node in ast.walk(file.tree):
                if isinstance(node, DEFINITIONS):
                    self.named.setdefault(node.name, []).append((file, node))
        self.steps: dict[str, list[list[Any]]] = {file.path: [] for file in files}
        self.loops: dict[str, list[list[int]]] = {file.path: [] for file in files}
        self.reached: list[tuple[File, ast.AST]] = [(file, file.tree) for file in files]
        for number, (file, function) in enumerate(self.reached):
            self.add_statements(file, function, number)

    def reach(self, file: File, node: ast.AST) -> int:
        if (file, node) not in self.reached:
            self.reached.append((file, node))
        return self.reached.index((file, node))

    def functions_named(self, name: str) -> list[int]:
        """A class stands for its __init__."""
        return [self.reach(file, function) for file, node in self.named.get(name, [])
                for function in ([part for part in node.body if getattr(part, "name", "") == "__init__"]
                                 if isinstance(node, ast.ClassDef) else [node])]

    def add_statements(self, file: File, parent: ast.AST, function: int) -> None:
        for node in ast.iter_child_nodes(parent):
            if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef)):
                if node.decorator_list or (node.name.startswith("__") and node.name != "__init__"):
                    self.reach(file, node)
            elif not isinstance(node, ast.expr):
                if isinstance(node, ast.stmt):
                    self.add_steps(file, node, function)
                self.add_statements(file, node, function)

    def add_steps(self, file: File, node: ast.stmt, function: int) -> None:
        own = marker(file.path, node.lineno, node.col_offset)
        if is_endless(node):
            self.loops[file.path].append([own, function])
        parts = list(heading(node))
        last_line = max([node.lineno, *(getattr(part, "end_lineno", 0) for part in parts)])
        # A coroutine that is handed to asyncio runs as a task of its own, and a lambda runs later.
        deferred = {argument for part in parts if isinstance(part, ast.Call)
                    and name_of(part.func) in ("create_task", "gather") for argument in part.args}
        for part in parts:
            self.functions_named(name_of(part))
        for action in actions(node):
            callees = self.functions_named(name_of(getattr(action, "func", action))) if action not in deferred else []
            self.steps[file.path] += [[own, function, callee, node.lineno, last_line, subject_of(action)]
                                      for callee in callees or [PLATFORM]]


def is_missing(name: str, files: list[File], stand_ins: str) -> bool:
    module, _, member = name.partition(".")
    if any(module in file.path.removesuffix(".py").split(os.sep) for file in files):
        return False
    stand_in = os.path.join(stand_ins, module)
    if os.path.isfile(stand_in + ".py"):
        return member != "*" and member.encode() not in File(stand_in + ".py").text
    is_pythons = module != "secrets" and any(map(importlib.util.find_spec, (module, module.removeprefix("u") or "u")))
    return not is_pythons and not os.path.isdir(stand_in)


def main(stand_ins: str, *paths: str) -> None:
    files = read_files(list(paths[:paths.index("--")]), list(paths[paths.index("--") + 1:]))
    graph = CallGraph(files)
    json.dump({"lacks_modules": any(is_missing(name, files, stand_ins) for file in files for name in file.imports),
               "files": [{"path": list(os.fsencode(file.path)), "steps": graph.steps[file.path],
                          "loops": graph.loops[file.path], **file.syntax(),
                          "imports": [part for name in file.imports for part in name.split(".")]}
                         for file in files]}, sys.stdout)


if __name__ == "__main__":
    main(*sys.argv[1:])
