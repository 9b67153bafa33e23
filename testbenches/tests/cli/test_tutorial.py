"""The tutorial, step by step: its commands print what it says they print."""
import os
import re
import shutil
import subprocess
import unittest

from support import ROOT, VFDSIM, ProgramTest


@unittest.skipUnless(shutil.which("g++") and shutil.which("git"), "needs g++ and git")
class TutorialTest(ProgramTest):
    def test_the_driver_fails_is_mended_and_passes(self):
        folder = "testbenches/examples/tutorial"
        shutil.copytree(ROOT / folder, self.folder / folder)
        environment = {**os.environ, "PATH": f"{VFDSIM.parent}:{os.environ['PATH']}"}
        outputs = []
        for kind, block in re.findall(r"^```(\w+)\n(.*?)^```", (ROOT / "docs/tutorial.md").read_text(), re.M | re.S):
            if kind == "sh":
                outputs.append(subprocess.run(["bash", "-ec", block], cwd=self.folder, env=environment, check=True,
                                              capture_output=True, encoding="utf-8").stdout)
            else:
                for excerpt in block.split("...\n"):
                    self.assertIn(excerpt, outputs[-1])
        self.assertEqual([output[:4] for output in outputs], ["FAIL", "FAIL", "PASS"])
