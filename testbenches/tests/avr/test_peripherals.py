"""Interrupts, skipped loops, the serial ports, and what is not simulated. Expected values are the datasheets'."""
from avr_support import BUS, AvrTest
from support import findings

COUNTER = "static volatile uint8_t count; ISR(%s_vect) { ++count; }"


class InterruptTest(AvrTest):
    def test_a_flag_that_is_set_before_its_interrupt_is_enabled(self):
        body = "sei(); TCCR1B = 1; while (!(TIFR1 & 1)) {} TCCR1B = 0; %s TIMSK1 = 1; _delay_us(9); say(count);"
        self.assertEqual(self.results(body % "", COUNTER % "TIMER1_OVF"), [1])
        self.assertEqual(self.results(body % "TIFR1 = 1;", COUNTER % "TIMER1_OVF"), [0])

    def test_the_lowest_vector_comes_first_and_one_instruction_runs_between(self):
        handlers = "".join(f"ISR({name}_vect) {{ say({number}); say(GPIOR0); }}"
                           for number, name in ((16, "TIMER0_OVF"), (9, "TIMER2_OVF")))
        body = """TIMSK0 = TIMSK2 = TCCR0B = TCCR2B = 1; _delay_us(99); TCCR0B = TCCR2B = 0;
            asm volatile("sei\\n sbi 0x1E, 0\\n sbi 0x1E, 1\\n sbi 0x1E, 2");"""
        self.assertEqual(self.results(body, handlers), [9, 0b001, 16, 0b011])

    def test_a_button_on_int0_and_on_a_pin_change(self):
        presses = ("--input", "2=0@1ms..2ms", "--input", "2=0@3ms..4ms")
        for setup, vector, expected in (("EICRA = 2; EIMSK = 1;", "INT0", [1, 2]),
                                        ("EICRA = 3; EIMSK = 1;", "INT0", [0, 2]),
                                        ("EICRA = 1; EIMSK = 1;", "INT0", [1, 4]),
                                        ("EICRA = 8; EIMSK = 2;", "INT1", [0, 0]),
                                        ("PCMSK2 = 4; PCICR = 4;", "PCINT2", [1, 4])):
            body = f"PORTD = 4; {setup} sei(); _delay_us(1500); say(count); _delay_ms(4); say(count);"
            self.assertEqual(self.results(body, COUNTER % vector, *presses), expected, setup)

    def test_only_a_level_on_int0_ends_power_down(self):
        body = "PORTD = 4; EICRA = %d; EIMSK = 1; set_sleep_mode(SLEEP_MODE_PWR_DOWN); sei();" \
               "say(0); sleep_mode(); say(1);"
        for sense, expected in ((0, [0, 1]), (2, [0])):
            said = self.results(body % sense, "ISR(INT0_vect) { EIMSK = 0; }", "--input", "2=0@1ms..2ms")
            self.assertEqual(said, expected)

    def test_each_group_of_pin_changes_on_a_mega(self):
        for group, bit, pin in ((0, 7, "13"), (1, 1, "15"), (2, 0, "A8")):
            body = f"PCMSK{group} = 1 << {bit}; PCICR = 1 << {group}; sei(); _delay_ms(3); say(count);"
            self.assertEqual(self.results(body, COUNTER % f"PCINT{group}", "--input", f"{pin}=1@1ms..2ms", "--input",
                                          f"{pin}=0@2ms..3ms", mcu="atmega2560"), [2])

    def test_a_pin_shows_what_was_written_one_cycle_later(self):
        body = 'uint8_t a, b; DDRC = 1; asm volatile("sbi 8, 0\\n in %0, 6\\n in %1, 6" : "=r"(a), "=r"(b));'
        self.assertEqual(self.results(body + "say(a); say(b);"), [0, 1])


