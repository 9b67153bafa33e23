"""Advice leads to the cause, once, and fits the trace."""
import json

from support import HELLO, HELLO_FRAMES, ProgramTest, findings, serial_vcd

PT6312_FRAMES = [[0x02], [0x40], [0xC0, 0x3F] + [0] * 21, [0x8F]]
PT6312 = "chip pt6312\nframe 02\nframe 40\nframe C0 3F 00*21\nframe 8F\n"
START = "chip pt6314\ncommand 38 0C\n"
PATTERN = "command 40\ndata 0E 11 11 11 0E 00 00 00\n"
UNPARKED = "pin {0}=z {1}=z\nwait 1us\npin {0}=0 {1}=0\nwait 20us\npin {1}=1\n"


def inverted(vcd):
    return vcd.replace("0a", "?a").replace("1a", "0a").replace("?a", "1a")


def m68_vcd(accesses, comment="", data_hold=100, let_go=False):
    """Each access is (RS, RW, byte). A read's byte appears after E rises, as a chip's answer does."""
    names = ["E", "RS", "RW", *(f"DB{bit}" for bit in range(8))]
    lines = [f"$comment {comment} $end $timescale 1ns $end"]
    lines += [f"$var wire 1 {code} {name} $end" for code, name in zip("erwABCDEFGH", names)]

    def bus(byte):
        return " ".join(f"{'z' if byte is None else byte >> bit & 1}{code}" for bit, code in enumerate("ABCDEFGH"))

    lines.append(f"$enddefinitions $end #0 0e 0r 0w {bus(0)}")
    for number, (rs, rw, byte) in enumerate(accesses):
        time = 4000 * (number + 1)
        lines.append(f"#{time} {rs}r {rw}w {bus(None) if rw and let_go else '' if rw else bus(byte)} #{time + 400} 1e")
        if rw and byte is not None:
            lines.append(f"#{time + 600} {bus(byte)}")
        lines.append(f"#{time + 1400} 0e #{time + 1400 + data_hold} {bus(0)}")
    return "\n".join(lines) + f"\n#{time + 4000}\n"


HI = [(0, 0, 0x38), (0, 0, 0x0C), (1, 0, 0x48), (1, 0, 0x69)]


