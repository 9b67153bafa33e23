"""`vfdsim run`: its report, its exit codes and its files."""
import gzip
import json
import os
import pty
import signal
import subprocess
import time
from pathlib import Path

from support import HELLO, HELLO_FRAMES, VFDSIM, WAVEFORMS, ProgramTest, findings, serial_vcd

HASTY = WAVEFORMS / "pt6302/hasty.stim"


class Reports(ProgramTest):
    def test_text_says_what_failed_where_and_what_to_change(self):
        text = self.vfdsim("run", HASTY, exit_code=1).stdout
        self.assertTrue(text.startswith("FAIL"))
        self.assertIn('"Too fast!"', text)
        self.assertRegex(text, r"tCSH +16 us +5.3 us +-10.7 us +FAIL: 5 of 5")
        self.assertIn("tCSH: 5 times, first at 23.3 us, in command: 9 digits", text)
        self.assertIn("keep CSB low 10.7 us longer after the last clock", text)
        self.assertNotIn("\x1b", text)

    def test_json_follows_the_interface(self):
        report = self.report(HASTY, exit_code=1)
        self.assertEqual((report["schema"], report["chip"], report["verdict"]), (1, "pt6302", "fail"))
        self.assertEqual(report["timing"]["tCSH"],
                         {"limit_ns": 16000, "min_ns": 5300, "measured": 5, "violations": 5, "undecided": 0})
        self.assertIsNone(report["timing"]["tWRSTB"]["min_ns"])
        self.assertEqual(findings(report)["tCSH"]["time_ns"], 23300)
        self.assertEqual(report["state"]["dcram"], [*b"Too fast!"] + [None] * 7)

    def test_occurrences_are_counted_but_only_some_are_listed(self):
        finding = findings(self.judge("chip pt6302\nrepeat 500\nframe 57 hold=1us\nend", exit_code=1))["tCSH"]
        self.assertEqual((finding["count"], len(finding["occurrences"])), (500, 20))

    def test_transfers(self):
        trace = self.write("a.stim", 'chip pt6302\nframe 10 "Hi"\nframe 11 bits:zzzzzzzz')
        first, second = self.transfers(trace)
        self.assertEqual(first, {"time_ns": 2000, "write": [16, 72, 105], "read": [], "text": 'DCRAM[0] <- "Hi"'})
        self.assertEqual(second["write"], [17, None])

    def test_headroom_names_the_rule_that_breaks_first(self):
        report = self.judge(HELLO.replace("\n", "\ntiming gap=24us hold=40us low=5us high=5us\n", 1))
        self.assertEqual(report["headroom"], {"factor": 2.5, "rule": "tCSH"})

    def test_strict_fails_on_a_warning(self):
        self.assertEqual(self.judge(HELLO + "frame 57 61")["verdict"], "pass")
        self.assertEqual(self.judge(HELLO + "frame 57 61", "--strict", exit_code=1)["verdict"], "fail")

    def test_colour_only_on_a_terminal_and_never_with_no_color(self):
        def on_terminal(**variables):
            leader, follower = pty.openpty()
            environment = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
            subprocess.run([VFDSIM, "run", HASTY], stdout=follower, env={**environment, "TERM": "xterm", **variables})
            text = os.read(leader, 4000)
            os.close(leader)
            os.close(follower)
            return text
        self.assertIn(b"\x1b[31mFAIL", on_terminal())
        self.assertNotIn(b"\x1b", on_terminal(NO_COLOR="1"))

    def test_rules_help_and_version(self):
        self.assertRegex(self.vfdsim("rules", "--chip", "pt6302").stdout, r"tDOFF .* 8 us")
        self.assertNotIn("PWEH", self.vfdsim("rules", "--chip", "pt6314", "--bus", "i80").stdout)
        self.assertIn("Examples:", self.vfdsim("run", "--help").stdout)
        self.assertRegex(self.vfdsim("--version").stdout, r"^vfdsim \d+\.\d+\.\d+\n$")

    def test_info(self):
        text = self.vfdsim("info", self.write("a.vcd", serial_vcd([[0x70]])), "--sample-rate", "24MHz").stdout
        self.assertRegex(text, r"CLKB +1 +16\n")
        self.assertRegex(text, r"Duration +46 us")
        self.assertIn("24 MHz", text)


