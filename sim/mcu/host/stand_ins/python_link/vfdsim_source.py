"""Compiles the user's files for the kind of Python that their board has."""
import __future__
import ast
import builtins
import enum
import os
import sys
from importlib.machinery import SourceFileLoader
from types import CodeType
from typing import Any, Optional

import vfdsim_dialect as dialect
import vfdsim_index as index
import vfdsim_left_out as left_out
import vfdsim_link as link
import vfdsim_loops as loops
import vfdsim_visits as visits


class Kind(enum.Enum):
    LINUX = enum.auto()
    MICROPYTHON = enum.auto()
    CIRCUITPYTHON = enum.auto()


# The first that a program imports anything of is its kind.
_MARKS = {Kind.MICROPYTHON: {"machine"}, Kind.CIRCUITPYTHON: {"board", "digitalio", "busio"},
          Kind.LINUX: {"RPi", "gpiozero", "spidev"}}

kind = Kind.LINUX


def compile_file(path: str) -> CodeType:
    with open(path, "rb") as file:
        tree = ast.parse(file.read(), path)
    marks = visits.Marks(path, tree)
    tree = loops.LoopCounter(path, loops.ON_LINUX if kind is Kind.LINUX else loops.BYTECODE).visit(tree)
    tree = marks.visit(tree)
    if kind is Kind.MICROPYTHON:
        tree = dialect.Translator().visit(tree)
    tree = left_out.ImportGuard(tree).visit(tree)
    # The boards do not evaluate annotations.
    flags = 0 if kind is Kind.LINUX else __future__.annotations.compiler_flag
    code: CodeType = compile(ast.fix_missing_locations(tree), path, "exec", flags, dont_inherit=True)
    return code


def install(program: str, folders: list[str]) -> None:
    def get_code(loader: Any, name: str) -> Optional[CodeType]:
        is_users = loader.path.startswith(tuple(os.path.join(folder, "") for folder in folders))
        return compile_file(loader.path) if is_users and link.is_users(loader.path) else real_get_code(loader, name)

    global kind
    imports = {name.split(".")[0] for file in index.read_files([program], folders) for name in file.imports}
    kind = next((marked for marked, marks in _MARKS.items() if marks & imports),
                Kind.MICROPYTHON if {"micropython", "utime"} & imports else Kind.LINUX)
    # No board has Python's own secrets, so that name means the user's unpublished file.
    if kind is not Kind.LINUX and not any(os.path.isfile(os.path.join(folder, "secrets.py")) for folder in folders):
        sys.modules["secrets"] = None  # type: ignore[assignment]
    real_get_code = SourceFileLoader.get_code
    setattr(SourceFileLoader, "get_code", get_code)
    vars(builtins).update(_vfdsim_turn=loops.count_turn, _vfdsim_dialect=dialect, _vfdsim_left_out=left_out,
                          _vfdsim_told=visits.told, _vfdsim_visit=visits.visit)
    if kind is Kind.MICROPYTHON:
        vars(builtins).update(dialect.VIPER_NAMES)
        dialect.wrap_what_is_packed()
