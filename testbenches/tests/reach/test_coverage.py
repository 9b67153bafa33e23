"""A run goes on until the code that matters has run, and the report says what never did."""
import re
import subprocess

from reach_support import ReachTest, needs_avr
from support import ROOT, findings

MENU = """
    #include <Tube.h>
    class Lcd : public Print {
      size_t write(uint8_t letter) override { frame(0x10, (char*)&letter, 1); return 1; }
    } lcd;
    void unused() { show("never"); }
    void about() {
      lcd.print("v1");  // unrun
    }
    void setup() {
      pinMode(2, INPUT_PULLUP);
      pinMode(12, OUTPUT);
      start();
      if (!digitalRead(2)) show("Test");  // unrun
    }
    void loop() {
      lcd.print("ok");
      if (!digitalRead(2)) {
        digitalWrite(12, HIGH);
        about();  // unrun
        delay(10);
        digitalWrite(5, LOW);  // unrun
      }
      digitalWrite(5, LOW);
      digitalWrite(5, HIGH);
      delay(50);
    }"""
SLOW_LOOP = """
    #include <Tube.h>
    void setup() { start(); delay(1500); }
    void loop() {
      for (int turn = 0; turn < 4; ++turn) { show("Wait"); delay(500); }
      hold = 1;
      show("Late");
    }"""


class Places(ReachTest):
    def check_menu(self, mcu):
        report = self.sketch(MENU, mcu=mcu)
        self.assert_never_ran(report)
        self.assertEqual(report["trace"]["end_ns"], 1e9)
        self.assertIn("--explore", self.printed)
        self.assertEqual(self.sketch(MENU, "--input", "2=0", mcu=mcu)["coverage"]["never_ran"], [])

    def test_on_this_computer(self):
        self.check_menu("esp32")

    @needs_avr
    def test_on_an_avr(self):
        self.check_menu("uno")

    @needs_avr
    def test_two_lines_that_share_one_call(self):
        self.assert_never_ran(self.sketch("""
            #include <Tube.h>
            void setup() { pinMode(2, INPUT_PULLUP); start(); }
            void loop() {
              if (digitalRead(2))
                show("Clock");
              else
                show("Menu");  // unrun
              delay(50);
            }""", mcu="uno"))

    @needs_avr
    def test_from_an_elf_file_that_kept_its_unused_functions(self):
        self.put({"main.c": """
            #include "three_wire.h"
            __attribute__((noinline)) void order(int command) { begin_frame(command); end_frame(); }
            void unused(void) { order(0x80); }
            int main(void) {
              bus_start();
              _delay_ms(1500);
              for (;;) {
                order(0x8F);
                if (PINC & 1) order(0x88);  // unrun
                _delay_ms(10);
              }
            }"""})
        self.source = self.read("main.c")
        subprocess.run(["avr-gcc", "-mmcu=atmega328p", "-DF_CPU=16000000", "-Os", "-gdwarf-2", "-std=gnu99", "main.c",
                        f"-I{ROOT / 'testbenches/examples/avr'}", "-o", "main.elf"], cwd=self.folder, check=True)
        self.assert_never_ran(self.run_program("main.elf", "--clock", "16MHz", "--chip", "pt6312"))

    def test_in_python(self):
        self.assert_never_ran(self.script("""
            import time, tube
            from machine import Pin
            button, led = Pin(2, Pin.IN, Pin.PULL_UP), Pin(12, Pin.OUT)
            def unused():
                tube.show("never")
            def menu():
                tube.show("Menu")  # unrun
            tube.start()
            while True:
                if not button.value():
                    led.on()
                    menu()  # unrun
                    tube.select.off()  # unrun
                time.sleep_ms(50)"""))


