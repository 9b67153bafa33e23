"""Names and numbers that users supply, as they come back in messages and reports."""
import shlex
from xml.etree import ElementTree

from support import HELLO, HELLO_FRAMES, WAVEFORMS, ProgramTest, serial_vcd


class UsersText(ProgramTest):
    def test_a_printed_map_can_be_pasted_into_a_shell(self):
        for name in ("Bob's CS", 'a"b', "a`b`", "a\\b"):
            with self.subTest(name):
                busy = self.write("busy.vcd", serial_vcd(HELLO_FRAMES, (name, "CLKB", "DIN")))
                idle = self.write("idle.vcd", serial_vcd([], (name, "CLKB", "DIN")))
                short = self.write("short.vcd", serial_vcd([], (name, "CLKB", "other")))
                options = ("--chip", "pt6302", "--map", f"CSB={name}")
                for text in (self.vfdsim("run", busy, *options).stdout, self.refusal("run", idle, *options),
                             self.refusal("run", short, *options)):
                    printed, = shlex.split(text.split("--map ")[-1].splitlines()[0])
                    self.assertEqual(printed.split(",")[0], f"CSB={name}")

    def test_a_newline_in_a_name_or_an_option_begins_no_line(self):
        trace = self.write("hello.stim", HELLO)
        for text in ("a\n::warning::b", "a\n  ::warning::b", "a\r::warning::b"):
            for arguments in ([text], [trace, "--chip", text], [trace, "--board", text], [trace, text],
                              [trace, "--json", f"gone/{text}"]):
                error = self.refusal("run", *arguments)
                self.assertRegex(error, r"a\\x0[ad] *::warning::b")
                self.assertNotRegex(error, r"(?m)^\s*::")

    def test_a_programs_text_is_no_command_to_a_runner_and_loses_no_byte(self):
        pins = "from machine import Pin\nstb, clk, din = (Pin(number, Pin.OUT, value=1) for number in (1, 2, 3))\n"
        for encoding, word in (("gbk", "你好"), ("cp1251", "Привет")):
            (self.folder / "a.py").write_bytes((
                f"# coding: {encoding}\n{pins}print('so ##[error]no')\nstb(0)\n"
                f"for bit in range(8): clk(0); din(bit > 6); clk(1)  # {word}\nstb(1)\n").encode(encoding))
            output = self.vfdsim("firmware", "a.py", "--chip", "pt6312", "--map", "STB=1,CLK=2,DIN=3", "--github",
                                 "--write-cost", "10ns", exit_code=1).stdout
            self.assertIn("so #\\x23[error]no", output)
            self.assertNotIn("##[", output)
            self.assertIn(word.encode(encoding).decode("utf-8", "backslashreplace"), output)

    def test_a_bad_baseline_names_its_line_and_key(self):
        self.write("a.stim", HELLO)
        suite = self.write("suite.toml", '[[trace]]\nfile = "a.stim"')
        for entry, cause in [('{"count": "1"}', 'traces.a.stim.tCSH.count: "1" is not a whole number'),
                             ('{"undecided": -1}', "traces.a.stim.tCSH.undecided: -1 is not a whole number"),
                             ('{"min_ns": "5"}', 'traces.a.stim.tCSH.min_ns: "5" is not a number'),
                             ("[1]", "traces.a.stim.tCSH: an array is not an object")]:
            self.write("base.json", '{"format": 1, "traces": {\n"a.stim": {\n"tDS": {},\n"tCSH": %s}}}' % entry)
            self.assertIn("base.json:4: " + cause, self.refusal("test", suite, "--baseline", "base.json"))

    def test_a_duration_is_rounded_to_the_nearest(self):
        self.assertIn(" in 3600 s.", self.vfdsim("run", self.write("a.stim", HELLO + "wait 3600.02s\n")).stdout)

    def test_jenkins_keeps_the_class_name_and_shows_the_rule(self):
        self.write("tcsh.stim", (WAVEFORMS / "pt6302/tcsh.stim").read_text())
        root = ElementTree.fromstring(self.vfdsim("run", "tcsh.stim", "--junit", "-", exit_code=1).stdout)
        self.assertEqual({case.get("classname") for case in root.iter("testcase")}, {"vfdsim.tcsh_stim"})
        self.assertRegex(next(root.iter("failure")).get("message"), "^tCSH: ")