class SkippedLoopTest(AvrTest):
    # The handler sends where it interrupted the loop, the counter and the flags.
    HANDLER = r"""
        uint8_t seen[400], *next = seen;
        void note(uint8_t a, uint8_t b, uint8_t c) {
          *next++ = a; *next++ = b; *next++ = c; *next++ = TCNT1L; OCR1A ^= next - seen; }
        ISR(TIMER1_COMPA_vect, ISR_NAKED) {
          asm volatile("push r24\n in r22, __SREG__\n push r22\n in r30, __SP_L__\n in r31, __SP_H__\n ldd r20, Z+4\n"
                       "push r25\n call note\n pop r25\n pop r22\n out __SREG__, r22\n pop r24\n reti"); }"""

    def test_an_interrupt_meets_the_same_instruction_as_if_nothing_were_skipped(self):
        # MOV is a NOP that no counted loop holds, and a write to EIMSK keeps any loop from counting as idle.
        for loop, skipped, stepped in (
                ("1: %s\\n sbiw r24, 1\\n brne 1b", "nop", "mov r2, r2"),
                ("1: %s\\n subi r24, 1\\n sbci r25, 0\\n brne 1b", "nop", "mov r2, r2"),
                ("1: %s\\n cli\\n lds r24, next\\n sei\\n rcall 2f\\n cpi r24, lo8(seen + 200)\\n brne 1b\\n"
                 "rjmp 3f\\n 2: ret\\n 3:", "out 0x2A, r1", "out 0x1D, r1")):
            runs = [self.frames(self.program(f"""bus_start(); OCR1A = 3000; TCCR1B = 9; TIMSK1 = 2;
                asm volatile("ldi r24, 0x50\\n ldi r25, 0xC3\\n sei\\n {loop % filler}\\n cli"
                             ::: "r18", "r19", "r20", "r22", "r24", "r25", "r26", "r27", "r30", "r31", "memory");
                begin_frame(0xC0); for (int i = 0; i < 200; ++i) send(seen[i]); end_frame();""",
                                             self.HANDLER), 2_000_000)
                    for filler in (skipped, stepped)]
            self.assertGreater(len(set(runs[0][0][1][2::4])), 1, "every interrupt met one instruction of " + loop)
            self.assertEqual(runs[0], runs[1], loop)

    def test_an_hour_of_delay_ends_at_its_cycle(self):
        elf = self.program("bus_start(); command(0x40); for (int i = 0; i < 60; ++i) _delay_ms(6e4); command(0x40);")
        (first, _), (second, _) = self.frames(elf, 3601 * 16_000_000)
        self.assertAlmostEqual(second - first, 3600 * 16_000_000, delta=1000)

    def test_a_polled_button_is_seen_within_a_round_of_the_loop(self):
        elf = self.program("bus_start(); PORTD = 4; _delay_us(1); loop_until_bit_is_clear(PIND, 2); PORTB &= ~1;"
                           "send(0x40); end_frame();")
        [(cycle, _)] = self.frames(elf, 601 * 16_000_000, "--input", "2=0@600s..601s")
        self.assertIn(cycle - 600 * 16_000_000, range(1 + 2 + 2, 1 + 2 + 2 + 3))  # synchroniser, SBIC, CBI


class SerialTest(AvrTest):
    PUT = "static void put(char c) { loop_until_bit_is_set(UCSR0A, UDRE0); UDR0 = c; }"

    def test_a_frame_takes_its_bits_time(self):
        for setup, cycles in (("", 10 * 16 * 9), ("UCSR0A = _BV(U2X0);", 10 * 8 * 9), ("UCSR0C = 0x2C;", 11 * 16 * 9)):
            low, high = self.results(f"""UBRR0 = 8; UCSR0B = _BV(TXEN0); {setup} TCCR1B = 1;
                put('a'); put('b'); put('c');
                loop_until_bit_is_set(UCSR0A, TXC0); TCCR1B = 0; say(TCNT1L); say(TCNT1H);""", self.PUT)
            self.assertIn(high * 256 + low - 3 * cycles, range(24))

    def test_the_buffer_is_empty_after_the_transmitter_is_enabled_again(self):
        body = "UCSR0B = _BV(TXEN0); put('a'); _delay_ms(1); UCSR0B = 0; UCSR0B = _BV(TXEN0); put('b'); say(1);"
        self.assertEqual(self.results(body, self.PUT), [1])

    def test_typing_waits_for_the_receiver_and_overruns_it(self):
        body = """_delay_ms(5); UCSR0B = _BV(RXEN0); say(UCSR0A >> RXC0); _delay_ms(5); say(UCSR0A >> DOR0 & 1);
            while (UCSR0A & _BV(RXC0)) say(UDR0);"""
        self.assertEqual(self.results(body, "", "--serial-in", "ab"), [0, 0, *b"ab"])
        self.assertEqual(self.results(body, "", "--serial-in", "abcde"), [0, 1, *b"abe"])

    def test_an_old_mcu_tells_ucsrc_from_ubrrh(self):
        elf = self.program("bus_start(); command(0x40); UBRRL = 8; UCSRC = 0x86; UCSRB = _BV(TXEN); UDR = 'o';"
                           "UDR = 'k'; _delay_ms(1); UDR = '!';", mcu="atmega8")
        self.assertIn("ok!", self.avr(elf, *BUS).stdout)

    def test_an_eeprom_write_takes_its_time(self):
        body = "TCCR1B = 5; eeprom_write_byte(0, 7); say(eeprom_read_byte(0)); say(TCNT1L);" \
               "say(eeprom_read_byte((void*)1));"
        value, ticks, blank = self.results(body)
        self.assertEqual((value, blank), (7, 0xFF))
        self.assertIn(ticks, (53, 54))  # 3.4 ms


