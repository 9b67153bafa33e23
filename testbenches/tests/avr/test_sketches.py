"""Building sketches as the IDE does, the boards, and the source lines of findings."""
import json
import os
import unittest

from avr_support import BUS, EXAMPLES, AvrTest
from support import findings

# A driver for a PT6312 on any three pins. The select rises too soon after `hasty`, on the line that says so.
DRIVER_H = """#include <Arduino.h>
struct Driver {
  uint8_t select, clock, data;
  void begin();
  void frame(uint8_t first, int second = -1);
  void hasty();
};
"""
DRIVER_CPP = """#include "Driver.h"
void Driver::begin() {
  digitalWrite(select, HIGH), digitalWrite(clock, HIGH);
  pinMode(select, OUTPUT), pinMode(clock, OUTPUT), pinMode(data, OUTPUT);
}
void Driver::frame(uint8_t first, int second) {
  digitalWrite(select, LOW);
  for (int bit = 0; bit < (second < 0 ? 8 : 16); ++bit) {
    digitalWrite(clock, LOW), digitalWrite(data, (second << 8 | first) >> bit & 1), digitalWrite(clock, HIGH);
  }
  digitalWrite(select, HIGH);
}
__attribute__((noinline)) void Driver::hasty() {
  digitalWrite(select, LOW);
  digitalWrite(clock, LOW), digitalWrite(clock, HIGH);
  digitalWrite(select, HIGH);  // cuts the byte short, in a tail call
}
"""


def line_with(text, words):
    return next(number for number, line in enumerate(text.splitlines(), 1) if words in line)


