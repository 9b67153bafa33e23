"""`vfdsim test`."""
import json
import re
from xml.etree import ElementTree

from support import HELLO, HELLO_FRAMES, ROOT, WAVEFORMS, ProgramTest, serial_vcd


def listed(output):
    return {name: word for word, name in re.findall(r"^(ok\*?|FAIL|ERROR) +(.*)$", output, re.MULTILINE)}


class Suites(ProgramTest):
    def suite(self, text, *arguments, exit_code=0):
        return self.vfdsim("test", self.write("suite.toml", text), *arguments, exit_code=exit_code).stdout

    def test_one_bad_file_does_not_stop_the_rest(self):
        self.write("a.stim", "chip pt6302\nframe zz")
        self.write("b.stim", HELLO)
        self.write("c.stim", HELLO + "frame 57 hold=1us")
        output = self.suite('[[trace]]\nfile = "*.stim"\n[[trace]]\nfile = "gone.vcd"', "--junit", "a.xml", exit_code=1)
        self.assertEqual(listed(output), {"a.stim": "ERROR", "b.stim": "ok", "c.stim": "FAIL", "gone.vcd": "ERROR"})
        self.assertIn("a.stim:2:", output)
        root = ElementTree.parse(self.folder / "a.xml").getroot()
        self.assertEqual((len(root), root.get("failures"), root.get("errors")), (4, "1", "2"))

    def test_expected_violations_must_occur_and_excuse_no_other(self):
        for violations, exit_code in [('["tCSH", "tDOFF"]', 0), ('"tCSH"', 1), ('["tCSH", "tDOFF", "tDS"]', 1)]:
            suite = f'[[trace]]\nfile = "{WAVEFORMS}/pt6302/hasty.stim"\nviolations = {violations}'
            self.suite(suite, exit_code=exit_code)

    def test_options_as_keys_with_defaults_and_paths_from_the_suite(self):
        (self.folder / "sub").mkdir()
        self.write("sub/a.vcd", serial_vcd(HELLO_FRAMES, names="xyw"))
        suite = ('[defaults]\nchip = "pt6302"\nmap = { CSB = "x", CLKB = "y", DIN = "w" }\nexpect_text = "Hello"\n'
                 '[[trace]]\nfile = "a.vcd"\n[[trace]]\nfile = "a.vcd"\nname = "tight"\nlimit = { tCSH = "21us" }\n'
                 '[[trace]]\nfile = "a.vcd"\nname = "waived"\nmargin = "50%"\nwaive = { tCSH = "a", tDOFF = "b" }')
        output = self.vfdsim("test", self.write("sub/suite.toml", suite), "--github", exit_code=1).stdout
        self.assertEqual(listed(output), {"a.vcd": "ok", "tight": "FAIL", "waived": "ok*"})
        self.assertIn("::error file=sub/a.vcd,title=vfdsim tCSH::", output)

    def test_shards_part_the_suite(self):
        whole = listed(self.vfdsim("test", WAVEFORMS / "suite.toml").stdout)
        parts = [listed(self.vfdsim("test", WAVEFORMS / "suite.toml", "--shard", f"{i}/3").stdout) for i in (1, 2, 3)]
        self.assertEqual(sorted(name for part in parts for name in part), sorted(whole))
        self.assertIn("from 1 to N", self.refusal("test", WAVEFORMS / "suite.toml", "--shard", "0/3"))

    def test_a_baseline_fails_only_on_what_is_new_or_worse(self):
        suite = '[[trace]]\nfile = "a.stim"'
        old = HELLO + "frame 57 hold=5us\n"
        self.write("a.stim", old)
        self.suite(suite, "--record-baseline", "base.json")
        for stimulus, exit_code in [(old, 0), (HELLO, 0), (old.replace("5us", "6us"), 0),
                                    (old.replace("5us", "4us"), 1), (old + "frame 57 hold=6us", 1),
                                    (old + "frame 57 setup=100ns", 1), (old + "frame 10 41 gap=9us", 1)]:
            with self.subTest(stimulus):
                self.write("a.stim", stimulus)
                self.suite(suite, "--baseline", "base.json", exit_code=exit_code)

    def test_a_baseline_of_format_1_opens(self):
        self.write("a.stim", HELLO + "frame 57 hold=5us\n")
        self.write("base.json", '{"format": 1, "traces": {"a.stim": {"tCSH": {"count": 1, "min_ns": 5000}}}}')
        self.assertIn("in the baseline", self.suite('[[trace]]\nfile = "a.stim"', "--baseline", "base.json"))

    def test_a_baseline_keeps_the_duration_of_its_firmware_run(self):
        suite = f'[[trace]]\nname = "keys"\nfirmware = "{ROOT}/testbenches/examples/micropython/keys.py"\n'
        suite += 'chip = "pt6312"\ntransfers = "out.jsonl"\n'
        self.suite(suite + 'for = "420ms"', "--record-baseline", "base.json")
        self.assertEqual(json.loads(self.read("base.json"))["durations_ns"], {"keys": 420_000_000})
        recorded = self.read("out.jsonl")
        self.suite(suite, "--baseline", "base.json")
        self.assertEqual(self.read("out.jsonl"), recorded)
        self.suite(suite + 'for = "600ms"', "--baseline", "base.json")
        self.assertGreater(len(self.read("out.jsonl")), len(recorded))

    def test_a_baseline_never_excuses_an_expectation_nor_loses_a_trace(self):
        self.write("a.stim", HELLO)
        self.suite('[[trace]]\nfile = "a.stim"\nexpect_text = "Bye"', "--record-baseline", "base.json", exit_code=1)
        recorded = self.read("base.json")
        self.suite('[[trace]]\nfile = "gone.stim"', "--record-baseline", "base.json", exit_code=2)
        self.assertEqual(self.read("base.json"), recorded)

    def test_a_baseline_fails_a_display_that_went_dead(self):
        self.write("a.stim", HELLO)
        self.suite('[[trace]]\nfile = "a.stim"', "--record-baseline", "base.json")
        self.write("a.stim", HELLO.replace("\n", "\npin RSTB=0\n", 1))
        self.assertIn("reset is held", self.suite('[[trace]]\nfile = "a.stim"', "--baseline", "base.json", exit_code=1))

    def test_a_traces_output_replaces_no_input_and_no_other_output(self):
        self.write("a.stim", HELLO)
        self.write("b.stim", HELLO)
        for setting in ('vcd = "b.stim"', 'png = "suite.toml"', 'html = "same.html"'):
            suite = self.write("suite.toml", f'[[trace]]\nfile = "*.stim"\n{setting}')
            self.assertIn("overwritten", self.refusal("test", suite))
        self.assertEqual(self.read("b.stim"), HELLO)

    def test_a_bad_suite_names_its_line(self):
        for text, cause in [('[[trace]]\nfile = "a"\nexpect_txt = "b"', "suite.toml:3: expect_txt: no such key"),
                            ('[[trace]]\nchip = "pt6302"', "'file' is missing"), ("", "'trace' is missing"),
                            ('[[trace]]\nfile = "a"\n[[trace]]\nfile = "a"', "listed twice")]:
            self.assertIn(cause, self.refusal("test", self.write("suite.toml", text)))