class GapTest(AvrTest):
    def found(self, body, mcu="atmega328p"):
        return findings(self.avr_report(self.program("bus_start(); command(0x40);" + body, mcu=mcu), *BUS))

    def test_what_is_not_simulated_is_named(self):
        for mcu, body, name in (
                ("atmega32u4", "TCCR4B = 7; TIMSK4 = _BV(TOIE4);", "Timer4"),
                ("atmega32u4", "TCCR4B = 7; while (!TCNT4) {}", "Timer4"),
                ("attiny85", "USICR = _BV(USIWM0);", "USI"),
                ("atmega328p", "UCSR0C = 0xC0; UCSR0B = _BV(TXEN0);", "USART0 as an SPI"),
                ("atmega328p", "SPCR = _BV(SPE);", "slave"),
                ("atmega328p", "TCCR1B = 7;", "Timer1 counting a pin"),
                ("atmega328p", "TCCR1B = 1; TIMSK1 = _BV(ICIE1);", "input capture"),
                ("atmega328p", "TCCR0B = 9;", "reserved mode 4"),
                ("atmega328p", "ADCSRA = 0xC7; loop_until_bit_is_clear(ADCSRA, ADSC);", "analog inputs"),
                ("atmega328p", "GPIOR0 = ACSR;", "comparator"),
                ("atmega328p", "TWCR = 0xA4; loop_until_bit_is_set(TWCR, TWINT);", "I2C"),
                ("atmega328p", "CLKPR = 0x80; CLKPR = 1;", "CLKPR"),
                ("atmega8", "OSCCAL = 9;", "OSCCAL")):
            with self.subTest(name):
                self.assertIn(name, self.found(body, mcu)["unsimulated"]["message"])

    def test_only_a_gap_that_can_bear_on_the_bus_is_a_doubt(self):
        for mcu, body, doubts in (("atmega328p", "ADCSRA = 0xC7; GPIOR0 = ACSR; TWCR = 0xA4;", 0),
                                  ("atmega32u4", "TCCR4A = _BV(COM4A1);", 0),
                                  ("atmega32u4", "TIMSK4 = _BV(TOIE4);", 1),
                                  ("atmega328p", "UCSR0C = 0xC0; UCSR0B = _BV(TXEN0);", 1),
                                  ("atmega328p", "CLKPR = 0x80; CLKPR = 1;", 1)):
            with self.subTest(body):
                report = self.avr_report(self.program("bus_start(); command(0x40);" + body, mcu=mcu), *BUS)
                self.assertIn("unsimulated", findings(report))
                self.assertEqual([doubt["kind"] for doubt in report["doubts"]], ["unsimulated"] * doubts)

    def test_switching_things_off_or_passing_through_a_state_is_no_use_of_them(self):
        body = "ACSR |= _BV(ACD); ADCSRA = 0x87; ADCSRA = 0; DDRB |= 4; SPCR = _BV(SPE); SPCR |= _BV(MSTR); TWCR = 4;" \
               "CLKPR = 0x80; CLKPR = 0; TCCR0B = 8;"
        self.assertNotIn("unsimulated", self.found(body))

    def test_firmware_is_not_blamed_for_what_a_gap_brings_about(self):
        for mcu, body, blame in (("atmega2560", "XMCRA = _BV(SRE); *(volatile char*)0x4000 = 1;", "firmware-crash"),
                                 ("attiny85", "wdt_enable(WDTO_15MS); USICR = 0x1A; while (!(USISR & 0x40)) {}",
                                  "firmware-reset"),
                                 ("atmega32u4", "TIMSK4 = 4; sei(); sleep_mode();", "firmware-stopped")):
            found = self.found(body, mcu)
            self.assertNotIn(blame, found)
            self.assertIn("may be only because", found["unsimulated"]["occurrences"][1]["message"])
