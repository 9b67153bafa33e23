"""Data flows one way through the program."""
import re
import unittest

from support import ROOT


class LayersTest(unittest.TestCase):
    def test_no_folder_includes_one_below_it_on_the_architecture_page(self):
        page = (ROOT / "docs/architecture.md").read_text().split("## The program")[1].split("\n## ")[0]
        order = [name for cell in re.findall(r"^\| (`.*?) \|", page, re.M) for name in re.findall(r"\w+", cell)]
        needs = {folder.name: {name for path in folder.glob("*.*")
                               for name in re.findall(r'#include "tools/vfdsim/(\w+)/', path.read_text())}
                 - {folder.name} for folder in (ROOT / "tools/vfdsim").iterdir() if folder.is_dir()}
        self.assertCountEqual(order, needs)
        for folder, included in needs.items():
            self.assertEqual(included - set(order[:order.index(folder)]), set(), folder)