@unittest.skipUnless(os.path.isdir("/usr/share/arduino/hardware/arduino/avr"), "needs arduino-core-avr")
class SketchTest(AvrTest):
    def put(self, files):
        for name, text in files.items():
            (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
            self.write(name, text)

    def firmware(self, *arguments, exit_code=0):
        environment = {**os.environ, "HOME": str(self.folder / "home")}
        environment.pop("ARDUINO_DIRECTORIES_USER", None)
        return self.vfdsim("firmware", *arguments, exit_code=exit_code, env=environment)

    def sketch_report(self, *arguments):
        return json.loads(self.firmware(*arguments, "--chip", "pt6312", "--json", "-").stdout)

    def test_the_example_keeps_time(self):
        self.firmware(EXAMPLES / "arduino/counter", "--chip", "pt6314", "--strict", "--for", "560ms",
                      "--expect-text", "Hello, Arduino", "--expect-text", "0.5 s")

    def test_tabs_prototypes_and_each_place_for_libraries(self):
        self.put({
            "my, \"odd\" shelf/Driver/Driver.h": DRIVER_H, "my, \"odd\" shelf/Driver/Driver.cpp": DRIVER_CPP,
            "my, \"odd\" shelf/Unused/src/Unused.h": "", "my, \"odd\" shelf/Unused/library.properties": "name=",
            "my, \"odd\" shelf/Rank/Rank.h": "#define RANK 1",
            "home/Arduino/libraries/Rank/Rank.h": "#define RANK 2",
            "home/Arduino/libraries/Book/src/Book.h": "#define BOOK 3",
            "Own/Own.h": "#define OWN 4",
            "Own/examples/My Clock/Main.ino":
                "\ufeff#include <Driver.h>\r\n#include <Rank.h>\r\n#include <Book.h>\r\n#include <Own.h>\r\n"
                "extern \"C\" int helper(void);\r\nDriver vfd{4, A0, 6};\r\n"
                "void setup() { vfd.begin(); vfd.frame(0x40); show(); vfd.hasty(); }\r\nvoid loop() {}\r\n",
            "Own/examples/My Clock/tab.ino":
                "void show() { int at = 0xC0; const int values[] = {RANK, BOOK, OWN, helper(), sizeof TEXT};\n"
                "  for (int value : values) vfd.frame(at++, value); }",
            "Own/examples/My Clock/src/deep/helper.c": "int helper(void) { return 5; }"})
        before = sorted(self.folder.rglob("*"))
        report = self.sketch_report("Own/examples/My Clock", "--lib", 'my, "odd" shelf', "--define", 'TEXT="a, b "')
        self.assertEqual(report["state"]["ram"][:5], [1, 3, 4, 5, 6])
        source = findings(report)["partial-byte"]["occurrences"][0]["source"]
        self.assertEqual((source["file"], source["line"]),
                         ('my, "odd" shelf/Driver/Driver.cpp', line_with(DRIVER_CPP, "cuts the byte")))
        self.assertEqual(sorted(self.folder.rglob("*")), before)

    def test_a_driver_that_lies_beside_its_sketchs_folder(self):
        self.put({"Repo/Driver.h": DRIVER_H, "Repo/Driver.cpp": DRIVER_CPP, "Repo/Test/Test.ino": """#include "Driver.h"
            Driver vfd{4, A0, 6};
            void setup() { vfd.begin(); vfd.frame(0x40); vfd.frame(0xC0, 7); vfd.frame(0x8F); }
            void loop() {}"""})
        self.assertEqual(self.sketch_report("Repo/Test")["state"]["ram"][0], 7)

    def test_c_and_cpp_files_need_no_sketch(self):
        self.put({"my vfd/Driver.h": DRIVER_H, "my vfd/Driver.cpp": DRIVER_CPP, "lib/Rank/Rank.h": "#define RANK 1",
                  "include/pins.h": "#define PINS 4, A0, 6", "src/unnamed.cpp": "#error", "notes.txt": "",
                  "src/helper.c": "int helper(void) { return sizeof 'a'; }", "src/main.cpp": """#include "Driver.h"
            #include <Rank.h>
            #include "../include/pins.h"
            extern "C" int helper(void);
            Driver vfd{PINS};
            void setup() { vfd.begin(); vfd.frame(0x40); vfd.frame(0xC0, RANK); vfd.frame(0xC1, helper()); }
            void loop() { if (millis() == 5) vfd.hasty(); }"""})
        report = self.sketch_report("src/main.cpp", "src/helper.c", "my vfd/Driver.cpp", "--mcu", "uno", "--lib", "lib")
        self.assertEqual(report["state"]["ram"][:2], [1, 2])  # only in C is 'a' an int
        source = findings(report)["partial-byte"]["occurrences"][0]["source"]
        self.assertEqual((source["file"], source["line"]),
                         ("my vfd/Driver.cpp", line_with(DRIVER_CPP, "cuts the byte")))
        for arguments, pattern in ((["src/helper.c"], "need --mcu"),
                                   (["src/main.cpp", "notes.txt", "--mcu", "uno"], "only C and C"),
                                   (["gone.c", "--mcu", "uno"], "No such file"),
                                   (["src/unnamed.cpp", "--mcu", "mega"],
                                    rf"mega:\n  {self.folder}/src/unnamed.cpp:1:")):
            self.assertRegex(self.firmware(*arguments, "--chip", "pt6312", exit_code=2).stderr, pattern)

    def test_a_c_program_with_its_own_main(self):
        self.firmware(EXAMPLES / "avr/pt6302_spi.c", "--mcu", "uno", "--chip", "pt6302", "--for", "50ms", "--strict",
                      "--expect-text", "Hello, AVR")

    def test_each_board_has_its_pins_its_clock_and_its_serial_port(self):
        self.put({"Echo/Driver.h": DRIVER_H, "Echo/Driver.cpp": DRIVER_CPP, "Echo/other.ino": "void setup() {}",
                  "Echo/Echo.ino": """#include "Driver.h"
            Driver vfd{SS, A1, 12};
            void setup() { Serial.begin(115200); while (!Serial) {} vfd.begin(); vfd.frame(0x40); }
            void loop() {
              static int at;
              if (Serial.available()) { vfd.frame(0xC0 + at++, Serial.read()); if (at == 2) Serial.println("got it"); }
              if (millis() == 200) { vfd.hasty(); delay(5); }
            }"""})
        for board, pins in (("nano", "STB=10,CLK=15,DIN=MISO"), ("mega", "STB=53,CLK=55,DIN=D12"),
                            ("leonardo", "STB=SS,CLK=A1,DIN=A11")):
            with self.subTest(board):
                report = self.sketch_report("Echo", "--mcu", board, "--map", pins, "--serial-in", "ok")
                self.assertEqual(report["state"]["ram"][:2], list(b"ok"))
                self.assertIn("got it", json.dumps(report))
                self.assertNotIn("unsimulated", findings(report))
                cut = findings(report)["partial-byte"]["occurrences"][0]
                self.assertAlmostEqual(cut["time_ns"], 200e6, delta=1.2e6)
                self.assertEqual((cut["source"]["file"], cut["source"]["line"]),
                                 ("Echo/Driver.cpp", line_with(DRIVER_CPP, "cuts the byte")))

    def test_a_sketch_that_asks_an_absent_clock_chip_and_reboots(self):
        self.put({"S/Driver.h": DRIVER_H, "S/Driver.cpp": DRIVER_CPP, "S/S.ino": """#include "Driver.h"
            #include <EEPROM.h>
            #include <Wire.h>
            #include <avr/wdt.h>
            Driver vfd{4, 5, 6};
            void setup() {
              if (EEPROM[0] == 0xFF) { EEPROM[0] = 7; wdt_enable(WDTO_15MS); for (;;) {} }
              delay(50); vfd.begin(); vfd.frame(0x40); vfd.frame(0xC0, EEPROM[0]);
              Wire.begin(); Wire.beginTransmission(0x68); vfd.frame(0xC1, Wire.endTransmission());
              vfd.frame(0xC2, Wire.requestFrom(0x68, 7));
            }
            void loop() {}"""})
        report = self.sketch_report("S/S.ino")
        self.assertEqual(report["state"]["ram"][:3], [7, 2, 0])  # 2 is Wire's "no answer to the address"
        self.assertEqual(findings(report)["firmware-reset"]["count"], 1)
        self.assertIn("I2C", findings(report)["unsimulated"]["message"])

    def test_errors_are_the_compilers_own_and_name_the_users_files(self):
        self.put({"Bad/Bad.ino": "void setup() {}\nvoid loop() {}\n", "Bad/b.ino": "\nvoid f() { missing(); }\n",
                  "Lacks/Lacks.ino": "#include <Absent.h>\n", "Two/a.ino": "void setup() {}",
                  "Two/b.ino": "void setup(void)\n{}", "Empty/notes.txt": ""})
        for arguments, pattern in ((["Bad"], rf"{self.folder}/Bad/b.ino:2:\d+: error: 'missing' was not declared"),
                                   (["Lacks"], r"(?s)undefined reference to `setup.*Absent.h.*--lib"),
                                   (["Two"], "firmware Two/a.ino\n.*firmware Two/b.ino"),
                                   (["Empty"], "no .ino file"),
                                   (["Gone.ino"], "No such file"), (["Bad", "--lib", "gone"], "no such folder"),
                                   (["Bad", "--mcu", "atmega16", "--clock", "8MHz"], "uno, nano, mega, leonardo"),
                                   (["Bad", "--write-cost", "1us"], "not for an AVR")):
            self.assertRegex(self.firmware(*arguments, "--chip", "pt6312", exit_code=2).stderr, pattern)

    def test_a_missing_package_is_named(self):
        result = self.vfdsim("firmware", EXAMPLES / "arduino/counter", "--chip", "pt6314", exit_code=2,
                             env={"PATH": str(self.folder)})
        self.assertIn("apt install gcc-avr\n", result.stderr)


class SourceLineTest(AvrTest):
    SOURCE = """#include <avr/interrupt.h>
        #include "cores/arduino/pins.h"
        int main(void) {
          PORTB = 3; DDRB = 7;
          PORTB &= ~1;
          PORTB &= ~2;
          RAISE(2);  // too soon
          for (;;) PINC = 1;
        }"""

    def test_the_line_is_the_users_whether_the_core_is_called_or_inlined(self):
        (self.folder / "cores/arduino").mkdir(parents=True)
        self.write("cores/arduino/pins.h", """
            static void __attribute__((noinline, unused)) called(uint8_t mask) { PORTB = mask; }
            static inline void inlined(uint8_t mask) { PORTB |= mask; }""")
        for debugging, call in (("-g", "called"), ("-gdwarf-2", "called"), ("-gdwarf-2", "inlined"),
                                ("-gdwarf-4", "inlined")):
            with self.subTest(debugging=debugging, call=call):
                elf = self.build(self.write("main.c", self.SOURCE), debugging, f"-DRAISE={call}")
                report = self.avr_report(elf, *BUS, exit_code=1, clock="40MHz")
                source = findings(report)["PWCLK"]["occurrences"][0]["source"]
                self.assertEqual((source["file"], source["line"]), ("main.c", line_with(self.SOURCE, "too soon")))
