"""Drops each statement, as it runs, that needs a module which is missing."""
import ast
import re
import sys
from types import FrameType
from typing import Any, Optional, TypeVar, Union

import vfdsim_link as link
import vfdsim_protocol as protocol

_Node = TypeVar("_Node", bound=ast.AST)
_Import = Union[ast.Import, ast.ImportFrom]
_CATCH_IMPORTS = {"ImportError", "ModuleNotFoundError", "Exception", "BaseException"}
_PIN_MODULES = {"machine", "board", "digitalio", "busio", "RPi", "gpiozero", "spidev"}
_PLAIN = (ast.Pass, ast.Break, ast.Continue, ast.Global, ast.Nonlocal)
_DEEPEST = 7  # Python allows 20 blocks within each other, and a guard adds to them

_lost: set[str] = set()  # names and attributes that a dropped statement would have set
_told: set[object] = set()
_uses: dict[str, set[str]] = {}  # for each function, class or variable, the names in what defines it
_read_together: list[set[str]] = []  # by one function or call


class LostValue(BaseException):
    """A function's `return` was dropped, and so is the statement that called it."""


class LostWayOut(BaseException):
    """What would end a loop was dropped, and so is the loop."""


def _names_in(node: ast.AST, context: type = ast.expr_context) -> set[str]:
    return {inner.id if isinstance(inner, ast.Name) else inner.attr for inner in ast.walk(node)
            if isinstance(inner, (ast.Name, ast.Attribute)) and isinstance(inner.ctx, context)}


def _height(node: ast.AST) -> int:
    """How deep the blocks within it are nested. A definition begins anew."""
    if isinstance(node, (ast.expr, ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)):
        return 0
    inner = max(map(_height, ast.iter_child_nodes(node)), default=0)
    is_elif = isinstance(node, ast.If) and len(node.orelse) == 1 and isinstance(node.orelse[0], ast.If)
    return inner + (hasattr(node, "body") and not is_elif)


def _bound_by(node: ast.stmt) -> set[str]:
    if isinstance(node, (ast.Import, ast.ImportFrom)):
        return {alias.asname or alias.name.split(".")[0] for alias in node.names}
    if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef)):
        return {node.name}
    return _names_in(node, ast.Store)


def _reaching() -> set[str]:
    """The names that lead to a pin. It goes by names alone, and errs toward yes."""
    names = set(_PIN_MODULES)
    while True:
        more = {name for name, used in _uses.items() if used & names} - names
        if not more:
            return names
        names |= more


def _bearing(used: set[str], bound: set[str]) -> str:
    reaching = _reaching() - _lost
    if used & reaching:
        return "display"
    return "value" if any(bound & names and names & reaching for names in _read_together) else "none"


def _tell(text: str, frame: FrameType, line: int) -> None:
    place = (frame.f_code.co_filename, line)
    if (text, place) not in _told:
        _told.add((text, place))
        link.complain(protocol.RAISE, "left-out", text, "", link.site_of([place]))


def _is_explained(error: BaseException) -> bool:
    if isinstance(error, LostValue):
        return True
    quoted = re.findall(r"'(\w+)'", str(error))
    if isinstance(error, AttributeError):
        return bool(quoted) and quoted[-1] in _lost
    return isinstance(error, NameError) and bool(quoted) and (quoted[0] in _lost or "*" in _lost)


def _missing_in(error: ImportError, wanted: str) -> Optional[str]:
    """A name that one of the user's own modules lacks is the user's error, unless it was dropped there."""
    if isinstance(error, ModuleNotFoundError):
        return wanted if error.name is not None and (wanted + ".").startswith(error.name + ".") else None
    name = re.search(r"cannot import name '(\w+)'", str(error))
    if name is not None and name[1] in _lost:
        return ""
    return f"{wanted}.{name[1]}" if name is not None and error.path and not link.is_users(error.path) else None


def drop(line: int, used: tuple[str, ...], bound: tuple[str, ...], module: Optional[str]) -> bool:
    """For the exception that is being handled: whether it is explained, and the statement so dropped."""
    error = sys.exc_info()[1]
    frame = sys._getframe(1)
    if isinstance(error, ImportError) and module is not None:
        missing = _missing_in(error, module)
        if missing is None:
            return False
        if missing:
            _tell("missing " + missing, frame, line)
    elif error is None or not (isinstance(error, LostWayOut) or _is_explained(error)):
        return False
    else:
        if (frame.f_code, line) not in _told:
            _told.add((frame.f_code, line))
            _tell(_bearing(set(used), set(bound)), frame, line)
        link.left_out()
    _lost.update(bound)
    return True


def may_end_wait(used: tuple[str, ...]) -> bool:
    return not set(used) & (_reaching() - _lost)


