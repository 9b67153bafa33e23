"""vfdsim run --cross-check. CTest runs each class apart."""
import json
import os
import re
import unittest
from xml.etree import ElementTree

from support import CONFORMANCE, HELLO, ROOT, WAVEFORMS, ProgramTest, findings

PERCENT = int(os.environ.get("VFDSIM_LOCKSTEP_PERCENT", "100"))
LONG = unittest.skipIf(PERCENT < 100, "VFDSIM_LOCKSTEP_PERCENT asks for a short run")
MOST_CYCLES_A_TRACE = 1_000_000 * PERCENT // 100
SLOWEST_FOSC, FASTEST_FOSC = 500_000, 2_000_000  # of the typical ones


class CrossCheckTest(ProgramTest):
    def agreement(self, trace, *arguments):
        """The cross-check's figures, which must leave the rest of the report as it is."""
        report = self.report(trace, "--cross-check", *arguments, exit_code=None)
        check = report.pop("cross_check")
        self.assertTrue(check["agrees"], findings(report).get("cross-check"))
        self.assertGreater(check["cycles"], 0)
        self.assertEqual(report, self.report(trace, *arguments, exit_code=None))
        return check

    def agreement_on(self, stimulus, *arguments):
        return self.agreement(self.write("test.stim", stimulus), *arguments)


