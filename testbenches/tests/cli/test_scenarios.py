"""Expectations on firmware, and the example player's suite."""
import json
import os
import shutil
from xml.etree import ElementTree

from browser import needs
from support import ROOT, ProgramTest, findings

PLAYER = ROOT / "testbenches/examples/player"
TWO_PANELS = '''import time
from machine import Pin
left, right, clock, data = (Pin(n, Pin.OUT, value=1) for n in (5, 6, 2, 3))
answer, motor = Pin(4, Pin.IN, Pin.PULL_UP), Pin(13, Pin.OUT, value=0)
def frame(strobe, *values):
    strobe(0)
    got = 0
    for bit in range(8 * len(values)):
        clock(0)
        data(values[bit // 8] >> bit % 8 & 1)
        time.sleep_us(2)
        if values[0] == 0x42 and bit >= 8:
            got |= answer() << bit - 8
        clock(1)
        time.sleep_us(2)
    strobe(1)
    time.sleep_us(2)
    return got
for strobe in left, right:
    for values in [0x00], [0x40], [0xC0, 0x3F, *bytes(21)], [0x8F]:
        frame(strobe, *values)
    frame(strobe, 0x42, 0xFF)
print("ready, v1")
time.sleep_ms(100)
for strobe in left, right:
    if frame(strobe, 0x42, 0xFF) & 1:
        frame(strobe, 0x40)
        frame(strobe, 0xC0, 0x06)  # line 28
        frame(strobe, 0x41, 0x0E)  # line 29
        motor(1)  # line 30
        print("playing")
time.sleep_ms(100)
'''


