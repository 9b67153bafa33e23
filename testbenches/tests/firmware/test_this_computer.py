"""What firmware gets of this computer. No test makes a call that could set its clock or turn it off."""
import os
import re
from pathlib import Path

from firmware_support import FirmwareTest, serial, shown
from support import findings

CAP_SETUID, CAP_SYS_RAWIO, CAP_SYS_ADMIN, CAP_SYS_BOOT, CAP_SYS_TIME = 7, 17, 21, 22, 25
SKETCH = """
    #include <Arduino.h>
    #include <sys/time.h>
    void setup() {
      digitalWrite(4, HIGH), delay(2);
      for (int pin : {4, 5, 6}) pinMode(pin, OUTPUT);
      digitalWrite(4, LOW), shiftOut(6, 5, LSBFIRST, 0x8B), digitalWrite(4, HIGH);
      %s
    }
    void loop() {}"""
ON_AN_ESP32 = ("--mcu", "esp32", "--write-cost", "2us", "--map", "STB=4,CLK=5,DIN=6")


class Rights(FirmwareTest):
    def assert_powerless(self, lines):
        status = dict(re.findall(r"(\w+):\s+(\w+)", "\n".join(lines)))
        self.assertEqual(status["NoNewPrivs"], "1")
        for kind in ("CapPrm", "CapEff", "CapInh"):
            for right in (CAP_SETUID, CAP_SYS_RAWIO, CAP_SYS_ADMIN, CAP_SYS_BOOT, CAP_SYS_TIME):
                self.assertEqual(int(status[kind], 16) >> right & 1, 0, (kind, right))

    def test_a_sketch_has_no_rights(self):
        self.source("main.cpp", SKETCH % """
            FILE* status = fopen("/proc/self/status", "r");
            for (char line[200]; fgets(line, sizeof line, status);) Serial.print(line);""")
        self.assert_powerless(serial(self.firmware("main.cpp", *ON_AN_ESP32, chip="pt6312")))

    def test_nor_has_a_script_or_what_it_starts(self):
        for reading in ("open('/proc/self/status').read()", "os.popen('cat /proc/self/status').read()"):
            self.assert_powerless(serial(self.firmware(self.on_bus(f"import os\nshow('Hi')\nprint({reading})"))))

    def test_the_calls_that_set_the_clock_are_stand_ins(self):
        # The date is set only once it is plain that the program has no way to the C library's own call.
        self.source("main.cpp", SKETCH % """
            FILE* program = fopen("/proc/self/exe", "r");
            static char image[1 << 22];
            const size_t size = fread(image, 1, sizeof image, program);
            for (String name : {"settimeofday", "clock_settime", "adjtime"}) {
              name += "@GLIBC";
              if (memmem(image, size, name.c_str(), name.length())) abort();
            }
            if (String known = String("fread") + "@GLIBC"; !memmem(image, size, known.c_str(), known.length())) abort();
            const timeval noon{1735732800, 0}, minute{60, 0};
            settimeofday(&noon, nullptr), delay(2500), adjtime(&minute, nullptr);
            Serial.println(time(nullptr) - noon.tv_sec);
            const timespec early{5, 0};
            clock_settime(CLOCK_REALTIME, &early);
            Serial.println(time(nullptr));
            Serial.println(system("touch ran"));""")
        report = self.firmware("main.cpp", *ON_AN_ESP32, "--for", "3s", chip="pt6312")
        self.assertEqual((serial(report), (self.folder / "ran").exists()), (["62", "5", "-1"], False))

    def test_commands_for_the_clock_and_the_power_are_withheld(self):
        # These are the test's own scripts, which leave a file, and they are named by their paths.
        for name in ("date", "reboot", "sudo"):
            self.source(f"mock/{name}", f"#!/bin/sh\necho >>ran-{name}\n")
            (self.folder / "mock" / name).chmod(0o755)
        report = self.firmware(self.on_bus("""
            import os, subprocess
            show("Hi")
            os.system("mock/date +%H")
            print(os.system("cd . && mock/sudo mock/date -s '12:00'"), subprocess.call(["mock/date", "--set=12:00"]))
            subprocess.run("mock/sudo -n mock/reboot now", shell=True)
            print("still on")"""))
        self.assertEqual((serial(report), [path.name for path in self.folder.glob("ran-*")]), (["0 0"], ["ran-date"]))
        self.assertEqual((self.read("ran-date").strip(), findings(report)["unsimulated"]["count"]), ("", 2))
        self.assertIn("mock/reboot now", self.printed)


class Surroundings(FirmwareTest):
    def test_a_file_is_looked_for_here_and_then_beside_the_script(self):
        self.on_bus("""
            import os, pathlib
            show(open("both.txt").read() + pathlib.Path("data/a.txt").read_text() + open("/root.txt").read())
            print(os.listdir("data"), os.stat("root.txt")[6], os.path.exists("none.txt"))
            open("root.txt", "w").write("new")""")
        for name, text in [("both.txt", "1"), ("app/both.txt", "x"), ("app/data/a.txt", "2"), ("app/root.txt", "3")]:
            self.source(name, text)
        for name in ("main.py", "bus.py"):
            os.rename(self.folder / name, self.folder / "app" / name)
        report = self.firmware("app/main.py", "--map", "CSB=1,CLKB=2,DIN=3")
        self.assertEqual((shown(report), serial(report)), ("123", ["['a.txt'] 1 False"]))
        self.assertEqual(Path(self.folder / "app/root.txt").read_text(), "3")

    def test_randomness_repeats(self):
        self.on_bus("import os, random, secrets, uuid\nshow('Hi')\nrandom.seed()\n"
                    "print(os.urandom(8), os.urandom(8), "
                    "random.random(), secrets.token_hex(), uuid.uuid4(), sep='\\n')")
        first = serial(self.firmware("main.py"))
        self.assertEqual((serial(self.firmware("main.py")), len(set(first))), (first, 5))
