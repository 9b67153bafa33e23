"""--patch cures a driver with little more than the least waits, in the layout of its files."""
import random
import re
import shutil
import subprocess
import unittest

from firmware_support import FirmwareTest, shown
from support import ROOT, seeds

TUTORIAL = (ROOT / "testbenches/examples/tutorial/tutorial.ino").read_text()
WAIT = re.compile(r"^\+.*(?:sleep_us|delayMicroseconds)\((\d+)\)", re.M)
ESP32 = ("--mcu", "esp32")
LIMITS = {"tDOFF": 8000, "tCSH": 16000}  # in nanoseconds


def random_driver(rng, is_python):
    """A PT6302 driver in one of several shapes, whose waits are each there or not."""
    def wait(most):
        microseconds = rng.choice([0, rng.randint(1, most)])
        return [f"wait({microseconds})"] if microseconds else []
    bit = ["put(CLK, 0)", "put(DIN, value >> place & 1)", *wait(1), "put(CLK, 1)", *wait(1)]
    functions = {"send_bit(value, place)": bit} if rng.random() < 0.5 else {}
    functions["send(value)"] = [("place", 8, ["send_bit(value, place)"] if functions else bit), *wait(9)]
    opening, closing = ["put(CS, 0)", *wait(1)], [*wait(12), "put(CS, 1)", *wait(1)]
    if rng.random() < 0.5:
        functions.update({"begin()": opening, "end()": closing})
        opening, closing = ["begin()"], ["end()"]
    functions["fill(command, value, count)"] = [*opening, "send(command)", ("at", "count", ["send(value)"]), *closing]
    calls = ["fill(0x60, 0, 0)", "fill(0x30, 0, 16)", "fill(0x10, 65, 16)", "fill(0x70, 0, 0)"]
    return (in_python if is_python else in_cpp)(functions, calls)


def in_python(functions, calls):
    def block(steps, indent):
        return "".join(f"{indent}{step}\n" if isinstance(step, str) else
                       f"{indent}for {step[0]} in range({step[1]}):\n{block(step[2], indent * 2)}" for step in steps)
    text = "".join(f"def {name}:\n{block(steps, '  ')}" for name, steps in functions.items()) + block(calls, "")
    return ("import time\nfrom machine import Pin\n"
            "CS, CLK, DIN = Pin(4, Pin.OUT, value=1), Pin(5, Pin.OUT, value=1), Pin(13, Pin.OUT)\n"
            + re.sub(r"put\((\w+), ", r"\1.value(", text).replace("wait", "time.sleep_us"))


def in_cpp(functions, calls):
    def loop(name, count, body):
        inside = f"\n    {body[0]};\n" if len(body) == 1 else f" {{\n{block(body, '    ')}  }}\n"
        return f"  for (int {name} = 0; {name} < {count}; ++{name}){inside}"

    def block(steps, indent="  "):
        return "".join(f"{indent}{step};\n" if isinstance(step, str) else loop(*step) for step in steps)
    start = ["put(CS, 1)", "put(CLK, 1)", *(f"pinMode({pin}, OUTPUT)" for pin in ("CS", "CLK", "DIN"))]
    functions = {**functions, "setup()": start + calls, "loop()": []}
    text = "".join(f"void {re.sub(r'(?<=[( ])(?=[a-z])', 'int ', name)} {{\n{block(steps)}}}\n"
                   for name, steps in functions.items())
    return "const int CS = 4, CLK = 5, DIN = 13;\n" + text.replace("put(", "digitalWrite(").replace(
        "wait", "delayMicroseconds")


@unittest.skipUnless(shutil.which("g++") and shutil.which("git"), "needs g++ and git")
class PatchTest(FirmwareTest):
    def mend(self, *arguments, **options):
        """Applies the patch, sees that the program then passes with the same bytes, and gives the diff."""
        self.firmware(*arguments, "--patch", "fix.diff", exit_code=None, **options)
        self.assertIn("git apply fix.diff", self.printed)
        sent = self.written()
        subprocess.run(["git", "apply", "fix.diff"], cwd=self.folder, check=True, capture_output=True)
        self.mended = self.firmware(*arguments, **options)
        self.assertEqual((self.mended["verdict"], self.written()), ("pass", sent))
        return (self.folder / "fix.diff").read_bytes().decode()


class RandomDrivers(PatchTest):
    def assert_least(self, seed, name, *arguments):
        """With each pin call at its cheapest, no rule that was given a wait has a microsecond and a half to spare."""
        driver = random_driver(random.Random(seed), name.endswith(".py"))
        with self.subTest(seed=seed, driver=driver):
            before = self.firmware(self.source(name, driver), *arguments, exit_code=None)
            short = [rule for rule, limit in LIMITS.items() if before["timing"][rule]["min_ns"] < limit]
            if before["verdict"] == "pass":
                self.assertEqual((short, shown(before)), ([], "A" * 16))
            else:
                self.assertLessEqual(len(WAIT.findall(self.mend(name, *arguments))), 5)
                self.assertEqual(shown(self.mended), "A" * 16)
                for rule in short:
                    self.assertLess(self.mended["timing"][rule]["min_ns"], LIMITS[rule] + 1500, rule)

    def test_in_python(self):
        for seed in seeds(12):
            self.assert_least(seed, "main.py")

    def test_in_a_sketch(self):
        for seed in seeds(4):
            self.assert_least(seed, "s/s.ino", *ESP32)


