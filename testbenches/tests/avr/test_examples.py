"""The example firmware, and the ways of giving vfdsim-avr a program and its pins."""
import os
import pty
import signal
import subprocess

from avr_support import EXAMPLES, THREE_WIRE, VFDSIM_AVR, AvrTest
from support import WAVEFORMS, findings

PT6302 = ("--chip", "pt6302", "--map", "CSB=PB2,CLKB=PB5,DIN=PB3,RSTB=PB1")
CLOCK_BOARD = ("--board", WAVEFORMS / "boards" / "clock.toml")


class ExampleTest(AvrTest):
    def example(self, name):
        return self.build(EXAMPLES / "avr" / f"{name}.c")

    def test_pt6302_by_hardware_spi(self):
        report = self.avr_report(self.example("pt6302_spi"), *PT6302, "--strict")
        self.assertEqual(report["display"]["text"], ["Hello, AVR      "])
        self.assertEqual((report["timing"]["tC"]["min_ns"], report["timing"]["tCW"]["min_ns"]), (1000, 500))

    def test_the_same_binary_fails_on_a_faster_crystal(self):
        report = self.avr_report(self.example("pt6302_spi"), *PT6302, clock="20MHz", exit_code=1)
        self.assertEqual(report["timing"]["tC"]["min_ns"], 800)
        self.assertLessEqual({"tC", "tCSH"}, set(findings(report)))

    def test_hex_and_every_spelling_of_the_pins_give_the_same_transfers(self):
        elf = self.example("pt6302_spi")
        expected = self.avr_transfers(elf, *PT6302)
        self.assertEqual(len(expected), 5)
        for pins in ("CSB=D10,CLKB=D13,DIN=D11,RSTB=D9", "cs=10,sck=13,mosi=11,rst=9",
                     "CSB=PORTB2,CLKB=portb5,DIN=PORTB[3],RSTB=pb1"):
            transfers = self.avr_transfers(self.to_hex(elf), "--mcu", "ATmega328P", "--chip", "pt6302", "--map", pins)
            self.assertEqual(transfers, expected)

    def test_a_hex_file_as_editors_save_it(self):
        text = self.read(self.to_hex(self.example("pt6302_spi")))
        for content in (text.encode("utf-8-sig"), text.encode("utf-16"), text.replace("\n", "\r").encode()):
            (self.folder / "saved.hex").write_bytes(content)
            self.avr("saved.hex", *PT6302, "--mcu", "uno", "--expect-text", "Hello, AVR", clock=None)

    def test_pt6312_shows_the_key_that_it_reads(self):
        report = self.avr_report(self.example("pt6312_keys"), *THREE_WIRE, *CLOCK_BOARD, "--strict", "--press",
                                 "KS4:K2@0ms..30ms", "--expect", "text@30ms=4- 2", "--expect", "text@70ms=----",
                                 duration="70ms")
        self.assertEqual(report["verdict"], "pass")

    def test_pt6315(self):
        report = self.avr_report(self.example("pt6315_player"), "--board", WAVEFORMS / "boards" / "player.toml",
                                 "--map", "STB=D8,CLK=D9,DIN=D10", "--strict")
        self.assertEqual(report["display"]["text"], ["PLAY 2"])
        self.assertIn("sleep for good", findings(report)["firmware-stopped"]["message"])

    def test_pt6314_reads_its_ram_back(self):
        report = self.avr_report(self.example("pt6314_parallel"), "--chip", "pt6314", "--map",
                                 "RS=PB0,RW=PB1,E=PB2,DB=PORTD", "--strict")
        self.assertEqual([line.rstrip() for line in report["display"]["text"]], ["Read me back", "READ ME BACK"])

    def test_every_output_is_written(self):
        self.avr(self.example("pt6312_keys"), *THREE_WIRE, "--press", "KS1:K1", "--vcd", "out.vcd", "--png", "out.png",
                 "--html", "out.html", "--junit", "out.xml", "--json", "out.json")
        self.assertTrue((self.folder / "out.png").read_bytes().startswith(b"\x89PNG"))
        self.assertIn("PWCLK", self.read("out.html"))
        self.assertIn("PWCLK", self.read("out.xml"))
        replayed = self.report("out.vcd", "--chip", "pt6312")
        self.assertEqual(replayed["state"]["ram"][:8], [0x06, 0, 0x40, 0, 0, 0, 0x06, 0])

    def test_the_live_view_shows_the_display_and_ctrl_c_gives_the_report(self):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        self.addCleanup(os.close, terminal)
        command = [VFDSIM_AVR, self.example("pt6302_spi"), "--clock", "16MHz", *PT6302, "--live", "--for", "60s"]
        with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE, stderr=terminal) as process:
            shown = b""
            while b"Hello, AVR" not in shown and b"error" not in shown and b"59." not in shown:
                shown += os.read(screen, 65536)
            process.send_signal(signal.SIGINT)
            while not shown.endswith(b"A\x1b[J\x1b[?7h") and process.poll() is None:
                shown += os.read(screen, 65536)
            self.assertIn(b"Hello, AVR", shown)
            self.assertTrue(process.stdout.read().startswith(b"PASS"))


