"""Tells vfdsim which statements have run, and that a main loop has come round."""
import ast
from typing import Any

import vfdsim_index as index
import vfdsim_link as link
import vfdsim_protocol as protocol

told: set[int] = set()  # the markers that have been told twice
_told_once: set[int] = set()


def visit(marker: int) -> None:
    (told if marker in _told_once else _told_once).add(marker)
    link.send(protocol.VISIT, 0, marker)


class Marks(ast.NodeTransformer):
    """Puts a call of `visit` before each statement of the tree that makes a call, and first in each endless loop."""

    def __init__(self, path: str, tree: ast.AST) -> None:
        self.markers = {node: index.marker(path, node.lineno, node.col_offset) for node in ast.walk(tree)
                        if isinstance(node, ast.stmt) and (index.actions(node) or index.is_endless(node))}

    def visit(self, node: ast.AST) -> Any:
        self.generic_visit(node)
        if not isinstance(node, ast.stmt) or node not in self.markers:
            return node
        mark = ast.parse("{0} in _vfdsim_told or _vfdsim_visit({0})".format(self.markers[node])).body[0]
        for part in ast.walk(mark):
            ast.copy_location(part, node)
        if not isinstance(node, ast.While) or not index.is_endless(node):
            return [mark, node]
        node.body.insert(0, mark)
        return node
