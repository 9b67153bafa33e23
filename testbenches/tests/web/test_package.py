"""The npm package, installed from its tarball in another folder, against the native program."""
import json
import os
import pty
import shutil
import signal
import subprocess
import tempfile
import time
import unittest
import zipfile
from pathlib import Path

from support import CONFORMANCE, HELLO, HELLO_FRAMES, ROOT, VFDSIM, WAVEFORMS, ProgramTest, serial_vcd
from web_support import AVR_EXAMPLES, WEB, build_for_uno

FIELD = CONFORMANCE.parent / "field"


class Package(ProgramTest):
    maxDiff = 2000

    @classmethod
    def setUpClass(cls):
        home = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        subprocess.run(["npm", "install", "--offline", "--no-audit", "--no-fund", "--silent", "--prefix", home,
                        *WEB.glob("vfdsim-*.tgz")], check=True)
        cls.modules = home / "node_modules"
        cls.command = cls.modules / ".bin" / "vfdsim"

    def outcome(self, program, *arguments, folder=None, **options):
        result = subprocess.run([program, *map(str, arguments)], cwd=folder or self.folder, capture_output=True,
                                timeout=300, **options)
        return result.returncode, result.stdout.decode(errors="replace"), result.stderr.decode(errors="replace")

    def alike(self, *arguments, **options):
        """Both give the same exit code, output and errors. Returns those."""
        native = self.outcome(VFDSIM, *arguments, **options)
        self.assertEqual(self.outcome(self.command, *arguments, **options), native)
        return native

    def test_it_brings_no_other_package_but_its_licences(self):
        self.assertEqual([path.name for path in self.modules.glob("[!.]*")], ["vfdsim"])
        licences = (self.modules / "vfdsim" / "LICENSE").read_text()
        for name in ("vfdsim", "systemc", "zlib", "libpng", "libzip", "libfmt", "emscripten"):
            self.assertIn(f"==== {name}", licences)

    def test_every_example_gives_the_same_report(self):
        for stimulus in sorted(WAVEFORMS.glob("*/*.stim")):
            with self.subTest(stimulus.name):
                self.assertIn('"verdict"', self.alike("run", stimulus, "--json", "-")[1])

    @unittest.skipUnless(CONFORMANCE.exists(), "the reference material is not beside this checkout")
    def test_the_conformance_and_file_cases_give_the_same_json(self):
        cases = [(CONFORMANCE, ["run", case["trace"], *case["args"]])
                 for case in map(json.loads, (CONFORMANCE / "cases.jsonl").read_text().splitlines())]
        for case in map(json.loads, (FIELD / "cases.jsonl").read_text().splitlines()):
            if case["args"][0] in ("run", "info") and "MADE" not in case["args"]:
                cases.append((FIELD, case["args"]))
            if case.get("first", [""])[0] == "board" and case["name"].startswith("glass/"):
                cases.append((FIELD, case["first"]))
        self.assertGreater(len(cases), 60)
        for folder, words in cases:
            with self.subTest(words):
                self.alike(*words, *["--json", "-"] * (words[0] == "run"), folder=folder)

    def test_the_other_commands_and_bad_usage(self):
        self.write("a.vcd", serial_vcd(HELLO_FRAMES))
        self.assertIn("CLKB", self.alike("info", "a.vcd")[1])
        self.assertIn("tCSH", self.alike("rules", "--chip", "pt6302")[1])
        self.assertIn("7-segment", self.alike("board", WAVEFORMS / "pt6312/clock.stim", "--type", "7-segment",
                                              "--shows", "12:34")[1])
        self.assertEqual(self.alike("run", "absent.vcd")[0], 2)
        self.assertEqual(self.alike("run", "a.vcd", "--json", "absent/a.json")[0], 2)
        self.assertEqual(self.alike("run", "a.vcd", "--json", "a.vcd")[0], 2)
        self.assertEqual(self.outcome(self.command, "run", "--bogus")[0], 2)

    def test_files_are_the_same_and_nothing_else_is_left(self):
        self.write("größe.stim", HELLO)
        names = {"json": "a.json", "html": "a.html", "junit": "a.xml", "transfers": "a.jsonl", "vcd": "a.vcd"}
        written = []
        for program in (VFDSIM, self.command):
            words = [f"--{option}={name}" for option, name in names.items()]
            self.assertEqual(self.outcome(program, "run", "größe.stim", "--png", "a.png", *words, umask=0o077)[0], 0)
            self.assertCountEqual(os.listdir(self.folder), ["größe.stim", "a.png", "a.gtkw", *names.values()])
            self.assertEqual((self.folder / "a.json").stat().st_mode & 0o777, 0o600)
            written.append({name: self.read(name) for name in names.values()})
            for path in self.folder.glob("a.*"):
                path.unlink()
        self.assertEqual(*written)

    def test_standard_input_as_a_pipe_and_as_a_file(self):
        trace = serial_vcd(HELLO_FRAMES * 300).encode()
        self.assertIn("Hello", self.alike("run", "-", "--json", "-", input=trace)[1])
        with zipfile.ZipFile(self.folder / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("a.vcd", trace)
        self.assertIn("Hello",
                      self.alike("run", "-", "--chip", "pt6302", input=(self.folder / "a.zip").read_bytes())[1])
        with open(self.folder / "a.zip", "rb") as file:
            self.assertIn("Hello", self.outcome(self.command, "run", "-", "--chip", "pt6302", stdin=file)[1])

    def test_a_suite_in_another_folder_with_a_baseline(self):
        shutil.copytree(WAVEFORMS, self.folder / "traces")
        self.assertIn("0 failed", self.alike("test", "traces/suite.toml")[1])
        self.write("traces/all.toml", 'format = 1\n[[trace]]\nfile = "pt6302/*.stim"\n[[trace]]\nfile = "suite.toml"\n')
        self.assertEqual(self.alike("test", "traces/all.toml", "--junit", "-")[0], 1)
        self.assertIn("tCSH", self.alike("test", "traces/suite.toml", "--record-baseline", "-")[1])

    def test_avr_binaries(self):
        elf = build_for_uno(AVR_EXAMPLES / "pt6312_keys.c", self.folder)
        options = ["--board", WAVEFORMS / "boards/clock.toml", "--press", "KS4:K2@100ms..", "--json", "-"]
        for words in ([elf, "--clock", "16MHz"], [elf.with_suffix(".hex"), "--mcu", "uno"]):
            self.assertEqual(json.loads(self.alike("firmware", *words, *options)[1])["display"]["text"], ["4- 2"])

    def test_what_it_cannot_do_says_what_to_do(self):
        (self.folder / "a.fst").write_bytes(b"\0" * 7 + b"\x01\x49" + b"\0" * 400)
        for words, advice in ((["firmware", ROOT / "testbenches/examples/tutorial"], "Export Compiled Binary"),
                              (["firmware", ROOT / "testbenches/examples/micropython/keys.py"], "Linux"),
                              (["run", "a.fst"], "convert it to VCD"),
                              (["run", WAVEFORMS / "pt6302/hello.stim", "--cross-check"], "Verilator")):
            code, _, errors = self.outcome(self.command, *words)
            self.assertEqual(code, 2)
            self.assertIn(advice, errors)
        elf = build_for_uno(AVR_EXAMPLES / "pt6312_keys.c", self.folder, "-gdwarf-2")
        code, output, _ = self.outcome(self.command, "firmware", elf, "--clock", "64MHz", "--chip", "pt6312")
        self.assertEqual(code, 1)
        self.assertIn("cannot read this file's source lines", " ".join(output.split()))

    def test_ctrl_c_leaves_no_file_behind(self):
        self.write("long.stim", HELLO + "wait 3600s\n")
        with subprocess.Popen([self.command, "run", "long.stim", "--vcd", "a.vcd"], cwd=self.folder) as process:
            while process.poll() is None and not any(path.stat().st_size for path in self.folder.glob(".vfdsim-*")):
                time.sleep(0.01)
            process.send_signal(signal.SIGINT)
        self.assertEqual(process.returncode, -signal.SIGINT)
        self.assertEqual(os.listdir(self.folder), ["long.stim"])

    def test_ctrl_c_ends_a_live_run_with_its_verdict(self):
        elf = build_for_uno(AVR_EXAMPLES / "pt6312_keys.c", self.folder)
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        with subprocess.Popen([self.command, "firmware", elf, "--clock", "16MHz", "--chip", "pt6312", "--live"],
                              stderr=theirs, stdout=subprocess.PIPE) as process:
            os.close(theirs)
            drawn = b""
            while b"Ctrl-C" not in drawn:
                drawn += os.read(ours, 4096)
            process.send_signal(signal.SIGINT)
            self.assertIn(b"PASS", process.stdout.read())
        self.assertEqual(process.returncode, 0)
