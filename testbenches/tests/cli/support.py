"""What the tests of the programs share. CTest names the program in VFDSIM."""
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[3]
WAVEFORMS = ROOT / "waveforms"
VFDSIM = Path(os.environ.get("VFDSIM", ROOT / "build" / "vfdsim")).resolve()
CONFORMANCE = Path(os.environ.get("VFDSIM_SHARED", ROOT.parent / "shared")) / "conformance"


class ProgramTest(unittest.TestCase):
    """Runs vfdsim in a scratch folder of its own."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def write(self, name, text):
        (self.folder / name).write_text(text, encoding="utf-8")
        return name

    def read(self, name):
        return (self.folder / name).read_text(encoding="utf-8")

    def vfdsim(self, *arguments, exit_code=0, **options):
        """Runs it, and checks the exit code unless that is None."""
        result = subprocess.run([VFDSIM, *map(str, arguments)], cwd=self.folder, capture_output=True,
                                encoding="utf-8", timeout=120, **options)
        self.assertIn(result.returncode, (0, 1, 2), result.stderr)
        if exit_code is not None:
            self.assertEqual(result.returncode, exit_code, result.stdout + result.stderr)
        return result

    def report(self, trace, *arguments, exit_code=0):
        return json.loads(self.vfdsim("run", trace, "--json", "-", *arguments, exit_code=exit_code).stdout)

    def judge(self, stimulus, *arguments, exit_code=0):
        """The JSON report on a stimulus given as text."""
        return self.report(self.write("test.stim", stimulus), *arguments, exit_code=exit_code)

    def transfers(self, trace, *arguments):
        output = self.vfdsim("run", trace, "--transfers", "-", *arguments, exit_code=None).stdout
        return [json.loads(line) for line in output.splitlines()]

    def refusal(self, *arguments):
        """The message with which vfdsim refuses these arguments."""
        result = self.vfdsim(*arguments, exit_code=2)
        self.assertEqual(result.stdout, "")
        return result.stderr


def findings(report):
    return {finding["rule"]: finding for finding in report["findings"]}
