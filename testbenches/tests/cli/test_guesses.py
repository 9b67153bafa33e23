"""Segment glass from less than texts with times: from their order, from a program's strings, and from a count."""
import random
import re
import tomllib

from support import seeds
from test_glass import FONTS, PLAIN, Glass, GlassTest, clock, plain, wiring_in

WORDS = "HELP CAFE FUEL H0PE LEAF PLU5 FLAP CHEF PEEL FACE CLUE HALF".split()

DRIVER = """import time
from machine import Pin
stb, clk, din = (Pin(number, Pin.OUT, value=1) for number in (1, 2, 3))
def frame(*data):
    stb(0)
    for byte in data:
        for bit in range(8):
            clk(0); din(byte >> bit & 1); time.sleep_us(1); clk(1); time.sleep_us(1)
    stb(1); time.sleep_us(1)
"""


def scrambled(rng, kind, digits=4):
    strokes = sorted({stroke for form in FONTS[kind].values() for stroke in form})
    wiring = dict(zip(strokes, rng.sample(range(20), len(strokes))))
    return Glass([(grid, wiring) for grid in rng.sample(range(8), digits)], kind)


def guess_in(output):
    found = re.search(r'Display  "(.*)"  \(a guess', output)
    return found and found[1]


class WithoutTimes(GlassTest):
    def board(self, glass, texts, stated):
        return ["board", self.write("a.stim", glass.stimulus(texts)), "--type", glass.kind,
                *(f"--shows={text}" for text in stated)]

    def test_some_of_the_texts_in_their_order_are_enough(self):
        for seed in seeds(6):
            rng = random.Random(seed)
            glass, texts = scrambled(rng, "7-segment"), rng.sample(WORDS, 10)
            stated = [texts[number] for number in sorted(rng.sample(range(10), 5))]
            with self.subTest(seed=seed):
                board = self.write("board.toml", self.vfdsim(*self.board(glass, texts, stated)).stdout)
                self.vfdsim("run", "a.stim", "--board", board,
                            *(f"--expect=text@{100 * number + 50}ms={text}" for number, text in enumerate(texts)))

    def test_times_of_a_clock_are_found_and_named(self):
        board = self.vfdsim(*self.board(plain(6), clock(0, 100), ["120034", "120056", "120127", "120139"])).stdout
        self.assertEqual(wiring_in(board), plain(6).digits)
        self.assertRegex(board, r"shown from 3\.39\d* s, 5\.59\d* s, 8\.69\d* s")

    def test_texts_that_were_not_shown_so_are_refused(self):
        for stated in (["8888", "1111", "8181"], WORDS[:5]):
            self.assertIn("not found in that order", self.refusal(*self.board(plain(4), WORDS[:4], stated)))

    def test_a_digit_that_hardly_changes_may_be_wired_a_segment_higher(self):
        def moved(by):
            return {stroke: segment + by for stroke, segment in PLAIN.items()}
        glass = Glass([(1, PLAIN), (1, moved(8)), (2, moved(1)), (2, moved(8))])
        self.assertEqual(wiring_in(self.deduce(glass, ["0003", "0005", "0007", "0010", "0012"])), glass.digits)

    def test_the_board_keeps_the_part_and_its_settings(self):
        trace = self.write("a.stim", plain(4).stimulus(["1234"]))
        board = self.vfdsim("board", trace, "--chip", "HT16515", "--fosc", "480kHz", "--vdd", "3.3", "--type", "7",
                            "--shows", "1234").stdout
        self.assertEqual([tomllib.loads(board)[key] for key in ("chip", "fosc", "vdd")],
                         ["HT16515", "480 kHz", "3.3 V"])
        self.assertIn("HT16515", self.vfdsim("run", trace, "--board", self.write("board.toml", board)).stdout)

    def test_the_suggested_type_follows_the_segments_in_use(self):
        high = {stroke: segment + 8 for stroke, segment in PLAIN.items()}
        for glass, text in ((plain(4), "HELP"), (Glass([(0, PLAIN), (0, high), (1, PLAIN), (1, high)]), "HELP"),
                            (scrambled(random.Random(0), "14-segment", 6), "WAXIER"),
                            (scrambled(random.Random(0), "16-segment", 6), "WAXIER")):
            output = self.vfdsim("run", self.write("a.stim", glass.stimulus([text]))).stdout
            self.assertIn(f"--type {glass.kind} ", output)


