"""Projects as people download them."""
import os
import shlex
import subprocess
import zipfile

from project_support import FRAME, PANEL, PANEL_CPP, PANEL_H, ProjectTest, below, needs_avr, sketch
from support import findings


class Libraries(ProjectTest):
    def check_every_layout(self, mcu):
        self.put({
            "shelf/Panel/include/Panel.h": PANEL_H, "shelf/Panel/src/Panel.cpp": PANEL_CPP,
            "home/Arduino/libraries/Book/book.hh": "int book();", "home/Arduino/libraries/Book/book.cc":
                "#include <BOOK.hh>\nint book() { return 2; }",
            "shelf/Menu/menu.h": "#define MENU 3", "app/Parts/Deep.h": "#define DEEP 4", "Above.h": "#define ABOVE 5",
            "app/main.cpp": r"""// Digits that remain(s) blank, in app_main.
                #include <panel.H>
                #include <book.hh>
                #include <menu.h>
                #include <spi.h>
                #include "parts\deep.h"
                #include "..\above.h"
                struct Early { int later; };
                enum Mode { ONE = 1 };
                void setup() { start(); later(ONE); }
                void loop() {}
                void later(Mode mode) {
                  const int values[] = {mode, book(), MENU, DEEP, ABOVE};
                  for (int at = 0; at < 5; ++at) show(at, values[at]);
                }"""})
        report = self.project_report("app/main.cpp", "--lib", "shelf", "--mcu", mcu)
        self.assertEqual(report["state"]["ram"][:5], [1, 2, 3, 4, 5])
        self.assertNotIn("left-out", findings(report))

    def test_every_layout_and_spelling_on_this_computer(self):
        self.check_every_layout("esp32")

    @needs_avr
    def test_every_layout_and_spelling_on_an_avr(self):
        self.check_every_layout("uno")

    def test_the_file_at_fault_is_named(self):
        self.put({"good.c": "int main(void) { return 0; }", "bad.c": "\nint f(void) { return 1 +; }"})
        self.assertRegex(self.refused("good.c", "bad.c", "--mcu", "stm32"), r"bad.c does not compile:\n(?s:.*)bad.c:2:")

    def test_no_source_is_taken_for_a_trace(self):
        for name in ("x.cc", "x.CXX", "x.h", "x.ino"):
            self.write(name, "0x40 0xC0 0x3F\n")
            self.assertIn("is a program", self.vfdsim("run", name, "--chip", "pt6312", exit_code=2).stderr)


