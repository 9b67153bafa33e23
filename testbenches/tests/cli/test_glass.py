"""Reading unknown glass: `vfdsim board`, the guess from counting, and the forms of characters."""
import json
import random
import re
import shlex
import tomllib

from support import WAVEFORMS, ProgramTest, seeds


def font(text):
    return {entry[0]: re.findall("[a-m][12]?", entry[2:]) for entry in text.split()} | {" ": []}


SEVEN = font("0:abcdef 1:bc 2:abdeg 3:abcdg 4:bcfg 5:acdfg 6:acdefg 7:abc 8:abcdefg 9:abcdfg A:abcefg C:adef E:adefg "
             "F:aefg H:bcefg L:def P:abefg U:bcdef -:g")
FOURTEEN = {character: [half for stroke in strokes for half in (["g1", "g2"] if stroke == "g" else [stroke])]
            for character, strokes in (SEVEN | font(
                "B:abcdg2il D:abcdil G:acdefg2 I:adil J:bcde K:efg1jm M:bcefhj N:bcefhm Q:abcdefm R:abefgm T:ail "
                "V:efjk W:bcefkm X:hjkm Y:hjl Z:adjk")).items()}
SIXTEEN = {character: [half for stroke in strokes
                       for half in ([stroke + "1", stroke + "2"] if stroke in "ad" else [stroke])]
           for character, strokes in FOURTEEN.items()} | font("c:d1eg1 q:a1fg1il")
FONTS = {"7-segment": SEVEN, "14-segment": FOURTEEN, "16-segment": SIXTEEN}
PLAIN = dict(zip("abcdefg", range(7)))


class Glass:
    """Digits as (grid, wiring), both counted from 0, on a PT6315 with eight grids of 20 segments."""

    def __init__(self, digits, kind="7-segment", forms=None):
        self.digits, self.kind, self.font = digits, kind, FONTS[kind] | (forms or {})

    def stimulus(self, texts, icons=lambda number: []):
        """Text n stands from n * 100 ms."""
        lines = ["chip pt6315", "frame 04", "frame 40", "frame C0 00*24", "frame 8F"]
        for number, text in enumerate(texts):
            grids = [0] * 8
            for character, (grid, wiring) in zip(re.sub("[.:]", "", text), self.digits):
                for stroke in self.font[character]:
                    grids[grid] |= 1 << wiring[stroke]
            for grid, segment in icons(number):
                grids[grid] |= 1 << segment
            lines += ["frame C0 " + b"".join(grid.to_bytes(3, "little") for grid in grids).hex(" "), "wait 99.5ms"]
        return "\n".join(lines)


def plain(count):
    return Glass([(grid, PLAIN) for grid in range(count)])