class FromStrings(GlassTest):
    def guess(self, glass, shown, strings, **options):
        """The program holds `strings`, and sends the frames that show the texts."""
        frames = [line.split() for line in re.findall("frame (.*)", glass.stimulus(shown, **options))]
        data = [[int(byte[:2], 16) for byte in frame for _ in range(int(byte[3:] or 1))] for frame in frames]
        self.write("main.py",
                   f"{DRIVER}strings = {strings!r}\nfor data in {data}:\n    frame(*data)\n    time.sleep_ms(50)\n")
        return guess_in(self.vfdsim("firmware", "main.py", "--chip", "pt6315", "--map", "STB=1,CLK=2,DIN=3").stdout)

    def test_words_on_random_glass_are_found_among_other_strings(self):
        for seed in seeds(4):
            rng = random.Random(seed)
            texts = rng.sample(WORDS, 5)
            with self.subTest(seed=seed):
                self.assertEqual(self.guess(scrambled(rng, list(FONTS)[seed % 2]), texts,
                                            ["WiFi connected", *sorted(WORDS), "error %d"]), texts[-1])

    def test_a_scrolling_text_beside_an_icon(self):
        text = "PLEA5E CL05E 12"
        shown = [text[first:first + 6] for first in range(6)]
        self.assertEqual(self.guess(plain(6), shown, [text], icons=lambda number: [(7, 0)]), shown[-1])

    def test_strings_that_are_not_shown_give_no_guess(self):
        for seed in seeds(4):
            rng = random.Random(seed)
            numbers = ["".join(rng.choices("0123456789", k=4)) for _ in range(5)]
            with self.subTest(seed=seed):
                self.assertIsNone(self.guess(plain(4), numbers, [*WORDS, "Starting the display", "Temperature is"]))

    def test_one_short_word_is_too_little(self):
        self.assertIsNone(self.guess(plain(4), ["HELP"], ["HELP"]))


class FromACount(GlassTest):
    def guess(self, glass, texts, **options):
        return self.vfdsim("run", self.write("a.stim", glass.stimulus(texts, **options))).stdout

    def test_a_six_without_a_tail_is_a_six(self):
        glass = Glass(plain(1).digits, forms={"6": list("cdefg"), "9": list("abcfg")})
        for count in ("0123456789", "0123456", "9876543210"):
            output = self.guess(glass, count)
            self.assertEqual(guess_in(output), count[-1])
            self.assertNotIn('"b"', output)

    def test_icons_that_spell_a_small_letter_are_no_digit(self):
        glass = Glass([(2, PLAIN), (1, PLAIN)])
        for segments in ([4], [4, 6], [3, 4, 5]):
            output = self.guess(glass, [f"{count:02}" for count in range(13)],
                                icons=lambda number: [(0, segment) for segment in segments])
            self.assertEqual(guess_in(output), "12")

    def test_what_the_guess_cannot_read_is_shown_as_a_table(self):
        glass = Glass(plain(1).digits, forms={"?": list("adg")})
        output = self.guess(glass, "0123456789?")
        self.assertIsNone(guess_in(output))
        self.assertIn("  GR1 ", output)

    def test_letters_with_strokes_that_the_count_never_lit_are_not_left_out(self):
        wiring = dict(zip("a b c d e f g1 g2 h i j k l m".split(), range(14)))
        glass = Glass([(grid, wiring) for grid in range(5)], "14-segment", {"I": ["i", "l"]})
        count = [f"0000{numeral}" for numeral in range(10)]
        self.assertEqual(guess_in(self.guess(glass, [*count, "HELP "])), "HELP ")
        self.assertIsNone(guess_in(self.guess(glass, [*count, "HI AL"])))
