"""Findings about what the traffic does to the glass and the keys, which break no rule of the bus."""
from support import ProgramTest, findings


class PatternTest(ProgramTest):
    def test_a_ninth_pattern_overwrites_the_first(self):
        for chip, first in (("8md06inkm", 0x40), ("pt6302", 0x20)):
            report = self.judge(f"chip {chip}\nframe {first + 8:02X} 01 02 03 04 05\n")
            self.assertEqual(report["state"]["cgram"][:5], [1, 2, 3, 4, 5])
            note = findings(report)["no-such-pattern"]
            self.assertEqual(note["severity"], "note")
            self.assertIn("CGRAM[8], which does not exist, and writes CGRAM[0]", note["message"])
            self.assertNotIn("no-such-pattern", findings(self.judge(f"chip {chip}\nframe {first + 7:02X} 00*5\n")))


# For each chip: its start-up, what draws a picture, what clears it, and what switches the display off and on.
CHIPS = {
    "pt6312": ("frame 02\nframe 40\nframe C0 00*22\nframe 8F", "frame C0 3F 00 06", "frame C0 00*3",
               "frame 87", "frame 8F"),
    "pt6302": ("frame 30 00*16\nframe 10 20*16\nframe 70", 'frame 10 "Hi"', "frame 10 20 20", "frame 71", "frame 70"),
    "8md06inkm": ("frame E4 80\nframe E8", 'frame 20 "Hi"', "frame 20 20 20", "frame ED", "frame EC"),
    "pt6314": ("command 38 0C 06 01", 'command 80\ndata "Hi"', "command 01", "command 08", "command 0C"),
}


def repeated(chip, *steps):
    return "\n".join([f"chip {chip}", CHIPS[chip][0], CHIPS[chip][1], "repeat 10", *steps, "end", "wait 20ms\n"])


class FlickerTest(ProgramTest):
    def test_clearing_or_switching_off_before_each_redraw(self):
        for chip, (_, draw, clear, off, on) in CHIPS.items():
            for darken, light in ((clear, draw), (off, on)):
                with self.subTest(chip=chip, darken=darken):
                    found = findings(self.judge(repeated(chip, "wait 90ms", darken, "wait 30ms", light)))
                    self.assertRegex(found["flicker"]["message"], r"for 30\.?\d* ms, every 12\d ms: 25 % of the time")

    def test_what_is_no_flicker(self):
        _, draw, clear, off, on = CHIPS["pt6312"]
        count = [f"frame C0 {pattern}\nwait 8ms" for pattern in ("3F 00 00", "06", "5B", "7F", "00")]
        changing = [f"{clear}\nwait 5ms\nframe C0 {pattern}\nwait 10ms" for pattern in ("3F", "06", "5B")]
        for name, steps in {"blinking": (off, "wait 50ms", on, "wait 50ms"), "a count with a blank": count,
                            "a count that clears": changing, "rare": (clear, "wait 5ms", draw, "wait 1s"),
                            "redrawing": (draw, "wait 1ms")}.items():
            self.assertNotIn("flicker", findings(self.judge(repeated("pt6312", *steps))), name)

    def test_a_digit_a_line_an_led_or_the_brightness(self):
        board = self.write("board.toml", 'chip = "pt6312"\n[leds]\nPOWER = 2\n[glass]\ntype = "7-segment"\n'
                           'digits = [2, 1]\nsegments = { a = 1, b = 2 }\n'
                           'icons = [{ name = "PM", grid = 1, segment = 8 }]')
        lit = "chip pt6312\nframe 00\nframe C0 83 00 03 00*19\nframe 8F\n"
        two_lines = "chip pt6314\ncommand 38 0C 01\ndata 41 42\n"
        for start, darken, light, options, named in [
            (lit, "frame C2 00", "frame C2 03", [], "the digit on GR2 goes dark"),
            (lit, "frame C0 80", "frame C0 83", ["--board", board], "digit 2 goes dark"),
            (lit, "frame 41 0F", "frame 41 0D", ["--board", board], "the LED POWER goes dark"),
            (lit, "frame 8B", "frame 8F", [], "the brightness drops"),
            (two_lines, "command C0\ndata 20 20", "command C0\ndata 43 44", [], "GR1 of line 2 goes dark"),
        ]:
            with self.subTest(named):
                stimulus = f"{start}repeat 9\n{darken}\nwait 10ms\n{light}\nwait 30ms\nend\n"
                self.assertRegex(findings(self.judge(stimulus, *options))["flicker"]["message"],
                                 named + r" here for 10\.?\d* ms, every 40\.?\d* ms")

    def test_moving_blinking_and_dimming_parts_are_no_flicker(self):
        def steps(wait, *frames):
            return [f"frame {frame}\nwait {wait}" for frame in frames]

        for name, loop in {"scrolling": steps("30ms", "C0 40 00 00 00 40 00 00", "C0 00 00 40 00 00 00 40"),
                           "a chaser": steps("15ms", "41 0E", "41 0D", "41 0B"),
                           "a blinking LED": steps("50ms", "41 0E", "41 0F"),
                           "a dimmed LED": steps("2ms", "41 0E", "41 0F"),
                           "a fade": steps("20ms", *(f"8{level:X}" for level in (8, 9, 10, 11, 10, 9)))}.items():
            self.assertNotIn("flicker", findings(self.judge(repeated("pt6312", *loop))), name)

    def test_a_few_flashes_are_a_signal(self):
        for times, is_flicker in [(4, False), (12, True)]:
            stimulus = f"chip pt6312\nframe C0 3F*22\nrepeat {times}\nframe 8F\nwait 45ms\nframe 87\nwait 45ms\nend\n"
            self.assertEqual("flicker" in findings(self.judge(stimulus)), is_flicker)

    def test_it_is_found_late_in_a_long_trace(self):
        _, draw, clear, _, _ = CHIPS["pt6312"]
        steps = ("repeat 300", "frame C0 01*12", "end", "frame C0 00*12")
        late = f"repeat 30000\n{clear}\nwait 1ms\n{draw}\nwait 1ms\nend\n"
        self.assertIn("flicker", findings(self.judge(repeated("pt6312", *steps) + late)))