class Traces(CrossCheckTest):
    def test_examples(self):
        examples = sorted(WAVEFORMS.glob("*/*.stim"))
        self.assertTrue(examples)
        for example in examples:
            with self.subTest(f"{example.parent.name}/{example.name}"):
                self.affordable_agreement(example)

    @LONG
    def test_conformance(self):
        if not CONFORMANCE.exists():
            self.skipTest(f"{CONFORMANCE} is absent; set VFDSIM_SHARED")
        cases = [json.loads(line) for line in (CONFORMANCE / "cases.jsonl").read_text(encoding="utf-8").splitlines()]
        self.assertTrue(cases)
        for case in cases:
            with self.subTest(case["trace"]):
                self.affordable_agreement(CONFORMANCE / case["trace"], *case["args"])

    def affordable_agreement(self, *run):
        """A slower oscillator keeps all of a long trace's traffic, and drops idle cycles."""
        trace = self.report(*run, exit_code=None)["trace"]
        affordable = int(MOST_CYCLES_A_TRACE * 10**9 // (trace["end_ns"] - trace["start_ns"]))
        self.agreement(*run, *(("--fosc", min(affordable, SLOWEST_FOSC)) if affordable < FASTEST_FOSC else ()))


class Mismatch(ProgramTest):
    """The program is one whose PT6302 RTL drives nothing. So GR1 differs at the first oscillator edge."""

    MESSAGE = "at 500 ns, in cycle 1, GR1 is 1 in the model and 0 in the RTL"

    def setUp(self):
        super().setUp()
        self.trace = self.write("hello.stim", HELLO)

    def test_it_fails_a_run_that_passes_without_it(self):
        self.vfdsim("run", self.trace)
        output = " ".join(self.vfdsim("run", self.trace, "--cross-check", exit_code=1).stdout.split())
        self.assertIn(f"{self.MESSAGE}; both sides are in hello.cross-check.vcd", output)
        self.assertNotIn("the RTL agrees", output)

    def test_json_and_junit_name_it(self):
        report = self.report(self.trace, "--cross-check", "--junit", "out.xml", exit_code=1)
        self.assertFalse(report["cross_check"]["agrees"])
        finding = findings(report)["cross-check"]
        self.assertEqual(finding["severity"], "error")
        self.assertIn(self.MESSAGE, json.dumps(finding))
        failures = ElementTree.fromstring(self.read("out.xml")).findall(".//testcase[failure]")
        self.assertEqual([case.get("name") for case in failures], ["cross-check"])

    def test_the_vcd_has_both_sides(self):
        self.vfdsim("run", self.trace, "--cross-check", exit_code=1)
        vcd = self.read("hello.cross-check.vcd")
        model, rtl = (re.search(rf"module {side} \$end\s+\$var wire 16 (\S+) GR ", vcd)[1] for side in ("model", "rtl"))
        at_the_edge = vcd.split("#500000\n")[1].split("#")[0].splitlines()
        self.assertIn(f"b{1:016b} {model}", at_the_edge)
        self.assertEqual([line for line in at_the_edge if line.endswith(f" {rtl}")], [])

    def test_the_vcd_replaces_no_other_output(self):
        report = self.report(self.trace, "--cross-check", "--vcd", "hello.cross-check.vcd", exit_code=1)
        self.assertIn("their waveforms were not saved", json.dumps(findings(report)["cross-check"]))
        self.assertNotIn("module rtl", self.read("hello.cross-check.vcd"))


class Options(CrossCheckTest):
    def test_a_suites_junit_has_the_passing_case(self):
        self.write("suite.toml", f'[[trace]]\nfile = "{self.write("a.stim", HELLO)}"\ncross_check = true\n')
        self.vfdsim("test", "suite.toml", "--junit", "out.xml")
        case = ElementTree.parse(self.folder / "out.xml").find(".//testcase[@name='cross-check']")
        self.assertEqual([child.tag for child in case if child.tag in ("failure", "skipped")], [])

    def test_pt6302_cycles_follow_fosc(self):
        self.assertEqual(self.agreement_on("chip pt6302\nframe 70\nwait 1s", "--fosc", "1kHz")["cycles"], 1000)

    def test_pt6302_unknown_ram_and_codes_are_masked(self):
        shown = 'chip pt6302\nframe 10 "AAAAAAAAAAAAAAAA"\nframe 30 "0000000000000000"\nframe 70\nwait 9ms'
        rom = self.write("own.txt", "41 01 02 04 08 10 1F 0A\n")
        self.assertEqual(self.agreement_on(shown, "--rom", rom)["masked_share"], 0)
        self.assertGreater(self.agreement_on(shown.replace("A", "B"), "--rom", rom)["masked_share"], 0.2)

    def test_pt6302_reset_and_supply(self):
        lit = "frame 72\nframe 43\nwait 1ms\n"
        self.agreement_on(f"chip pt6302\n{lit}reset 1ms\n{lit}pin VDD=0\nwait 1ms\npin VDD=1\n{lit}")

    def test_pt6302_undriven_pins(self):
        self.agreement_on("chip pt6302\nframe 72\npin CLKB=z CSB=x\nwait 1ms\npin CLKB=1 CSB=1\nframe 41 bits:zx01zx01")

    def test_pt6302_undriven_data_is_unknown_unless_pulled(self):
        stimulus = "chip pt6302\nframe 30 00*16\nframe 10 bits:z0000010 41*15\nframe 70\nwait 9ms"
        self.assertGreater(self.agreement_on(stimulus)["masked_share"], 0)
        self.assertEqual(self.agreement_on(stimulus, "--pull", "up")["masked_share"], 0)

    def test_pt6312_keys_and_switches(self):
        stimulus = "chip pt6312\nframe 8F\nwait 20ms\nframe 42 read 3\nframe 43 read 1"
        self.assertEqual(self.agreement_on(stimulus, "--press", "KS4:K2", "--switch", "SW3")["bits_read"], 32)

    def test_a_twin_runs_against_its_models_rtl_with_its_own_rom(self):
        self.assertEqual(self.agreement_on(f"{HELLO}wait 9ms", "--chip", "MSM9202")["masked_share"], 0)

    def test_pt6311_keys_of_both_frames(self):
        stimulus = "chip pt6311\nframe 8F\nwait 20ms\nframe 42 read 6"
        self.assertEqual(self.agreement_on(stimulus, "--press", "KS1:K1", "--press", "KS12:K4")["bits_read"], 48)

    def test_8md06inkm_has_nothing_to_mask(self):
        self.assertEqual(self.agreement_on("chip 8md06inkm\nframe E4 FF\nframe E8\nwait 9ms")["masked_share"], 0)

    def test_pt6314_straps(self):
        board = 'format = 1\nchip = "pt6314"\n[straps]\nDS1 = 1\nDS0 = 1\nDLS = 0\nRL1 = 1\nRL2 = 1\n'
        self.agreement(WAVEFORMS / "pt6314" / "wide.stim", "--board", self.write("board.toml", board), "--rom", "002")

    def test_pt6314_text_report(self):
        output = self.vfdsim("run", WAVEFORMS / "pt6314" / "i80.stim", "--cross-check").stdout
        self.assertRegex(output, r"Cross-check: the RTL agrees on [\d,]+ cycles and 32 bits read")

    def test_pt6314_refuses_what_it_cannot_check(self):
        run = "run", WAVEFORMS / "pt6314" / "serial.stim", "--cross-check"
        self.assertIn("the RTL starts only from reset", self.refusal(*run, "--initialised"))
        rom = (ROOT / "models" / "roms" / "PT6314-001.txt").read_text(encoding="utf-8")
        piped = self.vfdsim(*run, "--rom", "/dev/stdin", input=rom, exit_code=2)
        self.assertIn("must be an ordinary file", piped.stderr)

    @LONG
    def test_pt6315_long_run_tells_its_cost(self):
        def errors(wait):
            trace = self.write("idle.stim", f"chip pt6315\nframe 80\nwait {wait}")
            return self.vfdsim("run", trace, "--cross-check", exit_code=None).stderr

        self.assertEqual(errors("1s"), "")
        self.assertRegex(errors("20s"), r"^note: --cross-check runs every .* \d+ s for each minute of this trace.\n$")
