"""What can be said of timing where the CPU's speed is unknown, and where each report says it."""
import xml.etree.ElementTree as ElementTree

from firmware_support import LINE_OF_DESELECT, FirmwareTest, place
from support import findings


class CallCosts(FirmwareTest):
    def holding(self, microseconds):
        """tCSH needs 16 us, and gets this delay and one pin call."""
        return self.on_bus(f"show('Hi', hold={microseconds})")

    def test_delays_alone_pass_on_any_cpu(self):
        report = self.firmware(self.holding(16), "--strict")
        self.assertEqual((report["verdict"], report["least_write_cost_ns"]), ("pass", 0))
        self.assertIn("passes on any CPU", self.printed)

    def test_the_fastest_call_is_enough(self):
        report = self.firmware(self.holding(15), "--strict")
        self.assertEqual((report["verdict"], report["least_write_cost_ns"]), ("pass", 1000))

    def test_within_the_platforms_range_it_is_undecided(self):
        report = self.firmware(self.holding(9), "--github")
        self.assertEqual((report["verdict"], report["least_write_cost_ns"]), ("undecided", 7000))
        self.assertEqual((report["timing"]["tCSH"]["undecided"], report["timing"]["tCSH"]["violations"]), (3, 0))
        self.assertIn("passes only if a pin write takes 7 us or more. To be sure of a pass: add time.sleep_us(6) "
                      f"before bus.py:{LINE_OF_DESELECT}", self.printed)
        self.assertIn(f"::warning file=bus.py,line={LINE_OF_DESELECT},", self.printed)
        self.assertNotIn("ampl", self.printed)
        self.firmware("main.py", "--strict", exit_code=1)

    def test_beyond_the_slowest_call_it_fails(self):
        self.assertEqual(self.firmware(self.holding(9), "--limit", "tCSH=49us")["verdict"], "undecided")
        self.assertEqual(self.firmware("main.py", "--limit", "tCSH=49.001us", exit_code=1)["verdict"], "fail")

    def test_a_given_cost_decides_and_leaves_the_least_cost_alone(self):
        for cost, verdict in [("6.999us", "fail"), ("7us", "pass")]:
            report = self.firmware(self.holding(9), "--write-cost", cost, exit_code=int(verdict == "fail"))
            self.assertEqual((report["verdict"], report["least_write_cost_ns"]), (verdict, 7000))

    def test_the_shortfall_is_shared_among_the_calls(self):
        self.on_bus("show('Hi')\nstb.off()\nfor _ in range(8): din.off(); clk.off(); clk.on()\n"
                    "time.sleep_us(4); din.off(); din.off(); din.value(); stb.on()")
        self.assertEqual(self.firmware("main.py")["timing"]["tCSH"]["least_write_cost_ns"], (16000 - 4000) / 4)

    def test_data_set_just_before_the_clock_is_no_wrong_spi_mode(self):
        self.on_bus("stb.off()\nfor bit in range(16): clk.off(); time.sleep_us(9); din.value(bit & 1); clk.on()\n"
                    "stb.on()")
        self.assertNotIn("spi-mode", findings(self.firmware("main.py", "--limit", "tDS=2us", "--map", "CSB=1")))

    def test_no_cpu_mends_a_fast_spi(self):
        self.on_bus("""
            from machine import SPI
            spi = SPI(0, 4_000_000, polarity=1, phase=1, firstbit=SPI.LSB, sck=clk, mosi=din)
            stb.off(); spi.write(b"\\x70"); time.sleep_us(20); stb.on()""")
        report = self.firmware("main.py", exit_code=1)
        self.assertIsNone(report["least_write_cost_ns"])
        self.assertEqual(report["timing"]["tCW"]["min_ns"], 125)
        self.assertIn("no CPU can pass: the SPI clock is 4 MHz", self.printed)

    def test_every_report_names_the_line(self):
        report = self.firmware(self.holding(1), "--write-cost", "1us", "--junit", "r.xml", "--html", "r.html",
                               "--github", exit_code=1)
        self.assertEqual(place(findings(report)["tCSH"]), ("bus.py", LINE_OF_DESELECT))
        line = f"bus.py:{LINE_OF_DESELECT}: stb.on()"
        case = ElementTree.parse(self.folder / "r.xml").find(".//testcase[@name='tCSH']")
        self.assertEqual((case.get("file"), case.get("line")), ("bus.py", str(LINE_OF_DESELECT)))
        for output in (self.printed, self.read("r.html"), case.find("failure").text):
            self.assertIn(line, output)
        self.assertIn(f"::error file=bus.py,line={LINE_OF_DESELECT},", self.printed)

    def test_a_late_finding_keeps_its_line_in_a_long_run(self):
        self.on_bus("for _ in range(150): show('Hi')\nframe(0x70, hold=1)\nfor _ in range(300): show('Ho')")
        report = self.firmware("main.py", "--write-cost", "1us", "--for", "2s", "--map", "CSB=1,CLKB=2,DIN=3",
                               exit_code=1)
        self.assertEqual(place(findings(report)["tCSH"]), ("bus.py", LINE_OF_DESELECT))

    def test_a_suite_gates_on_source(self):
        self.holding(9)
        self.source("ci/suite.toml", """
            [defaults]
            chip = "pt6302"
            sample_rate = "1MHz"
            [[trace]]
            name = "slow"
            firmware = "../main.py"
            write_cost = "7us"
            expect_text = "Hi"
            [[trace]]
            name = "fast"
            firmware = ["../main.py", "../bus.py"]
            write_cost = "1us"
            [[trace]]
            name = "any"
            firmware = "../main.py"
            for = "2s"
            """)
        printed = self.vfdsim("test", "ci/suite.toml", "--github", exit_code=1).stdout
        self.assertRegex(printed, r"ok    slow\nFAIL  fast\n.*\nok\*   any\n.*takes 7 us or more")
        self.assertRegex(printed, f"::error file=\\S*bus.py,line={LINE_OF_DESELECT},")
        self.source("bad.toml", '[[trace]]\nfile = "a.vcd"\nmcu = "esp32"')
        self.assertIn("mcu", self.refusal("test", "bad.toml"))