class Inputs(ProgramTest):
    def test_standard_input_and_gzip(self):
        vcd = serial_vcd(HELLO_FRAMES)
        self.assertIn('"Hello ', self.vfdsim("run", "-", "--chip", "PT6302", input=vcd).stdout)
        (self.folder / "trace").write_bytes(gzip.compress(vcd.encode()))
        self.vfdsim("run", "trace", "--chip", "pt6302", "--expect-text", "Hello")

    def test_unnamed_channels_are_inferred_and_printed_as_a_map(self):
        trace = self.write("a.vcd", serial_vcd(HELLO_FRAMES, names=("D2", "D0", "D1")))
        self.assertIn("--map CSB=D2,CLKB=D0,DIN=D1", self.vfdsim("run", trace, "--chip", "pt6302").stdout)

    def test_a_missing_pin_lists_the_channels_and_the_map(self):
        message = self.refusal("run", self.write("a.vcd", serial_vcd(HELLO_FRAMES)), "--chip", "pt6314", "--bus", "m68")
        self.assertIn("CSB, CLKB, DIN", message)
        self.assertIn("--map", message)

    def test_a_lone_cs_is_the_pt6314s_strobe(self):
        trace = self.write("a.vcd", serial_vcd([[0x1F, 0x30]], names=("CS", "SCK", "MOSI")))
        self.assertEqual(self.report(trace, "--chip", "pt6314")["trace"]["map"], "STB=CS,SI=MOSI,SCK=SCK")

    def test_probes_are_suggested_for_the_data_bus_but_not_taken(self):
        trace = self.write("a.csv", "Time [s],RS,E,D4,D5,D6,D7\n0,0,0,0,0,0,0\n1,0,1,0,0,0,0\n")
        self.assertIn("--map RS=RS,E=E,DB4=D4,DB5=D5,DB6=D6,DB7=D7", self.refusal("run", trace, "--chip", "pt6314"))

    def test_a_stimulus_pasted_from_a_web_page(self):
        self.judge(HELLO.replace(" ", "\u00A0").replace("\n", "\r\n"), "--expect-text", "Hello")

    def test_times_stay_on_the_traces_own_axis(self):
        rows = ["Time [s],CSB,CLKB,DIN", "-0.001,1,1,0", "-0.0009,0,1,0"]
        rows += [f"-0.000{890 - 2 * bit - edge},0,{edge},0" for bit in range(8) for edge in (0, 1)]
        trace = self.write("a.csv", "\n".join(rows) + "\n-0.00087,1,1,0\n0.001,1,1,0\n")
        report = self.report(trace, "--chip", "pt6302", "--vcd", "a.vcd", exit_code=1)
        self.assertEqual(findings(report)["tCSH"]["time_ns"], -870000)
        self.assertIn("$timezero -1000000000 $end", self.read("a.vcd"))

    def test_times_with_units_of_their_own(self):
        table = "Time,CSB,CLKB,DIN\n0,1,1,0\n500 ns,0,1,0\n1.5us,0,0,0\n0.0025 ms,0,1,0\n1 s,1,1,0\n"
        self.assertEqual(self.report(self.write("a.csv", table), "--chip", "pt6302")["timing"]["tCSS"]["min_ns"], 2000)
        bare = self.write("a.csv", table.replace("0.0025 ms", "0.0025"))
        self.assertIn("a.csv:5:", self.refusal("run", bare, "--chip", "pt6302"))

    def test_a_users_rom(self):
        self.write("my.rom", "# Only two.\n20 00 00 00 00 00 00 00\n48 1F 00 00 00 00 00 00 U+203E\n")
        self.assertEqual(self.judge(HELLO, "--rom", "my.rom")["display"]["text"][0].strip(), "‾����")

    def test_a_pull_up_gives_z_a_level(self):
        stimulus = "chip pt6302\nframe bits:zzz0z0z0"
        self.assertIn("undriven-input", findings(self.judge(stimulus)))
        self.assertEqual(self.judge(stimulus, "--pull", "up")["state"]["duty_16ths"], 15)

    def test_keys_that_a_real_chip_reported(self):
        vcd = serial_vcd([[0x42, 255, 255, 255]], names=("STB", "CLK", "DIN"), extra=("DOUT", [[255, 0, 0x20, 0]]))
        self.assertIn("KS4:K2", self.vfdsim("run", self.write("a.vcd", vcd), "--chip", "pt6312").stdout)
        self.assertEqual(self.transfers("a.vcd", "--chip", "pt6312")[0]["read"], [0, 0x20, 0])

    def test_keys_reported_on_a_wire_shared_with_din(self):
        trace = self.write("a.vcd", serial_vcd([[0x42, 1, 0, 0]], names=("STB", "CLK", "DIO")))
        self.assertIn("KS1:K1", self.vfdsim("run", trace, "--chip", "pt6312", "--map", "DIN=DIO,DOUT=DIO").stdout)

    def test_presses_and_switches(self):
        trace = self.write("a.stim", "chip pt6312\nframe 80\nwait 20ms\nframe 42 read 3\nframe 43 read 1")
        transfers = self.transfers(trace, "--press", "KS4:K2@10ms..80ms", "--press", "ks1:k1", "--switch", "SW3")
        self.assertEqual([transfer["read"] for transfer in transfers], [[], [1, 0x20, 0], [4]])


