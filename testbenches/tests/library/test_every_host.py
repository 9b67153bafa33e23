"""The same traffic through every host gives what `vfdsim run` gives."""
import collections
import itertools
import json
import re
import shlex
from dataclasses import dataclass

from library_support import COCOTB_PYTHON, HERE, HostTest, needs, read_vcd

PT6302_BODY = 'frame 61\nframe 30 00*9\nframe 10 "Same" 20*5 hold=5us\nframe 70\nframe 50 bits:101\n'
PT6312_BODY = ("frame 40\nframe C0 3F*22 low=300ns\nframe 00\nframe 8F\nframe 41 05\nwait 20ms\nframe 42 read 3\n"
               "frame 40 idle=500ns\n")
PT6314_BODY = 'command 38 0C 01\ndata "Same"\ncommand 80\nread data 3\nread address\ndata "!" %s\n'
# The module, its stimulus, its options, and the errors that the stimulus was written to make.
CASES = [
    ("pt6302", "pt6302\nreset\n" + PT6302_BODY, "", {"tCSH"}),
    ("8md06inkm", '8md06inkm\nreset\nframe E0 07\nframe E4 F0\nframe 20 "Same"\nframe E8 hold=500ns\n', "", {"tCSH"}),
    ("pt6311", "pt6311\n" + PT6312_BODY, "--press KS2:K1", {"PWCLK", "PWSTB"}),
    ("pt6312", "pt6312\n" + PT6312_BODY, "--press KS1:K2 --waive 'PWSTB=as agreed'", {"PWCLK"}),
    ("pt6315", "pt6315\n" + PT6312_BODY, "--limit PWCLK=200ns", {"PWSTB"}),
    ("pt6314", "pt6314 serial\n" + PT6314_BODY % "hold=300ns", "--grids 16", {"tDKSTB"}),
    ("pt6314_m68", "pt6314 m68\n" + PT6314_BODY % "pulse=200ns", "--bus m68", {"PWEH"}),
    ("pt6314_i80", "pt6314 i80\n" + PT6314_BODY % "pulse=20ns", "--bus i80", {"tCCLW"}),
]
CHANNELS = {"STB": "select", "CSB": "select", "CLK": "clock", "CLKB": "clock", "SCK": "clock", "DIN": "data",
            "SI": "data", "RSTB": "reset"}


@dataclass
class Traffic:
    module: str
    chip: str
    options: str
    errors: set
    report: dict
    transfers: list
    changes: list
    end: int

    @property
    def pins(self):
        return list(dict.fromkeys(pin for _, pin, _ in self.changes))


def essence(report):
    findings = [(one["rule"], one["severity"], one["count"], one["time_ns"], one["message"])
                for one in report["findings"]]
    return {"findings": findings, **{key: report[key] for key in ("verdict", "state", "display", "doubts")}}


def steps_of(traffic):
    """For $readmemh, a word an instant: the wait before it, the pins that are driven, and those that are high."""
    levels, now = {}, 0
    for time, changes in itertools.groupby(traffic.changes, lambda change: change[0]):
        levels.update((pin, level) for _, pin, level in changes)
        driven, high = (sum(1 << bit for bit, level in enumerate(levels.values()) if level in wanted)
                        for wanted in ("01", "1"))
        yield f"{time - now:016x}{driven:04x}{high:04x}"
        now = time
    yield f"{traffic.end - now:016x}{driven:04x}{high:04x}"


def player_of(traffic):
    """A module that plays those steps to a chip, and then prints its report."""
    steps = list(steps_of(traffic))
    wires = {pin: re.sub(r"DB(\d)", r"DB[\1]", pin) for pin in traffic.pins}
    ports = dict.fromkeys(wire.split("[")[0] for wire in wires.values())
    ports.update(dict.fromkeys(["CS", "RESET"] if traffic.chip == "pt6314" else ["DOUT"] if "STB" in ports else []))
    assignments = "".join(f"assign {wire} = step[{16 + bit}] ? step[{bit}] : 1'bz;\n"
                          for bit, wire in enumerate(wires.values()))
    options = re.sub("--bus .*", "", traffic.options)
    return f"""module play_{traffic.module};
        logic [95:0] steps[0:{len(steps) - 1}];
        logic [95:0] step = 96'h{steps[0]};
        string json;
        wire {", ".join(wire for wire in wires.values() if "[" not in wire)}, DOUT;
        wire CS = 0, RESET = 1;
        wire [7:0] DB;
        pullup (DOUT);
        {assignments}
        vfdsim_{traffic.module} #(.OPTIONS("{options}"))
            chip ({", ".join(f".{port}({port})" for port in ports)});
        initial begin
          $readmemh("{traffic.module}.hex", steps);
          for (int at = 1; at < {len(steps)}; at++) #(steps[at][95:32]) step = steps[at];
          chip.read_report(json);
          $display("BEGIN {traffic.module} %s END", json);
        end
        endmodule
        """


