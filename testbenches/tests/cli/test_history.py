"""The display over time, and the order of its digits."""
import json
import resource
import select
import subprocess
import time

from support import HELLO, HELLO_FRAMES, VFDSIM, WAVEFORMS, ProgramTest, findings, serial_vcd


def texts(*words, wait="10ms"):
    return HELLO + "".join(f'wait {wait}\nframe 10 "{word:5}"\n' for word in words)


class History(ProgramTest):
    def timeline(self, stimulus, *arguments):
        output = self.vfdsim("run", self.write("a.stim", stimulus), "--timeline", "-", *arguments).stdout
        return [json.loads(line) for line in output.splitlines()]

    def words(self, stimulus, *arguments):
        return [entry["text"][0].strip() for entry in self.timeline(stimulus, *arguments)]

    def test_a_text_counts_once_it_has_stood_for_a_frame(self):
        # 16 digits take 4096 us, and a frame of two bytes 56 us from the last clock of the one before.
        change = "frame 10 4A\nwait {}\nframe 10 48\nwait 5ms\n"
        self.assertEqual(self.words(HELLO + "wait 5ms\n" + change.format("4000us")), ["Hello"])
        self.assertEqual(self.words(HELLO + "wait 5ms\n" + change.format("4100us")), ["Hello", "Jello", "Hello"])

    def test_a_frame_is_as_long_as_the_mode_makes_it(self):
        # With the key slot, 4 digits take 2560 us and 11 digits 6144 us.
        stimulus = "chip pt6312\nframe {}\nframe C0 00*22\nframe 8F\nframe C0 01\nwait 3ms\nframe C0 02"
        for mode, expected in [("00", [1, 2]), ("07", [2])]:
            self.assertEqual([entry["segments"][0] for entry in self.timeline(stimulus.format(mode))], expected)

    def test_times_are_those_of_the_byte_that_completed_the_text(self):
        first = self.timeline("chip pt6302\nframe 72\nwait 5ms\nframe 71")[0]
        self.assertEqual(first, {"time_ns": 18000, "text": ["█" * 16], "leds": [], "icons": [], "brightness": 8 / 15})

    def test_a_text_stands_while_the_bus_writes_it_again_and_again(self):
        stimulus = HELLO + 'repeat 600\nframe 10 "Again"\nend\nrepeat 600\nframe 10 "Later"\nend\nframe 10 "End  "'
        self.assertEqual(self.words(stimulus), ["Again", "Later", "End"])
        self.assertRegex(self.vfdsim("run", "a.stim").stdout, r'ms  "Again +"\n.*ms  "Later +"\n.*ms  "End +"\n')

    def test_the_report_lists_the_last_few(self):
        output = self.vfdsim("run", self.write("a.stim", texts(*map(str, range(900))))).stdout
        self.assertIn("--timeline", output)
        self.assertEqual([number for number in range(900) if f's  "{number} ' in output], [895, 896, 897, 898, 899])
        self.assertEqual(len(self.timeline(texts(*map(str, range(900))))), 901)

    def test_a_reset_ends_a_text(self):
        self.assertEqual(self.words(HELLO + "wait 5ms\nreset\nwait 5ms\nframe 72"), ["Hello", "", "█" * 16])

    def test_a_pipe_is_followed_live(self):
        vcd = serial_vcd(HELLO_FRAMES)
        for output in ("-", "live.jsonl"):
            with self.subTest(output), subprocess.Popen(
                    [VFDSIM, "run", "-", "--chip", "pt6302", "--timeline", output], cwd=self.folder,
                    stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
                process.stdin.write(vcd + "#90000000\n")
                process.stdin.flush()
                if output == "-":
                    line = process.stdout.readline() if select.select([process.stdout], [], [], 30)[0] else ""
                else:
                    deadline = time.monotonic() + 30
                    while not (self.folder / output).exists() and time.monotonic() < deadline:
                        time.sleep(0.02)
                    line = self.read(output)
                process.communicate()
                self.assertIn("Hello", line)

    def test_a_followed_timeline_keeps_whole_lines_when_the_disk_is_full(self):
        frames = HELLO_FRAMES + [[0x10, letter] for letter in range(0x41, 0x5B)]
        self.vfdsim("run", "-", "--chip", "pt6302", "--timeline", "live.jsonl", exit_code=2,
                    input=serial_vcd(frames, hold=5_000_000),
                    preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
        self.assertGreater(len([json.loads(line) for line in self.read("live.jsonl").splitlines()]), 5)
        self.assertTrue(self.read("live.jsonl").endswith("}\n"))

    def test_a_display_that_ends_dark_says_when_it_was_lit(self):
        for ending in ('frame 10 20*5', "frame 71"):
            dark = findings(self.judge(HELLO + f"wait 30ms\n{ending}\nwait 5ms"))["dark-display"]
            self.assertRegex(dark["message"], 'last lit from .* to 3.* ms, and read "Hello')
            self.assertEqual(dark["fix"], "to see or check the display as it was, pass --at 10ms")
            output = self.vfdsim("run", "test.stim", "--at", "10ms").stdout
            self.assertRegex(output, r'Display  "Hello +"  \(at 10 ms\)')

    def test_a_display_that_was_never_lit_keeps_its_advice(self):
        dark = findings(self.judge("chip pt6302\nframe 30 00*16\nframe 10 20*16\nframe 70\nwait 9ms"))["dark-display"]
        self.assertNotIn("--at", dark["fix"])


class DigitOrder(ProgramTest):
    def test_reversal_is_offered_only_where_no_board_says(self):
        trace = self.write("a.stim", HELLO)
        self.assertIn('--reverse-digits reads "olleH"', self.vfdsim("run", trace).stdout)
        for arguments in ([trace, "--reverse-digits"], [trace, "--board", "ragingbits-8"],
                          [WAVEFORMS / "pt6314/serial.stim"]):
            self.assertNotIn("--reverse-digits", self.vfdsim("run", *arguments).stdout)

    def test_it_turns_the_scanned_digits_or_a_boards(self):
        self.assertEqual(self.judge(HELLO + "frame 61", "--reverse-digits")["display"]["text"], ["    olleH"])
        report = self.report(WAVEFORMS / "pt6312/clock.stim", "--board", WAVEFORMS / "boards/clock.toml",
                             "--reverse-digits")
        self.assertEqual(report["display"]["text"], ["43:21"])

    def test_an_expectation_that_is_met_backwards_says_so(self):
        self.assertIn("--reverse-digits", findings(self.judge(HELLO, "--expect-text", "olleH", exit_code=1))
                      ["expectation"]["message"])