def random_glass(rng, kind):
    """With the segments that it leaves free."""
    strokes = sorted({stroke for form in FONTS[kind].values() for stroke in form})
    segments = rng.sample(range(20), 20)
    wirings = [{stroke: segments.pop() for stroke in strokes}]
    if kind == "7-segment" and rng.random() < 0.5:
        wirings.append({stroke: segments.pop() for stroke in strokes})
    if kind == "14-segment" and rng.random() < 0.5:
        wirings[0]["l"] = wirings[0]["i"]
    grids = rng.sample(range(8), rng.randint(5, 8) // len(wirings) + len(wirings) - 1)
    if rng.random() < 0.5:
        grids.sort(reverse=rng.random() < 0.5)
    return Glass([(grid, wiring) for grid in grids for wiring in wirings], kind), segments


def at(number):
    return f"{number * 100 + 50}ms"


class GlassTest(ProgramTest):
    def board_command(self, glass, texts, stated, icons=lambda number: []):
        shows = [f"--shows={text}@{at(number)}" for number, text in enumerate(stated)]
        return ["board", self.write("a.stim", glass.stimulus(texts, icons)), "--type", glass.kind, *shows]

    def deduce(self, glass, stated, others=(), **options):
        """The board's text, once it has been seen to read every text."""
        texts = [*stated, *others]
        board = self.vfdsim(*self.board_command(glass, texts, stated, **options)).stdout
        expectations = [f"--expect=text@{at(number)}={text.strip()}" for number, text in enumerate(texts)]
        self.vfdsim("run", "a.stim", "--board", self.write("board.toml", board), *expectations)
        return board


def wiring_in(board):
    """The digits of a board file, in the form of a Glass's."""
    glass = tomllib.loads(board)["glass"]
    digits = [digit if isinstance(digit, dict) else glass | {"grid": digit} for digit in glass["digits"]]
    return [(digit["grid"] - 1, {stroke: segment - 1 for stroke, segment in digit["segments"].items()})
            for digit in digits]


class FromStatements(GlassTest):
    def test_random_wirings_are_recovered_from_random_texts(self):
        for seed in seeds(60):
            rng = random.Random(seed)
            glass, free = random_glass(rng, list(FONTS)[seed % 3])
            alphabet = sorted(set(glass.font) - {" "})
            # Each wiring draws each character at least once.
            wirings = 1 + (glass.digits[0][1] != glass.digits[1][1])
            lanes = [rng.sample(alphabet, len(alphabet)) + rng.choices(alphabet, k=40) for _ in range(wirings)]
            cells = "".join(map("".join, zip(*lanes)))
            width = len(glass.digits)
            texts = [cells[first:first + width] for first in range(0, len(alphabet) * wirings + width, width)]
            icons = [(rng.randrange(8), segment) for segment in free[:3]]
            lit = [[icon for icon in icons if rng.random() < 0.5] for _ in texts]
            with self.subTest(seed=seed):
                board = self.deduce(glass, texts, icons=lit.__getitem__)
                self.assertEqual(wiring_in(board), glass.digits)
                listed = tomllib.loads(board)["glass"].get("icons", [])
                self.assertEqual({(icon["grid"] - 1, icon["segment"] - 1) for icon in listed}, set(sum(lit, [])))

    def test_one_text_is_enough_for_digits_in_a_row_and_the_doubt_is_named(self):
        wiring = dict(zip("abcdefg", [9, 2, 0, 11, 5, 3, 7]))
        board = self.deduce(Glass([(grid, wiring) for grid in range(6, 0, -1)]), ["123456"], ["908162"])
        self.assertRegex(board, "Uncertain: a and d may be the other way round; a text with '7'")

    def test_enough_texts_leave_no_doubt(self):
        self.assertNotIn("Uncertain", self.deduce(plain(4), ["1234", "5678", "9012"]))

    def test_strokes_that_were_never_lit_are_named_with_a_character(self):
        glass = Glass([(grid, dict(zip(FOURTEEN["8"], range(8)))) for grid in range(5)], "14-segment")
        self.assertRegex(self.deduce(glass, ["12345", "67890"]).replace("\n#  ", ""), r"never seen.*h \('[MNX]'\)")

    def test_a_second_digit_on_a_grid_borrows_the_wiring_of_the_first(self):
        high = {stroke: segment + 8 for stroke, segment in PLAIN.items()}
        glass = Glass([(0, PLAIN), (1, high), (1, PLAIN), (2, PLAIN)])
        self.assertEqual(wiring_in(self.deduce(glass, ["7123", "4556"], ["0987"])), glass.digits)

    def test_two_wirings_do_not_claim_one_segment(self):
        # No character here is without b, so either digit's b fits both.
        wirings = [dict(zip("abcdefg", row)) for row in ([17, 19, 10, 14, 5, 18, 16], [11, 4, 8, 6, 0, 13, 1])]
        self.deduce(Glass([(grid, wiring) for grid in (6, 4, 2) for wiring in wirings]),
                    ["898383", "322298", "980273", "714242"])

    def test_one_digit_is_wired_as_no_other(self):
        glass = Glass([(0, dict(zip("abcdefg", [12, 4, 9, 0, 2, 15, 1]))), *plain(5).digits[1:]])
        texts = ["21234", "45678", "79012", "63456", "37890"]
        self.assertEqual(wiring_in(self.deduce(glass, texts)), glass.digits)

    def test_a_centre_dot_is_no_icon(self):
        wiring = dict(zip("a b c d e f g1 g2 h i j k l m centre".split(), range(14, -1, -1)))
        forms = {character: strokes + ["centre"] * (max(strokes) > "g" and character not in "GM")
                 for character, strokes in FOURTEEN.items() if strokes}
        glass = Glass([(grid, wiring) for grid in range(6)], "14-segment", forms)
        board = self.deduce(glass, ["WALTZ1", "QUICK2", "JUMBLE", "VEXING", "DRAFTY"], ["HP3908"])
        self.assertEqual(wiring_in(board), glass.digits)
        self.assertNotIn("icons", board)

    def test_a_fonts_own_forms_are_kept(self):
        glass = Glass(plain(4).digits, forms={"K": list("bdefg"), "R": SEVEN["2"], "Ж": list("adg")})
        board = self.deduce(glass, ["1234", "5678", "KEЖR"], ["2K2K"])
        self.assertEqual(tomllib.loads(board)["glass"]["characters"],
                         {"K": "b d e f g", "Ж": "a d g", "2": "a b d e g", "R": "a b d e g"})
        self.assertEqual(self.report("a.stim", "--board", "board.toml")["display"]["text"], ["2K2K"])

    def test_colons_and_points_stand_in_the_text(self):
        lit = [[(1, 9), (3, 12)], [(3, 12)], [(0, 7), (3, 12)], [(1, 9)], [(2, 7)]]
        board = self.deduce(plain(4), ["12:34", "5678", "9.012"], ["23:59", "456.7"], icons=lit.__getitem__)
        self.assertIn('{ name = "colon 2", grid = 2, segment = 10, after = 2, text = ":" }', board)
        self.assertIn("dp = 8", board)

    def test_a_space_may_be_a_dark_colon(self):
        command = self.board_command(plain(4), ["1234", "5678", "9012"], ["12:34", "56 78", "90:12"],
                                     lambda number: [(1, 9)] * (number != 1))
        self.assertIn('after = 2, text = ":", dark_text = " "', self.vfdsim(*command).stdout)

    def test_short_texts_find_their_place(self):
        texts = ["HELP  ", "  1234", " 567  ", "   890", "FACE-2"]
        board = self.vfdsim(*self.board_command(plain(6), texts, [text.strip() for text in texts[:4]])).stdout
        self.assertEqual(wiring_in(board), plain(6).digits)

    def test_digits_that_no_text_reached_are_found_in_the_traffic(self):
        board = self.vfdsim(*self.board_command(plain(5), [" 1234", " 5678", "90123"], ["1234", "5678"])).stdout
        self.assertEqual(wiring_in(board), plain(5).digits)

    def test_contradictions_are_refused_by_name(self):
        texts = ["123456", "704125", "562738", "123456"]
        for stated, names in [(["123456", "704125", "562738", "654321"], ["654321@350ms", "123456@50ms"]),
                              (["123456", "704126", "562738"], ["704126@150ms", "562738@250ms"]),
                              (["123456", "704125", "562739"], ["562739@250ms"]),
                              (["123456", "HELP-U", "562738"], ["HELP-U@150ms"]),
                              (["123456", "389061", "562738"], ["389061@150ms"]),
                              (["123456", "7041", "562738"], ["7041@150ms"])]:
            with self.subTest(stated):
                message = self.refusal(*self.board_command(plain(6), texts, stated))
                for name in ["contradicts", *names]:
                    self.assertIn(name, message)

    def test_bad_usage_names_its_cause(self):
        trace = self.write("a.stim", plain(4).stimulus(["1234"]))
        for arguments, cause in [(["--shows", "1234@50ms"], "needs the --type"),
                                 (["--type", "9-segment"], "is not 7-segment"),
                                 (["--type", "7", "--shows", "1234@soon"], "--shows 1234@soon"),
                                 (["--type", "7", "--shows", "1234@9s"], "after a.stim ends"),
                                 (["--type", "7", "--shows", "1234@1us"], "nothing is lit"),
                                 (["--type", "7", "--shows", " @50ms"], "no character"),
                                 (["--type", "7", "--shows", "1" * 40 + "@50ms"], "more characters"),
                                 ([], "--type 7-segment --shows TEXT@")]:
            with self.subTest(arguments):
                self.assertIn(cause, self.refusal("board", trace, *arguments))

    def test_users_text_stays_text(self):
        glass = Glass(plain(4).digits, forms={'"': list("abcg"), "\\": list("ad")})
        self.write("x\n[y].stim", glass.stimulus(["1234", "5678", '9"\\0']))
        board = self.vfdsim("board", "x\n[y].stim", "--type", "7", "--shows", "1234@50ms", "--shows", "5678@150ms",
                            "--shows", '9"\\0@250ms').stdout
        self.assertEqual(set(tomllib.loads(board)), {"format", "chip", "glass"})
        self.assertEqual(set(tomllib.loads(board)["glass"]["characters"]), {'"', "\\"})


def clock(first, count, step=1):
    return [f"12{second // 60 % 60:02}{second % 60:02}" for second in range(first, first + count * step, step)]


class FromCounting(GlassTest):
    def guess(self, glass, texts, **options):
        output = self.vfdsim("run", self.write("a.stim", glass.stimulus(texts, **options))).stdout
        guessed = re.search(r'Display  "(.*)"  \(a guess', output)
        self.assertEqual("  GR1 " in output, guessed is None)
        return guessed and guessed[1]

    def test_a_clock_is_read_on_random_glass(self):
        for seed in seeds(24):
            rng = random.Random(seed)
            kind = list(FONTS)[seed % 3]
            strokes = sorted({stroke for form in FONTS[kind].values() for stroke in form})
            *segments, blinker = rng.sample(range(20), len(strokes) + 1)
            grids = list(range(seed % 2, 6 + seed % 2))[::rng.choice([1, -1])]
            glass = Glass([(grid, dict(zip(strokes, segments))) for grid in grids], kind)
            texts = clock(rng.randrange(100, 3000), rng.randint(11, 30), rng.choice([1, -1]))
            twice = [text for text in texts for _ in range(2)]
            with self.subTest(seed=seed):
                self.assertEqual(self.guess(glass, twice, icons=lambda number: [(grids[5], blinker)] * (number % 2)),
                                 texts[-1])

    def test_two_digits_a_grid_after_a_greeting(self):
        high = {stroke: segment + 8 for stroke, segment in PLAIN.items()}
        glass = Glass([(grid, wiring) for grid in (2, 1, 0) for wiring in (PLAIN, high)])
        self.assertEqual(self.guess(glass, ["888888", "HELP  ", *clock(55, 12)]), "120106")

    def test_grids_in_no_order_are_sorted_by_their_pace(self):
        self.assertEqual(self.guess(Glass([(grid, PLAIN) for grid in (2, 0, 3, 1)]),
                                    [text[2:] for text in clock(50, 30)]), "0119")

    def test_the_command_that_is_offered_saves_the_guess(self):
        output = self.vfdsim("run", self.write("a b.stim", plain(6).stimulus(clock(0, 13)))).stdout
        command = shlex.split(re.search("vfdsim (board .*) > board.toml", output)[1])
        board = self.write("board.toml", self.vfdsim(*command).stdout)
        self.assertIn("guess", self.read(board))
        self.vfdsim("run", "a b.stim", "--board", board, "--expect-text", "120012")

    def test_a_guess_reaches_no_result(self):
        trace = self.write("a.stim", plain(6).stimulus(clock(0, 13)))
        self.assertEqual(self.report(trace)["display"]["text"], ["□□□□□□  "])
        self.assertIn("--board", self.refusal("run", trace, "--expect-text", "120012"))
        last = self.vfdsim("run", trace, "--timeline", "-").stdout.splitlines()[-1]
        self.assertEqual(json.loads(last)["text"], ["□□□□□□  "])

    def test_what_does_not_count_is_not_guessed(self):
        for seed in seeds(20):
            rng = random.Random(seed)
            texts = ["".join(rng.choices("0123456789", k=6)) for _ in range(rng.choice([6, 12, 60]))]
            with self.subTest(seed=seed):
                self.assertIsNone(self.guess(plain(6), texts))
        self.assertIsNone(self.guess(plain(6), clock(0, 3)))
        bars = Glass(plain(1).digits, forms={str(count): list("abcdefg"[:count]) for count in range(8)})
        self.assertIsNone(self.guess(bars, "1234567654321" * 3))


class Forms(GlassTest):
    def board(self, glass, more=""):
        segments = ", ".join(f"{stroke} = {segment + 1}" for stroke, segment in glass.digits[0][1].items())
        return self.write("board.toml", f'chip = "pt6315"\n[glass]\ntype = "{glass.kind}"\n'
                          f"digits = {[grid + 1 for grid, _ in glass.digits]}\nsegments = {{ {segments} }}\n{more}")

    def check(self, glass, text, reads, holds, fails, more=""):
        arguments = [self.write("a.stim", glass.stimulus([text])), "--board", self.board(glass, more)]
        self.assertEqual(self.report(*arguments)["display"]["text"], [reads])
        self.vfdsim("run", *arguments, *(f"--expect=text={wanted}" for wanted in holds))
        for wanted in fails:
            self.vfdsim("run", *arguments, f"--expect=text={wanted}", exit_code=1)

    def starburst(self, forms, **tied):
        wiring = dict(zip("a b c d e f g1 g2 h i j k l m".split(), range(14))) | tied
        return Glass([(grid, wiring) for grid in range(4)], "14-segment", font(forms))

    def test_an_expectation_takes_any_usual_form(self):
        self.check(plain(4), "501 ", "501 ", ["501", "SOI", "S0l"], ["5O", "601", "5011", "SOL"])

    def test_fourteen_segment_fonts(self):
        glass = self.starburst("Y:bcdfg1g2 S:acdfg1g2 a:deg1l z:dg1k")
        self.check(glass, "YSaz", "Y5az", ["YSaz"], ["XSaz", "YSAZ"])

    def test_strokes_on_one_segment_light_together(self):
        self.check(self.starburst("a:deg1l", g2=6, l=9), "BKaD", "BKaD", ["BKaD"], ["DKaB"])

    def test_a_board_adds_forms_and_they_are_read_first(self):
        glass = self.starburst("S:acdfg1g2 !:ahm ?:bk")
        self.check(glass, "S!?8", "SЯЯ8", ["5ЯЯ8"], [], '[glass.characters]\nS = "a c d f g"\n"Я" = ["a h m", "b k"]')

    def test_a_bad_form_names_its_line(self):
        for form, cause in [('AB = "a"', "one character"), ('A = "a h"', "has a stroke 'h'"), ('A = ""', "are lit"),
                            ('A = "a dp"', "no part"), ("A = 7", "expected text")]:
            board = self.board(plain(4), "[glass.characters]\n" + form)
            with self.subTest(form):
                message = self.refusal("run", WAVEFORMS / "pt6315/player.stim", "--board", board)
                self.assertRegex(message, f"board.toml:7: .*{cause}")


COUNTER = """#include <Arduino.h>
const byte kFont[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};
void put(byte value) {
  for (int bit = 0; bit < 8; ++bit) {
    digitalWrite(4, LOW), digitalWrite(5, (value >> bit) & 1), delayMicroseconds(1);
    digitalWrite(4, HIGH), delayMicroseconds(1);
  }
}
void begin(byte value) { digitalWrite(2, LOW), put(value); }
void end() { delayMicroseconds(2), digitalWrite(2, HIGH), delayMicroseconds(2); }
void setup() {
  digitalWrite(2, HIGH), digitalWrite(4, HIGH), pinMode(2, OUTPUT), pinMode(4, OUTPUT), pinMode(5, OUTPUT);
  begin(0x00), end(), begin(0x40), end();
}
int count = 1230;
void loop() {
  begin(0xC0);
  for (int rest = count++, digit = 0; digit < 4; ++digit, rest /= 10) put(0), put(kFont[rest % 10]);
  end(), begin(0x8F), end(), delay(200);
}
"""


class FromFirmware(GlassTest):
    def test_a_sketch_runs_until_the_last_statement(self):
        (self.folder / "counter").mkdir()
        self.write("counter/counter.ino", COUNTER)
        board = self.vfdsim("board", "counter", "--mcu", "esp32", "--chip", "pt6312", "--type", "7-segment",
                            "--shows", "1234@0.9s", "--shows", "1237@1.5s").stdout
        high = {stroke: segment + 8 for stroke, segment in PLAIN.items()}
        self.assertEqual(wiring_in(board), [(grid, high) for grid in (3, 2, 1, 0)])