class Layouts(PatchTest):
    def test_the_gap_between_bytes_is_added_once_a_byte(self):
        self.source("s/s.ino", TUTORIAL)
        self.assertEqual(len(WAIT.findall(self.mend("s", *ESP32))), 2)
        self.assertLess(self.mended["timing"]["tC"]["min_ns"], 2500)

    def test_tabs_and_windows_line_ends(self):
        self.source("s/s.ino", TUTORIAL.replace("  ", "\t").replace("\t\t\"", "    \"").replace("\n", "\r\n"))
        self.mend("s", *ESP32)
        self.assertNotRegex((self.folder / "s/s.ino").read_bytes(), rb"[^\r]\n|\n ")

    def test_a_driver_in_a_library(self):
        driver, sketch = TUTORIAL.split("void setup")
        self.source("my libs/Vfd/src/Vfd.h", "#include <Arduino.h>\n" + driver)
        self.source("s/s.ino", "#include <Vfd.h>\nvoid setup" + sketch)
        self.assertEqual(re.findall(r"^\+\+\+ b/(.*?)\t?$", self.mend("s", *ESP32, "--lib", "my libs"), re.M),
                         ["my libs/Vfd/src/Vfd.h"])

    @unittest.skipUnless(shutil.which("avr-gcc"), "needs avr-gcc")
    def test_on_an_uno(self):
        self.source("s/s.ino", TUTORIAL)
        self.assertEqual(len(WAIT.findall(self.mend("s"))), 2)

    def test_a_script_that_has_another_use_for_the_name_time(self):
        driver = random_driver(random.Random(1), True).replace("time.sleep_us", "int")
        self.mend(self.source("main.py", driver.replace("import time", "from time import time")))

    def test_the_hal_before_its_clock_is_set(self):
        self.source("main.c", """
            #include "stm32f1xx_hal.h"
            void send(int value) {
              HAL_GPIO_WritePin(GPIOA, GPIO_PIN_4, 0);
              for (int bit = 0; bit < 8; ++bit) {
                HAL_GPIO_WritePin(GPIOA, GPIO_PIN_5, 0);
                HAL_GPIO_WritePin(GPIOA, GPIO_PIN_7, value >> bit & 1);
                HAL_GPIO_WritePin(GPIOA, GPIO_PIN_5, 1);
              }
              HAL_GPIO_WritePin(GPIOA, GPIO_PIN_4, 1);
            }
            int main(void) {
              HAL_Init();
              __HAL_RCC_GPIOA_CLK_ENABLE();
              HAL_GPIO_WritePin(GPIOA, GPIO_PIN_4 | GPIO_PIN_5, 1);
              HAL_GPIO_Init(GPIOA, &(GPIO_InitTypeDef){GPIO_PIN_4 | GPIO_PIN_5 | GPIO_PIN_7, GPIO_MODE_OUTPUT_PP});
              send(0x40);
              send(0x02);
              send(0x8F);
            }""")
        self.mend("main.c", "--mcu", "stm32", chip="pt6312")

    def test_the_rate_of_an_spi(self):
        self.source("s/s.ino", """
            #include <SPI.h>
            void send(byte value) {
              SPI.beginTransaction(SPISettings(8000000, LSBFIRST, SPI_MODE3));
              digitalWrite(5, LOW);
              SPI.transfer(value);
              digitalWrite(5, HIGH);
              SPI.endTransaction();
            }
            void setup() { digitalWrite(5, HIGH); pinMode(5, OUTPUT); SPI.begin(); send(0x40); send(2); send(0x8F); }
            void loop() {}
            """)
        rate = int(re.search(r"^\+.*SPISettings\((\d+)", self.mend("s", *ESP32, chip="pt6312"), re.M)[1])
        self.assertTrue(900_000 <= rate <= 1_250_000, rate)  # PWCLK is 400 ns


class Refusals(PatchTest):
    def account(self, *arguments):
        self.firmware(*arguments, "--patch", "fix.diff", exit_code=None)
        self.assertEqual(self.read("fix.diff"), "")
        return re.search("No patch: .*", self.printed)[0]

    def test_a_driver_that_passes(self):
        self.assertIn("needs none", self.account(self.on_bus("show('Hi')")))

    def test_bytes_that_one_call_sends(self):
        self.on_bus("""
            from machine import SPI
            spi = SPI(0, 2_000_000 // 2, polarity=1, phase=1, firstbit=SPI.LSB, sck=clk, mosi=din)
            for values in (b"\\x30" + bytes(16), b"\\x10Hi", b"\\x70"):
                stb.off(); spi.write(values); time.sleep_us(20); stb.on()""")
        self.assertIn("tDOFF", self.account("main.py", "--limit", "tDOFF=3s"))

    def test_a_program_whose_bytes_hang_on_the_time(self):
        self.on_bus("show('Hi', hold=1)\nshow(str(time.ticks_us()))")
        self.assertIn("other bytes", self.account("main.py"))

    def test_the_trials_leave_no_trace(self):
        self.on_bus("open('log', 'a').write('ran')\nshow('Hi', hold=1)")
        self.firmware("main.py", "--patch", "fix.diff")
        self.assertEqual((self.read("log"), len(WAIT.findall(self.read("fix.diff")))), ("ran", 1))
