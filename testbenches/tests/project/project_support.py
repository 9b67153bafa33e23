"""What the tests of whole projects share."""
import json
import os
import shutil
import sys
import textwrap
import unittest

from support import ProgramTest

# The same Python for the programs, and no slow version manager in between.
os.environ["PATH"] = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]

needs_avr = unittest.skipUnless(shutil.which("avr-gcc") and os.path.isdir("/usr/share/arduino/hardware/arduino/avr"),
                                "needs gcc-avr and arduino-core-avr")

# A PT6312 driver that keeps every limit by its delays, for any platform that defines PUT and WAIT.
FRAME = """
static void frame(int first, int second) {
  PUT(4, 0);
  for (int bit = 0; bit < (second < 0 ? 8 : 16); ++bit) {
    PUT(5, 0); PUT(6, (second << 8 | first) >> bit & 1); WAIT(); PUT(5, 1); WAIT();
  }
  PUT(4, 1); WAIT();
}
void show(int address, int value) { frame(0x40, -1); frame(0xC0 + address, value); }
"""
PANEL_H = "void start();\nvoid show(int address, int value);\n"
PANEL_CPP = """#include <Arduino.h>
#include "Panel.h"
#define PUT(pin, level) digitalWrite(8 + (pin), level)
#define WAIT() delayMicroseconds(3)
""" + FRAME + """
void start() { for (int pin = 4; pin < 7; ++pin) { pinMode(8 + pin, OUTPUT); PUT(pin, 1); WAIT(); } }
"""
PANEL = {"lib/Panel/Panel.h": PANEL_H, "lib/Panel/Panel.cpp": PANEL_CPP}


def sketch(value, before=""):
    return f"#include <Panel.h>\n{before}\nvoid setup() {{ start(); show(0, {value}); }}\nvoid loop() {{}}\n"


def below(folder, files):
    return {f"{folder}/{name}": text for name, text in files.items()}


class ProjectTest(ProgramTest):
    def put(self, files):
        for name, text in files.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            self.write(name, textwrap.dedent(text))

    def firmware(self, *arguments, exit_code=0):
        environment = {**os.environ, "HOME": str(self.folder / "home")}
        environment.pop("ARDUINO_DIRECTORIES_USER", None)
        duration = [] if "--for" in arguments else ["--for", "100ms"]
        return self.vfdsim("firmware", *arguments, "--chip", "pt6312", *duration, exit_code=exit_code,
                           env=environment)

    def project_report(self, *arguments, exit_code=0):
        """The text is left in `self.printed`."""
        self.printed = self.firmware(*arguments, "--json", "report.json", exit_code=exit_code).stdout
        return json.loads(self.read("report.json"))

    def ram(self, *arguments):
        ram = self.project_report(*arguments)["state"]["ram"]
        while ram[-1] is None:
            ram.pop()
        return ram

    def refused(self, *arguments):
        return self.firmware(*arguments, exit_code=2).stderr