class Repositories(ProjectTest):
    FILES = {"Clock/firmware/Clock/Clock.ino": sketch(7), "Clock/3rd party/Panel/Panel.h": PANEL_H,
             "Clock/3rd party/Panel/Panel.cpp": PANEL_CPP, "Clock/3rd party/Panel/examples/Demo/Demo.ino": sketch(8),
             "Clock/tools/font.c": "#include <stdio.h>\nint main(void) { return 0; }"}

    def zipped(self, files):
        with zipfile.ZipFile(self.folder / "Clock.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for name, text in files.items():
                archive.writestr(name, text)
        return "Clock.zip"

    def test_the_one_sketch_is_found_and_nothing_is_written(self):
        self.put(self.FILES)
        before = sorted((self.folder / "Clock").rglob("*"))
        self.assertEqual(self.ram("Clock", "--mcu", "esp32"), [7])
        self.assertIn("Clock/firmware/Clock/Clock.ino: a sketch", self.printed)
        self.assertEqual(sorted((self.folder / "Clock").rglob("*")), before)

    def test_several_programs_are_listed_by_commands_that_work_even_in_a_zip(self):
        files = {**self.FILES, "Clock/test it/Second.ino": sketch(9)}
        commands = self.refused(self.zipped(files)).splitlines()[1:]
        self.assertEqual(len(commands), 2)
        self.assertEqual(self.ram(*shlex.split(commands[1])[2:], "--mcu", "esp32"), [9])

    def test_a_zip_from_windows_names_its_own_files(self):
        files = {name.replace("/", "\\"): text for name, text in self.FILES.items()}
        files["Clock\\firmware\\Clock\\Clock.ino"] = sketch("7 +")
        self.assertIn("Clock.zip/Clock/firmware/Clock/Clock.ino:3:", self.refused(self.zipped(files), "--mcu", "esp32"))

    def test_a_zip_has_limits(self):
        for files, words in (({"../escaped.ino": ""}, "outside"), ({f"{self.folder}/escaped.ino": ""}, "outside"),
                             ({"a\\..\\..\\escaped.ino": ""}, "outside"), ({"big.ino": " " * (17 << 20)}, "16 MiB"),
                             ({"README": ""}, "holds no program")):
            self.assertIn(words, self.refused(self.zipped(files)))
        self.assertEqual(os.listdir(self.folder), ["Clock.zip"])
        self.assertIn("damaged", self.refused(self.write("Clock.zip", "PK")))

    def test_a_header_that_only_one_platform_has_chooses_it(self):
        self.put({**PANEL, "A/A.ino": sketch("ARDUINO_ARCH_ESP8266", "#include <ESP8266WiFi.h>")})
        self.assertEqual(self.ram("A", "--lib", "lib"), [1])
        self.assertIn("for the esp8266 since it includes ESP8266WiFi.h", self.printed)

    def test_an_mcu_that_is_lacking_is_named(self):
        self.put({"a.c": "#include <REG52.H>\nvoid main(void) {}", "b.c": '#include "stm8s.h"\nvoid main(void) {}',
                  "c.c": "#include <wiringPi.h>\nint main(void) {}", "d.c": "int main(void) {}",
                  "e.hex": ":03000000020003F8\n:0200030080FE7D\n:00000001FF\n"})
        for arguments, name in ((["a.c"], "8051"), (["b.c"], "STM8"), (["c.c"], "Raspberry Pi"),
                                (["d.c", "--mcu", "z80"], "z80"),
                                (["e.hex", "--mcu", "uno"], "not look like AVR code")):
            self.assertRegex(self.refused(*arguments), f"(?s){name}.*recorder")


class PlatformIo(ProjectTest):
    INI = """
        [platformio]
        src_dir = Code
        default_envs = first  ; the usual one
        [common]
        flags = -DBASE=1 -I"more headers"
        [env]
          framework = arduino
          platform = espressif32
          extra_scripts = pre:make_file.py
        [env:first]
        board = esp32dev
        build_flags =
            ${common.flags} ; from above
            -D TEXT=\\"ab\\" '-DWORDS="a b c"'
            !python make_file.py
            -fplugin=make_file.so -o made
        build_src_filter = +<*> -<old/>
        [env:second]
        extends = env:first
        board = lolin_c3_mini
        build_flags = -DBASE=CONFIG_IDF_TARGET_ESP32C3+1 -DTEXT=1.0 -DWORDS=1 -I more\\ headers
        """

    def test_environments_flags_and_folders(self):
        self.put(below("P", {
            **PANEL, "platformio.ini": self.INI.replace("\n", "\r\n"), "make_file.py": "open('made', 'w')",
            "include/own.h": "#define OWN 4", "more headers/more.h": "#define MORE 5", "code/old/a.cpp": "#error",
            "code/main.cpp": """#include <Panel.h>
                #include <own.h>
                #include <more.h>
                void setup() {
                  start(); show(0, BASE); show(1, sizeof TEXT); show(2, sizeof WORDS); show(3, OWN + MORE);
                }
                void loop() {}"""}))
        self.assertEqual(self.ram("P"), [1, 3, 6, 9])
        self.assertIn("a PlatformIO project, environment first, board esp32dev", self.printed)
        self.assertEqual(self.ram("P", "--env", "second"), [2, 8, 4, 9])
        self.assertEqual(list(self.folder.rglob("made")), [])

    def test_what_cannot_be_run_is_said(self):
        self.put({"P/src/main.cpp": sketch(1), "S/S.ino": sketch(1)})
        two = "[env:a]\nplatform=atmelavr\nboard=uno\n[env:b]\nplatform=espressif32\nboard=esp32dev\n"
        for ini, arguments, pattern in (
                (two, [], "P --env a\n.*P --env b"), (two, ["--env", "c"], "no such environment, but a, b"),
                ("[env:a]\nplatform=ststm8\n", [], "(?s)ststm8.*recorder"), ("[env:a]\nboard\n", [], "ini:2:"),
                ("[env:a]\nplatform=ststm32\nframework=mbed\n", [], "(?s)mbed.*recorder"),
                ("[env:a]\nplatform=${env:a.platform}\n", [], "circle"), ("", [], r"no \[env")):
            self.write("P/platformio.ini", ini)
            self.assertRegex(self.refused("P", *arguments), pattern)
        self.assertIn("--env is for", self.refused("S", "--env", "a"))

    @needs_avr
    def test_the_board_gives_the_avr_and_its_clock(self):
        self.put(below("P", {**PANEL, "src/Clock.ino": sketch("F_CPU / 1000000"), "platformio.ini":
                             "[env:pro]\nplatform = atmelavr\nboard = pro8MHzatmega168\nframework = arduino\n"}))
        self.assertEqual(self.ram("P"), [8])
        self.assertIn("atmega168 at 8 MHz", self.printed)


class MakersProjects(ProjectTest):
    def test_cubemx_with_a_driver_in_a_folder_of_its_own(self):
        self.put(below("Repo/Software", {
            "clock.ioc": "Mcu.UserName=STM32F103C8Tx\n", "Core/Inc/main.h": '#include "stm32f1xx_hal.h"',
            "Core/Inc/stm32f1xx_hal_conf.h": "#define HAL_CAN_MODULE_ENABLED\n/* #define HAL_SD_MODULE_ENABLED */",
            "Core/Src/system_stm32f1xx.c": "#error", "Core/Startup/startup_stm32f103c8tx.s": "none",
            "Drivers/STM32F1xx_HAL_Driver/Src/stm32f1xx_hal.c": "#error",
            "Hardware/Inc/panel.h": "void show(int address, int value);",
            "Hardware/Src/panel.c": """#include "main.h"
                #define PUT(pin, level) HAL_GPIO_WritePin(GPIOA, 1 << (pin), level)
                #define WAIT() HAL_Delay(1)""" + FRAME,
            "Core/Src/main.c": """#include "main.h"
                #include "Panel.h"
                CAN_HandleTypeDef can;
                int main(void) {
                  HAL_Init();
                  __HAL_RCC_GPIOA_CLK_ENABLE();
                  HAL_GPIO_WritePin(GPIOA, 0x70, 1);
                  HAL_GPIO_Init(GPIOA, &(GPIO_InitTypeDef){.Pin = 0x70, .Mode = GPIO_MODE_OUTPUT_PP});
                  if (HAL_CAN_Init(&can) != HAL_OK) for (;;) {}
                  int errors = HAL_CAN_GetError(0);
                  HAL_Delay(1);
                  show(0, 6 + errors);
                  for (;;) HAL_Delay(10);
                }"""}))
        report = self.project_report("Repo", "--for", "300ms")
        self.assertEqual(report["state"]["ram"][0], 6 + 1)  # the manual's value for a missing call's result
        self.assertEqual(report["left_out"]["missing"], ["stm32f1xx_hal_can.h"])
        self.assertIn("Repo/Software: a CubeMX project for the STM32F103C8Tx", self.printed)

    def test_esp_idf_with_a_component_and_its_configuration(self):
        self.put(below("P", {
            "sdkconfig.defaults": "CONFIG_FIRST=3\n", "main/unlisted.c": "#error",
            "main/CMakeLists.txt": 'idf_component_register(SRCS "main.c"  # unlisted.c\n INCLUDE_DIRS ".")',
            "main/Kconfig.projbuild": "config FIRST\n int 'First'\n default 1\n"
                                      "config SECOND\n int\n default 9 if OFF\n default 2\n",
            "components/panel/include/panel.h": "void show(int address, int value);",
            "components/panel/panel.c": """#include "driver/gpio.h"
                #define PUT(pin, level) gpio_set_level(pin + 12, level)
                #define WAIT() esp_rom_delay_us(3)""" + FRAME,
            "main/main.c": """#include "driver/gpio.h"
                #include "panel.h"
                void app_main(void) {
                  for (int pin = 16; pin < 19; ++pin) gpio_set_level(pin, 1), gpio_set_direction(pin, GPIO_MODE_OUTPUT);
                  esp_rom_delay_us(3);
                  show(0, CONFIG_FIRST); show(1, CONFIG_SECOND);
                }"""}))
        self.assertEqual(self.ram("P"), [3, 2])


@needs_avr
class Avrs(ProjectTest):
    def test_c_takes_its_mcu_and_clock_from_the_makefile(self):
        self.put({"P/Makefile": "MCU = attiny2313\nF_CPU := 4000000UL\nall:\n\ttouch made\n", "P/main.c": """
            #include <avr/io.h>
            #include <util/delay.h>
            #define PUT(pin, level) ((level) ? (PORTB |= 1 << (pin)) : (PORTB &= ~(1 << (pin))))
            #define WAIT() _delay_us(3)""" + FRAME + "int main(void) { PORTB = DDRB = 0x70; WAIT(); show(0, 5); }"})
        self.assertEqual(self.ram("P"), [5])
        self.assertIn("attiny2313 at 4 MHz", self.printed)

    def test_a_pin_of_another_board(self):
        self.put({**PANEL, "A/A.ino": sketch("(pinMode(53, INPUT), 1)"), "B/B.ino": sketch("A12"),
                  "C/C.ino": sketch("D7", "#include <Absent.h>")})
        result = self.firmware("A", "--lib", "lib", exit_code=None)
        self.assertRegex(result.stdout + result.stderr, "no pin 53.*--mcu mega has it")
        self.assertIn("The uno has no A12; --mcu mega has it", self.refused("B", "--lib", "lib"))
        self.assertRegex(self.refused("C", "--lib", "lib"), "The uno has no D7; --mcu esp8266")

    def test_what_only_a_newer_compiler_takes(self):
        self.put({"A/A.ino": "namespace a::b { int c; }\nvoid setup() {}\nvoid loop() {}",
                  "B/B.ino": "void setup() { 1 +; }\nvoid loop() {}"})
        if not subprocess.check_output(["avr-gcc", "-dumpversion"]).startswith(b"5."):
            self.skipTest("needs Debian 12's avr-gcc")
        self.assertIn("the Arduino IDE's is 7.3", self.refused("A"))
        self.assertNotIn("7.3", self.refused("B"))
