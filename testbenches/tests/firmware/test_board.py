"""What lies around any MCU: finding the pins, inputs, the console, and the end of the run."""
from firmware_support import FirmwareTest, serial, shown
from support import findings

READ_KEYS = """
    time.sleep(0.2); frame(0x80); time.sleep(0.05)
    stb.off()
    for bit in range(8): clk.off(); din.value(0x42 >> bit & 1); clk.on()
    answer = %s
    keys = 0
    for bit in range(8): clk.off(); clk.on(); keys |= answer.value() << bit
    stb.on()
    print(keys)"""


class Pins(FirmwareTest):
    def map_of(self, text, *arguments, **options):
        return self.firmware(self.on_bus(text), *arguments, **options)["trace"]["map"]

    def test_the_bus_is_found_among_other_busy_pins(self):
        self.assertEqual(self.map_of("""
            led, power = Pin(9, Pin.OUT), Pin(10, Pin.OUT)
            power.on()
            for _ in range(20): led.toggle(); show("Hi"); led.toggle()"""), "CSB=1,CLKB=2,DIN=3")
        self.assertIn("--map CSB=1,CLKB=2,DIN=3", self.printed)

    def test_a_filament_does_not_crowd_the_bus_out(self):
        text = "filament = Pin(9, Pin.OUT)\nfor _ in range(420_000): filament.toggle()\nshow('Hi')"
        self.assertEqual(self.map_of(text),
                         "CSB=1,CLKB=2,DIN=3")

    def test_a_reset_is_told_from_a_power_switch(self):
        pulse = "{0} = Pin({1}, Pin.OUT)\ntime.sleep_ms(1)\n{0}.on()\n"
        self.assertEqual(self.map_of(pulse.format("hv_enable", 8) + pulse.format("pin", 9) + "show('Hi')"),
                         "CSB=1,CLKB=2,DIN=3,RSTB=9")
        self.assertEqual(self.map_of(pulse.format("vfd_rst", 8) + pulse.format("pin", 9) + "show('Hi')"),
                         "CSB=1,CLKB=2,DIN=3,RSTB=8")
        self.assertEqual(self.map_of(pulse.format("one", 8) + pulse.format("two", 9) + "show('Hi')"),
                         "CSB=1,CLKB=2,DIN=3")
        self.assertIn("RSTB is left open: it could be pin 8 or pin 9", self.printed)

    def test_a_pin_that_is_never_released_is_a_reset_only_by_the_map(self):
        self.assertEqual(self.map_of("reset = Pin(7, Pin.OUT)\nshow('Hi')"), "CSB=1,CLKB=2,DIN=3")
        self.assertIn("If it is that pin, add --map RSTB=7", self.printed)
        report = self.firmware("main.py", "--map", "RSTB=7")
        self.assertIn("reset is held", findings(report)["dark-display"]["message"])

    def test_the_wire_that_reads_keys_is_found(self):
        for pin, number in [("Pin(3, Pin.IN)", 3), ("Pin(6, Pin.IN)", 6)]:
            report = self.firmware(self.on_bus(READ_KEYS % pin), "--press", "KS2:K1", chip="pt6312")
            self.assertEqual((report["trace"]["map"], serial(report)), (f"STB=1,CLK=2,DIN=3,DOUT={number}", ["16"]))

    def test_swapped_pins_get_the_map_that_fits(self):
        self.on_bus("show('Hi')")
        for wrong in ("CSB=1,CLKB=3,DIN=2", "CSB=2,CLKB=1,DIN=3", "CSB=1,CLKB=2,DIN=4", "CSB=9"):
            result = self.vfdsim("firmware", "main.py", "--chip", "pt6302", "--map", wrong, "--strict", exit_code=None)
            self.assertNotEqual(result.returncode, 0)
            self.assertIn("fits --map CSB=1,CLKB=2,DIN=3", result.stdout + result.stderr)
        self.assertNotIn("wrong-map", findings(self.firmware("main.py", "--map", "CSB=1,CLKB=2,DIN=3")))

    def test_a_pulse_without_a_new_start_up_is_no_reset(self):
        start = "rst = Pin(7, Pin.OUT)\ntime.sleep_ms(1); rst.on(); time.sleep_ms(1)\nshow('Hi')\n"
        pulse = "rst.off(); time.sleep_ms(1); rst.on(); time.sleep_ms(1)\n"
        self.assertEqual(self.map_of(start + pulse + "show('Ho')"), "CSB=1,CLKB=2,DIN=3,RSTB=7")
        self.assertEqual(self.map_of(start + pulse + "frame(0x10, 65)"), "CSB=1,CLKB=2,DIN=3")

    def test_a_first_level_is_no_short_reset_if_a_proper_one_follows(self):
        first = "rst = Pin(7, Pin.OUT); rst.on(); time.sleep_ms(1)\n"
        proper = "rst.off(); time.sleep_ms(1); rst.on(); time.sleep_ms(1)\n"
        arguments = ("--write-cost", "100ns", "--map", "RSTB=7")
        self.firmware(self.on_bus(first + proper + "show('Hi')"), *arguments, "--strict")
        self.assertIn("tWRSTB", findings(self.firmware(self.on_bus(first + "show('Hi')"), *arguments, exit_code=1)))

    def test_bytes_that_make_no_sense_are_refused_with_their_map(self):
        self.on_bus("for _ in range(9): frame(0x99, 0xEE, 0xAB)")
        self.assertIn("--map CSB=1,CLKB=2,DIN=3", self.refusal("firmware", "main.py", "--chip", "pt6302"))

    def test_the_chip_is_identified(self):
        self.assertIn("on pt6302", self.vfdsim("firmware", self.on_bus("show('Hi')")).stdout)


