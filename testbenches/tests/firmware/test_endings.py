"""Crashes, spins, and processes that must not outlive vfdsim."""
import os
import signal
import subprocess
import time
from pathlib import Path

from firmware_support import FirmwareTest, place, shown
from support import VFDSIM, findings

C_PROGRAM = """
    #include "task.h"
    #include "stm32f4xx_hal.h"
    static void put(int pin, int level) { HAL_GPIO_WritePin(GPIOA, 1 << pin, level); HAL_Delay(1); }
    int main(void) {
      put(0, 1), put(1, 1);
      HAL_GPIO_Init(GPIOA, &(GPIO_InitTypeDef){.Pin = 7, .Mode = GPIO_MODE_OUTPUT_PP});
      put(0, 0);
      for (int bit = 0; bit < 8; ++bit) put(1, 0), put(2, 0x70 >> bit & 1), put(1, 1);
      put(0, 1);
      %s
    }"""
ONE_RUN = ("--map", "CSB=PA0,CLKB=PA1,DIN=PA2", "--mcu", "stm32")


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(")")[-1].split()[0] != "Z"
    except OSError:
        return False


class Endings(FirmwareTest):
    def test_an_exception_is_a_finding_and_the_traffic_stands(self):
        report = self.firmware(self.on_bus("show('Hi')\nframe('x')"), exit_code=1)
        crash = findings(report)["firmware-crash"]
        self.assertEqual((shown(report), place(crash)), ("Hi", ("bus.py", 10)))
        self.assertRegex(crash["message"], r"TypeError: unsupported operand.*called from main.py:3")

    def test_what_stops_a_program_early_gets_its_line(self):
        for text, words in [("import network; network.WLAN()", "(?s)left out: network.*--lib"),
                            ("x = = 1", "(?s)SyntaxError.*main.py:2: x = = 1"),
                            ("import machine; machine.I2S", "stand-in lacks it")]:
            self.assertRegex(self.refusal("firmware", self.on_bus(text), "--chip", "pt6302"), words)

    def test_a_compile_error_is_the_compilers_own(self):
        for text, words in [("#include <WiFi.h>\nvoid setup() {}", "(?s)reference to `loop.*missing.*WiFi.h"),
                            ("void setup() {}\nvoid loop() { nothing(); }", "Bad.ino:2:.*'nothing' was not declared")]:
            sketch = self.source("Bad/Bad.ino", text)
            self.assertRegex(self.refusal("firmware", sketch, "--mcu", "rp2040", "--chip", "pt6302"), words)
            self.assertEqual(os.listdir(self.folder / "Bad"), ["Bad.ino"])

    def test_a_crash_in_c_gets_its_line(self):
        for text, words in [("*(volatile int*)0 = 1;", "null pointer"), ("assert(1 + 1 == 3);", "1 + 1 == 3"),
                            ("exit(3);", "exit(3)")]:
            report = self.firmware(self.source("main.c", C_PROGRAM % text), *ONE_RUN, exit_code=1)
            crash = findings(report)["firmware-crash"]
            self.assertEqual((self.written(), place(crash)), ([[0x70]], ("main.c", 10)))
            self.assertIn(words, crash["message"])

    def test_a_task_that_returns_is_a_crash(self):
        self.source("main.c", C_PROGRAM % 'void run(void*); xTaskCreate(run, "", 0, 0, 0, 0), vTaskStartScheduler();'
                    + "\n    void run(void* none) {}")
        crash = findings(self.firmware("main.c", *ONE_RUN, exit_code=1))["firmware-crash"]
        self.assertEqual((place(crash), "task returned" in crash["message"]), (("main.c", 12), True))

    def test_a_spin_ends_the_run(self):
        report = self.firmware(self.source("main.c", C_PROGRAM % "for (volatile int n = 1; n;) {}"), *ONE_RUN)
        self.assertEqual(place(findings(report)["firmware-stalled"]), ("main.c", 10))
        self.assertEqual(report["verdict"], "undecided")
        report = self.firmware(self.on_bus("show('Hi')\nwhile stb: clk = 1"), "--map", "CSB=1,CLKB=2,DIN=3")
        self.assertEqual((shown(report), place(findings(report)["firmware-stalled"])), ("Hi", ("main.py", 3)))

    def test_an_empty_endless_loop_is_no_stall(self):
        for report in (self.firmware(self.on_bus("show('Hi')\nwhile True:\n    pass"), "--strict"),
                       self.firmware(self.source("main.c", C_PROGRAM % 'for (;;) __asm__("nop");'), *ONE_RUN)):
            self.assertIn("loops for good", findings(report)["firmware-stopped"]["message"])

    def test_a_restart_is_a_reset(self):
        for report in (self.firmware(self.on_bus("show('Hi')\nimport machine; machine.reset()")),
                       self.firmware(self.source("main.c", C_PROGRAM % "NVIC_SystemReset();"), *ONE_RUN)):
            self.assertIn("restart", findings(report)["firmware-reset"]["message"])

    def test_an_exception_in_a_task_is_a_crash_unless_it_is_awaited(self):
        text = """
            import asyncio
            async def fail(): raise KeyError("glyph")
            async def main():
                show("Hi")
                task = asyncio.create_task(fail())
                await asyncio.sleep(0.2)
                try: %s
                except KeyError: pass
                await asyncio.sleep(5)
            asyncio.run(main())"""
        crash = findings(self.firmware(self.on_bus(text % "pass"), exit_code=1))["firmware-crash"]
        self.assertEqual((place(crash), "glyph" in crash["message"]), (("main.py", 3), True))
        self.firmware(self.on_bus(text % "await task"), "--strict")

    def test_ten_minutes_pass_and_a_run_repeats(self):
        self.on_bus("import random, datetime\ntime.sleep(600)\n"
                    "show(f'{datetime.datetime.now():%M} {random.random():.6}')")
        report = self.firmware("main.py", "--for", "601s")
        self.assertEqual(shown(report)[:3], "10 ")
        self.assertEqual(self.firmware("main.py", "--for", "601s"), report)

    def test_nothing_outlives_vfdsim(self):
        self.source("main.py", """
            import os, select, subprocess
            child = subprocess.Popen(["sleep", "60"])
            with open("new", "w") as file: file.write(f"{os.getppid()} {os.getpid()} {child.pid}")
            os.rename("new", "pids")
            select.select([], [], [], 60)""")
        self.source("suite.toml", '[[trace]]\nfirmware = "main.py"\nchip = "pt6302"')
        temporary, pids = self.folder / "tmp", self.folder / "pids"
        temporary.mkdir()
        for arguments, ending in [(["firmware", "main.py", "--chip", "pt6302"], signal.SIGKILL),
                                  (["test", "suite.toml"], signal.SIGTERM)]:
            environment = {**os.environ, "TMPDIR": temporary}
            with subprocess.Popen([VFDSIM, *arguments], cwd=self.folder, env=environment) as run:
                self.wait_until(pids.exists)
                run.send_signal(ending)
            self.wait_until(lambda: not any(map(is_running, pids.read_text().split())) and not os.listdir(temporary))
            pids.unlink()

    def wait_until(self, condition):
        deadline = time.monotonic() + 8
        while not condition():
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.02)
