"""The source's folders form layers: no two of them include each other, directly or by way of others."""
import graphlib
import re
import unittest
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import PurePosixPath

from support import ROOT

LAYERS = ("sim", "models", "testbenches", "tools")  # each may include only those before it
TESTS = ("testbenches/tests", "testbenches/fuzz")  # they may include whatever they test

Include = tuple[PurePosixPath, PurePosixPath]  # a file, and a header that it includes


def includes_in_tree() -> Iterator[Include]:
    """An installed header is included by its public name, and any other by its path."""
    for layer in LAYERS:
        for path in sorted((ROOT / layer).rglob("*")):
            file = PurePosixPath(path.relative_to(ROOT))
            if path.suffix not in (".h", ".c", ".cpp") or any(file.is_relative_to(folder) for folder in TESTS):
                continue
            for name in re.findall(r'^\s*#\s*include ["<](.+?)[">]', path.read_text(), re.M):
                for folder in (ROOT, *(ROOT / other / "include" for other in LAYERS)):
                    if (folder / name).is_file():
                        yield file, PurePosixPath((folder / name).relative_to(ROOT))


def circles_among(includes: Iterable[Include]) -> list[str]:
    """One circle for each folder whose subfolders form any, with an include for each of its steps."""
    needs: dict[tuple[str, ...], dict[str, dict[str, str]]] = defaultdict(lambda: defaultdict(dict))
    for file, header in includes:
        for depth, (ours, theirs) in enumerate(zip(file.parent.parts, header.parent.parts)):
            if ours != theirs:
                needs[file.parts[:depth]][ours].setdefault(theirs, f"{file} includes {header}")
                break
    circles = []
    for siblings in needs.values():
        try:
            graphlib.TopologicalSorter(siblings).prepare()
        except graphlib.CycleError as error:
            circle = error.args[1]
            circles.append("; ".join(siblings[user][used] for used, user in zip(circle, circle[1:])))
    return circles


class LayersTest(unittest.TestCase):
    maxDiff = None

    def test_no_layer_includes_a_later_one(self) -> None:
        includes = list(includes_in_tree())
        self.assertEqual({file.parts[0] for file, _ in includes}, set(LAYERS))
        self.assertEqual([f"{file} includes {header}" for file, header in includes
                          if LAYERS.index(header.parts[0]) > LAYERS.index(file.parts[0])], [])

    def test_no_folders_include_each_other_in_a_circle(self) -> None:
        self.assertEqual(circles_among(includes_in_tree()), [])

    def test_a_circle_is_found_at_any_depth_and_by_way_of_other_folders(self) -> None:
        steps = [("sim/x/a/a.h", "sim/x/b/deep/b.h"), ("sim/x/b/b.cpp", "sim/x/c/c.h"), ("sim/x/c/c.h", "sim/x/a/a.h")]
        includes = [(PurePosixPath(file), PurePosixPath(header)) for file, header in steps]
        self.assertEqual(circles_among(includes[:2]), [])
        circle, = circles_among(includes)
        self.assertCountEqual(circle.split("; "), [f"{file} includes {header}" for file, header in steps])

    def test_the_program_has_the_order_that_the_architecture_page_gives(self) -> None:
        page = (ROOT / "docs/architecture.md").read_text().split("## The program")[1].split("\n## ")[0]
        order = [name for cell in re.findall(r"^\| (`.*?) \|", page, re.M) for name in re.findall(r"\w+", cell)]
        needs = {folder.name: {name for path in folder.glob("*.*")
                               for name in re.findall(r'#include "tools/vfdsim/(\w+)/', path.read_text())}
                 - {folder.name} for folder in (ROOT / "tools/vfdsim").iterdir() if folder.is_dir()}
        self.assertCountEqual(order, needs)
        for folder, included in needs.items():
            self.assertEqual(included - set(order[:order.index(folder)]), set(), folder)
