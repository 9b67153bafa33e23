"""Expectations over time: spans, patterns, times after a press, and how a failure is shown."""
import json
import re
from xml.etree import ElementTree

from support import HELLO, ProgramTest, findings

# Hello until 100 ms, Err until 130 ms, 12:00 until 230 ms, and 12:01 to the end. Each write takes 0.15 ms more.
GLITCH = HELLO + "".join(f'wait {wait}\nframe 10 "{text:5}"\n'
                         for wait, text in [("99ms", "Err"), ("30ms", "12:00"), ("100ms", "12:01")]) + "wait 70ms\n"
BOARD = '''chip = "pt6312"
[glass]
type = "7-segment"
digits = [1, 2]
segments = { a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, g = 7 }
icons = [{ name = "PM", grid = 1, segment = 8 }]
[keys]
"VOL+" = "KS1:K1"
"PLAY/PAUSE" = "KS2:K3"
[leds]
POWER = 1
RUN = "LED3"
'''
# 50 with POWER until 100 ms; then 1 with PM, RUN and LED4, dimmed.
PANEL = ("chip pt6312\nframe 00\nframe C0 6D 00 3F 00*19\nframe 41 0E\nframe 8F\nwait 100ms\n"
         "frame 40\nframe C0 86 00 00\nframe 41 03\nframe 8B\nwait 100ms\n")


class ExpectationTest(ProgramTest):
    def check(self, stimulus, options, holding, failing):
        """All in one run, so the failures must each have their occurrence."""
        arguments = [word for text in holding + failing for word in ("--expect", text)]
        self.judge(stimulus, *options, *arguments, "--junit", "a.xml", exit_code=1 if failing else 0)
        cases = [case for case in ElementTree.parse(self.folder / "a.xml").iter("testcase")
                 if case.get("name").startswith("expect ")]
        self.assertEqual({case.get("name")[7:]: case.find("failure") is None for case in cases},
                         {text: text in holding for text in holding + failing})

    def failures(self, stimulus, *expectations):
        report = self.judge(stimulus, *(word for text in expectations for word in ("--expect", text)), exit_code=1)
        return findings(report)["expectation"]["occurrences"]


