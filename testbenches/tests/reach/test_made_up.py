"""Code that needs a missing library runs with made-up values, or is a doubt if it could bear on the bus."""
from reach_support import ReachTest, needs_avr

CLOCK = """
    #include <RTClib.h>
    #include <WiFi101.h>
    #include <Tube.h>
    RTC_DS3231 rtc;
    DateTime alarm;
    void draw(DateTime time) {
      char text[17];
      snprintf(text, sizeof text, "%02d:%02d %s", time.hour(), time.minute(), rtc.label());
      show(text);
    }
    void setup() {
      start();
      while (WiFi.status() != WL_CONNECTED) delay(500);
      if (!rtc.begin()) for (;;) delay(10);
      if (rtc.failed()) for (;;) delay(10);
    }
    void loop() {
      DateTime now = rtc.now();
      draw(now);
      delay(200);
    }"""


class Compiled(ReachTest):
    def test_a_clock_gets_past_its_checks_and_shows_noon(self):
        self.assert_verdict(self.sketch(CLOCK), "pass", "12:00 1")

    @needs_avr
    def test_so_it_does_on_an_avr(self):
        self.assert_verdict(self.sketch(CLOCK, mcu="uno"), "pass", "12:00 1")

    def test_a_fault_behind_such_checks_is_firm(self):
        self.assert_verdict(self.sketch(CLOCK.replace("draw(now);", "hold = 1; draw(now);")), "fail")

    def test_values_of_every_type_are_made_up(self):
        self.assert_verdict(self.sketch("""
            #include <Net.h>
            #include <Tube.h>
            void setup() {
              start();
              String name = net.getString("name", "Ann");
              float degrees = net.degrees();
              name = name + net.count() + String(degrees, 0);
              const char* city = net.city();
              if (city[0] && net.mode() == "on") name += "!";
              switch (net.state()) { case 4: frame(0x57); }
              show(name.c_str());
            }
            void loop() {}"""), "pass")
        self.assertEqual(self.read("report.json").count('"text":["Ann'), 1)

    def test_a_verdict_that_hangs_on_a_value_is_not_firm(self):
        for statement in ('hold = store.getInt("hold", 20);', "hold = HOLD_US;", "if (store.turbo()) hold = 1;",
                          "int mode = store.mode(); if (mode == 7) hold = 1;", "if (store.level() < -80) hold = 1;",
                          "hold = store.level() < 0 ? 1 : 20;", 'store.read("hold", &hold);',
                          "store.on_change([] { hold = 1; });", "switch (millis()) { case FAST: hold = 1; }"):
            with self.subTest(statement):
                self.assert_doubted(self.sketch(f"""
                    #include <Store.h>
                    #include <Tube.h>
                    void setup() {{
                      int boots = store.boots();
                      {statement}  // doubt
                      start();
                    }}
                    void loop() {{}}"""))

    def test_a_waiver_accepts_the_doubt(self):
        text = """
            #include <Store.h>
            #include <Tube.h>
            void setup() { hold = store.getInt("hold", 20); start(); }
            void loop() {}"""
        report = self.sketch(text, "--strict", "--waive", "left-out=the default is kept")
        self.assertEqual((report["verdict"], report["doubts"][0]["waived"]), ("pass", "the default is kept"))

    def test_only_callbacks_that_can_reach_the_bus_are_doubts(self):
        self.assert_doubted(self.sketch("""
            #include <Web.h>
            #include <Tube.h>
            const int LED = 2;
            struct Face { void draw() { show("x"); } int width() { return 16; } } face;
            void greet() { face.draw(); }
            void blink() { digitalWrite(LED, HIGH); }
            void (*handler)() = greet;
            void setup() {
              start();
              web.begin(face.width());
              web.on("/led", blink);
              web.on("/greet", greet);  // doubt
              web.on("/pointer", handler);  // doubt
              web.on("/select", [] { digitalWrite(5, LOW); });  // doubt
              web.attach(&face);  // doubt
              switch (millis()) { case WEB_IDLE: greet(); break; }  // doubt
            }
            void loop() { web.poll(); }"""))

    def test_missing_code_that_is_given_the_bus_is_a_doubt(self):
        self.assert_doubted(self.sketch("""
            #include <Glow.h>
            #include <Tube.h>
            const int CLOCK = 4;
            Glow other(21, 22);
            Glow glow(5, CLOCK, 13);  // doubt
            void setup() { start(); }
            void loop() {}"""))

    def test_drawing_that_waits_for_a_dropped_callback_is_a_doubt_but_its_text_is_not(self):
        text = """
            #include <Timer.h>
            #include <Tube.h>
            bool due = %s;
            const char* text = "Tick";
            void tick() { %s; }
            void setup() { start(); timer.every(100, tick); }
            void loop() {
              if (due) show(text);  // doubt
              delay(100);
            }"""
        self.assert_doubted(self.sketch(text % ("false", "due = true")))
        self.assert_verdict(self.sketch(text % ("true", 'text = "Tock"')), "pass", "Tick")

    def test_a_far_fetched_value_is_tried_but_is_not_shown(self):
        report = self.sketch("""
            #include <Thermometer.h>
            #include <Tube.h>
            void setup() { start(); }
            void loop() { if (outside.celsius() > 40) show("Hot"); delay(100); }""")
        self.assert_verdict(report, "pass", "Hello")
        self.assert_never_ran(report)

    def test_a_run_that_reaches_the_main_loop_is_preferred_to_one_that_gives_up(self):
        self.assert_verdict(self.sketch("""
            #include <Net.h>
            #include <Tube.h>
            void setup() {
              start();
              if (!net.connect()) { show("No net"); show("Sorry"); for (;;) delay(10); }
            }
            void loop() {
              if (net.status() != NOT_SET) show("Time");
              delay(100);
            }"""), "pass", "Time")

    def test_drawing_that_no_value_reaches_is_a_doubt(self):
        self.assert_doubted(self.sketch("""
            #include <Web.h>
            #include <Tube.h>
            void setup() { start(); }
            void loop() {
              String order = web.order();
              if (order == "greet") show("Hi");  // doubt
              delay(100);
            }"""))

    def test_a_missing_header_may_define_a_macro(self):
        text = """
            #include "board.h"
            #include <Tube.h>
            void greet() {
            #ifdef VERBOSE
              Serial.println("greeting");
            #endif
            #if SLOW_BOARD  // doubt
              hold = 1;
            #endif
              start();
            }
            void setup() { greet(); }
            void loop() {}"""
        self.assert_doubted(self.sketch(text))
        self.assert_verdict(self.sketch(text, "--define", "SLOW_BOARD=0"), "pass")

    def test_a_name_one_letter_from_the_programs_own_is_no_typo(self):
        self.assert_verdict(self.sketch("""
            #include <TimeLib.h>
            #include <Tube.h>
            void setTimer(int) {}
            void setup() { setTime(0); setTimer(1); start(); }
            void loop() {}"""), "pass", "Hello")