class Guard(ast.NodeTransformer):
    """Puts each statement in a `try` that drops it if it fails for want of a module."""

    def __init__(self) -> None:
        self.expects_import_errors = False
        self.depth = 0
        # Of the `while` around; empty if there is none.
        self.loop_names: tuple[str, ...] = ()
        self.loop_condition: set[str] = set()

    def visit(self, node: _Node) -> Any:
        if not isinstance(node, ast.stmt):
            return self.generic_visit(node)
        is_docstring = isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
        if isinstance(node, _PLAIN) or is_docstring:
            return node
        if isinstance(node, (ast.Import, ast.ImportFrom)):
            return self.guard_imports(node)
        used, bound = _names_in(node, ast.Load), _bound_by(node)
        self.note_uses(node, used, bound)
        then = self.what_follows(node, bound)
        has_room = self.depth + _height(node) <= _DEEPEST
        self.visit_inside(node)
        return self.guarded(node, used, bound, then=then) if has_room else node

    @staticmethod
    def note_uses(node: ast.stmt, used: set[str], bound: set[str]) -> None:
        if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef, ast.Assign)):
            for name in bound - {"__init__"}:
                _uses.setdefault(name, set()).update(used - {"self"})
        if isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef, ast.Expr)):
            _read_together.append(used)

    def what_follows(self, node: ast.stmt, bound: set[str]) -> str:
        if isinstance(node, ast.Return):
            return "raise _vfdsim_left_out.LostValue"
        if not self.loop_names or isinstance(node, (ast.While, ast.For)):
            return "pass"
        breaks = isinstance(node, ast.If) and any(isinstance(inner, ast.Break) for inner in ast.walk(node))
        if not breaks and not bound & self.loop_condition:
            return "pass"
        return f"if _vfdsim_left_out.may_end_wait({self.loop_names!r}): raise _vfdsim_left_out.LostWayOut"

    def visit_inside(self, node: ast.stmt) -> None:
        before = dict(vars(self))
        is_definition = isinstance(node, (ast.FunctionDef, ast.AsyncFunctionDef, ast.ClassDef))
        self.depth = 0 if is_definition else self.depth + 1
        if is_definition or isinstance(node, (ast.For, ast.AsyncFor)):
            self.loop_names = ()
        if isinstance(node, ast.While):
            self.loop_condition = _names_in(node.test)
            self.loop_names = tuple(sorted(_names_in(node)))
        if isinstance(node, ast.If):
            self.visit_branches(node)
        elif isinstance(node, ast.Try):
            self.visit_attempt(node)
        else:
            self.generic_visit(node)
        vars(self).update(before)

    def visit_branches(self, node: ast.If) -> None:
        """An `elif` gets no guard of its own."""
        node.body = self.guard_all(node.body)
        while len(node.orelse) == 1 and isinstance(node.orelse[0], ast.If):
            node = node.orelse[0]
            node.body = self.guard_all(node.body)
        node.orelse = self.guard_all(node.orelse)

    def visit_attempt(self, node: ast.Try) -> None:
        body, node.body = node.body, []
        self.generic_visit(node)
        self.expects_import_errors |= any(handler.type is None or _names_in(handler.type) & _CATCH_IMPORTS
                                          for handler in node.handlers)
        node.body = self.guard_all(body)

    def guard_all(self, nodes: list[ast.stmt]) -> list[ast.stmt]:
        results = map(self.visit, nodes)
        return [node for result in results for node in (result if isinstance(result, list) else [result])]

    def guard_imports(self, node: _Import) -> list[ast.stmt]:
        """One name at a time, so that `import time, network` keeps time."""
        is_directive = isinstance(node, ast.ImportFrom) and node.module == "__future__"
        if self.expects_import_errors or is_directive or self.depth > _DEEPEST:
            return [node]
        statements = []
        for alias in node.names:
            one: _Import = (ast.Import([alias]) if isinstance(node, ast.Import)
                            else ast.ImportFrom(node.module, [alias], node.level))
            module = alias.name if isinstance(node, ast.Import) else node.module or ""
            for name in _bound_by(one):
                _uses.setdefault(name, set()).update({module.split(".")[0], alias.name} - {name})
            statements.append(self.guarded(ast.copy_location(one, node), set(), _bound_by(one), module))
        return statements

    @staticmethod
    def guarded(node: ast.stmt, used: set[str], bound: set[str], module: Optional[str] = None,
                then: str = "pass") -> ast.stmt:
        caught = "ImportError, NameError, AttributeError, _vfdsim_left_out.LostValue"
        caught += ", _vfdsim_left_out.LostWayOut" * isinstance(node, ast.While)
        arguments = node.lineno, tuple(sorted(used)), tuple(sorted(bound)), module
        text = f"try: pass\nexcept ({caught}):\n if not _vfdsim_left_out.drop{arguments!r}: raise\n {then}"
        guard = ast.parse(text).body[0]
        for inner in ast.walk(guard):
            ast.copy_location(inner, node)
        assert isinstance(guard, ast.Try)
        guard.body = [node]
        return guard