class Firmware(ProgramTest):
    def setUp(self):
        super().setUp()
        (self.folder / "panel").mkdir()
        self.write("panel/main.py", TWO_PANELS)
        self.write("board.toml", 'chip = "pt6312"\n[keys]\nPLAY = "KS1:K1"\n[glass]\ntype = "7-segment"\ndigits = [1]\n'
                   'segments = { a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, g = 7 }')

    def run_panels(self, press, expectations, *options, exit_code=0):
        arguments = [word for text in expectations for word in ("--expect", text)]
        return self.vfdsim("firmware", "panel", "--board", "board.toml", "--write-cost", "1us", "--for", "300ms",
                           "--press", press + "@50ms..", *arguments, *options, exit_code=exit_code)

    def test_pins_and_printed_lines(self):
        holding = ["pin[13]@1ms..100ms=0", "pin[13]@PLAY+70ms..=1", "pin[13]?=high", "pin[13]=1", "serial?~=v\\d$",
                   "serial?=playing", "serial!~=error", "serial@50ms=ready, v1", "serial@50ms..=playing",
                   "serial=playing", "serial@50ms..!~=ready"]
        failing = ["pin[13]@1ms..=0", "pin[13]@..100ms?=1", "pin[12]=0", "serial?=ready", "serial!~=lay",
                   "serial@..50ms?~=playing", "serial@..=playing", "serial@200ms..=playing", "serial@1us=ready, v1"]
        cases = ElementTree.fromstring(self.run_panels("PLAY", holding + failing, "--junit", "-", exit_code=1).stdout)
        self.assertCountEqual([case.get("name") for case in cases.iter("testcase") if case.find("failure") is not None],
                              [f"expect {text}" for text in failing] + ["expectation"])
        self.assertIn("pin[99]", self.run_panels("PLAY", ["pin[99]=1"], exit_code=2).stderr)

    def test_each_failure_has_the_line_that_wrote_it(self):
        expectations = ["text@200ms=0", "leds@200ms=none", "pin[13]@200ms=0", "serial?=bye"]
        annotations = self.run_panels("5/PLAY", expectations, "--github", exit_code=1).stdout.split("\n::error ")[1:]
        self.assertEqual([line.split("title=")[0] for line in annotations],
                         [f"file=panel/main.py,line={line}," for line in (28, 29, 30)] + [""])

    def test_the_picture_is_of_the_moment_at_which_a_pin_or_a_line_fails(self):
        self.run_panels("PLAY", [], "--png", "early.png", "--at", "50ms")
        for expectation in ("pin[13]@50ms..=1", "serial!~=ready"):
            self.run_panels("PLAY", [expectation], "--png", "a.png", exit_code=1)
            self.assertEqual((self.folder / "a.png").read_bytes(), (self.folder / "early.png").read_bytes())

    def test_a_time_after_a_press_counts_from_that_displays_own_key(self):
        self.run_panels("6/PLAY", ["6/text@PLAY+70ms..=1"], "--press", "5/PLAY@10ms..20ms")

    def test_an_expectation_a_press_and_a_picture_name_their_display(self):
        self.run_panels("5/PLAY", ["text=1", "6/text@10ms..=0"], "--png", "one.png")
        self.run_panels("6/PLAY", ["5/text=0", "6/text@PLAY+70ms..=1"], "--png", "a.png", "--png-of", "6")
        self.assertEqual((self.folder / "a.png").read_bytes(), (self.folder / "one.png").read_bytes())
        self.run_panels("6/PLAY", [], "--png", "a.png", "--png-of", "6", "--at", "50ms")
        self.assertNotEqual((self.folder / "a.png").read_bytes(), (self.folder / "one.png").read_bytes())
        report = json.loads(self.run_panels("6/PLAY", ["6/text=0"], "--json", "-", exit_code=1).stdout)
        self.assertEqual(["expectation" in findings(one) for one in (report, *report["others"])], [False, True])
        for press, expectations in [("7/PLAY", []), ("PLAY", ["7/text=0"])]:
            self.assertIn("'7'; the selects are: 5, 6", self.run_panels(press, expectations, exit_code=2).stderr)

    def test_a_scenario_leads_with_its_expectations_and_points_into_the_suite(self):
        self.write("suite.toml", '[defaults]\nfirmware = "panel"\nboard = "board.toml"\n[[trace]]\nname = "a"\n'
                   'expect = [\n"text=0",\n"serial?=bye"]\n'
                   '[[trace]]\nname = "b"\nfirmware = "panel"\nexpect = "text=0"')
        output = self.vfdsim("test", "suite.toml", "--github", "--junit", "a.xml", exit_code=1).stdout
        self.assertIn("::error file=suite.toml,line=8,title=vfdsim expectation::serial?=bye: ", output)
        self.assertNotIn("file=panel,", output)
        scenario, plain = ElementTree.parse(self.folder / "a.xml").getroot()
        self.assertEqual([case.get("name") for case in scenario][:2], ["expect serial?=bye", "expect text=0"])
        self.assertEqual(scenario.get("skipped"), "1")
        self.assertLessEqual({"expectation", "logic-level", "PWCLK"}, {case.get("name") for case in plain})


@needs("avr-gcc")
class Player(ProgramTest):
    def test_its_suite_passes(self):
        self.assertIn("9 passed, 0 failed", self.vfdsim("test", PLAYER / "suite.toml").stdout)

    def test_scenarios_build_it_once_and_catch_a_bug(self):
        shutil.copytree(PLAYER, self.folder / "player")
        self.write("player/player.ino", self.read("player/player.ino").replace("keys & ~heldKeys", "keys"))
        (self.folder / "bin").mkdir()
        compiler = self.folder / self.write("bin/avr-g++", f'#!/bin/sh\necho "$@" >> {self.folder}/calls\n'
                                            f'exec {shutil.which("avr-g++")} "$@"')
        compiler.chmod(0o755)
        environment = {**os.environ, "PATH": f"{compiler.parent}:{os.environ['PATH']}",
                       "XDG_CACHE_HOME": str(self.folder)}
        result = self.vfdsim("test", "player/suite.toml", "--jobs", "3", "--shard", "1/4", env=environment, exit_code=1)
        self.assertIn("FAIL  dims in three steps", result.stdout)
        compiled = [call for call in self.read("calls").splitlines() if " -c " in f" {call} " and "Print.cpp" in call]
        self.assertEqual(len(compiled), 1)
