"""An edit that changes no behaviour changes no verdict."""
import random
import re
import shutil

from reach_support import TUBE_H, ReachTest, needs_avr
from support import EFFORT, ROOT

# Words that a careless reader of source code would take for evidence.
BAIT = ["asm volatile", "VFD_RESET", "HV_ENABLE", "#include <ESP8266WiFi.h>", "} } {", "int main() {", "#endif",
        "digitalWrite(5, LOW);", "while (1) {", "import machine", "SPISettings(1, 2, 3)"]

SPIN = """
#include <Arduino.h>
void spin(int turns) {
  for (COUNTER turn = 0; turn < 5000 * turns; turn = turn + 1) {
  }
}
#define delayMicroseconds spin
#include "Tube.h"
const int VFD_RESET = 16;
void setup() {
  pinMode(VFD_RESET, OUTPUT);
  digitalWrite(VFD_RESET, LOW);
  delay(3);
  digitalWrite(VFD_RESET, HIGH);
  delay(5);
  start();
}
void loop() {
  show("Spin");
  delay(300);
}
"""


def is_code(line):
    return not re.match(r"\s*(#|//|$)", line) and "//" not in line and not line.endswith("\\")


def add_comment(lines, at, bait):
    lines[at] += f"  // {bait}"


def add_commented_line(lines, at, bait):
    lines[at] += f"\n/*\n{bait}\n*/"


def add_string(lines, at, bait):
    if re.match(r"void .*\) \{$", lines[at]):
        lines[at] += f' (void)sizeof "{bait}";'


def break_line(lines, at, bait):
    if '"' not in lines[at] and "'" not in lines[at]:
        lines[at] = lines[at].replace("(", "(\n", 1).replace(", ", ",\n")


def edit_c(path, chance):
    text = path.read_text()
    # Neither setup() nor loop() is called by the user, so each may stand anywhere after what it uses.
    if moved := re.search(r"(?ms)^void setup\(\) \{\n.*?^\}\n", text):
        text = text.replace(moved[0], "") + "\n" + moved[0]
    lines = text.splitlines()
    for at, line in enumerate(lines):
        if is_code(line) and chance.random() < 0.7:
            chance.choice([add_comment, add_commented_line, add_string, break_line])(lines, at, chance.choice(BAIT))
    guard = "GUARD_" + re.sub(r"\W", "_", path.name)
    text = "\n".join(lines).replace("#pragma once", "")
    path.write_text(f"#ifndef {guard}\n#define {guard} {chance.choice(['', '1'])}\n{text}\n#endif\n")


def edit_python(path, chance):
    lines = path.read_text().splitlines()
    for at, line in enumerate(lines):
        if re.fullmatch(r"\s*[\w.]+\([^\"'#]*\)", line):
            indent = line[:len(line) - len(line.lstrip())]
            lines[at] = chance.choice([f"{line}  # {chance.choice(BAIT)}", line.replace("(", "(\n", 1),
                                       f'{indent}"""\n{chance.choice(BAIT)}\n"""\n{line}'])
    path.write_text("\n".join(lines) + "\n")


class HarmlessEdits(ReachTest):
    def outcome(self, *arguments):
        report = self.run_program(*arguments)
        return (report["verdict"], report["trace"]["map"], report["display"]["text"],
                sorted(finding["rule"] for finding in report["findings"]), [one["kind"] for one in report["doubts"]])

    def check(self, original, *arguments):
        shutil.copytree(original, self.folder / original.name, dirs_exist_ok=True)
        expected = self.outcome(original.name, *arguments)
        for seed in range(max(1, round(3 * EFFORT))):
            shutil.copytree(original, self.folder / original.name, dirs_exist_ok=True)
            chance = random.Random(seed)
            for path in sorted((self.folder / original.name).rglob("*.*")):
                if path.suffix in (".ino", ".cpp", ".h", ".py"):
                    (edit_python if path.suffix == ".py" else edit_c)(path, chance)
            self.assertEqual(self.outcome(original.name, *arguments), expected, f"seed {seed}")
        return expected[0]

    def test_the_tutorial(self):
        self.check(ROOT / "testbenches/examples/tutorial", "--mcu", "esp32", "--chip", "pt6302")

    def test_the_networked_clock(self):
        self.check(ROOT / "testbenches/examples/clock", "--chip", "pt6302")

    @needs_avr
    def test_the_counter_on_an_avr(self):
        self.check(ROOT / "testbenches/examples/arduino/counter")

    def test_the_keypad_in_python(self):
        self.check(ROOT / "testbenches/examples/micropython", "--chip", "pt6312")

    def test_counted_loops_and_a_reset(self):
        self.put({"kept/Spin/Spin.ino": SPIN, "kept/Spin/Tube.h": TUBE_H})
        verdicts = [self.check(self.folder / "kept/Spin", "--mcu", "esp32", "--chip", "pt6302", "--define", counter)
                    for counter in ("COUNTER=volatile int", "COUNTER=int")]
        self.assertEqual(verdicts, ["pass", "undecided"])
