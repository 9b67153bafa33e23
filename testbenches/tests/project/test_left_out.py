"""Code that needs a missing header or module is dropped, and the report says so."""
from project_support import PANEL, ProjectTest, needs_avr
from support import findings

CLOCK = """#include <Panel.h>
#include <Radio.h>
#include <Weather.h>
#include "Store.h"
Radio radio(80);
class Server : public RadioServer {};
struct Face {
  Face() : sensor(3), offset(1) {}
  void draw() { show(1, offset + read()); }
  int read() { return sensor.celsius(); }
  Sensor sensor;
  int offset;
} face;
int minute = 4;
DEFINE_PALETTE(heat) { 0, 0 };
void onPacket(Packet& packet) { show(9, packet.size()); }
void setup() {
  start();
  while (radio.status() != CONNECTED) delay(100);
  bool isUp = false;
  while (!isUp) { isUp = radio.retry(); delay(100); }
  for (;;) { if (radio.ready()) break; delay(100); }
  radio.on("/", [] { show(9, 1); });
  const int hour = radio.hours(), day = 2;
  const char* name = radio.name();
  if (name[0]) show(9, 1);
  minute = radio.minutes();
  switch (day) { case RADIO_IDLE: break; default: show(0, hour + day); }
  if (day) radio.poll(); else show(9, 1);
  EVERY_SECOND(1) { radio.poll(); }
  face.draw();
  keep(stored);
  show(2, minute + count());
}
void loop() { radio.poll(); }
"""
STORE = {"C/Store.h": "extern int stored;\nvoid keep(int value);\nint count();",
         "C/Store.cpp": '#include "Store.h"\n#include <Flash.h>\nint stored = FLASH_SIZE;\n'
                        "void keep(int value) { Flash.write(value); }\nint count() { return 1; }"}

# The select is high for no time at all, but for WORK.
HASTY = """#include <Radio.h>
void send(int value) {
  for (int bit = 0; bit < 8; ++bit) {
    digitalWrite(5, LOW); digitalWrite(13, value >> bit & 1); delayMicroseconds(3);
    digitalWrite(5, HIGH); delayMicroseconds(3);
  }
}
void setup() {
  const int pins[] = {4, 5, 13};
  for (int pin : pins) { pinMode(pin, OUTPUT); digitalWrite(pin, HIGH); delayMicroseconds(3); }
  radio.begin();
  digitalWrite(4, LOW); send(0x40); SELECT(1); WORK; SELECT(0); send(0xC0); send(1); digitalWrite(4, HIGH);
}
void loop() {}
"""


def line_with(text, words):
    return next(number for number, line in enumerate(text.splitlines(), 1) if words in line)


class Compiled(ProjectTest):
    def check_the_clock(self, mcu):
        self.put({**PANEL, **STORE, "C/C.ino": CLOCK})
        report = self.project_report("C", "--lib", "lib", "--mcu", mcu, "--for", "500ms")
        # The time is noon, and any other value is 1.
        self.assertEqual(report["state"]["ram"][:10], [12 + 2, 1 + 1, 0 + 1] + [None] * 6 + [1])
        self.assertRegex(self.printed, "(?s)left-out.*Radio.h, Weather.h, Flash.h.*--lib")
        return report["left_out"]["code"]

    def test_a_networked_clock_on_this_computer(self):
        dropped = self.check_the_clock("esp32")
        self.assertEqual([code["line"] for code in dropped if code["bearing"] == "display"],
                         [line_with(CLOCK, "radio.on")])
        self.assertIn((line_with(CLOCK, "radio.minutes"), "value"),
                      [(code["line"], code["bearing"]) for code in dropped])
        self.assertIn({"file": "C/C.ino", "line": 5, "text": "Radio radio(80);", "bearing": "none"}, dropped)

    def test_text_that_is_printed_into_a_buffer_gives_a_value(self):
        self.put({"s/s.ino": """\
            #include <RTClib.h>
            void send(byte value) { digitalWrite(4, LOW); shiftOut(6, 5, LSBFIRST, value); digitalWrite(4, HIGH); }
            void setup() {
              char text[9] = "";
              snprintf(text, sizeof text, "%d", RTC_DS3231().now().hour());
              for (int pin = 4; pin < 7; ++pin) { pinMode(pin, OUTPUT); digitalWrite(pin, HIGH); }
              send(text[0]);
            }
            void loop() {}"""})
        report = self.project_report("s", "--mcu", "esp32", "--map", "STB=4,CLK=5,DIN=6", exit_code=None)
        self.assertEqual([(code["line"], code["bearing"]) for code in report["left_out"]["code"]], [(5, "value")])

    @needs_avr
    def test_a_networked_clock_on_an_avr(self):
        self.check_the_clock("uno")

    def check_an_interval(self, select, *arguments):
        self.put({"H/H.ino": HASTY})
        for work, exit_code, counts in (("", 1, (1, 0)), ("radio.poll()", 0, (0, 1))):
            report = self.project_report("H", "--define", f"WORK={work}", "--define", f"SELECT(level)={select}",
                                         *arguments, exit_code=exit_code)
            self.assertEqual((report["timing"]["PWSTB"]["violations"], report["timing"]["PWSTB"]["undecided"]), counts)

    def test_an_interval_that_spans_dropped_code_cannot_fail(self):
        self.check_an_interval("digitalWrite(4, level)", "--mcu", "esp32", "--write-cost", "100ns")

    @needs_avr
    def test_nor_on_an_avr(self):
        self.check_an_interval("bitWrite(PORTD, 4, level)")

    def test_the_programs_own_errors_stay(self):
        for statement, words in (("shwo(0, 1);", "shwo"), ("digitalWrit(4, 1);", "digitalWrit"),
                                 ("show(0);", "too few arguments"), ("show(0, 1) show(1, 1);", "expected ';'"),
                                 ("{ int inner = 1; } show(0, inner);", "inner")):
            self.put({**PANEL, "T/T.ino": f"""#include <Panel.h>
                #include <Radio.h>
                void setup() {{ radio.begin(); start(); show(1, 1); digitalWrite(4, 1); {statement} }}
                void loop() {{}}"""})
            self.assertRegex(self.refused("T", "--lib", "lib", "--mcu", "esp32"), f"(?s)T.ino:3:.*error:.*{words}")

    def test_a_file_that_misses_no_header_is_not_touched(self):
        self.put({**PANEL, **STORE, "C/C.ino": CLOCK, "C/own.cpp": "void f() { radio.poll(); }"})
        self.assertIn("own.cpp does not compile", self.refused("C", "--lib", "lib", "--mcu", "esp32"))

    def test_the_missing_header_may_be_the_driver(self):
        self.put({"D/D.ino": "#include <Panel.h>\nPanel panel(4, 5, 6);\n"
                             "void setup() { panel.begin(); }\nvoid loop() {}"})
        self.assertRegex(self.refused("D", "--mcu", "esp32"), "(?s)Panel.h.*driver.*--lib")

    def test_a_crash_after_dropped_code_is_not_held_against_the_program(self):
        self.put({**PANEL, "Z/Z.ino": """#include <Panel.h>
            #include <Radio.h>
            void setup() { start(); show(0, 1); volatile int count = radio.count(); show(1, 100 / (count - count)); }
            void loop() {}"""})
        report = self.project_report("Z", "--lib", "lib", "--mcu", "esp32")
        self.assertEqual(report["verdict"], "undecided")
        self.assertNotIn("firmware-crash", findings(report))


