"""Stored timelines."""
import json

from support import ProgramTest, findings
from test_spans import BOARD, GLITCH, PANEL


class Timelines(ProgramTest):
    def record(self, stimulus, *options):
        self.vfdsim("run", self.write("a.stim", stimulus), "--timeline", "a.jsonl", *options)
        return [json.loads(line) for line in self.read("a.jsonl").splitlines()]

    def compare(self, stimulus, *options, exit_code=0):
        return self.vfdsim("run", self.write("a.stim", stimulus), "--expect-timeline", "a.jsonl", *options,
                           exit_code=exit_code).stdout

    def test_lines_have_leds_icons_and_brightness(self):
        board = ["--board", self.write("board.toml", BOARD)]
        stimulus = PANEL + "frame 41 0F\nwait 9ms\nframe 8F\nwait 9ms\nframe 41 00\nframe 41 0F\nwait 9ms\nframe 40\n"
        texts = [(["50"], ["POWER"], [], 1), (["1 "], ["RUN", "LED4"], ["PM"], 10 / 14)]
        others = [(["1 "], [], ["PM"], 10 / 14), (["1 "], [], ["PM"], 1)]
        for options, expected in [([], texts), (["--timeline-all"], texts + others)]:
            self.assertEqual([(line["text"], line["leds"], line["icons"], line["brightness"])
                              for line in self.record(stimulus, *board, *options)], expected)

    def test_a_change_of_the_leds_alone_breaks_only_the_full_kind(self):
        for options, exit_code in [([], 0), (["--timeline-all"], 1)]:
            self.record(PANEL, *options)
            self.compare(PANEL)
            self.compare(PANEL + "frame 41 0F", exit_code=exit_code)
            self.compare(PANEL.replace("41 03", "41 02"), exit_code=1)
            self.compare(PANEL.replace("8B", "8A"), exit_code=1)

    def test_a_failure_is_a_short_diff(self):
        self.record(GLITCH)
        self.assertRegex(self.compare(GLITCH.replace("Err", "E 1"), exit_code=1),
                         r'\(a.jsonl:2\).*\n +both +"Hello·+".*\n +- expected "Err·+".* at 100\.\d+ ms\n'
                         r' +\+ shown +"E·1·+".* at 100\.\d+ ms\n +both +"12:00·+".*\n(?! +both)')
        self.assertIn("nothing changes before the run ends",
                      self.compare(GLITCH.replace("12:01", "12:00"), exit_code=1))
        self.assertIn("expected nothing after", self.compare(GLITCH + 'frame 10 "x"', exit_code=1))

    def test_each_time_has_the_tolerance(self):
        self.record(GLITCH)
        for wait, options, exit_code in [("120ms", [], 0), ("80ms", [], 0), ("121ms", [], 1), ("79ms", [], 1),
                                         ("121ms", ["--tolerance", "21ms"], 0)]:
            self.compare(GLITCH.replace("100ms", wait), *options, exit_code=exit_code)
        late = self.judge(GLITCH.replace("100ms", "200ms"), "--expect-timeline", "a.jsonl", exit_code=1)
        self.assertEqual(findings(late)["expectation"]["time_ns"] // 1_000_000, 250)

    def test_the_first_form_of_the_file_opens_as_windows_saves_it(self):
        self.write("a.jsonl", '\ufeff{"time_ns": 0, "text": ["50"]}\r\n\r\n{"time_ns": 1e8, "text": ["1 "], "note": 1}')
        self.compare(PANEL, "--board", self.write("board.toml", BOARD))

    def test_a_bad_file_names_its_line(self):
        line = '{"time_ns": 5, "text": ["a"]}\n'
        for text, cause in [("", "a.jsonl: the timeline is empty"), (line + line[:20], "a.jsonl:2: this is no JSON"),
                            ('{"time_ns": 5}', 'a.jsonl:1: "text" is missing'),
                            (line.replace("5", '"5"'), "not a number"),
                            (line + line.replace("5", "4"), "a.jsonl:2: its time is before"),
                            ('{"format": 2}', "newer"), (line.replace("{", '{"led": [], '), '"led" is no key'),
                            (line.replace('["a"]', "[" * 100000 + "]" * 100000), "not a list of texts")]:
            self.assertIn(cause, self.refusal("run", self.write("a.stim", GLITCH), "--expect-timeline",
                                              self.write("a.jsonl", text)))

    def test_no_output_replaces_it(self):
        self.record(GLITCH)
        self.assertIn("overwritten",
                      self.refusal("run", "a.stim", "--expect-timeline", "a.jsonl", "--timeline", "a.jsonl"))

    def test_a_first_recording_makes_its_folder(self):
        self.write("a.stim", GLITCH)
        suite = self.write("suite.toml", '[[trace]]\nfile = "a.stim"\nexpect_timeline = "new/a.jsonl"\n')
        self.vfdsim("test", suite, "--record-timelines")
        self.assertIn("1 passed", self.vfdsim("test", suite).stdout)

    def test_a_suite_records_all_again_and_keeps_their_kinds(self):
        self.record(PANEL, "--timeline-all")
        self.write("a.stim", PANEL + "frame 41 0F")
        self.write("b.stim", GLITCH)
        suite = self.write("suite.toml", "".join(f'[[trace]]\nfile = "{name}.stim"\nexpect_timeline = "{name}.jsonl"\n'
                                                 for name in "ab"))
        self.assertIn("0 passed, 2 failed", self.vfdsim("test", suite, exit_code=1).stdout)
        self.vfdsim("test", suite, "--record-timelines")
        self.assertEqual([self.read(f"{name}.jsonl").count("\n") for name in "ab"], [3, 4])
        self.vfdsim("test", suite)
