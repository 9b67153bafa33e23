"""Parts go by their printed names, and traffic tells which chip it is for."""
import json
import unittest

from support import CONFORMANCE, HELLO, HELLO_FRAMES, ProgramTest, findings, serial_vcd

FUTABA_FRAMES = [[0xE0, 7], [0xE4, 0x80], [0x20, *b"12:34:56"], [0xE8]]
PT6312_FRAMES = [[0x02], [0x40], [0xC0, 0x3F] + [0] * 21, [0x8F]]
PT6311_FRAMES = [[0x09], [0x40], [0xC0, 0x3F] + [0] * 47, [0x8F]]
RECORDINGS = CONFORMANCE.parent / "field" / "recordings"


class PartNames(ProgramTest):
    def test_each_printed_name_finds_its_model(self):
        for chip, names in {"pt6302": "PT6302-003 PT6302LQ-001 MSM9202 MSM9202-01 M9202-05 ML9208",
                            "pt6311": "uPD16311 µPD16311 PT6311B-LQ TP6311QG",
                            "pt6312": "HT16512 uPD16312 D16312GB AD16312 PT6312BLQ", "pt6315": "uPD16315 HT16515",
                            "pt6314": "uPD16314 HT16514 PT6314-002", "8md06inkm": "8-MD-06INKM"}.items():
            for name in names.split():
                self.assertEqual(self.judge(f"chip {name}\nframe F8 38")["chip"], chip, name)

    def test_the_name_chooses_the_rom(self):
        lowered = HELLO.replace('"Hello" 20*11', "38 59 10*14")
        for name in ("PT6302-003", "MSM9202"):
            self.judge(lowered, "--chip", name, "--expect-text", "Hi")
        self.assertIn("--rom FILE", self.refusal("run", self.write("a.stim", HELLO), "--chip", "PT6314-16"))

    def test_the_report_says_whose_limits_apply(self):
        own = self.judge(HELLO, "--chip", "MSM9202", "--margin", "10%")
        self.assertEqual((own["part"], own["timing"]["tC"]["limit_ns"]), ("MSM9202", 550))
        self.assertIn("the PT6302's were used", self.vfdsim("run", "test.stim", "--chip", "ML9208").stdout)
        self.assertRegex(self.vfdsim("rules", "--chip", "uPD16314", "--bus", "i80").stdout, "tCYC8.* 200 ns")

    def test_a_twins_own_rule_can_be_waived_and_run_in_a_suite(self):
        self.write("a.stim", "chip HT16514\nreset\ncommand 38")
        self.assertIn("tREADY", findings(self.report("a.stim", exit_code=1)))
        self.report("a.stim", "--waive", "tREADY=the reset is slow")
        self.write("suite.toml", 'format = 1\n[[trace]]\nfile = "a.stim"\nviolations = ["tREADY"]\n')
        self.vfdsim("test", "suite.toml")

    def test_a_part_without_a_model_names_the_nearest(self):
        trace = self.write("a.stim", HELLO)
        self.assertRegex(self.refusal("run", trace, "--chip", "PT6324"), "(?s)--chip pt6311.*24 segments")
        self.assertRegex(self.refusal("run", trace, "--chip", "tm1638"), "(?s)--chip pt6312.*LED driver")
        self.assertIn("no chip 'PT63120'", self.refusal("run", trace, "--chip", "PT63120"))


class Identification(ProgramTest):
    def test_a_run_goes_ahead_when_one_chip_fits(self):
        for chip, frames in [("pt6302", HELLO_FRAMES), ("8md06inkm", FUTABA_FRAMES), ("pt6311", PT6311_FRAMES)]:
            trace = self.write("a.vcd", serial_vcd(frames))
            self.assertEqual(self.report(trace)["chip"], chip)
            self.assertIn(f"fits only the {chip}", self.vfdsim("run", "-", input=self.read(trace)).stdout)

    def test_several_candidates_are_listed(self):
        trace = self.write("a.vcd", serial_vcd(PT6312_FRAMES))
        self.assertRegex(self.refusal("run", trace), "pt6312: .*\n  pt6315: .*\n  pt6311: ")
        info = self.vfdsim("info", trace).stdout
        self.assertRegex(info, r"pt6312 +yes +.*writes its RAM")
        self.assertRegex(info, r"pt6302 +no +02H is no command")

    def test_noise_fits_nothing(self):
        self.assertIn("fits none", self.refusal("run", self.write("a.vcd", serial_vcd([[0x9F, 1, 2], [0xB5, 0]]))))

    def test_wrong_chip_knows_the_relatives(self):
        for meant, frames, chip in [("8md06inkm", FUTABA_FRAMES, "pt6302"), ("pt6302", HELLO_FRAMES, "8md06inkm"),
                                    ("pt6311", PT6311_FRAMES, "pt6315"), ("pt6311", PT6311_FRAMES, "pt6312")]:
            found = findings(self.report(self.write("a.vcd", serial_vcd(frames)), "--chip", chip))
            self.assertIn(meant, found["wrong-chip"]["fix"])

    @unittest.skipUnless(RECORDINGS.is_dir(), "the real traces are absent")
    def test_real_traffic_fits_its_own_chip(self):
        for trace in [*RECORDINGS.iterdir(), *(CONFORMANCE / "traces").iterdir()]:
            chip = trace.name.split("_")[0].replace("glass", "pt6312")
            if "badstart" not in trace.name:
                self.assertRegex(self.vfdsim("info", trace).stdout, chip + " +yes", trace.name)
                report = self.vfdsim("run", trace, "--chip", chip, "--json", "-", exit_code=None).stdout
                causes = {"wrong-chip", "bit-order", "select-polarity", "bus-not-idle", "text-in-cgram"}
                self.assertFalse(causes & set(findings(json.loads(report))), trace.name)