class Captures(ProgramTest):
    def verdict(self, hold, *arguments, exit_code=0):
        trace = self.write("a.vcd", serial_vcd(HELLO_FRAMES, half=2000, hold=hold))
        return self.report(trace, "--chip", "pt6302", "--sample-rate", "1MHz", *arguments, exit_code=exit_code)

    def test_three_way_verdict(self):
        self.assertEqual(self.verdict(15000, exit_code=1)["timing"]["tCSH"]["violations"], 3)
        for hold in (15001, 16999):
            report = self.verdict(hold)
            self.assertEqual((report["verdict"], report["timing"]["tCSH"]["undecided"]), ("undecided", 3))
            self.assertGreaterEqual(report["timing"]["tCSH"]["settling_rate_hz"], 2_000_000)
        self.assertEqual(self.verdict(17000)["verdict"], "pass")
        self.verdict(16000, "--strict", exit_code=1)

    def test_bytes_without_edges_never_pass_timing(self):
        rows = ['name,type,start_time,duration,"mosi"']
        for number, frame in enumerate(HELLO_FRAMES):
            rows.append(f'"SPI","enable",{number},0.000000002,')
            rows += [f'"SPI","result",{number}.{at + 1:03},0.000015,0x{byte:02X}' for at, byte in enumerate(frame)]
            rows.append(f'"SPI","disable",{number}.5,0.000000002,')
        report = self.report(self.write("spi.csv", "\n".join(rows) + "\n"), "--chip", "pt6302")
        self.assertEqual((report["verdict"], report["display"]["text"][0].strip()), ("undecided", "Hello"))
        self.assertEqual([rule for rule, timing in report["timing"].items() if timing["measured"]], ["tCSW"])

    def test_a_start_in_mid_traffic(self):
        stimulus = 'chip pt6314 m68 4-bit\ndata "lost"\ncommand C0\ndata "Hi"\nwait 10ms'
        report = self.judge(stimulus, "--initialised", "--strict")
        self.assertEqual(report["display"]["text"], ["�" * 20, "Hi" + "�" * 18])

    def test_a_frame_whose_start_was_missed_is_skipped(self):
        stimulus = "chip pt6302\npin CSB=0\nframe bits:101 71\nframe 10 41"
        self.assertEqual(self.judge(stimulus, "--initialised", "--strict")["display"]["text"][0][0], "A")

    def test_a_file_cut_short_is_judged_up_to_the_cut(self):
        vcd = serial_vcd([*HELLO_FRAMES, [0x10, *b"Bye"]]).encode()
        (self.folder / "a.gz").write_bytes(gzip.compress(vcd, compresslevel=0)[:-400])
        report = self.report("a.gz", "--chip", "pt6302")
        self.assertIn("truncated-trace", findings(report))
        self.assertEqual(report["state"]["lights"], "normal")

    def test_a_gap_is_not_an_edge(self):
        vcd = serial_vcd(HELLO_FRAMES).replace("\n#1", "\n$dumpoff xa xb xc $end\n#9999 $dumpon 0a 1b 0c $end\n#1", 1)
        report = self.report(self.write("a.vcd", vcd), "--chip", "pt6302")
        self.assertIn("trace-gap", findings(report))
        self.assertEqual(report["state"]["adram"], [None] * 16)