class Spans(ExpectationTest):
    def test_throughout_never_and_at_some_moment(self):
        self.check(GLITCH, [],
                   ["text@10ms..100ms=Hello", "text@240ms..=12:01", "text@140ms..!=Err", "text@..100ms!=Err",
                    "text@110ms..111ms?=Err", "text?=12:00", "text!=Bye", "text@50ms!=Err", "text@110ms?=Err"],
                   ["text@10ms..102ms=Hello", "text@220ms..=12:01", "text@129ms..!=Err", "text!=Err",
                    "text@140ms..?=Err", "text@..100ms?=Err", "text@110ms!=Err"])

    def test_they_apply_to_leds_icons_ram_and_registers(self):
        subjects = {"leds": ("POWER", "run,LED4"), "led[RUN]": ("off", "on"), "icon[PM]": ("off", "on"),
                    "ram[0]": ("6D 00 3F", "86 00 00"), "dimming": ("7", "3"), "led_port": ("0b1110", "3")}
        holding, failing = [], []
        for what, (early, late) in subjects.items():
            holding += [f"{what}@5ms..100ms={early}", f"{what}@5ms..100ms!={late}", f"{what}@5ms..?={late}"]
            failing += [f"{what}@5ms..={early}", f"{what}@5ms..!={late}", f"{what}@105ms..?={early}"]
        self.check(PANEL, ["--board", self.write("board.toml", BOARD)], holding, failing)

    def test_what_lasts_less_than_a_refresh_counts_only_in_a_register(self):
        # A refresh of 16 digits takes 4096 us, and each of these frames 56 us.
        for wait, is_seen in [("4000us", False), ("4100us", True)]:
            stimulus = HELLO + f"wait 10ms\nframe 10 4A\nwait {wait}\nframe 10 48\nframe 50\nframe 57\nwait 10ms\n"
            if_unseen, if_seen = ["text@5ms..=Hello", "text!=Jello"], ["text?=Jello"]
            self.check(stimulus, [], *((if_seen, if_unseen) if is_seen else (if_unseen, if_seen)))
        self.check(HELLO + "frame 57\nwait 9ms\nframe 50\nframe 57\nwait 9ms", [], [], ["duty_16ths@5ms..=15"])

    def test_a_span_in_which_no_text_stood_is_no_pass(self):
        restless = HELLO + "repeat 20\nframe 10 41\nwait 1ms\nframe 10 42\nwait 1ms\nend\nwait 9ms"
        self.assertIn("no value stays", self.failures(restless, "text@10ms..30ms=Hello")[0]["message"])

    def test_a_failure_is_at_the_first_moment_that_breaks_it(self):
        found = self.failures(GLITCH, "text@150ms..200ms?=Err", "text@10ms..=Hello", "text@120ms..!=Err")
        self.assertEqual([one["time_ns"] // 1_000_000 for one in found], [100, 120, 200])
        self.assertEqual([one["message"] for one in found], [
            'expected the text to be "Hello" from 10 ms on, but it is "Err"',
            'expected the text never to be "Err" from 120 ms on, but it is "Err"',
            'expected the text to be "Err" at some moment from 150 ms until 200 ms, but it is only "12:00"'])
        self.assertEqual(len(self.failures(GLITCH, *(f"text@{time}ms=x" for time in range(1, 26)))), 25)

    def test_times_count_from_a_first_press(self):
        options = ["--board", self.write("board.toml", BOARD), "--press", "vol+@150ms..160ms", "--press",
                   "KS1:K1@40ms..50ms", "--press", "PLAY/PAUSE@99ms..", "--switch", "SW1@120ms.."]
        self.check(PANEL, options,
                   ["text@VOL+..PLAY/PAUSE=50", "text@VOL++59ms=50", "text@KS2:K3+3ms..=1", "text@SW1=1"],
                   ["text@VOL++62ms=50", "text@VOL+..PLAY/PAUSE+9ms=50"])

    def test_a_bad_span_or_key_is_named(self):
        trace = self.write("a.stim", PANEL)
        for text, cause in [("dimming@20ms..10ms=7", "is not after its start"),
                            ("dimming@1x..=7", "'1x' is not a time"),
                            ("dimming@..1s=7", "1 s is after a.stim ends"), ("dimming@-1s..=7", "before a.stim begins"),
                            ("dimming@PLAY+5ms=7", "'PLAY' is not a time, such as 16us, nor a key that is pressed"),
                            ("pin[13]=1", "'vfdsim firmware'"), ("led[RUN]=on", "no LED 'RUN'; it has LED1,")]:
            self.assertRegex(self.refusal("run", trace, "--expect", text), re.escape(f"'{text}'") + ".*" + cause)

    def test_never_a_misspelt_word_is_refused(self):
        trace = self.write("a.stim", "chip pt6302\nframe 71")
        self.assertIn("normal, all_off, all_on", self.refusal("run", trace, "--expect", "lights!=off"))


class Patterns(ExpectationTest):
    def test_they_match_a_whole_line_as_python_does(self):
        patterns = [r"\d\d:\d\d", r"\d", r"1.*", r"2.*", r"^12:0[0-1]$", r"(1|2)+:0{2}1?", r"(?:\d{1,2}:?){2}", r"\w+",
                    r"[^:]+:[^0]+", r"[\d:]{5,}", r"\S+\s*", r"12\:01|x", r"(a*)*12:01", r"\D+", r"[-1]2.+?",
                    r".{6}", ""]
        matching = [pattern for pattern in patterns if re.fullmatch(pattern, "12:01")]
        self.check(GLITCH, [], [f"text~={pattern}" for pattern in matching],
                   [f"text~={pattern}" for pattern in patterns if pattern not in matching])

    def test_in_spans_and_on_other_things(self):
        self.check(GLITCH, [], [r"text@140ms..~=\d\d:\d\d", "text?~=E.*", r"text@..100ms!~=\d.*", "digits~=1[56]"],
                   [r"text@120ms..~=\d\d:\d\d", "text?~=rr", "text!~=.rr", "digits~=1"])

    def test_a_character_is_one_whatever_its_bytes_or_its_lookalikes(self):
        self.check("chip pt6302\nframe 72\nwait 9ms", [], ["text~=.{16}", "text~=[█x]+"], ["text~=.{17,}"])
        self.check(PANEL, ["--board", self.write("board.toml", BOARD)], [r"text@50ms~=S\d"], ["text@50ms~=[A-Z]0"])

    def test_none_can_hang_or_overflow(self):
        long_line = 'chip pt6314\ncommand 30 0C 01\ndata 61*40\nwait 9ms'
        self.check(long_line, ["--grids", "40"], ["text~=(a?){40}a{40}"], ["text~=((a*)*)*b", "text~=(a|a|aa)+b"])
        trace = self.write("a.stim", HELLO)
        for pattern, cause in [("(" * 50000, "nested too deeply"), ("((a{999}){999}){999}", "too long"),
                               ("a|" * 50000, "too long"), ("(((){4000}){4000}){4000}(", "with no )"),
                               ("a)", "with no ("), ("[a", "with no ]"), ("*a", "nothing to repeat"),
                               (r"(a)\1", r"may not have \1"), ("a{2,1}", "count"), ("[z-a]", "backward"),
                               ("(?=a)", "look around"), ("a\\", "ends with")]:
            self.assertIn(cause, self.refusal("run", trace, "--expect", "text~=" + pattern))


class ShowingFailures(ProgramTest):
    def test_each_has_a_paragraph_with_visible_spaces(self):
        text = self.vfdsim("run", self.write("a.stim", GLITCH), "--expect", "text@10ms..=Hello", "--expect",
                           "text=12 01", exit_code=1).stdout
        self.assertRegex(text, r'error expectation: at 100\.\d+ ms, text@10ms..=Hello\n.*\n'
                         '    expected "Hello"\n    shown    "Err·{13}"\n'
                         'error expectation: .*\n.*\n    expected "12·01"')

    def test_the_picture_the_page_and_gtkwave_open_at_the_first(self):
        trace = self.write("a.stim", GLITCH)
        self.vfdsim("run", trace, "--at", "110ms", "--png", "err.png")
        self.vfdsim("run", trace, "--expect", "text=x", "--expect", "text!=Err", "--png", "a.png", "--html", "a.html",
                    "--vcd", "a.vcd", exit_code=1)
        self.assertEqual((self.folder / "a.png").read_bytes(), (self.folder / "err.png").read_bytes())
        self.assertTrue(101e9 < int(re.search(r'"opens_at":(\d+)', self.read("a.html"))[1]) < 130e9)
        self.assertTrue(95e9 < int(re.search(r"\[timestart\] (\d+)", self.read("a.gtkw"))[1]) < 101e9)


class Names(ProgramTest):
    def test_leds_are_seen(self):
        run = ["run", self.write("a.stim", PANEL), "--board", self.write("board.toml", BOARD)]
        self.assertIn("LEDs lit: RUN, LED4\n", self.vfdsim(*run, "--json", "a.json", "--html", "a.html").stdout)
        self.assertEqual(json.loads(self.read("a.json"))["display"]["leds"],
                         {"POWER": False, "LED2": False, "RUN": True, "LED4": True})
        self.assertIn('"led":true', self.read("a.html"))
        pictures = set()
        for port in ("0F", "0E", "0B"):
            self.write("a.stim", PANEL + f"frame 41 {port}")
            self.vfdsim(*run, "--png", "a.png")
            pictures.add((self.folder / "a.png").read_bytes())
        self.assertEqual(len(pictures), 3)

    def test_keys_are_pressed_and_reported_by_name(self):
        run = [self.write("a.stim", PANEL + "frame 42 read 3"), "--board", self.write("board.toml", BOARD)]
        read = self.transfers(*run, "--press", "play/pause")[-1]
        self.assertEqual(read["read"], [0x40, 0, 0])
        self.assertIn("PLAY/PAUSE (KS2:K3)", read["text"])
        self.assertIn("the board file names VOL+, PLAY/PAUSE", self.refusal("run", *run, "--press", "EJECT"))

    def test_a_named_glyph_reads_as_its_text_even_under_the_cursor(self):
        stimulus = 'chip pt6314\ncommand 30 0F 01 40\ndata 10 18 1C 1E 1C 18 10 00\ncommand 80\n'
        stimulus += 'data 00 "1"\ncommand 80\n'
        board = self.write("board.toml", 'chip = "pt6314"\n[glyphs]\n"<play>" = "10 18 1C 1E 1C 18 10 00"')
        self.assertEqual(self.judge(stimulus)["display"]["text"][0].strip(), "□1")
        self.judge(stimulus + "repeat 9\nwait 200ms\ncommand 80\nend", "--board", board,
                   "--expect", "text@9ms..=<play>1")

    def test_a_bad_name_is_refused_at_its_line(self):
        for chip, table, cause in [
            ("pt6312", '[keys]\nA = "KS7:K1"', "KS1:K1 to KS6:K4"), ("pt6312", '[keys]\n"A@" = "KS1:K1"', "may not"),
            ("pt6312", '[keys]\nA = "KS1:K1"\nB = "ks1:k1"', "has a name already"),
            ("pt6312", "[leds]\nA = 5", "1 to 4"),
            ("pt6312", "[leds]\nA = 1\na = 2", "taken"), ("pt6312", "[leds]\nLED2 = 1", "another"),
            ("pt6302", '[glyphs]\nx = "01 02"', "7 rows"), ("pt6302", '[glyphs]\nx = "1 2 3 4 5 6 20"', "00 to 1F"),
        ]:
            board = self.write("board.toml", f'chip = "{chip}"\n{table}')
            self.assertRegex(self.refusal("run", self.write("a.stim", ""), "--board", board),
                             f"board.toml:{table.count(chr(10)) + 2}: .*{cause}")
