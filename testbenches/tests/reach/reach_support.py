"""What the tests of dropped code, coverage and --explore share."""
import json
import os
import shutil
import sys
import textwrap
import unittest

from support import ProgramTest

os.environ["PATH"] = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]

needs_avr = unittest.skipUnless(shutil.which("avr-gcc") and os.path.isdir("/usr/share/arduino/hardware/arduino/avr"),
                                "needs gcc-avr and arduino-core-avr")

# PT6302 drivers that keep every limit, until `hold` falls well under the datasheet's 16 us of tCSH.
TUBE_H = """\
#include <Arduino.h>
static int hold = 20;
inline void frame(int command, const char* data = "", int count = 0) {
  digitalWrite(5, LOW);
  for (int at = 0; at <= count; ++at) {
    delayMicroseconds(10);
    for (int bit = 0; bit < 8; ++bit) {
      digitalWrite(4, LOW);
      digitalWrite(13, (at ? data[at - 1] : command) >> bit & 1);
      delayMicroseconds(2);
      digitalWrite(4, HIGH);
      delayMicroseconds(2);
    }
  }
  delayMicroseconds(hold);
  digitalWrite(5, HIGH);
  delayMicroseconds(2);
}
inline void show(const char* text) {
  char line[17];
  snprintf(line, sizeof line, "%-16s", text);
  frame(0x10, line, 16);
}
inline void start() {
  const int pins[] = {4, 5, 13};
  for (int pin : pins) { pinMode(pin, OUTPUT); digitalWrite(pin, HIGH); delayMicroseconds(2); }
  const char none[16] = {};
  frame(0x30, none, 16);
  show("Hello");
  frame(0x70);
}
"""
TUBE_PY = """\
import time
from machine import Pin
select, clock, data = Pin(5, Pin.OUT, value=1), Pin(4, Pin.OUT, value=1), Pin(13, Pin.OUT)
hold = 20
def frame(*values):
    select.off()
    for value in values:
        time.sleep_us(10)
        for bit in range(8):
            clock.off()
            data.value(value >> bit & 1)
            clock.on()
    time.sleep_us(hold)
    select.on()
def show(text):
    frame(0x10, *f"{text:16}".encode())
def start():
    frame(0x30, *bytes(16))
    show("Hello")
    frame(0x70)
"""


class ReachTest(ProgramTest):
    def put(self, files):
        for name, text in files.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            self.write(name, textwrap.dedent(text).lstrip("\n"))

    def run_program(self, *arguments):
        """The JSON report. The text is left in `self.printed`."""
        result = self.vfdsim("firmware", *arguments, "--json", "report.json", exit_code=None)
        self.assertNotEqual(result.returncode, 2, result.stderr)
        self.printed = result.stdout
        return json.loads(self.read("report.json"))

    def sketch(self, text, *arguments, mcu="esp32"):
        self.put({"lib/Tube/Tube.h": TUBE_H, "S/S.ino": text})
        self.source = self.read("S/S.ino")
        return self.run_program("S", "--lib", "lib", "--chip", "pt6302", "--mcu", mcu, *arguments)

    def script(self, text, *arguments):
        self.put({"P/lib/tube.py": TUBE_PY, "P/main.py": text})
        self.source = self.read("P/main.py")
        return self.run_program("P", "--chip", "pt6302", "--write-cost", "2us", *arguments)

    def lines_marked(self, mark):
        """The numbers of the last program's lines whose comment is this word."""
        return [number for number, line in enumerate(self.source.splitlines(), 1) if line.endswith(f" {mark}")]

    def assert_never_ran(self, report):
        self.assertEqual([place["line"] for place in report["coverage"]["never_ran"]], self.lines_marked("unrun"))

    def assert_doubted(self, report):
        self.assertEqual(report["verdict"], "undecided", self.printed)
        self.assertEqual([doubt["source"]["line"] for doubt in report["doubts"]], self.lines_marked("doubt"))

    def assert_verdict(self, report, verdict, text=None):
        self.assertEqual(report["verdict"], verdict, self.printed)
        if text is not None:
            self.assertEqual(report["display"]["text"][0].strip(), text)
