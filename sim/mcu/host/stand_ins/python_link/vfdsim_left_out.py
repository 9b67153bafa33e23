"""Puts a made-up value in place of each module that is missing, and tells vfdsim what is done with it."""
import ast
import builtins
import dis
import operator
import os
import re
import sys
from types import FunctionType, MethodType
from typing import Any, Callable, Iterator, Union

import vfdsim_index as index
import vfdsim_link as link
import vfdsim_protocol as protocol

_CATCH_IMPORTS = {"ImportError", "ModuleNotFoundError", "Exception", "BaseException"}
_NOON = 2025, 1, 1, 2, 12, 0, 0, 0  # as an RTC's datetime() has it; every clock of a run reads this
_TIME_FIELDS = {"hours?": 12, "min|minutes?": 0, "sec|seconds?": 0, "year": 2025, "(epoch|unix).*": 1735732800}
_LIKELIEST, _MOST_ITEMS = -1, 8

_told: set[object] = set()
_values: dict[tuple[str, int], int] = {}  # by the line that uses them


def _users_frame() -> Any:
    frame = sys._getframe(1)
    while frame.f_back and not link.is_users(frame.f_code.co_filename):
        frame = frame.f_back
    return frame


def _tell(*note: object) -> None:
    """A note is "missing" and a module; "dropped" or "value"; "arguments" and those; or "function" and its lines."""
    frame = _users_frame()
    if (note, frame.f_code, frame.f_lineno) not in _told:
        _told.add((note, frame.f_code, frame.f_lineno))
        link.raise_finding("left-out", "\t".join(map(str, note)))


def _tell_of_argument(argument: object) -> list[str]:
    """Tells of the functions that it would let the missing code call. Returns the pins that it may stand for."""
    own = [argument.__func__ if isinstance(argument, MethodType) else argument, *vars(type(argument)).values()]
    for code in (part.__code__ for part in own if isinstance(part, FunctionType)):
        if link.is_users(code.co_filename):
            last = max(line or 0 for _, _, line in code.co_lines())
            _tell("function", code.co_firstlineno, last, os.path.normpath(code.co_filename))
    is_stand_in = type(argument).__module__ in ("machine", "digitalio", "busio", "board", "microcontroller")
    parts = list(getattr(argument, "__dict__", {}).values())[:1] if is_stand_in else [argument]
    return [str(part) for part in parts if type(part) is int]


