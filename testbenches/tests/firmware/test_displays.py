"""Every display is judged, and the worst verdict counts everywhere."""
import xml.etree.ElementTree as ElementTree

from firmware_support import FirmwareTest, shown

SECOND_IS_HASTY = """
    import bus
    second = Pin(7, Pin.OUT, value=1)
    show("One")
    bus.stb = second
    show("Two", hold=1)"""
FAST = ("--write-cost", "1us")


def start(text):
    return [[0x30, *bytes(16)], [0x10, *text.ljust(16)], [0x70]]


def two_selects(names, *traffic):
    """A VCD of two selects, a clock and data. Each select has its frames, and its hold in microseconds."""
    lines = ["$timescale 1us $end", *(f"$var wire 1 {code} {name} $end" for code, name in zip("abcd", names)),
             "$enddefinitions $end #0 1a 1b 1c 0d"]
    time = 0
    for select, (frames, hold) in zip("ab", traffic):
        for frame in frames:
            lines.append(f"#{time + 10} 0{select}")
            for byte in frame:
                time += 20
                for bit in range(8):
                    time += 2
                    lines.append(f"#{time - 1} 0c {byte >> bit & 1}d #{time} 1c")
            time += hold
            lines.append(f"#{time} 1{select}")
    return "\n".join(lines) + f"\n#{time + 50}\n"


class TwoDisplays(FirmwareTest):
    def setUp(self):
        super().setUp()
        self.on_bus(SECOND_IS_HASTY)

    def assert_the_second_fails(self, report):
        self.assertEqual((report["verdict"], shown(report), report["timing"]["tCSH"]["violations"]), ("fail", "One", 0))
        self.assertEqual([(other["verdict"], shown(other), other["timing"]["tCSH"]["violations"])
                          for other in report["others"]], [("fail", "Two", 3)])

    def test_in_firmware(self):
        self.assert_the_second_fails(self.firmware("main.py", *FAST, "--junit", "r.xml", "--github", exit_code=1))
        self.assertRegex(self.printed, '^FAIL(.|\n)*"One(.|\n)*"Two(.|\n)*::error file=bus.py')
        cases = ElementTree.parse(self.folder / "r.xml").iter("testcase")
        self.assertEqual([case.get("name") for case in cases if case.find("failure") is not None], ["tCSH (CSB=7)"])

    def test_a_map_that_names_a_select_asks_for_that_one(self):
        for select, verdict in [(1, "pass"), (7, "fail")]:
            report = self.firmware("main.py", *FAST, "--map", f"CSB={select}", exit_code=None)
            self.assertEqual((report["verdict"], report.get("others", [])), (verdict, []))
            self.assertEqual(report["trace"]["map"], f"CSB={select},CLKB=2,DIN=3")

    def test_in_a_suite(self):
        self.write("suite.toml", '[[trace]]\nfirmware = "main.py"\nchip = "pt6302"\nwrite_cost = "1us"\n')
        self.assertIn("tCSH", self.vfdsim("test", "suite.toml", exit_code=1).stdout)

    def test_in_a_trace(self):
        trace = self.write("two.vcd", two_selects(["D0", "D1", "D2", "D3"], (start(b"One"), 20), (start(b"Two"), 1)))
        self.assert_the_second_fails(self.report(trace, "--chip", "pt6302", exit_code=1))
        self.assertEqual(self.report(trace, "--chip", "pt6302", "--map", "CSB=D0")["verdict"], "pass")

    def test_another_device_may_be_the_one_named_cs(self):
        sensor = [[0x8B, 0, 0]] * 2
        trace = self.write("two.vcd", two_selects(["CS", "VFD_CSB", "SCK", "MOSI"], (sensor, 1), (start(b"Two"), 20)))
        report = self.report(trace, "--chip", "pt6302")
        self.assertEqual((shown(report), report.get("others", [])), ("Two", []))

    def test_a_display_that_starts_late(self):
        self.on_bus(SECOND_IS_HASTY.replace('show("One")', 'for _ in range(700): show("One")'))
        self.assert_the_second_fails(self.firmware("main.py", *FAST, "--for", "5s", exit_code=1))
