"""What a report says beside its findings is there when it is true, and only then."""
from xml.etree import ElementTree

from firmware_support import BUS, FirmwareTest, serial
from support import WAVEFORMS

READS_KEYS = """
    answer = Pin(6, Pin.IN, Pin.PULL_UP)
    frame(0x40); frame(0xC0, *bytes(22)); frame(0x8F); time.sleep(0.05)
    for _ in range(2):
        if %s: print("button" if not answer.value() else "no button")
        stb.off()
        for bit in range(8): clk.off(); din.value(0x42 >> bit & 1); time.sleep_us(1); clk.on(); time.sleep_us(1)
        time.sleep_us(2)
        keys = 0
        for bit in range(8): clk.off(); time.sleep_us(1); clk.on(); keys |= answer.value() << bit; time.sleep_us(1)
        stb.on(); time.sleep_us(2)
        print(keys)"""


class PinHints(FirmwareTest):
    def keys_read(self, polls: bool, *options: str) -> list[str]:
        report = self.firmware(self.on_bus(READS_KEYS % polls), "--press", "KS1:K2", *options, chip="pt6312")
        return [line for line in serial(report) if line.isdigit()]

    def test_an_answer_pin_that_is_also_read_as_a_button_is_named_with_the_map_that_cures_it(self) -> None:
        first, second = self.keys_read(True)
        self.assertEqual(second, "2")
        self.assertNotEqual(first, "2")
        self.assertIn("Pin 6 is also read like a button", self.printed)
        self.assertIn("--map DOUT=6", " ".join(self.printed.split()))
        self.assertEqual(self.keys_read(True, "--map", "DOUT=6"), ["2", "2"])
        self.assertNotIn("like a button", self.printed)

    def test_an_answer_pin_that_is_read_only_in_frames_needs_no_hint(self) -> None:
        self.assertEqual(self.keys_read(False), ["2", "2"])
        self.assertNotIn("like a button", self.printed)

    def refusal_with_select(self, select: str) -> str:
        self.source("main.py", BUS.replace("stb.off()", select) + "show('Hi')")
        return str(self.refusal("firmware", "main.py", "--chip", "pt6302", "--map", "CSB=1,CLKB=2,DIN=3"))

    def test_a_pin_that_is_never_driven_low_is_told_to_be_made_an_output(self) -> None:
        self.assertIn("never toggled: CSB (1), which is never driven low: make it an output",
                      self.refusal_with_select("stb.init(Pin.IN, Pin.PULL_UP); stb.init(Pin.IN, None)"))

    def test_an_output_that_only_stays_high_is_not(self) -> None:
        self.assertIn("never toggled: CSB (1)\n", self.refusal_with_select("pass"))


class Remarks(FirmwareTest):
    def test_only_a_broken_limit_of_the_datasheet_may_still_work_on_the_desk(self) -> None:
        for stimulus, options, exit_code, says_so in [("tcsh", [], 1, True), ("hello", [], 0, False),
                                                      ("tcsh", ["--waive", "tCSH=known"], 0, False),
                                                      ("hello", ["--limit", "tCSH=1ms"], 1, False)]:
            with self.subTest(stimulus=stimulus, options=options):
                text = self.vfdsim("run", WAVEFORMS / f"pt6302/{stimulus}.stim", *options, exit_code=exit_code).stdout
                self.assertEqual("It may still work on your desk." in text, says_so)

    def test_junit_skips_the_logic_level_unless_a_voltage_is_known(self) -> None:
        for options, exit_code, outcome in [([], 0, ["skipped"]), (["--vdd", "5V", "--io", "5V"], 0, []),
                                            (["--vdd", "5V", "--io", "1.8V"], 1, ["failure"])]:
            with self.subTest(options):
                junit = self.vfdsim("run", WAVEFORMS / "pt6302/hello.stim", "--junit", "-", *options,
                                    exit_code=exit_code).stdout
                case, = ElementTree.fromstring(junit).iterfind(".//testcase[@name='logic-level']")
                self.assertEqual([child.tag for child in case], outcome)