class Python(ReachTest):
    CLOCK = """
        import time, network, ds3231, tube
        try:
            from secrets import secrets
        except ImportError:
            raise
        tube.start()
        wlan = network.WLAN(network.STA_IF)
        wlan.connect(secrets["name"], secrets["key"])
        while not wlan.isconnected():
            time.sleep(1)
        rtc = ds3231.Clock()
        while True:
            year, month, day, weekday, hour, minute, second, rest = rtc.datetime()
            tube.show(f"{hour:02d}:{minute:02d}" + " %d" % (year + 1))
            time.sleep(0.2)"""

    def test_a_clock_shows_noon(self):
        report = self.script(self.CLOCK)
        self.assert_verdict(report, "pass", "12:00 2026")
        self.assertEqual(report["left_out"]["missing"], ["network", "ds3231", "secrets"])

    def test_a_verdict_that_hangs_on_a_value_is_not_firm(self):
        self.assert_doubted(self.script("""
            import store, tube
            if not store.is_careful():  # doubt
                tube.hold = 0
            tube.start()"""))

    def test_only_callbacks_that_can_reach_the_bus_are_doubts(self):
        self.assert_doubted(self.script("""
            import web, tube
            tube.start()
            def log(request):
                print(request)
            def greet(request):
                tube.show("Hi")
            web.route("/log", log)
            web.route("/greet", greet)  # doubt"""))

    def test_only_the_reported_run_changes_files(self):
        self.put({"P/.state/gone": "", "outside": "0"})
        self.script("""
            import os, store, tube
            for name in ("outside", "P/.state/new"):
                with open(name, "a") as file:
                    file.write("+")
            if os.path.exists("P/.state/gone"):
                os.rename("P/.state/gone", "P/.state/moved")
            with open("outside") as file:
                assert file.read() in ("0+", "0++")
            print(store.boots() + 1)
            tube.hold = 0
            tube.start()""", "--patch", "fix.diff")
        self.assertIn("sleep_us", self.read("fix.diff"))
        self.assertEqual((self.read("outside"), self.read("P/.state/new")), ("0+", "+"))
        self.assertEqual(sorted(path.name for path in (self.folder / "P/.state").iterdir()), ["moved", "new"])