class RefusalTest(AvrTest):
    def setUp(self):
        super().setUp()
        self.elf = self.program("bus_start(); command(0x8F);")

    def damaged(self, content, *arguments):
        (self.folder / "damaged").write_bytes(content)
        return self.avr_refusal("damaged", *THREE_WIRE, *(arguments or ("--mcu", "atmega328p")))

    def test_bad_elf_files(self):
        elf = (self.folder / self.elf).read_bytes()
        self.assertIn("built for ARM", self.damaged(elf[:18] + b"\x28" + elf[19:]))
        self.assertIn("object file", self.damaged(elf[:16] + b"\x01" + elf[17:]))
        for length in (4, 51, 60, 200, len(elf) - 1):
            self.assertIn("truncated", self.damaged(elf[:length]))
        self.assertIn("empty", self.damaged(b""))
        self.assertIn("neither an ELF file nor Intel HEX", self.damaged(b"void setup() {}"))
        self.assertIn("No such file", self.avr_refusal("absent.elf", *THREE_WIRE))

    def test_bad_hex_files(self):
        end = b":00000001FF\n"
        self.assertIn("line 1 has a wrong checksum", self.damaged(b":02000000FFCF31\n" + end))
        self.assertIn("line 1 is truncated", self.damaged(b":02000000FFCF\n" + end))
        self.assertIn("line 2 is not hexadecimal", self.damaged(b":02000000FFCF30\r\n:0G\n"))
        self.assertIn("no end record", self.damaged(b":02000000FFCF30\n"))
        self.assertIn("no program", self.damaged(end))
        self.assertIn("needs 32770 bytes of flash, and there are 32768", self.damaged(b":02800000FFCFB0\n" + end))
        self.assertIn("needs 65538 bytes", self.damaged(b":020000040001F9\n:02000000FFCF30\n" + end))
        self.assertIn("not AVR code: it lies at 0x08000000",
                      self.damaged(b":020000040800F2\n:02000000FFCF30\n" + end, "--strict"))
        self.assertIn("not AVR code: it begins as an ARM", self.damaged(b":08000000008000200101000056\n" + end))
        self.assertIn("reset vector", self.damaged(b":027E0000FFCFB2\n" + end))

    def test_the_mcu_must_be_known_and_right(self):
        self.assertIn("not simulated; these are: uno ", self.avr_refusal(self.elf, *THREE_WIRE, "--mcu", "esp32"))
        self.assertIn("built for the atmega328p", self.avr_refusal(self.elf, *THREE_WIRE, "--mcu", "atmega2560"))
        self.assertIn("--mcu atmega328p", self.avr_refusal(self.to_hex(self.elf), *THREE_WIRE))

    def test_bad_options(self):
        self.assertIn("--clock 16MHz", self.avr_refusal(self.elf, *THREE_WIRE, clock=None))
        self.assertIn("--clock 16 is not between", self.avr_refusal(self.elf, *THREE_WIRE, clock="16"))
        self.assertIn("--for", self.avr_refusal(self.elf, *THREE_WIRE, duration="0s"))
        self.assertIn("not a terminal", self.avr_refusal(self.elf, *THREE_WIRE, "--live"))

    def test_bad_maps(self):
        for pins, cause in (("STB=PA0,CLK=PB1,DIN=PB2", "has no pin PA0"), ("STB=PC7,CLK=PB1,DIN=PB2", "no pin PC7"),
                            ("STB=A6,CLK=PB1,DIN=PB2", "no pin A6"), ("STB=D8,CLK=PB0,DIN=PB2", "already given"),
                            ("STB=PB0,CLK=PB3", "no three pins"), ("STB=8,CLK=9,DIN=10,DOUT=9", "already given")):
            self.assertIn(cause, self.avr_refusal(self.elf, "--chip", "pt6312", "--map", pins))
        self.assertIn("name a port", self.avr_refusal(self.elf, "--chip", "pt6314", "--map", "RS=8,E=9,DB=PORTD[5:0]"))

    def test_silence_names_the_pins_that_were_used_instead(self):
        message = self.avr_refusal(self.elf, "--chip", "pt6312", "--map", "STB=PB0,CLK=A0,DIN=PB2")
        for part in ("no bus activity", "never toggled: CLK (PC0)", "changed, and how often: PB0",
                     "main() returned"):
            self.assertIn(part, message)