class UnwrittenRamTest(ProgramTest):
    def shown(self, *steps):
        return findings(self.judge("\n".join(["chip pt6312\nframe 00\nframe 40\nframe 8F", *steps, "wait 1s\n"])))[
            "unwritten-ram-shown"]

    def test_a_moment_at_start_up_is_a_note_with_its_duration(self):
        note = self.shown("wait 200ms", "frame C0 3F*8")
        self.assertEqual(note["severity"], "note")
        self.assertIn("for 200 ms at start-up", note["message"])

    def test_longer_or_later_or_for_good_it_is_a_warning(self):
        for steps in (("wait 600ms", "frame C0 3F*8"), ("wait 3ms", "frame C0 3F*7"),
                      ("frame C0 3F*8", "wait 2s", "frame 02", "frame 8F", "wait 10ms", "frame C0 3F*12")):
            self.assertEqual(self.shown(*steps)["severity"], "warning", steps)


class BrightnessTest(ProgramTest):
    def test_it_is_stated_where_it_is_known(self):
        lit = self.write("a.stim", "chip pt6312\nframe 00\nframe C0 3F*8\nframe 8B\n")
        self.assertIn("Brightness 71 % of full", self.vfdsim("run", lit).stdout)  # 10/16, of at most 14/16
        self.assertNotIn("Brightness", self.vfdsim("run", lit, "--initialised").stdout)


class WeakChannelTest(ProgramTest):
    def test_a_refusal_names_the_channel_that_barely_moves(self):
        rows = "".join(f"{row},{4.9 * (row % 20 > 17)},{0.5 * (row % 2)},{4.9 * (row % 6 > 1)}\n" for row in range(99))
        for headings in ("STB,CLK,DIN", "A,CLK,C"):
            trace = self.write("a.csv", f"Time [us],{headings}\n{rows}")
            self.assertIn("CLK moves only between 0.00 V and 0.50 V", self.refusal("run", trace, "--chip", "pt6312"))


class KeysTest(ProgramTest):
    def test_three_corners_of_a_rectangle_suggest_the_fourth(self):
        def notes(*keys):
            presses = [word for key in keys for word in ("--press", key)]
            return findings(self.judge("chip pt6312\nframe 8F\nwait 50ms\nframe 42 read 3\n", *presses))
        self.assertIn("adds KS5:K4", notes("KS2:K1", "KS2:K4", "KS5:K1")["ghost-key"]["message"])
        self.assertNotIn("ghost-key", notes("KS2:K1", "KS2:K4", "KS5:K2"))
        self.assertNotIn("ghost-key", notes("KS2:K1", "KS2:K4", "KS5:K1", "KS5:K4"))


class RomTest(ProgramTest):
    def test_the_rom_that_reads_the_codes_as_text_is_named(self):
        stimulus = 'chip pt6302\nframe 30 00*16\nframe 10 "Hello" 20*11\nframe 70\n'
        note = findings(self.judge(stimulus, "--chip", "msm9202"))["other-rom"]
        self.assertIn('ROM 001 reads them as "Hello"', note["message"])
        self.assertNotIn("other-rom", findings(self.judge(stimulus)))
