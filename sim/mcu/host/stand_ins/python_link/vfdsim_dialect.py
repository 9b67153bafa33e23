"""Lets Python run code that only MicroPython accepts, and raises a doubt where code needs what MicroPython lacks."""
import array
import ast
import re
import struct
import sys
from typing import Any, Callable

import vfdsim_link as link

# Those that Python's text, bytes and numbers have, and MicroPython's lack.
LACKING_METHODS = set("capitalize casefold expandtabs format_map isalnum isascii isdecimal isidentifier isnumeric "
                      "isprintable istitle ljust maketrans removeprefix removesuffix rjust swapcase title translate "
                      "zfill bit_length bit_count is_integer".split())
# Of Python's library, those that MicroPython's ports have built in.
BUILT_IN_MODULES = set("__future__ _thread array asyncio binascii builtins cmath collections errno gc gzip hashlib "
                       "heapq io json math os platform random re select socket ssl struct sys time zlib".split())
_BYTES = (bytes, bytearray)


def _doubt(what: str) -> None:
    link.differs(f"MicroPython has no {what}, so this raises an exception on the board", "do without it")


def _wrapped(value: Any, code: str) -> Any:
    """An integer as it is stored under a format code of struct's or array's, on a 32-bit board."""
    if not isinstance(value, int) or code not in "bBhHiIlLqQ":
        return value
    count = 1 << 8 * struct.calcsize("<" + code)
    lowest = -count // 2 if code.islower() else 0
    return (value - lowest) % count + lowest


class WrappingItems:
    """A buffer in which what is stored wraps."""

    def __init__(self, buffer: Any) -> None:
        self._buffer = buffer
        self._code: str = getattr(buffer, "typecode", getattr(buffer, "format", "B"))

    def __getitem__(self, index: Any) -> Any:
        return self._buffer[index]

    def __setitem__(self, index: Any, value: Any) -> None:
        self._buffer[index] = _wrapped(value, self._code)

    def append(self, value: Any) -> None:
        self._buffer.append(_wrapped(value, self._code))

    def extend(self, values: Any) -> None:
        self._buffer.extend(values.encode() if isinstance(values, str) else values)


def items(owner: Any) -> Any:
    return WrappingItems(owner) if type(owner) in (bytearray, memoryview, array.array) else owner


def addend(first: Any, second: Any) -> Any:
    return second.encode() if isinstance(second, str) and isinstance(first, _BYTES) else second


def add(first: Any, second: Any) -> Any:
    return first + addend(first, second)


def contains(part: Any, whole: Any) -> bool:
    return addend(whole, part) in whole


def platform(owner: Any) -> Any:
    return {"rp2040": "rp2", "stm32": "pyboard", "": owner.platform}.get(link.mcu, link.mcu)


def maker(kind: Any) -> Any:
    def make_bytearray(source: Any = b"", *rest: Any) -> bytearray:
        is_numbers = not isinstance(source, (int, str, memoryview, array.array, *_BYTES))
        return bytearray([_wrapped(value, "B") for value in source] if is_numbers else source, *rest)

    def make_array(code: str, source: Any = ()) -> Any:
        return array.array(code, source if isinstance(source, _BYTES) else [_wrapped(value, code) for value in source])

    return make_bytearray if kind is bytearray else make_array if kind is array.array else kind


def with_method(owner: Any, name: str) -> Any:
    if type(owner) in (str, int, float, *_BYTES):
        _doubt(f"{type(owner).__name__}.{name}")
    return owner


def with_step(owner: Any) -> Any:
    if type(owner) in (str, tuple, memoryview, array.array, *_BYTES):
        _doubt(f"slice with a step of a {type(owner).__name__}")
    return owner


def note_import(name: str) -> None:
    if not link.is_users(getattr(sys.modules.get(name), "__file__", None) or "<built-in>"):
        link.differs(f"MicroPython has no built-in module {name}", "give the board's copy of it with --lib")


def _pointer(code: Any) -> Callable[[Any], Any]:
    def point(buffer: Any) -> Any:
        if isinstance(buffer, int):
            link.end("firmware-crash", f"it points at address {buffer:#x}, which may be a register of the MCU",
                     "registers are not simulated; use machine.Pin there")
        memory = memoryview(buffer).cast("B")
        return memory[:len(memory) - len(memory) % struct.calcsize(code)].cast(code)
    return point


VIPER_NAMES = {"ptr": _pointer("B"), "ptr8": _pointer("B"), "ptr16": _pointer("H"), "ptr32": _pointer("I"),
               "uint": lambda value: _wrapped(int(value), "I")}