class MadeUp:
    """Stands for a missing module, and for all that comes from it. It gets a value only where one is needed."""

    def __init__(self, *arguments: object, **named: object) -> None:
        """A class of the user's may have this as its base."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("__"):
            raise AttributeError(name)
        return {"_name": "", "_likeliest": 1}[name] if name in ("_name", "_likeliest") else _made_up(name)

    def __call__(self, *arguments: Any, **named: Any) -> Any:
        pins = [pin for argument in (*arguments, *named.values()) for pin in _tell_of_argument(argument)]
        _tell(*(["arguments", *pins] if len(pins) > 1 and len(_told) < 1000 else ["dropped"]))
        link.left_out()
        has_default = self._name.startswith("get") and len(arguments) == 2
        return _made_up(self._name, *arguments[1:] * has_default)

    def _value(self) -> Any:
        frame = _users_frame()
        place = frame.f_code.co_filename, frame.f_lineno
        if place not in _values:
            _tell("value")
            _values[place] = link.ask(protocol.MADE_UP, 0, 2 * index.marker(*place) % 2**62)
        return self._likeliest if _values[place] == _LIKELIEST else _values[place]

    def __iter__(self) -> Iterator[Any]:
        frame = _users_frame()
        code, count = frame.f_code.co_code[frame.f_lasti:frame.f_lasti + 2]
        length = count if dis.opname[code] == "UNPACK_SEQUENCE" else len(self)
        return iter([self[at] for at in range(length)])

    def __getitem__(self, key: Any) -> Any:
        is_time = "time" in self._name and isinstance(key, int) and 0 <= key < len(_NOON)
        return _made_up("", _NOON[key]) if is_time else _made_up(str(key))

    def __str__(self) -> str:
        return str(self._value() or "")

    def __format__(self, layout: str) -> str:
        return format(str(self) if layout.endswith("s") else self._value(), layout)

    def __len__(self) -> int:
        return min(int(self), _MOST_ITEMS)

    def __index__(self) -> int:
        value = self._value()
        return int(value) if isinstance(value, (int, float)) else 1

    def __await__(self) -> Any:
        yield from __import__("asyncio").sleep(0).__await__()
        return self


def _made_up(name: str, *default: object) -> MadeUp:
    value = MadeUp()
    usual = (number for word, number in _TIME_FIELDS.items() if re.fullmatch(f"(tm_|get_?)?({word})", name.lower()))
    vars(value).update(_name=name, _likeliest=default[0] if default else next(usual, 1))
    return value


def _operation(apply: Callable[[Any, Any], Any], is_reflected: bool) -> Callable[[MadeUp, Any], Any]:
    def operate(self: MadeUp, other: Any) -> Any:
        own = (str(self) if isinstance(other, str) else str(self).encode() if isinstance(other, (bytes, bytearray))
               else int(self))
        return apply(other, own) if is_reflected else apply(own, other)
    return operate


for _name in "add sub mul truediv floordiv mod lshift rshift and or xor lt le gt ge".split():
    setattr(MadeUp, f"__{_name}__", _operation(getattr(operator, f"__{_name}__"), False))
    setattr(MadeUp, f"__r{_name}__", _operation(getattr(operator, f"__{_name}__"), True))
for _name, _method in {"bool": lambda self: bool(self._value()), "float": lambda self: float(int(self)),
                       "eq": lambda self, other: bool(self), "contains": lambda self, other: bool(self),
                       "round": lambda self, digits=0: int(self), "hash": lambda self: id(self),
                       "enter": lambda self: self, "exit": lambda self, *error: False,
                       "setitem": lambda self, key, value: None,
                       "mro_entries": lambda self, bases: (MadeUp,)}.items():
    setattr(MadeUp, f"__{_name}__", _method)


def stand_in_for(module: str, member: str) -> MadeUp:
    """For the ImportError that is being handled. A name that one of the user's own modules lacks is their error."""
    error = sys.exc_info()[1]
    assert isinstance(error, ImportError)
    if isinstance(error, ModuleNotFoundError) and (module + ".").startswith(f"{error.name}."):
        _tell("missing", module)
    elif member and error.path and not link.is_users(error.path):
        _tell("missing", f"{module}.{member}")
    else:
        raise error
    return _made_up(member or module)


class ImportGuard(ast.NodeTransformer):
    """Has each import that fails bind a made-up value, unless the program itself deals with that failure."""

    def __init__(self, tree: ast.AST) -> None:
        nodes = list(ast.walk(tree))
        used = {node.id for node in nodes if isinstance(node, ast.Name)} - set(vars(builtins))
        self.unbound = used - {node.id for node in nodes if isinstance(node, ast.Name)
                               and not isinstance(node.ctx, ast.Load)}

    def visit_Try(self, node: ast.Try) -> ast.AST:
        def carries_on(handler: ast.ExceptHandler) -> bool:
            caught = {index.name_of(part) for part in ast.walk(handler.type)} if handler.type else _CATCH_IMPORTS
            return bool(caught & _CATCH_IMPORTS) and not isinstance(handler.body[-1], ast.Raise)

        kept = node.body if any(map(carries_on, node.handlers)) else []
        node.body = [] if kept else node.body
        self.generic_visit(node)
        node.body = kept or node.body
        return node

    def visit_Import(self, node: Union[ast.Import, ast.ImportFrom]) -> list[ast.stmt]:
        """One name at a time, so that `import time, network` keeps time."""
        if isinstance(node, ast.ImportFrom) and node.module == "__future__":
            return [node]
        guards = []
        for alias in node.names:
            is_plain = isinstance(node, ast.Import)
            one = f"import {ast.unparse(alias)}"
            if isinstance(node, ast.ImportFrom):
                one = f"from {'.' * node.level}{node.module or ''} {one}"
            arguments = (alias.name, "") if is_plain else (getattr(node, "module") or "", alias.name.strip("*"))
            value = f"_vfdsim_left_out.stand_in_for{arguments!r}"
            binding = (f"globals().update(dict.fromkeys({sorted(self.unbound)!r}, {value}) | globals())"
                       if alias.name == "*" else f"{alias.asname or alias.name.split('.')[0]} = {value}")
            guards.append(ast.parse(f"try: {one}\nexcept ImportError: {binding}").body[0])
            for part in ast.walk(guards[-1]):
                ast.copy_location(part, node)
        return guards

    visit_ImportFrom = visit_Import