class Surroundings(FirmwareTest):
    def test_a_button_and_typed_text_reach_the_program(self):
        report = self.firmware(self.on_bus("""
            button = Pin(9, Pin.IN, Pin.PULL_UP)
            show(input())
            while button.value(): pass
            print("down")
            while not button.value(): time.sleep_ms(1)
            print("up")"""), "--serial-in", "ok\n", "--input", "9=0@300ms..400ms")
        self.assertEqual((shown(report), serial(report)), ("ok", ["down", "up"]))
        for line, due in zip(report["serial"], (300e6, 400e6)):
            self.assertTrue(due <= line["time_ns"] <= due + 1.1e6, line)

    def test_ordinary_micropython_around_the_display(self):
        report = self.firmware(self.on_bus("""
            import asyncio, machine, sys
            flag = asyncio.ThreadSafeFlag()
            machine.Timer(0, period=20, callback=lambda _: flag.set())
            asyncio.run(asyncio.wait_for_ms(flag.wait(), 30))
            print(sys.platform, "GP" in b"$GPRMC", "x" not in b"x", machine.UART(1).any(),
                  machine.reset_cause() == machine.PWRON_RESET)
            show("Hi")"""), "--mcu", "esp32")
        self.assertEqual(serial(report), ["esp32 True False 0 True"])

    def test_effects_on_files_happen_once(self):
        self.firmware(self.on_bus("open('log', 'a').write('ran')\nshow('Hi')"))
        self.assertEqual(self.read("log"), "ran")

    def test_two_pins_can_be_joined(self):
        self.on_bus("out, back = Pin(8, Pin.OUT), Pin(9, Pin.IN)\nfor n in (1, 0): out(n); print(back())\nshow('Hi')")
        self.assertEqual(serial(self.firmware("main.py", "--join", "8=9")), ["1", "0"])

    def test_a_run_goes_on_until_something_is_shown(self):
        self.assertEqual(shown(self.firmware(self.on_bus("time.sleep(12)\nshow('Hi')"))), "Hi")
        self.assertIn("30 s", self.refusal("firmware", self.on_bus("time.sleep(31)\nshow('Hi')"), "--chip", "pt6302"))

    def test_printed_text_stays_text(self):
        report = self.firmware(self.on_bus("""
            import os
            show("Hi")
            print("\\x1b[2J</script>\\n::error::x")
            os.write(1, b"raw\\xff\\n")"""), "--html", "r.html")
        self.assertEqual(serial(report), ["\x1b[2J</script>", "::error::x", "raw\\xff"])
        self.assertNotRegex(self.printed, "(?m)\x1b|^\\s*::")
        self.assertEqual(self.read("r.html").count("</script>"), 2)

    def test_endless_printing_is_bounded(self):
        report = self.firmware(self.on_bus("show('Hi')\nwhile True: print('again')"))
        self.assertEqual(len(report["serial"]), 1000)
        self.assertLess(len(self.printed.splitlines()), 80)

    def test_a_longer_run_is_advised_only_where_it_may_help(self):
        advice = "a longer --for may help"
        self.assertIn(advice, self.refusal("firmware", self.on_bus("time.sleep(2)\nshow('Hi')"), "--chip", "pt6302",
                                           "--for", "1s"))
        for text, is_advised in [("frame(0x60); time.sleep(2); show('Hi')", True),
                                 ("for n in range(99): show(str(n)); time.sleep(0.1)", True),
                                 ("while True: show('Hi'); time.sleep(0.1)", False), ("frame(0x60)", False)]:
            self.firmware(self.on_bus(text), "--for", "1s", "--map", "CSB=1")
            self.assertEqual(advice in self.printed, is_advised, text)

    def test_a_frame_under_way_is_finished(self):
        report = self.firmware(self.on_bus("show('Hi')\nwhile True: frame(0x10, *b'Hi')"), "--for", "5ms", "--strict")
        self.assertNotIn("unclosed-frame", findings(report))

    def test_bad_options_are_refused(self):
        self.on_bus("show('Hi')")
        for arguments, words in [(["--input", "9"], "PIN=0"), (["--input", "X9=1"], "no pin X9"),
                                 (["--input", "2=1"], "wired to the chip"), (["--write-cost", "0us"], "between"),
                                 (["--lib", "none"], "no such folder"), (["--json", "bus.py"], "bus.py"),
                                 (["--mcu", "uno"], "Python")]:
            self.assertIn(words, self.refusal("firmware", "main.py", "--chip", "pt6302", *arguments))

    def test_run_never_runs_a_program(self):
        self.refusal("run", self.source("main.py", "open('ran', 'w')"), "--chip", "pt6302")
        self.assertFalse((self.folder / "ran").exists())