PANEL_PY = """import time
from machine import Pin
stb, clk, din = Pin(4, Pin.OUT, value=1), Pin(5, Pin.OUT, value=1), Pin(6, Pin.OUT)
def frame(*values):
    time.sleep_us(3)
    stb.off()
    for bit in range(8 * len(values)):
        clk.off(); din.value(values[bit // 8] >> bit % 8 & 1); time.sleep_us(3); clk.on(); time.sleep_us(3)
    stb.on()
def show(address, value):
    frame(0x40)
    frame(0xC0 + address, value)
"""
CLOCK_PY = """import time, radio, weather.cloud as cloud
from secrets_of_mine import KEY
from panel import show
try:
    import absent_fast_path
    choice = 9
except ImportError:
    choice = 1
class Face:
    def __init__(self):
        self.link = radio.Link(KEY)
        self.offset = 2
    def degrees(self):
        return cloud.read(self.link)
face = Face()
while not face.link.is_up():
    time.sleep(1)
is_up = False
while not is_up:
    is_up = radio.retry()
minute = 3
minute = radio.minutes()
show(9, face.degrees())
for at, value in enumerate((choice, face.offset, minute)):
    show(at, value)
"""


class Python(ProjectTest):
    def test_a_networked_clock(self):
        self.put({"P/panel.py": PANEL_PY, "P/main.py": CLOCK_PY})
        report = self.project_report("P")
        self.assertEqual(report["state"]["ram"][:10], [1, 2, 0] + [None] * 6 + [1])
        self.assertEqual(report["left_out"]["missing"], ["radio", "weather.cloud", "secrets_of_mine"])
        self.assertIn("self.link = radio.Link(KEY)", [code["text"] for code in report["left_out"]["code"]])
        self.assertIn("left-out", findings(report))

    def test_the_programs_own_errors_stay(self):
        self.put({"P/panel.py": PANEL_PY, "P/main.py": "import radio\nfrom panel import show\nshow(0, 1)\nshwo(0, 2)"})
        self.assertIn("shwo", findings(self.project_report("P", exit_code=1))["firmware-crash"]["message"])

    def test_long_chains_and_deep_loops_still_compile(self):
        chain = "x = 30\nif x == 0: pass\n" + "".join(f"elif x == {n}: show(0, {n})\n" for n in range(1, 40))
        loops = "".join(" " * depth + "for _ in [0]:\n" for depth in range(12)) + " " * 12 + "show(1, 2)"
        self.put({"P/panel.py": PANEL_PY, "P/main.py": "from panel import show\n" + chain + loops})
        self.assertEqual(self.ram("P"), [30, 2])

    def test_the_missing_module_may_be_the_driver(self):
        self.put({"P/main.py": "import machine\nfrom panel import show\nshow(0, 1)"})
        self.assertRegex(self.refused("P"), "(?s)panel.*driver.*--lib")
