"""Expectations, limits, waivers, JUnit and annotations."""
from xml.etree import ElementTree

from support import HELLO, WAVEFORMS, ProgramTest, findings

CLOCK = [WAVEFORMS / "pt6312/clock.stim", "--board", WAVEFORMS / "boards/clock.toml"]
TCSH = WAVEFORMS / "pt6302/tcsh.stim"


class Expectations(ProgramTest):
    def test_each_kind_can_pass_and_fail(self):
        for option, right, wrong in [
            ("--expect-text", "12:34", "12:3"), ("--expect-ram", "06 01", "06 02"),
            ("--expect-ram", "ram[2]=DB,00", "ram[8]=00"), ("--expect-leds", "LED1", "none"),
            ("--expect-leds", "0b1110", "15"), ("--expect", "digits=4", "digits=5"),
            ("--expect", "icon[PM]=off", "icon[ALARM]=off"), ("--expect", "display_on@1ms=true", "display_on@0=true"),
        ]:
            with self.subTest(option=option, wrong=wrong):
                self.vfdsim("run", *CLOCK, option, right)
                self.assertEqual(findings(self.report(*CLOCK, option, wrong, exit_code=1))["expectation"]["count"], 1)

    def test_at_looks_at_that_very_instant(self):
        # The command's eighth clock rises at 18 us.
        stimulus = "chip pt6302\nframe 72\nwait 1ms\nframe 71"
        self.judge(stimulus, "--at", "17.999us", "--expect-text", "")
        self.judge(stimulus, "--at", "18us", "--expect-text", "█" * 16)

    def test_text_keeps_its_own_punctuation(self):
        self.judge(HELLO + 'frame 10 "[a,b]@1=\\""', "--expect-text", '[a,b]@1="')

    def test_the_message_gives_both_values(self):
        message = findings(self.judge(HELLO, "--expect-text", "Help", exit_code=1))["expectation"]["message"]
        self.assertEqual(message, 'expected the text to be "Help", but it is "Hello"')

    def test_what_cannot_be_checked_is_refused(self):
        self.assertIn("--board", self.refusal("run", CLOCK[0], "--expect-text", "12"))
        self.assertIn("no LED port", self.refusal("run", TCSH, "--expect-leds", "none"))
        self.assertIn("no 'dcarm'", self.refusal("run", TCSH, "--expect", "dcarm=00"))
        self.assertIn("ends, at", self.refusal("run", TCSH, "--expect", "text@1s=tCSH"))


class Limits(ProgramTest):
    def test_limit_and_margin(self):
        self.judge(HELLO, "--limit", "tCSH=20us")
        self.judge(HELLO, "--limit", "tcsh=20.001us", exit_code=1)
        self.judge(HELLO, "--margin", "25%")
        report = self.judge(HELLO, "--margin", "25.1%", "--limit", "tDOFF=9us", exit_code=1)
        self.assertEqual([report["timing"][rule]["limit_ns"] for rule in ("tCSH", "tDOFF")], [20016, 9000])

    def test_a_waived_violation_is_still_shown(self):
        text = self.vfdsim("run", TCSH, "--waive", "tCSH=works on rev B", "--strict").stdout
        self.assertIn("took 12 us, and needs 16 us", text)
        self.assertIn("Waived: works on rev B", text)
        self.assertEqual(findings(self.report(TCSH, "--waive", "tCSH=why"))["tCSH"]["waived"], "why")
        self.vfdsim("run", TCSH, "--waive", "tDOFF=another rule", exit_code=1)


class CiFormats(ProgramTest):
    def test_junit_has_a_case_a_rule(self):
        root = ElementTree.fromstring(self.vfdsim("run", TCSH, "--junit", "-", exit_code=1).stdout)
        outcomes = {case.get("name"): [child.tag for child in case] for case in root.iter("testcase")}
        self.assertEqual([outcomes[rule] for rule in ("tCSH", "tWRSTB", "partial-byte")],
                         [["failure"], ["skipped"], []])
        self.assertEqual((root.get("failures"), int(root.get("tests"))), ("1", len(outcomes)))

    def test_users_text_stays_text(self):
        name = self.write('a<b>&"%,\x1b[2J\n::error::.stim', HELLO + 'frame 10 "<x>&" hold=1us')
        result = self.vfdsim("run", name, "--junit", "a.xml", "--github", exit_code=1)
        self.assertNotIn("\x1b", result.stdout)
        commands = [line for line in result.stdout.splitlines() if line.lstrip().startswith("::")]
        self.assertEqual(len(commands), 1)
        self.assertTrue(commands[0].startswith('::error file=a<b>&"%25%2C\\x1b[2J\\x0a%3A%3Aerror'), commands[0])
        self.assertIn('DCRAM[0] <- "<x>&"', next(ElementTree.parse(self.folder / "a.xml").iter("failure")).text)
        self.assertEqual(self.report(name, exit_code=1)["trace"]["name"], name)