class Refusals(ProgramTest):
    def test_bad_usage_names_its_cause(self):
        for arguments, cause in [
            (["--chip", "pt9999"], "pt6302, pt6312"), (["--fosc", "fast"], "'fast' is not a frequency"),
            (["--fosc", "2"], "cannot be simulated"), (["--rom", "004"], "001, 002, 003, 005, 006, 007"),
            (["--bus", "m68"], "no bus 'm68'"), (["--grids", "20"], "set by a command"),
            (["--press", "KS1:K1"], "scans no keys"), (["--map", "FOO=CSB"], "FOO"), (["--frobnicate"], "frobnicate"),
            (["--limit", "PWCLK=1us"], "no timing rule 'PWCLK'"), (["--waive", "tCSH"], "needs its reason"),
            (["--waive", "tXYZ=why"], "no rule 'tXYZ'"), (["--margin", "20"], "percentage"),
            (["--from", "1ms"], "need --vcd"), (["--vcd", "a.vcd", "--from", "2ms", "--to", "1ms"], "not before"),
            (["--png", "a.png", "--at", "1s"], "ends, at"), (["--json", "-", "--junit", "-"], "only one output"),
            (["--json", "no/such/a.json"], "No such file"), (["--json", ""], "empty"),
            (["--json", "/dev/full"], "No space"), (["--board", "nope"], "ragingbits-8"),
        ]:
            with self.subTest(arguments):
                self.assertIn(cause, self.refusal("run", HASTY, *arguments))
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_bad_files_name_their_line(self):
        for name, text, cause in [
            ("a.stim", "chip pt6302\n\nframe 1G", "a.stim:3: '1G' is not a byte"),
            ("a.stim", 'chip pt6302\nframe 10 "open', "a.stim:2: the string"),
            ("a.stim", "chip pt6302\nrepeat 3\nframe 57", "a.stim:2: this repeat has no 'end'"),
            ("a.stim", "chip pt6302\nframe 57 hlod=1us", "a.stim:2: 'hlod' is no timing"),
            ("a.stim", "format 2\nchip pt6302", "a.stim:1: this vfdsim reads stimuli of format 1"),
            ("a.stim", "frame 57", "a.stim:1: a stimulus begins with its chip"),
            ("a.stim", "chip pt6302\nwait 1ms", "no bus activity"),
            ("a.vcd", serial_vcd([[0x57]]) + "#5 0a\n", "a.vcd:25:"),
        ]:
            with self.subTest(text):
                self.assertIn(cause, self.refusal("run", self.write(name, text), "--chip", "pt6302"))
        self.write("bad.rom", "41 00 00\n")
        self.assertIn("bad.rom:1: expected a code and 7 rows", self.refusal("run", HASTY, "--rom", "bad.rom"))


class OutputFiles(ProgramTest):
    def test_an_input_is_never_overwritten(self):
        vcd = serial_vcd(HELLO_FRAMES)
        self.write("a.vcd", vcd)
        (self.folder / "link.vcd").symlink_to("a.vcd")
        os.link(self.folder / "a.vcd", self.folder / "hard.vcd")
        for output in ("a.vcd", "./a.vcd", "link.vcd", "hard.vcd"):
            self.assertIn("overwritten", self.refusal("run", "a.vcd", "--chip", "pt6302", "--vcd", output))
        with open(self.folder / "a.vcd") as trace:
            self.vfdsim("run", "-", "--chip", "pt6302", "--json", "a.vcd", stdin=trace, exit_code=2)
        self.assertEqual(self.read("a.vcd"), vcd)

    def test_a_failed_run_leaves_old_outputs(self):
        self.write("out.vcd", "old")
        self.refusal("run", self.write("a.vcd", serial_vcd(HELLO_FRAMES) + "#1 0a\n"), "--chip", "pt6302",
                     "--vcd", "out.vcd", "--transfers", "out.jsonl")
        self.assertEqual(self.read("out.vcd"), "old")
        self.assertEqual(sorted(path.name for path in self.folder.iterdir()), ["a.vcd", "out.vcd"])

    def test_ctrl_c_leaves_nothing_half_written(self):
        self.write("long.stim", "chip pt6302\nrepeat 1000000000\nframe 57\nend")
        with subprocess.Popen([VFDSIM, "run", "long.stim", "--transfers", "out"], cwd=self.folder,
                              preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as process:
            # The unfinished output may have no name, so the count of written bytes tells when it has begun.
            while process.poll() is None and "wchar: 0\n" in Path(f"/proc/{process.pid}/io").read_text():
                time.sleep(0.01)
            process.send_signal(signal.SIGINT)
        self.assertEqual(process.returncode, -signal.SIGINT)
        self.assertEqual([path.name for path in self.folder.iterdir()], ["long.stim"])

    def test_a_dump_replays_to_the_same_result(self):
        for trace in ("pt6302/hasty.stim", "pt6312/clock.stim", "pt6314/i80.stim", "pt6314/serial.stim"):
            self.vfdsim("run", WAVEFORMS / trace, "--vcd", "a.vcd", "--json", "a.json", exit_code=None)
            first = json.loads(self.read("a.json"))
            second = self.report("a.vcd", "--chip", first["chip"], exit_code=None)
            self.assertEqual((second["timing"], second["state"]), (first["timing"], first["state"]))

    def test_from_and_to_bound_the_dump_and_the_scan_runs_on(self):
        self.vfdsim("run", self.write("a.stim", HELLO), "--vcd", "a.vcd", "--from", "1s", "--to", "1001ms")
        times = [int(line[1:]) for line in self.read("a.vcd").splitlines() if line.startswith("#")]
        self.assertEqual((times[0], times[-1], len(times)), (10**12, 1001 * 10**9, 10))
