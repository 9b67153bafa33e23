"""The time of loops that make no call."""
import ast
from typing import Union

import vfdsim_link as link
import vfdsim_protocol as protocol
import vfdsim_tasks as tasks

# Assumed: the least that a turn takes, and the most that each of its statements does.
BYTECODE = 100 * link.NS, 20 * link.US
NATIVE_CODE = 3 * link.NS, 10 * link.US
ON_LINUX = 10 * link.NS, 3 * link.US
_TIME_BETWEEN_TURNS = 100 * link.US
_LAYOUT = protocol.Structure("loop")
_least = _most = 0
bare_lines: set[tuple[str, int]] = set()  # of the loops that do nothing, for ever


def _report() -> None:
    global _least, _most
    least, most, _least, _most = _least, _most, 0, 0
    link.pending = None
    link.say(protocol.LOOP, _LAYOUT.pack(least=least, most=most, is_kept=True), 0)


def count_turn(least: int, most: int, may_wait: bool) -> None:
    global _least, _most
    _least += least
    _most += most
    link.pending = _report
    if may_wait and _least >= _TIME_BETWEEN_TURNS and tasks.has_others():
        tasks.sleep(0)


class LoopCounter(ast.NodeTransformer):
    """Has each such loop call count_turn, which programs know as _vfdsim_turn."""

    def __init__(self, path: str, costs: tuple[int, int]) -> None:
        self._path = path
        self._costs = costs

    def visit_FunctionDef(self, node: ast.FunctionDef) -> ast.AST:
        outer = self._costs
        if any(ast.unparse(decorator).endswith(("native", "viper")) for decorator in node.decorator_list):
            self._costs = NATIVE_CODE
        self.generic_visit(node)
        self._costs = outer
        return node

    def _visit_loop(self, node: Union[ast.For, ast.While]) -> ast.AST:
        parts: list[ast.AST] = [*node.body, node.test] if isinstance(node, ast.While) else [*node.body]
        inner = [child for part in parts for child in ast.walk(part)]
        # An attribute that is set may be a pin's value.
        calls = any(isinstance(child, (ast.Call, ast.Await, ast.Yield, ast.YieldFrom))
                    or (isinstance(child, ast.Attribute) and child.attr == "value") for child in inner)
        is_bare = (isinstance(node, ast.While) and isinstance(node.test, ast.Constant)
                   and all(isinstance(part, (ast.Pass, ast.Continue, ast.Expr)) for part in node.body))
        statements = 1 + sum(isinstance(child, ast.stmt) for child in inner)
        self.generic_visit(node)
        if not calls and is_bare:
            bare_lines.update((self._path, part.lineno) for part in (node, *node.body))
        if not calls and not is_bare:
            least, most = self._costs
            turn = ast.parse(f"_vfdsim_turn({least}, {most * statements}, {isinstance(node, ast.While)})").body[0]
            for child in ast.walk(turn):
                ast.copy_location(child, node)
            node.body.insert(0, turn)
        return node

    visit_For = visit_While = _visit_loop