def wrap_what_is_packed() -> None:
    def fitted(form: str, values: tuple[Any, ...]) -> list[Any]:
        codes = "".join("" if code == "x" else code if code == "s" else code * int(count or 1)
                        for count, code in re.findall(r"(\d*)([a-zA-Z])", form))
        return [value.encode() if isinstance(value, str) else _wrapped(value, code)
                for value, code in zip(values, codes)] + list(values[len(codes):])

    pack, pack_into = struct.pack, struct.pack_into
    setattr(struct, "pack", lambda form, *values: pack(form, *fitted(form, values)))
    setattr(struct, "pack_into", lambda form, buffer, at, *values: pack_into(form, buffer, at, *fitted(form, values)))


def _call(helper: str, first: ast.expr, *rest: ast.expr) -> ast.expr:
    function = ast.Attribute(ast.Name("_vfdsim_dialect", ast.Load()), helper, ast.Load())
    call = ast.Call(function, [first, *rest], [])
    for node in (function.value, function, call):
        ast.copy_location(node, first)
    return call


def _may_be_text(node: ast.expr) -> bool:
    return not isinstance(node, ast.Constant) or isinstance(node.value, (str, bytes))


class Translator(ast.NodeTransformer):
    """Passes the values in question through the functions above, which programs know as _vfdsim_dialect."""
    _try_depth = 0

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        self.generic_visit(node)
        step = node.slice.step if isinstance(node.slice, ast.Slice) else None
        if isinstance(node.ctx, ast.Store):
            node.value = _call("items", node.value)
        elif step and ast.unparse(step) not in ("1", "None"):
            node.value = _call("with_step", node.value)
        return node

    def visit_BinOp(self, node: ast.BinOp) -> ast.AST:
        self.generic_visit(node)
        is_join = isinstance(node.op, ast.Add) and _may_be_text(node.left) and _may_be_text(node.right)
        return ast.copy_location(_call("add", node.left, node.right), node) if is_join else node

    def visit_Compare(self, node: ast.Compare) -> ast.AST:
        self.generic_visit(node)
        is_text = isinstance(node.left, ast.Constant) and isinstance(node.left.value, str)
        if not is_text or len(node.ops) > 1 or not isinstance(node.ops[0], (ast.In, ast.NotIn)):
            return node
        test = _call("contains", node.left, node.comparators[0])
        return ast.copy_location(test if isinstance(node.ops[0], ast.In) else ast.UnaryOp(ast.Not(), test), node)

    def visit_Attribute(self, node: ast.Attribute) -> ast.AST:
        self.generic_visit(node)
        is_asked = isinstance(node.ctx, ast.Load) and node.attr == "platform" and getattr(node.value, "id", "") == "sys"
        return _call("platform", node.value) if is_asked else node

    def visit_AugAssign(self, node: ast.AugAssign) -> ast.AST:
        target = ast.unparse(node.target)
        self.generic_visit(node)
        if isinstance(node.op, ast.Add) and _may_be_text(node.value) and re.fullmatch(r"(self\.)?\w+", target):
            old = ast.parse(target, mode="eval").body
            for part in ast.walk(old):
                ast.copy_location(part, node)
            node.value = _call("addend", old, node.value)
        return node

    def visit_Call(self, node: ast.Call) -> ast.AST:
        self.generic_visit(node)
        function = node.func
        if isinstance(function, ast.Attribute) and function.attr in ("append", "extend"):
            function.value = _call("items", function.value)
        elif isinstance(function, ast.Attribute) and function.attr in LACKING_METHODS:
            function.value = _call("with_method", function.value, ast.Constant(function.attr))
        elif getattr(function, "id", None) == "bytearray" or "array" in (getattr(function, "id", None),
                                                                         getattr(function, "attr", None)):
            node.func = _call("maker", function)
        return node

    def visit_ClassDef(self, node: ast.ClassDef) -> ast.AST:
        """A constant is known to the whole file. One whose name starts with an underscore is no attribute."""
        self.generic_visit(node)
        for line in node.body:
            if isinstance(line, ast.Assign) and re.match(r"\w+ = (micropython\.)?const\(", ast.unparse(line)):
                name = ast.unparse(line.targets[0])
                everywhere = ast.Subscript(ast.Call(ast.Name("globals", ast.Load()), [], []), ast.Constant(name),
                                           ast.Store())
                line.targets = [everywhere] if name.startswith("_") else [everywhere, *line.targets]
        return node

    def visit_Try(self, node: ast.Try) -> ast.AST:
        self._try_depth += 1
        self.generic_visit(node)
        self._try_depth -= 1
        return node

    def _visit_import(self, node: Any) -> list[ast.AST]:
        names = [alias.name for alias in node.names] if isinstance(node, ast.Import) else [node.module or ""]
        lacking = [name for name in names if name.split(".")[0] in sys.stdlib_module_names - BUILT_IN_MODULES]
        if self._try_depth > 0 or getattr(node, "level", 0) > 0:
            return [node]
        notes = [ast.Expr(_call("note_import", ast.copy_location(ast.Constant(name), node))) for name in lacking]
        return [node, *(ast.copy_location(note, node) for note in notes)]

    visit_Import = visit_ImportFrom = _visit_import
