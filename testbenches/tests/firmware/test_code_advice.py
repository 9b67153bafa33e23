"""Findings know the calls that led to them, and say their fix in the program's own words."""
import shutil
import unittest

from firmware_support import LINE_OF_DESELECT, FirmwareTest
from support import ROOT, findings

TUTORIAL = (ROOT / "testbenches/examples/tutorial/tutorial.ino").read_text()
BOARDS = ["esp32", *(["uno"] if shutil.which("avr-gcc") else [])]


def callers(finding):
    return [(line["file"], line["line"]) for line in finding["occurrences"][0]["callers"]]


class Callers(FirmwareTest):
    def test_in_python(self):
        report = self.firmware(self.on_bus("show('Hi', hold=1)"), "--write-cost", "1us", exit_code=1)
        self.assertEqual(callers(findings(report)["tCSH"]),
                         [("bus.py", LINE_OF_DESELECT), ("bus.py", LINE_OF_DESELECT + 3), ("main.py", 2)])

    @unittest.skipUnless(shutil.which("g++"), "needs g++")
    def test_in_a_sketch(self):
        self.source("s/s.ino", TUTORIAL)
        for board in BOARDS:
            report = self.firmware("s", "--mcu", board, "--limit", "tDOFF=30us", exit_code=1)
            self.assertEqual(callers(findings(report)["tDOFF"]), [("s/s.ino", line) for line in (6, 17, 29)], board)

    def test_a_wrong_byte_is_put_down_to_the_call_that_sent_it(self):
        self.firmware(self.on_bus("frame(0x40); frame(0xC0, *bytes(22)); frame(0x02); frame(0x8F)\nframe(0xDF, 1)"),
                      chip="pt6312")
        self.assertRegex(self.printed, r"address-out-of-range.*\n.*\n *main.py:3: frame\(0xDF, 1\)")


class Fixes(FirmwareTest):
    def test_a_fast_spi_is_told_its_rate_once(self):
        self.on_bus("""
            from machine import SPI
            spi = SPI(0, baudrate=8_000_000, polarity=1, phase=1, firstbit=SPI.LSB, sck=clk, mosi=din)
            for command in (0x40, 0x02, 0x8F):
                stb.off(); spi.write(bytes([command])); time.sleep_us(2); stb.on(); time.sleep_us(2)""")
        self.firmware("main.py", chip="pt6312", exit_code=1)
        self.assertEqual(self.printed.count("main.py:3"), 1, self.printed)
        self.assertNotRegex(self.printed, "hold CLK|mode 3")

    @unittest.skipUnless(shutil.which("g++"), "needs g++")
    def test_a_wait_that_belongs_within_a_line(self):
        self.source("s/s.ino", "void deselect() { digitalWrite(4, HIGH); }\n"
                    + TUTORIAL.replace("digitalWrite(CSB, HIGH);\n  delay", "deselect();\n  delay"))
        self.firmware("s", "--mcu", "esp32", exit_code=1)
        self.assertIn("within s/s.ino:1, right before 'digitalWrite(4, HIGH);'", self.printed)


class Races(FirmwareTest):
    def rules(self, text):
        return findings(self.firmware(self.on_bus(text), "--for", "100ms", exit_code=None))

    def test_a_handler_inside_a_frame(self):
        program = """
            import machine
            show("Hi")
            timer = machine.Timer(-1, period=3, callback=lambda _: %s)
            for _ in range(50): %s"""
        drawing = "show('Hi')"
        self.assertIn("bus-race", self.rules(program % ("frame(0x57)", drawing)))
        self.assertNotIn("bus-race", self.rules(program % ("None", drawing)))
        masked = f"state = machine.disable_irq(); {drawing}; machine.enable_irq(state)"
        self.assertNotIn("bus-race", self.rules(program % ("frame(0x57)", masked)))

    def test_two_tasks(self):
        program = """
            import _thread
            locks = [_thread.allocate_lock(), _thread.allocate_lock()]
            def draw(lock):
                while True:
                    with lock: frame(0x57)
                    time.sleep_ms(7)
            show("Hi")
            _thread.start_new_thread(draw, (locks[0],))
            time.sleep_ms(3)
            draw(locks[%d])"""
        self.assertIn("bus-race", self.rules(program % 1))
        self.assertNotIn("bus-race", self.rules(program % 0))

    @unittest.skipUnless(shutil.which("g++"), "needs g++")
    def test_a_standard_mutex_is_a_lock(self):
        self.source("s/s.ino", "#include <mutex>\n" + TUTORIAL.replace("void loop() {}", """
            std::mutex mutex;
            void draw(void*) {
              for (;; delay(5)) { std::lock_guard<std::mutex> held(mutex); sendFrame(0x57, "", 0); delay(1); }
            }
            void loop() { xTaskCreate(draw, "other", 4096, nullptr, 1, nullptr); draw(nullptr); }"""))
        self.assertNotIn("bus-race", findings(self.firmware("s", "--mcu", "esp32", "--for", "50ms", exit_code=1)))
        self.assertGreater(self.written().count([0x57]), 12)
