"""Crashes, resets, sleep, and the MCUs."""
import re

from avr_support import THREE_WIRE, AvrTest
from support import findings

RECURSION = "int deep(int n) { GPIOR0 = 0; if (GPIOR0) return 0; int sum = deep(n + 1); GPIOR0 = sum; return sum; }"
CRASHES = (
    ('asm volatile(".word 0xFFFF");', "", r"\(in main\): it met the bad opcode 0xFFFF"),
    ('asm volatile(".word 0x0001");', "", "bad opcode 0x0001"),
    ("((void (*)(void))0x2000)();", "", "went to 0x4000, outside the program"),
    ("((void (*)(void))0xF000)();", "", "went to 0x1E000, outside the program"),
    ("*(volatile char*)0xFFF0 = 1;", "", "wrote to address 0xFFF0, beyond the RAM's end at 0x08FF"),
    ("GPIOR0 = *(volatile char*)0x0900;", "", "read from address 0x0900"),
    ("deep(0);", RECURSION, r"\(in deep\): it overflowed its stack, out of the RAM"),
    ("kept[0] = deep(0);", "volatile char kept[256];" + RECURSION, "into the variables that end at 0x0200"),
    ("abort();", "", r"called abort\(\)"),
    ("TIMSK0 = 1; TCCR0B = 1; sei(); _delay_ms(1);", "", "interrupt 16 has no handler"),
)
TRAFFIC = "bus_start(); command(0x40);"


