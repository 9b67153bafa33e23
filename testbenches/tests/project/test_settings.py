"""Build settings and the Arduino IDE's habits, as far as only a whole build shows them."""
import subprocess
import time

from project_support import PANEL, ProjectTest, below, needs_avr, sketch
from support import VFDSIM

ESP32 = "[env:a]\nplatform = espressif32\nboard = esp32dev\nframework = arduino\n"


class Settings(ProjectTest):
    def test_flags_reach_only_their_own_sources_and_a_script_is_a_doubt(self):
        self.put(below("P", {
            **PANEL, "platformio.ini": ESP32 + "build_src_flags = -DOWN=1\nextra_scripts = more.py\n",
            "lib/A/library.json": '{"build": {"flags": ["-DITS=2"]}}', "lib/A/a.h": "int a();",
            "lib/A/a.cpp": "#ifndef OWN\nint a() { return ITS; }\n#endif\n", "include/Ticker.h": "#define TICK 4",
            "src/main.cpp": sketch("OWN + a() + TICK", "#include <a.h>\n#include <Ticker.h>")}))
        report = self.project_report("P")
        self.assertEqual((report["state"]["ram"][0], report["verdict"]), (7, "undecided"))
        self.assertRegex(self.printed, r"extra_scripts = more\.py")

    def test_overloads_and_libraries_are_chosen_as_by_arduino_cli(self):
        self.put({**PANEL, "lib/Helpers/Pace.h": "#define PACE 16", "lib/Pace_Lite/Pace.h": "#define PACE 32",
                  "A/A.ino": sketch("PACE + pick(0)", "#include <Pace.h>\nint pick(long);")
                  + "int pick(long) { return 1; }\nint pick(int) { return 2; }\n"})
        self.assertEqual(self.ram("A", "--lib", "lib", "--mcu", "esp32"), [34])

    def test_what_the_ide_could_not_build_is_refused(self):
        self.put({**PANEL, "A/A.ino": sketch("a()", '#include "a.cpp"'), "A/a.cpp": "int a() { return 1; }",
                  "B/B.ino": sketch(1, '#include "b.h"')})
        (self.folder / "B/b.h").write_text("#define B 1\n", encoding="utf-16")
        self.assertIn("multiple definition", self.refused("A", "--lib", "lib", "--mcu", "esp32"))
        self.assertIn("b.h: it is in UTF-16", self.refused("B", "--lib", "lib", "--mcu", "esp32"))

    @needs_avr
    def test_an_assumed_uno_is_named_and_builds_at_noon(self):
        self.put({**PANEL, "A/A.ino": sketch("atoi(__TIME__) + atoi(__TIME__ + 3) + atoi(__TIME__ + 6)")})
        self.assertEqual(self.ram("A", "--lib", "lib"), [12])
        self.assertIn("taken to be for an Uno", self.printed)

    def test_a_killed_run_leaves_nothing_beside_its_outputs(self):
        self.put({"out/kept": ""})
        rows = b"".join(b"%d,1,1,%d\n" % (n, n % 2) for n in range(200000))
        with subprocess.Popen([VFDSIM, "run", "-", "--chip", "pt6312", "--json", "out/report.json"], cwd=self.folder,
                              stdin=subprocess.PIPE, stdout=subprocess.DEVNULL) as process:
            assert process.stdin is not None
            process.stdin.write(b"Time [us],STB,CLK,DIN\n" + rows)
            process.stdin.flush()
            time.sleep(0.1)
            self.assertIsNone(process.poll())
            process.kill()
        self.assertEqual([path.name for path in (self.folder / "out").iterdir()], ["kept"])
