"""A range passes if every end does, fails if every end does, and otherwise says what would tell."""
from firmware_support import FirmwareTest, c_program, serial
from support import findings

# A PT6302's frame, in which HOLD alone makes the 16 us of tCSH.
HOLD = """
    #include <Arduino.h>
    void put(int pin, int level) { digitalWrite(pin, level), delayMicroseconds(1); }
    void hold() {
      %s;
    }
    void setup() {
      for (int pin : {4, 5, 13}) pinMode(pin, OUTPUT), put(pin, HIGH);
      put(4, LOW);
      for (int bit = 0; bit < 8; ++bit) put(5, LOW), put(13, 0x70 >> bit & 1), put(5, HIGH);
      hold();
      put(4, HIGH);
    }
    void loop() {}"""


class Ranges(FirmwareTest):
    def verdict(self, *arguments, chip="pt6302", expected):
        report = self.firmware(*arguments, chip=chip, exit_code=int(expected == "fail"))
        self.assertEqual(report["verdict"], expected, self.printed)
        return report

    def holding(self, code, expected):
        return self.verdict(self.source("main.cpp", HOLD % code), "--mcu", "esp32", "--map", "CSB=4,CLKB=5,DIN=13",
                            expected=expected)

    def test_a_counted_loop_lasts_at_least_a_cycle_a_turn(self):
        report = self.holding("for (volatile int n = 0; n < 4800; ++n) {}", "pass")
        self.assertAlmostEqual(report["timing"]["tCSH"]["min_ns"], 4800 / 0.240 + 1000 + 100, delta=10)
        self.assertNotIn("on any CPU", self.printed)
        self.holding("for (volatile int n = 0; n < 500; ++n) {}", "undecided")
        self.assertRegex(self.printed, "tCSH .*loop")
        self.holding("for (volatile int n = 0; n < 5; ++n) {}", "fail")

    def test_an_optimiser_may_drop_a_loop(self):
        self.holding("for (int n = 0; n < 9000; ++n) {}  // not volatile", "undecided")

    def test_a_wait_of_one_tick_may_end_at_once(self):
        self.holding("delay(1)", "undecided")
        self.assertRegex(self.printed, "tCSH .*tick")
        self.holding("delay(2)", "pass")

    def test_so_may_the_first_count_of_a_clock_that_is_polled(self):
        self.holding("for (unsigned start = micros(); micros() - start < 15;) {}", "undecided")
        self.holding("for (unsigned start = micros(); micros() - start < 16;) {}", "pass")
        self.holding("for (unsigned start = millis(); millis() - start < 3;) digitalRead(9)", "pass")
        self.assertIn("on any CPU", self.printed)

    def test_code_that_is_left_out_cannot_fail_an_interval(self):
        self.holding("vfdsim_left_out()", "undecided")
        self.assertRegex(self.printed, "tCSH .*left out")
        self.on_bus("import bus, vfdsim_link\nshow('Hi')\nstb.off()\nfor _ in range(8): clk.off(); clk.on()\n"
                    "vfdsim_link.left_out(); stb.on()")
        self.verdict("main.py", "--write-cost", "1us", expected="undecided")

    def test_a_counted_loop_in_python(self):
        self.on_bus("show('Hi')\nstb.off()\nfor _ in range(8): clk.off(); clk.on()\n"
                    "for _ in range(200): pass\nstb.on()")
        self.assertEqual(self.verdict("main.py", expected="pass")["timing"]["tCSH"]["min_ns"], 21_000)

    def test_an_stm32s_divider_is_settled_by_its_clock(self):
        self.source("main.cpp", """
            #include <SPI.h>
            void setup() {
              digitalWrite(SS, HIGH), pinMode(SS, OUTPUT);
              SPI.beginTransaction(SPISettings(2000000, LSBFIRST, SPI_MODE3));
              digitalWrite(SS, LOW), delayMicroseconds(2), SPI.transfer(0x8F), delayMicroseconds(2);
              digitalWrite(SS, HIGH);
            }
            void loop() {}""")
        arguments = ("main.cpp", "--mcu", "stm32", "--map", "STB=PA4,CLK=PA5,DIN=PA7")
        self.verdict(*arguments, chip="pt6312", expected="undecided")
        self.assertRegex(self.printed, "PWCLK .*--clock")
        report = self.verdict(*arguments, "--clock", "72MHz", chip="pt6312", expected="pass")
        self.assertAlmostEqual(report["timing"]["PWCLK"]["min_ns"], 32 / 0.072, delta=1)
        self.verdict(*arguments, "--clock", "64MHz", chip="pt6312", expected="fail")

    def test_a_crystal_is_settled_by_hse_value(self):
        self.source("main.c", c_program("""
            HAL_RCC_OscConfig(&(RCC_OscInitTypeDef){RCC_OSCILLATORTYPE_HSE, RCC_HSE_ON});
            HAL_RCC_ClockConfig(&(RCC_ClkInitTypeDef){RCC_CLOCKTYPE_SYSCLK, RCC_SYSCLKSOURCE_HSE}, 0);
            select(0), HAL_SPI_Transmit(&spi, frame, 1, 9), HAL_Delay(1), select(1);"""))
        arguments = ("main.c", "--mcu", "stm32", "--map", "STB=PA4,CLK=PA5,DIN=PA7")
        self.verdict(*arguments, chip="pt6312", expected="undecided")
        self.assertRegex(self.printed, "PWCLK .*8 to 25 MHz.*HSE_VALUE")
        self.verdict(*arguments, "--define", "HSE_VALUE=16000000", chip="pt6312", expected="pass")
        self.verdict(*arguments, "--define", "HSE_VALUE=24000000", chip="pt6312", expected="fail")

    def test_the_selects_trail_depends_on_the_esp32(self):
        self.source("main.c", """
            #include "driver/spi_master.h"
            void app_main(void) {
              spi_device_handle_t chip;
              spi_bus_initialize(SPI2_HOST, &(spi_bus_config_t){23, -1, 18}, 0);
              spi_bus_add_device(SPI2_HOST, &(spi_device_interface_config_t){.mode = 3, .clock_speed_hz = 1000000,
                  .spics_io_num = 5, .queue_size = 1, .cs_ena_posttrans = 20, .flags = SPI_DEVICE_BIT_LSBFIRST}, &chip);
              spi_device_transmit(chip, &(spi_transaction_t){.length = 8, .tx_buffer = "\\x70"});
            }""")
        arguments = ("main.c", "--mcu", "esp32", "--map", "CSB=5,CLKB=18,DIN=23")
        self.verdict(*arguments, expected="undecided")
        self.assertRegex(self.printed, "tCSH .*CONFIG_IDF_TARGET")
        self.verdict(*arguments, "--define", "CONFIG_IDF_TARGET_ESP32", expected="fail")
        self.verdict(*arguments, "--define", "CONFIG_IDF_TARGET_ESP32S2", expected="pass")

    def test_micropython_sleeps_whole_milliseconds(self):
        report = self.firmware(self.on_bus("show('Hi')\nfor length in (0.00002, 0.0029):\n start = time.ticks_us()\n"
                                           " time.sleep(length); print(time.ticks_us() - start)"))
        self.assertEqual(serial(report), ["0", "2000"])
        self.assertIn("sleep_us", findings(report)["platform-differs"]["message"])
