"""Each common fault gets a finding that names its cause, and clean traffic gets none of them."""
import json
import unittest

from support import CONFORMANCE, HELLO, HELLO_FRAMES, WAVEFORMS, ProgramTest, findings, serial_vcd

DIAGNOSES = {"bit-order", "wrong-chip", "spi-mode", "dark-display", "text-not-shown", "nibble-phase",
             "unclosed-frame", "bus-contention", "stale-read"}
PT6312 = "chip pt6312\nframe 02\nframe 40\nframe C0 3F 00*21\nframe 8F\n"
PT6315 = "chip pt6315\nframe 02\nframe 40\nframe C0 3F 00*35\nframe 8F\n"
PT6314 = 'chip pt6314\ncommand 38 01 0C\ndata "Hi"\n'


def with_line(stimulus, line):
    return stimulus.replace("\n", f"\n{line}\n", 1)


class Diagnosis(ProgramTest):
    def finding(self, rule, stimulus, *arguments):
        found = findings(self.judge(stimulus, *arguments, exit_code=None))
        self.assertIn(rule, found)
        return found[rule]

    def test_why_the_display_is_dark(self):
        unclosed = "wait 1us\npin STB=0\n" + "".join(
            f"wait 1us\npin SCK=0 SI={bit}\nwait 1us\npin SCK=1\n" for bit in "1111100000001100")
        for stimulus, cause in [
            (HELLO.replace("frame 70\n", ""), "never switched on"),
            (HELLO + "reset", "returned it to all-off mode"),
            (with_line(HELLO, "pin RSTB=0"), "reset is held"),
            ("chip pt6302\nframe 70", "nothing was written"),
            (PT6312.replace("8F", "87"), "never switched on"),
            (PT6312 + "frame 03", "mode change"),
            (PT6315 + "frame 03", "mode change"),
            ("chip pt6314\ncommand 38 0C", "nothing was written"),
            (PT6314.replace(" 0C", ""), "never switched on"),
            (PT6314.replace(" 0C", "") + unclosed, "never closed"),
        ]:
            with self.subTest(stimulus):
                finding = self.finding("dark-display", stimulus)
                self.assertIn(cause, finding["message"])
                self.assertEqual(finding["severity"], "warning")
                self.assertTrue(finding["fix"])

    def test_switching_off_on_purpose_is_only_a_note(self):
        finding = self.finding("dark-display", HELLO + "frame 71")
        self.assertEqual(finding["severity"], "note")
        self.assertIn("all-off mode", finding["message"])

    def test_a_chip_that_took_nothing_does_not_pass(self):
        self.assertEqual(self.judge(with_line(HELLO, "pin RSTB=0"))["verdict"], "undecided")

    def test_bit_order(self):
        for stimulus, order in [(HELLO, "msb"), (PT6312, "msb"), (PT6315, "msb"), (PT6314, "lsb")]:
            with self.subTest(stimulus):
                fix = self.finding("bit-order", with_line(stimulus, f"order {order}"))["fix"]
                self.assertIn("LSBFIRST" if order == "msb" else "MSBFIRST", fix)

    def test_data_that_changes_on_the_sampling_edge(self):
        for stimulus in (HELLO, PT6312, PT6314):
            self.finding("spi-mode", with_line(stimulus, "timing setup=0"))
            self.finding("spi-mode", with_line(stimulus, "timing low=1us high=1us setup=1990ns"))

    def test_traffic_for_another_chip(self):
        stimuli = {"pt6302": HELLO, "pt6312": PT6312, "pt6314": PT6314, "pt6315": PT6315}
        for meant, stimulus in stimuli.items():
            # All that a PT6312 is sent here is valid for a PT6315 too.
            for chip in set(stimuli) - {meant} - ({"pt6315"} if meant == "pt6312" else set()):
                with self.subTest(meant=meant, chip=chip):
                    self.assertIn(meant, self.finding("wrong-chip", stimulus, "--chip", chip)["message"])

    def test_text_that_is_not_shown(self):
        self.assertIn("only 9 digits", self.finding("text-not-shown", HELLO + "frame 61\nframe 1A 41")["message"])
        self.assertIn("GR7", self.finding("text-not-shown", PT6312 + "frame CC 01")["message"])
        self.assertIn("column 21", self.finding("text-not-shown", PT6314 + 'command 94\ndata "A"')["message"])
        self.assertIn("1 line", self.finding("text-not-shown", PT6314 + 'command 30 C0\ndata "A"')["message"])

    def test_a_nibble_lost_among_data(self):
        start = 'chip pt6314 m68 4-bit\nnibble 3 3 3 2\ncommand 28 0C\ndata "Hi"\n'
        stray = "wait 1us\npin E=1\nwait 1us\npin E=0\n"
        self.finding("nibble-phase", start + stray + 'data "there"\nwait 1ms')
        self.judge(start + stray, "--strict")  # merely cut short

    def test_accesses_that_come_to_nothing(self):
        m68 = PT6314.replace("pt6314", "pt6314 m68")
        self.finding("unclosed-frame", m68 + "wait 1us\npin E=1\nwait 2ms")
        self.finding("partial-byte", PT6314 + "frame FA")
        both_low = "chip pt6314 i80\ndata 41\npin WR=0 RD=0\nwait 1us\npin WR=1 RD=1"
        self.assertIn("together", self.finding("bus-contention", both_low)["message"])

    def test_floating_pins_are_named(self):
        self.assertIn("RSTB was at z", self.finding("undriven-input", with_line(HELLO, "pin RSTB=z"))["message"])
        self.judge(with_line(HELLO, "pin RSTB=z"), "--pull", "RSTB=up", "--strict")
        floating = "chip pt6314 m68\npin DB0=z DB1=z DB2=z DB3=z\nwait 1us\npin E=1\nwait 1us\npin E=0"
        self.assertIn("DB0 to DB3", self.finding("undriven-input", floating)["message"])
        self.assertEqual(self.judge(floating)["verdict"], "undecided")
        self.assertIn("CS is never 0", self.refusal("run", self.write("a.stim", with_line(PT6314, "pin CS=1"))))

    def test_a_capture_that_begins_in_a_frame_is_told_of_initialised(self):
        finding = self.finding("starts-in-frame", "chip pt6302\npin CSB=0\nframe bits:101 41")
        self.assertIn("--initialised", finding["fix"])

    def test_a_sample_rate_that_the_edges_contradict(self):
        trace = self.write("a.vcd", serial_vcd(HELLO_FRAMES))
        self.assertIn("wrong-sample-rate", findings(self.report(trace, "--chip", "pt6302", "--sample-rate", "24")))

    def test_clean_traffic_raises_nothing(self):
        scrolling = PT6314 + 'command 94\ndata "A"\ncommand 18'
        blanks_out_of_sight = HELLO + "frame 61\nframe 19 20*7"
        for stimulus in (HELLO, PT6312, PT6315, PT6314, scrolling, blanks_out_of_sight):
            self.assertEqual(self.judge(stimulus + "\nwait 20ms")["findings"], [])

    def test_a_fast_clock_is_not_a_wrong_mode(self):
        self.assertFalse(DIAGNOSES & set(findings(self.report(WAVEFORMS / "pt6315/spi-8mhz.stim", exit_code=1))))

    @unittest.skipUnless(CONFORMANCE.is_dir(), "the conformance traces are absent")
    def test_no_false_alarm_on_published_drivers(self):
        for case in map(json.loads, (CONFORMANCE / "cases.jsonl").read_text().splitlines()):
            if "bad-start-byte" not in case.get("findings", []):
                report = self.report(CONFORMANCE / case["trace"], *case["args"], exit_code=None)
                raised = {rule for rule, finding in findings(report).items() if finding["severity"] != "note"}
                self.assertFalse(DIAGNOSES & raised, case["trace"])