class EveryHost(HostTest):
    def setUp(self):
        super().setUp()
        self.traffic = []
        for module, stimulus, options, errors in CASES:
            self.write("a.stim", f"chip {stimulus}wait 10ms\n")
            report = self.report("a.stim", *shlex.split(options), "--vcd", "a.vcd", "--transfers", "a.jsonl",
                                 exit_code=1)
            self.assertEqual({one["rule"] for one in report["findings"] if one["severity"] == "error"
                              and "waived" not in one}, errors)
            transfers = list(map(json.loads, self.read("a.jsonl").splitlines()))
            self.traffic.append(Traffic(module, report["chip"], options, errors, report, transfers,
                                        *read_vcd(self.read("a.vcd"))))

    def errors_of(self, traffic):
        return {one["rule"]: one["count"] for one in traffic.report["findings"] if one["rule"] in traffic.errors}

    def check_whole_report(self, traffic, report):
        for one in report, traffic.report:
            for key in "name", "format", "map":
                one["trace"].pop(key)
        self.assertEqual(report, traffic.report, traffic.module)

    def test_c(self):
        for traffic in self.traffic:
            self.check_whole_report(traffic, self.replay_in_c(traffic.chip, shlex.split(traffic.options),
                                                              traffic.changes, traffic.end))

    def save_traffic(self):
        self.write("traffic.json", json.dumps([{**vars(traffic), "errors": None} for traffic in self.traffic]))

    @needs()
    def test_python(self):
        self.save_traffic()
        for traffic, (report, transfers) in zip(self.traffic, json.loads(self.run_python(HERE / "replay.py")),
                                                strict=True):
            self.check_whole_report(traffic, report)
            self.assertEqual(transfers, traffic.transfers)

    def check_simulator(self, run):
        end = max(traffic.end for traffic in self.traffic) + 1
        instances = "".join(f"play_{traffic.module} u{traffic.module} ();\n" for traffic in self.traffic)
        for traffic in self.traffic:
            self.write(traffic.module + ".hex", "\n".join(steps_of(traffic)) + "\n")
        output = run(self.write("bench.sv", "`timescale 1ps/1ps\n" + "".join(map(player_of, self.traffic))
                                + f"module bench;\n{instances}initial #(64'd{end}) $finish;\nendmodule\n"))
        for traffic in self.traffic:
            name = f"u{traffic.module}.chip"
            report = json.loads(re.search(rf"BEGIN {traffic.module} (.*?) END", output, re.S)[1])
            self.assertEqual(essence(report), essence(traffic.report), name)
            errors = re.findall(rf"(?i)error.*bench\.{name}: at [^:]+: ([\w-]+): .*took .*, and needs", output)
            self.assertEqual(collections.Counter(errors), self.errors_of(traffic), name)
            self.assertRegex(output, rf"FAIL +bench\.{name} on {traffic.chip}.*: breaks")

    @needs("iverilog")
    def test_icarus(self):
        self.check_simulator(self.run_icarus)

    @needs("verilator")
    def test_verilator(self):
        self.check_simulator(self.run_verilator)

    @needs(COCOTB_PYTHON, "iverilog")
    def test_cocotb(self):
        self.save_traffic()
        ports = [f"input u{traffic.module}_{pin}" for traffic in self.traffic for pin in traffic.pins + ["DOUT", "SO"]]
        ports += [f"input [7:0] u{traffic.module}_{pin}" for traffic in self.traffic for pin in ("DB", "DB_OUT")]
        self.write("bench.sv", f"`timescale 1ps/1ps\nmodule bench ({', '.join(ports)});\nendmodule\n")
        self.run_python(HERE / "replay_cocotb.py", python=COCOTB_PYTHON)
        for traffic in self.traffic:
            report, read = json.loads(self.read(traffic.module + ".json"))
            self.assertEqual(essence(report), essence(traffic.report), traffic.module)
            self.assertEqual(read, [byte for transfer in traffic.transfers for byte in transfer["read"]])

    @needs("sigrok-cli")
    def test_sigrok(self):
        for traffic in self.traffic:
            # An analyzer sees a pin that is let go as high.
            header = "".join(f"$var wire 1 {pin} {pin} $end\n" for pin in traffic.pins)
            body = "".join(f"#{time // 10_000}\n" + "".join(f"{level}{pin}\n" for _, pin, level in some)
                           for time, some in itertools.groupby(traffic.changes, lambda one: one[0]))
            body = body.replace("z", "1") + f"#{traffic.end // 10_000}\n"
            self.write("a.vcd", f"$timescale 10 ns $end\n{header}$enddefinitions $end\n{body}")
            traffic.options = re.sub(r"--press \S+", "", traffic.options)  # sigrok-cli splits its argument at colons.
            options = [*shlex.split(traffic.options), "--chip", traffic.chip, "--sample-rate", "100MHz"]
            report = self.report("a.vcd", *options, exit_code=1)
            decoder = ":".join([f"vfdsim:chip={traffic.chip}:options={traffic.options}",
                                *(f"{CHANNELS.get(pin, pin.lower())}={pin}" for pin in traffic.pins)])
            command = "-I", "vcd", "-i", "a.vcd", "-P", decoder, "-A"
            rows = {row: re.findall(r"vfdsim-1: (.*)", self.run_sigrok(*command, "vfdsim=" + row))
                    for row in ("transfers", "display", "findings")}
            self.assertEqual(rows["transfers"], [one["text"] for one in self.transfers("a.vcd", *options)])
            self.assertEqual(rows["display"][-1], " ".join(f'"{line}"' for line in report["display"]["text"]))
            errors = [line.split(": ")[1] for line in rows["findings"] if line.startswith("error")]
            self.assertEqual(collections.Counter(errors), self.errors_of(traffic), traffic.module)