class Causes(ProgramTest):
    def test_a_cause_leads_and_its_consequences_take_one_line(self):
        trace = self.write("a.stim", PT6312.replace("\n", "\norder msb\ntiming hold=500ns\n", 1))
        text = self.vfdsim("run", trace, exit_code=1).stdout
        self.assertLess(text.index("warning bit-order"), text.index("error tCLK_STB"))
        self.assertRegex(text, "This also causes: .*chained-command.*dark-display")
        self.assertNotIn("send display control", text)
        found = findings(self.report(trace, exit_code=1))
        self.assertEqual(found["dark-display"]["follows_from"], "bit-order")
        self.assertIn("LSBFIRST", found["dark-display"]["fix"])
        self.assertNotIn("follows_from", found["tCLK_STB"])

    def test_a_frame_that_is_split_after_its_address(self):
        start = "chip pt6312\nframe 40\nframe C0 00*22\nframe 02\nframe 8F\n"
        split = self.judge(start + "".join(f"frame {byte}\n" for byte in "C0 3F 06 5B 4F 66 6D 7D 07".split()))
        self.assertNotIn("follows_from", findings(split)["split-frame"])
        self.assertNotIn("split-frame", findings(self.judge(start + "frame C0\nframe 40\nframe C0 3F 06\nframe 8F")))

    def test_data_that_never_changes_within_a_byte(self):
        stuck = self.judge("chip pt6312\nframe 00\nframe 00 FF 00 FF FF 00 FF\nframe 00\nframe FF\n")
        self.assertEqual(findings(stuck)["dark-display"]["follows_from"], "stuck-data")
        self.assertNotIn("stuck-data", findings(self.judge("chip pt6312\nframe 40\nframe C0 FF*22\nframe 8F")))

    def test_the_first_line_says_that_the_display_stayed_dark(self):
        text = self.vfdsim("run", self.write("a.stim", HELLO.replace("frame 70\n", ""))).stdout
        self.assertIn("dark", text.splitlines()[0])

    def test_an_active_high_select(self):
        for chip, frames in [("pt6302", HELLO_FRAMES), ("pt6312", PT6312_FRAMES)]:
            trace = self.write("a.vcd", inverted(serial_vcd(frames)))
            self.assertRegex(self.refusal("run", trace, "--chip", chip), "select-polarity(.|\n)*=!CSB'")
            self.assertEqual(self.report(trace, "--chip", chip, "--map", "CSB=!CSB")["findings"], [])

    def test_an_active_high_select_on_a_parallel_bus(self):
        stimulus = "chip pt6314 m68\n" + "pin CS=1\ncommand 38\npin CS=0\nwait 1us\n" * 2
        self.assertIn("select-polarity", self.refusal("run", self.write("a.stim", stimulus)))

    def test_a_twin_on_a_shared_bus_is_no_alarm(self):
        def unselected(byte):
            return "".join(f"wait 1us\npin CLK=0 DIN={byte >> bit & 1}\nwait 1us\npin CLK=1\n" for bit in range(8))
        others = "".join(unselected(0x8F) + "frame\n" for _ in range(9))
        self.assertEqual(self.judge(PT6312 + others)["findings"], [])

    def test_a_clock_that_is_parked_inside_the_first_frame(self):
        for stimulus, pins in [(HELLO, ("CSB", "CLKB")), (PT6312, ("STB", "CLK")), (START + "data 41", ("STB", "SCK"))]:
            found = findings(self.judge(stimulus.replace("\n", "\n" + UNPARKED.format(*pins), 1), exit_code=None))
            self.assertEqual(found["partial-byte"]["follows_from"], "bus-not-idle")

    def test_a_spare_clock_in_every_frame_is_not_that(self):
        stimulus = "chip pt6314\npin SCK=0\nframe F8 38 bits:0\nframe F8 0C bits:0\n"
        self.assertNotIn("bus-not-idle", findings(self.judge(stimulus)))

    def test_data_pins_in_the_opposite_order(self):
        eight = "chip pt6314 m68\ncommand 1C 30 80\ndata 12 A6 36 36 F6"
        four = "chip pt6314 m68 4-bit\nnibble C C C 4\ncommand 41 03\ndata 21 69"
        for stimulus, pins in [(eight, "DB0 to DB7"), (four, "DB4 to DB7")]:
            self.assertIn(pins, findings(self.judge(stimulus))["bit-order"]["fix"])

    def test_mode_3_is_advised_only_in_mode_0(self):
        for mode in (0, 3):
            for chip, read in [("pt6312", "frame 42 pause:500ns read 1"), ("pt6314", "read address gap=500ns")]:
                fix = findings(self.judge(f"chip {chip}\nmode {mode}\n{read}", exit_code=1))["tWAIT"]["fix"]
                self.assertEqual("mode 3" in fix, mode == 0)

    def test_a_trace_with_a_reset_has_not_missed_the_start_up(self):
        for start in ("", "reset"):
            fix = findings(self.judge(f"chip pt6302\n{start}\nframe 10 41"))["dark-display"]["fix"]
            self.assertEqual("--initialised" in fix, not start)