class CpuTest(AvrTest):
    def found(self, body, before="", **options):
        return findings(self.avr_report(self.program(TRAFFIC + body, before), *THREE_WIRE, **options))

    def test_a_crash_fails_the_run_with_its_cause(self):
        for body, before, cause in CRASHES:
            with self.subTest(body):
                self.assertRegex(self.found(body, before, exit_code=1)["firmware-crash"]["message"], cause)

    def test_a_crash_before_any_traffic_leaves_nothing_to_judge(self):
        self.assertRegex(self.avr_refusal(self.program("abort();"), *THREE_WIRE), "(?s)no bus activity.*crashed")

    def test_a_crash_can_be_waived(self):
        result = self.avr(self.program(TRAFFIC + "abort();"), *THREE_WIRE, "--waive", "firmware-crash=known")
        self.assertIn("Waived: known", result.stdout)

    def test_a_stack_among_the_variables_is_no_overflow(self):
        found = self.found("SP = (unsigned)(stack + 50); command(0x41); exit(0);", "char stack[100];")
        self.assertNotIn("firmware-crash", found)

    def test_stopping_is_only_a_note(self):
        for body, how in (("", "main() returned"), ("for (;;) {}", "endless loop with interrupts off"),
                          ("cli(); for (;;) {}", "endless loop"), ("sleep_mode();", "with interrupts off"),
                          ("sei(); sleep_mode();", "nothing is left to wake it")):
            stop = self.found(body)["firmware-stopped"]
            self.assertEqual(stop["severity"], "note")
            self.assertIn(how, stop["message"])

    def test_sleep_does_nothing_unless_it_is_enabled(self):
        elf = self.program(TRAFFIC + "sleep_cpu(); command(0x41);")
        self.assertEqual(len(self.avr_transfers(elf, *THREE_WIRE)), 2)

    def test_the_watchdog_restarts_the_firmware(self):
        for wait in ("for (;;) {}", "for (;;) _delay_ms(1);",
                     "set_sleep_mode(SLEEP_MODE_PWR_DOWN); sei(); sleep_mode();"):
            elf = self.program(f"bus_start(); command(0x40 | MCUSR >> WDRF); wdt_enable(WDTO_15MS); {wait}")
            self.assertEqual([frame["write"] for frame in self.avr_transfers(elf, *THREE_WIRE)], [[0x40], [0x41]])
            reset = findings(self.avr_report(elf, *THREE_WIRE))["firmware-reset"]
            self.assertAlmostEqual(reset["time_ns"], 16e6, delta=1e5)  # 2048 cycles at 128 kHz

    def test_a_jump_to_zero_is_a_warning(self):
        self.assertIn("address 0", self.found('_delay_ms(20); asm("jmp 0");')["firmware-reset"]["message"])

    def test_an_hour_of_sleep_is_simulated_and_not_waited_for(self):
        elf = self.program(TRAFFIC + "TIMSK1 = 1; TCCR1B = 5; sei(); for (;;) { sleep_mode(); command(0x40); }",
                           "EMPTY_INTERRUPT(TIMER1_OVF_vect);")
        transfers = self.avr_transfers(elf, *THREE_WIRE, duration="3600s")
        self.assertEqual(len(transfers), 1 + 3600 * 16_000_000 // (65536 * 1024))

    def test_power_down_stops_the_timers_but_not_the_watchdog(self):
        elf = self.program(TRAFFIC + """TIMSK0 = 1; TCCR0B = 3; WDTCSR = 0x18; WDTCSR = _BV(WDIE); sei();
            set_sleep_mode(SLEEP_MODE_PWR_DOWN); for (;;) { sleep_mode(); command(0x40); }""",
                           "EMPTY_INTERRUPT(TIMER0_OVF_vect); EMPTY_INTERRUPT(WDT_vect);")
        times = [round(frame["time_ns"] / 1e6) for frame in self.avr_transfers(elf, *THREE_WIRE, duration="50ms")]
        self.assertEqual(times, [0, 16, 32, 48])

    def test_the_clock_prescaler_draws_a_note(self):
        self.assertIn("by 8", self.found("CLKPR = 0x80; CLKPR = 3;")["clock-prescaler"]["message"])

    def test_clearing_the_prescaler_is_a_doubt_only_where_the_clock_may_be_a_divided_one(self):
        elf = self.program(TRAFFIC + "CLKPR = 0x80; CLKPR = 0;")
        for clock, is_doubted in (("1MHz", True), ("8MHz", False)):
            report = self.avr_report(elf, *THREE_WIRE, clock=clock, exit_code=None)
            self.assertEqual("CKDIV8" in str(report["doubts"]), is_doubted)

    def test_data_and_eeprom_are_loaded(self):
        elf = self.program("bus_start(); begin_frame(0xC0); send(in_ram); send(eeprom_read_byte(&kept)); end_frame();",
                           "volatile uint8_t in_ram = 0x12; uint8_t EEMEM kept = 0x34;")
        for firmware in (elf, self.to_hex(elf)):
            transfers = self.avr_transfers(firmware, *THREE_WIRE, "--mcu", "atmega328p")
            self.assertEqual(transfers[0]["write"], [0xC0, 0x12, 0x34])

    def test_stray_use_of_peripherals_neither_prints_nor_aborts(self):
        elf = self.program(TRAFFIC + """UCSR1B = _BV(TXEN1); UDR1 = 'x'; _delay_ms(1); UDR1 = '\\n';
            TCCR1A = 3; TCCR1B = 0x11; UENUM = 6;
            PLLCSR = 0x12; USBCON = 0x80; UDCON = 0; UECONX = 1; UECFG1X = 2; UEDATX = 1; GPIOR0 = UEDATX;""",
                           mcu="atmega32u4")
        result = self.avr(elf, *THREE_WIRE, "--transfers", "-")
        self.assertEqual((len(result.stdout.splitlines()), result.stderr), (1, ""))

    def test_every_mcu_reads_a_key(self):
        listing = self.avr_refusal(self.program(""), *THREE_WIRE, "--mcu", "none")
        mcus = re.findall(r"at(?:mega|tiny)\w+", listing)
        self.assertIn("atmega2560", mcus)
        for mcu in mcus:
            with self.subTest(mcu):
                elf = self.program("bus_start(); command(0x80); _delay_ms(20); uint8_t keys = read_keys(1);"
                                   "command(0x40); begin_frame(0xC0); send(keys); end_frame();", mcu=mcu)
                self.assertEqual(self.avr_report(elf, *THREE_WIRE, "--press", "KS2:K1")["state"]["ram"][0], 0x10)

    def test_each_pin_out_of_the_spi(self):
        for mcu, ss, mosi, sck in (("atmega8", 2, 3, 5), ("atmega32", 4, 5, 7), ("atmega644p", 4, 5, 7),
                                   ("atmega128", 0, 2, 1), ("atmega2560", 0, 2, 1), ("atmega32u4", 0, 2, 1)):
            elf = self.program(f"PORTB = 1 << {ss}; DDRB = 0xFF; SPCR = 0x7D; PORTB = 0; SPDR = 0x8B;"
                               f"loop_until_bit_is_set(SPSR, SPIF); PORTB = 1 << {ss};", mcu=mcu)
            transfers = self.avr_transfers(elf, "--chip", "pt6312", "--map", f"STB=PB{ss},DIN=PB{mosi},CLK=PB{sck}")
            self.assertEqual(transfers[0]["write"], [0x8B], mcu)
