"""Board files, and the built-in board."""
from support import HELLO, HELLO_FRAMES, WAVEFORMS, ProgramTest, findings, serial_vcd

CLOCK = WAVEFORMS / "boards/clock.toml"
SEVEN = "segments = { a = 1, b = 2, c = 3, d = 4, e = 5, f = 6, g = 7, dp = 8 }"


def shown(*digits):
    data = " ".join(f"{digit & 255:02X} {digit >> 8:02X}" for digit in digits)
    return f"chip pt6312\nframe C0 00*22\nframe C0 {data}\nframe 8F"


class Boards(ProgramTest):
    def text(self, board, stimulus):
        return self.judge(stimulus, "--board", self.write("board.toml", board))["display"]["text"][0]

    def test_a_clock_reads_as_text_with_its_icons(self):
        display = self.report(WAVEFORMS / "pt6312/clock.stim", "--board", CLOCK)["display"]
        self.assertEqual(display["text"], ["12:34"])
        self.assertEqual(display["icons"], {"colon": True, "ALARM": True, "PM": False})

    def test_seven_segment_digits_in_the_boards_order(self):
        board = f'chip = "pt6312"\n[glass]\ntype = "7-segment"\ndigits = {list(range(11, 0, -1))}\n{SEVEN}'
        codes = [0x3F, 0x06, 0x5B, 0xCF, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F, 0x49]
        self.assertEqual(self.text(board, shown(*reversed(codes))), "0123.456789□")

    def test_sixteen_segments_beside_a_digit_of_its_own_kind(self):
        strokes = "a1 a2 b c d1 d2 e f g1 g2 h i j k l m".split()
        wires = ", ".join(f'{stroke} = "SG{number + 1}"' for number, stroke in enumerate(strokes))
        board = (f'chip = "pt6312"\n[glass]\ntype = "16-segment"\nsegments = {{ {wires} }}\n'
                 f'digits = [1, "GR2", {{ grid = 3, type = "7-segment", {SEVEN} }}]')

        def lit(names):
            return sum(1 << strokes.index(name) for name in names.split())
        stimulus = shown(lit("a1 a2 i l"), lit("h j k m"), 0x06) + "\nframe 00\nframe 8F"
        self.assertEqual(self.text(board, stimulus), "TX1")

    def test_without_a_board_segments_are_a_table(self):
        self.assertRegex(self.vfdsim("run", WAVEFORMS / "pt6312/clock.stim").stdout, r"GR1 +\.  #  #  \.")

    def test_a_board_names_rom_oscillator_straps_and_pins(self):
        self.write("my.rom", "20 00 00 00 00 00 00 00\n48 01 00 00 00 00 00 00 U+0021\n")
        self.write("board.toml", 'chip = "pt6302"\nrom = "my.rom"\nfosc = "3MHz"\n'
                                 '[pins]\nCSB = "x"\nCLKB = "y"\nDIN = "w"')
        report = self.report(self.write("a.vcd", serial_vcd(HELLO_FRAMES, names="xyw")), "--board", "board.toml")
        self.assertEqual(report["display"]["text"][0][0], "!")
        self.assertIn("oscillator-range", findings(report))
        wide = self.report(WAVEFORMS / "pt6314/wide.stim", "--board", WAVEFORMS / "boards/wide.toml")
        self.assertEqual([len(line) for line in wide["display"]["text"]], [40, 40])

    def test_ragingbits_has_its_connectors_names_and_eight_digits(self):
        trace = self.write("a.vcd", serial_vcd(HELLO_FRAMES[1:], names=("scb", "Clock", "MOSI")))
        report = self.report(trace, "--board", "ragingbits-8", "--strict")
        self.assertEqual(report["display"]["text"], ["   olleH"])

    def test_ragingbits_warns_of_text_where_it_has_no_digit(self):
        report = self.judge(HELLO + "frame 18 41\nframe 18 20", "--board", "ragingbits-8")
        self.assertIn("no digit on GR9", findings(report)["text-not-shown"]["message"])

    def test_a_code_page_is_refused_except_in_comments(self):
        board = self.folder / "board.toml"
        board.write_bytes('chip = "pt6302"  # Größe\n'.encode("cp1252"))
        self.judge(HELLO, "--board", board)
        board.write_bytes('chip = "pt6302"\nname = "Часы"\n'.encode("cp1251"))
        self.assertIn("board.toml:2: this line is not UTF-8", self.refusal("run", "test.stim", "--board", board))

    def test_a_bad_board_names_its_line(self):
        glass = 'chip = "pt6312"\n[glass]\ntype = "7-segment"\n'
        for board, cause in [
            ('chip = "pt6312"\nfocs = "1MHz"', "board.toml:2: focs: no such key"),
            ('chip = pt6312', "board.toml:1: not valid TOML"),
            ('chip = 6312', "board.toml:1: chip: expected text"),
            ('rom = "001"', "'chip' is missing"),
            ('format = 2\nchip = "pt6312"', "newer than this vfdsim"),
            (glass + "digits = [12]\n" + SEVEN, "board.toml:4: digits: expected a whole number from 1 to 11"),
            (glass + "digits = [1]\nsegments = { h = 1 }", "board.toml:5: h: this type of digit has no such stroke"),
            ('chip = "pt6314"\nbus = "serial"\n[straps]\nIFSEL = 1\nMCU = 0', "choose the i80 bus"),
            ('chip = "pt6302"', "--chip says pt6312"),
        ]:
            with self.subTest(board):
                self.assertIn(cause, self.refusal("run", WAVEFORMS / "pt6312/clock.stim", "--chip", "pt6312",
                                                  "--board", self.write("board.toml", board)))