class Length(ReachTest):
    def check_slow_loop(self, mcu):
        report = self.sketch(SLOW_LOOP, mcu=mcu)
        self.assertIn("tCSH", findings(report))
        self.assertAlmostEqual(report["trace"]["end_ns"], 4e9, delta=1e8)
        self.assert_verdict(self.sketch(SLOW_LOOP, "--for", "1s", mcu=mcu), "pass")
        self.assertIn("before the program's main loop began", self.printed)

    def test_a_slow_loop_on_this_computer(self):
        self.check_slow_loop("esp32")

    @needs_avr
    def test_a_slow_loop_on_an_avr(self):
        self.check_slow_loop("uno")

    @needs_avr
    def test_a_splash_screen_inside_loop_on_an_avr(self):
        report = self.sketch(SLOW_LOOP.replace('show("Late");', 'for (;;) show("Late");'), mcu="uno")
        self.assertIn("tCSH", findings(report))

    def test_one_tasks_loop_does_not_end_the_wait_for_another(self):
        report = self.script("""
            import asyncio, tube
            async def blink():
                while True:
                    await asyncio.sleep(0.1)
            async def draw():
                tube.start()
                await asyncio.sleep(2.5)
                while True:
                    tube.show("Late")
                    await asyncio.sleep(0.1)
            async def main():
                await asyncio.gather(blink(), draw())
            asyncio.run(main())""")
        self.assert_verdict(report, "pass", "Late")

    def test_it_ends_after_30_s(self):
        report = self.script("import time, tube\ntube.start()\ntime.sleep(99)\ntube.show('Late')  # unrun")
        self.assert_never_ran(report)
        self.assertEqual(report["trace"]["end_ns"], 30e9)

    def test_a_blink_is_not_darkness_but_a_display_that_stays_off_is(self):
        text = """
            import time, tube
            tube.start()
            while True:
                time.sleep(0.3)
                tube.show("")
                time.sleep(0.3)
                tube.frame(0x71)
                time.sleep(0.1)
                tube.frame(LIGHTS)
                tube.show("On")"""
        self.assertNotIn("dark-display", findings(self.script(text.replace("LIGHTS", "0x70"), "--for", "1350ms")))
        self.assertIn("dark-display", findings(self.script(text.replace("LIGHTS", "0x71"), "--for", "3s")))


class Explore(ReachTest):
    TWO_DEEP = """
        import time, tube
        from machine import Pin
        menu, choose = Pin(2, Pin.IN, Pin.PULL_UP), Pin(3, Pin.IN, Pin.PULL_DOWN)
        with open("runs", "a") as file:
            file.write("+")
        tube.start()
        is_open = False
        while True:
            if not menu.value():
                is_open = True
                tube.show("Menu")
            if is_open and choose.value():
                tube.hold = 0
                tube.show("Chosen")
            if time.ticks_ms() > 99_000:
                tube.show("Asleep")  # unrun
            time.sleep_ms(20)"""

    def test_it_goes_on_from_a_press_and_says_how_to_repeat_the_worst_run(self):
        report = self.script(self.TWO_DEEP, "--explore")
        self.assert_verdict(report, "fail", "Chosen")
        self.assert_never_ran(report)
        self.assertEqual(self.read("runs"), "+")
        options = re.search(r"to repeat it, give: (.*)", self.printed)[1].replace("'", "").split()
        self.assertEqual(self.script(self.TWO_DEEP, *options)["findings"], report["findings"])

    def test_the_patch_covers_what_it_found(self):
        self.script(self.TWO_DEEP, "--explore", "--patch", "fix.diff")
        subprocess.run(["git", "apply", "fix.diff"], cwd=self.folder, check=True)
        self.assert_verdict(self.run_program("P", "--chip", "pt6302", "--write-cost", "2us", "--explore"), "pass")

    ON_INTERRUPT = """
        #include <Tube.h>
        volatile bool pressed;
        void press() { pressed = true; }
        void setup() { start(); pinMode(2, INPUT_PULLUP); attachInterrupt(digitalPinToInterrupt(2), press, FALLING); }
        void loop() { if (pressed) show("Pressed"); delay(20); }"""

    def assert_presses_the_interrupts_pin(self, mcu):
        self.assertEqual(len(self.sketch(self.ON_INTERRUPT, mcu=mcu)["coverage"]["never_ran"]), 1)
        self.assertEqual(self.sketch(self.ON_INTERRUPT, "--explore", mcu=mcu)["coverage"]["never_ran"], [])

    def test_a_button_on_an_interrupt(self):
        self.assert_presses_the_interrupts_pin("esp32")

    @needs_avr
    def test_a_button_on_an_avrs_interrupt(self):
        self.assert_presses_the_interrupts_pin("uno")

    def test_it_presses_once_the_button_is_read(self):
        late = self.TWO_DEEP.replace("if not menu.value()", "if time.ticks_ms() > 1500 and not menu.value()")
        self.assert_verdict(self.script(late, "--explore", "--for", "2s"), "fail", "Chosen")

    def test_it_says_when_there_is_nothing_to_press(self):
        self.script("import tube\ntube.start()", "--explore")
        self.assertIn("read no key and no button", self.printed)