class Pt6314Habits(ProgramTest):
    def test_text_in_cgram(self):
        for bus in ("serial", "m68", "i80"):
            for text in ('data "Hello"', 'data "A"\ncommand 80', 'data "Hello, world"', "data 00\nwait 20ms"):
                found = findings(self.judge(START.replace("6314", f"6314 {bus}") + PATTERN + text))
                self.assertEqual(found["text-in-cgram"]["count"], 1, text)
        self.assertIn("text-in-cgram", findings(self.judge(START + 'command 40\ndata "Line 2"')))

    def test_patterns_are_not_text(self):
        for rows in ("00*8", "FF*8", "00*7", "3F*8", "4E 51 51 51 4E 40 40 40\ncommand 80", "00 00"):
            first = "command 48" if rows.startswith("4E") else PATTERN
            self.assertNotIn("text-in-cgram", findings(self.judge(f"{START}{first}\ndata {rows}")), rows)

    def test_function_set_comes_first(self):
        for bus in ("serial", "m68", "i80"):
            self.assertIn("no-function-set", findings(self.judge(f"chip pt6314 {bus}\ncommand 01 38")))
            self.assertNotIn("no-function-set", findings(self.judge(f"chip pt6314 {bus}\nread address\ncommand 00 38")))
            self.assertNotIn("no-function-set", findings(self.judge(f"chip pt6314 {bus}\ncommand 0C", "--initialised")))

    def test_pins_that_float_high_at_power_up_are_no_first_instruction(self):
        stimulus = "chip pt6314 m68\npin E=1 DB7=1\nwait 1ms\npin E=0\ncommand 38"
        self.assertNotIn("no-function-set", findings(self.judge(stimulus)))

    def test_a_captured_answer_stands_beside_the_models(self):
        for let_go in (False, True):
            for answer, expected in [(2, set()), (5, {"read-differs"})]:
                trace = self.write("a.vcd", m68_vcd([*HI, (0, 1, answer)], let_go=let_go))
                self.assertEqual(set(findings(self.report(trace, "--chip", "pt6314"))), expected)
                last = self.transfers(trace, "--chip", "pt6314")[-1]
                self.assertEqual((last["read"], last["captured"]), ([2], [answer]))

    def test_a_captured_answer_on_the_serial_bus(self):
        msb_first = [[0xF8, 0x38], [0xFA, 0x41], [0xFC, 0x07]]
        frames = [[int(f"{byte:08b}"[::-1], 2) for byte in frame] for frame in msb_first]
        found = findings(self.report(self.write("a.vcd", serial_vcd(frames)), "--chip", "pt6314"))
        self.assertRegex(found["read-differs"]["message"], "07H.*01H")
        self.assertNotIn("bus-contention", found)

    def test_contention_needs_a_trace_that_can_show_z(self):
        vcd = m68_vcd([*HI, (0, 1, None)])
        self.assertEqual(self.report(self.write("a.vcd", vcd), "--chip", "pt6314")["findings"], [])
        found = findings(self.report(self.write("b.vcd", vcd + "#90000 zA\n"), "--chip", "pt6314"))
        self.assertEqual(set(found), {"bus-contention"})

    def test_data_that_changes_in_the_sample_of_its_edge(self):
        trace = self.write("a.vcd", m68_vcd(HI, data_hold=0))
        # tDH is 10 ns and tDS 80 ns: at 40 ns a sample only the hold can be legal, and at 10 ns neither.
        report = self.report(trace, "--chip", "pt6314", "--sample-rate", "25MHz")
        self.assertEqual((report["verdict"], report["display"]["text"][0].strip()), ("undecided", "Hi"))
        self.assertEqual((report["timing"]["tDH"]["undecided"], report["timing"]["tDS"]["min_ns"]), (4, 1400))
        report = self.report(trace, "--chip", "pt6314", "--sample-rate", "100MHz", exit_code=1)
        self.assertEqual(report["timing"]["tDS"]["violations"], 4)

    def test_rs_that_changes_in_the_sample_of_the_strobes_end(self):
        trace = self.write("a.vcd", m68_vcd(HI).replace(" 0e #", " 0e 0r #"))
        report = json.loads(self.vfdsim("run", trace, "--chip=pt6314", "--sample-rate=25MHz", "--json=-").stdout)
        self.assertEqual((report["verdict"], report["display"]["text"][0].strip()), ("undecided", "Hi"))


class Segments(ProgramTest):
    def test_segments_that_the_mode_does_not_drive(self):
        for chip, mode, digit, named in [("pt6312", "07", "00 08", "SG12"), ("pt6315", "08", "00 00 01", "SG17"),
                                         ("pt6311", "00", "00 00 10", "SG21")]:
            start = f"chip {chip}\nframe {mode}\nframe 8F\n"
            shown_once = f"{start}frame C0 {digit}\nwait 20ms\nframe C0 00 00 00"
            self.assertIn(named, findings(self.judge(shown_once))["segment-not-shown"]["message"])
            self.assertNotIn("segment-not-shown", findings(self.judge(start + "frame C0 FF*6")))


class Mistakes(ProgramTest):
    def test_printed_python_bytes_are_not_misread(self):
        log = self.write("log.txt", "".join(f"{bytes(frame)}\n" for frame in ([2], [0x44], [0xC0, 6], [0x8F])))
        self.refusal("run", log, "--chip", "pt6312")

    def test_a_sketch_is_not_read_as_a_log_of_bytes(self):
        self.assertIn("vfdsim firmware", self.refusal("run", self.write("a.ino", "DIN = 13;\n"), "--chip", "pt6302"))

    def test_unwritten_symbols_are_not_blamed_on_the_text(self):
        found = findings(self.judge("chip pt6302\nframe 10 41*16\nframe 70"))
        self.assertIn("ADRAM", found["unwritten-ram-shown"]["message"])
