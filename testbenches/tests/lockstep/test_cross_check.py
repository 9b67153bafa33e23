"""vfdsim run --cross-check. Each test has a chip in its name, by which CTest chooses it."""
import json
import os
import unittest

from support import CONFORMANCE, ROOT, WAVEFORMS, ProgramTest, findings

PERCENT = int(os.environ.get("VFDSIM_LOCKSTEP_PERCENT", "100"))
LONG = unittest.skipIf(PERCENT < 100, "VFDSIM_LOCKSTEP_PERCENT asks for a short run")
MOST_CYCLES_A_TRACE = 2_000_000 * PERCENT // 100
TYPICAL_FOSC = {"pt6302": 2_000_000, "pt6312": 500_000, "pt6314": 560_000, "pt6315": 500_000}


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
    def check_examples(self, chip):
        examples = sorted((WAVEFORMS / chip).glob("*.stim"))
        self.assertTrue(examples)
        for example in examples:
            with self.subTest(example.name):
                self.agreement(example)

    def check_conformance(self, chip):
        if not CONFORMANCE.exists():
            self.skipTest(f"{CONFORMANCE} is absent; set VFDSIM_SHARED")
        cases = [json.loads(line) for line in (CONFORMANCE / "cases.jsonl").read_text(encoding="utf-8").splitlines()]
        cases = [case for case in cases if chip in case["args"]]
        self.assertTrue(cases)
        for case in cases:
            with self.subTest(case["trace"]):
                run = CONFORMANCE / case["trace"], *case["args"]
                # A slower oscillator keeps all of a long trace's traffic, and drops idle cycles.
                trace = self.report(*run, exit_code=None)["trace"]
                affordable = MOST_CYCLES_A_TRACE * 10**9 // (trace["end_ns"] - trace["start_ns"])
                self.agreement(*run, "--fosc", min(TYPICAL_FOSC[chip], int(affordable)))


for name in TYPICAL_FOSC:
    setattr(Traces, f"test_{name}_examples", lambda self, chip=name: self.check_examples(chip))
    setattr(Traces, f"test_{name}_conformance", LONG(lambda self, chip=name: self.check_conformance(chip)))


class Options(CrossCheckTest):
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

    def test_pt6302_undriven_pins_are_resolved(self):
        self.agreement_on("chip pt6302\nframe 72\npin CLKB=z CSB=x\nwait 1ms\npin CLKB=1 CSB=1\nframe 41 bits:zx01zx01")

    def test_pt6312_keys_and_switches(self):
        stimulus = "chip pt6312\nframe 8F\nwait 20ms\nframe 42 read 3\nframe 43 read 1"
        self.assertEqual(self.agreement_on(stimulus, "--press", "KS4:K2", "--switch", "SW3")["bits_read"], 32)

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
