#!/usr/bin/python3
"""Generates workloads, times vfdsim and its peers on them in one run, and prints a Markdown table."""
import argparse
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Callable, Optional, Sequence

import avr_speed
import c_calls
import edit_to_verdict
import pin_writes
import web_speed
import workloads

Writer = Callable[[workloads.Traffic, Path], None]


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


class Benchmark:
    def __init__(self, build: Path, folder: Path, frames: int, rounds: int) -> None:
        self.build, self.folder, self.frames, self.rounds = build, folder, frames, rounds

    def measure(self, command: Sequence[object], exit_code: int = 0, rounds: int = 0) -> Cost:
        """The median wall time of the whole process, and its peak memory."""
        times, peaks = [], []
        peak_file = self.folder / "peak"
        for _ in range(rounds or self.rounds):
            began = time.perf_counter()
            result = subprocess.run(["/usr/bin/time", "-f", "%M", "-o", str(peak_file), *map(str, command)],
                                    stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
            times.append(time.perf_counter() - began)
            if result.returncode != exit_code:
                sys.exit(f"{command} ended with {result.returncode}, not {exit_code}: {result.stderr}")
            peaks.append(int(peak_file.read_text().split()[-1]) / 1000)
        return Cost(statistics.median(times), max(peaks))

    def check(self, traffic: workloads.Traffic, write: Writer, exit_code: int = 0) -> Cost:
        write(traffic, self.folder / "trace")
        return self.measure([self.build / "vfdsim", "run", self.folder / "trace", "--chip", traffic.chip], exit_code)

    def against_peers(self, earlier: Optional[Path]) -> Cost:
        traffic, trace = workloads.pt6302(self.frames), self.folder / "trace"
        ours = self.check(traffic, workloads.write_vcd)
        instants = len(traffic.changes()) * traffic.repeats
        row(f"PT6302 VCD, {trace.stat().st_size / 1e6:.0f} MB, {instants / 1e6:.1f} million instants", ours, "")
        peers: list[tuple[str, list[object], int]] = [
            *([("the other build", [earlier / "vfdsim", "run", trace, "--chip", traffic.chip], 0)] if earlier else []),
            ("sigrok-cli's SPI decoder", ["sigrok-cli", "-i", trace, "-I", f"vcd:downsample={workloads.STEP}", "-P",
                                          "spi:cs=CSB:clk=CLKB:mosi=DIN:cpol=1:cpha=1:bitorder=lsb-first",
                                          "-A", "spi=mosi-data"], 1),
            ("vcd2fst", ["vcd2fst", trace, self.folder / "trace.fst"], 0),
        ]
        for name, command, rounds in peers:
            if shutil.which(str(command[0])):
                theirs = self.measure(command, rounds=rounds)
                row(f"the same in {name}", theirs, f"vfdsim is {theirs.seconds / ours.seconds:.2f} times as fast: "
                    f"{ours.seconds / theirs.seconds:.3f} of the time")
            else:
                print(f"| the same in {name} | not installed | | |")
        self.on_one_core(["run", trace, "--chip", traffic.chip], peers[-1][1])
        in_c = self.measure([c_calls.compile_player(self.build, traffic, self.folder)])
        row("the same as calls to the C library", in_c, f"{in_c.seconds / traffic.edges() * 1e9:.0f} ns a pin change, "
            f"which is {in_c.seconds / ours.seconds:.2f} times vfdsim run's")
        floor = self.measure(["wc", "-l", trace])
        row("the same in wc -l", floor, f"vfdsim takes {ours.seconds / floor.seconds:.1f} times as long")
        return ours

    def on_one_core(self, arguments: list[object], peer: list[object]) -> None:
        pinned = ["taskset", "-c", min(os.sched_getaffinity(0))]
        ours = self.measure([*pinned, self.build / "vfdsim", *arguments])
        share = ours.seconds / self.measure([*pinned, *peer]).seconds if shutil.which(str(peer[0])) else None
        row("the same on one core", ours, f"{share:.2f} of {peer[0]}'s time there" if share else "")

    def scaling(self, base: Cost) -> None:
        for name, traffic, exit_code in [("ten times the size", workloads.pt6302(10 * self.frames), 0),
                                         ("every byte violating", workloads.pt6302(self.frames, 2000, 5000), 1)]:
            cost = self.check(traffic, workloads.write_vcd, exit_code)
            row(name, cost, f"{cost.seconds / base.seconds:.2f} times the time")

    def other_inputs(self, base: Cost) -> None:
        first = workloads.pt6302(self.frames)
        inputs: list[tuple[str, workloads.Traffic, Writer]] = [
            ("as CSV", first, workloads.write_csv),
            ("as .sr at 10 MHz", first, workloads.write_sr),
            ("PT6312 VCD", workloads.pt6312("pt6312", self.frames), workloads.write_vcd),
            ("PT6315 VCD", workloads.pt6312("pt6315", self.frames), workloads.write_vcd),
            ("PT6314 serial VCD", workloads.pt6314_serial(self.frames), workloads.write_vcd),
            ("PT6314 M68 VCD", workloads.pt6314_parallel("E", self.frames), workloads.write_vcd),
            ("PT6314 i80 VCD", workloads.pt6314_parallel("WR", self.frames), workloads.write_vcd),
        ]
        for name, traffic, write in inputs:
            cost = self.check(traffic, write)
            inflating = time_to_inflate(self.folder / "trace") if write is workloads.write_sr else 0.0
            ratio = (cost.seconds - inflating) / traffic.edges() / (base.seconds / first.edges())
            row(name, cost, f"{ratio:.2f} times the time an edge" + (
                f", beyond {inflating:.3f} s to inflate" if inflating else ""))

    def sessions_and_scopes(self, base: Cost) -> None:
        an_edge = base.seconds / workloads.pt6302(self.frames).edges()
        for name, scale in [("as .sal at 50 MHz", 1), ("ten times that .sal", 10)]:
            traffic = workloads.pt6302(scale * self.frames)
            cost = self.check(traffic, workloads.write_sal)
            row(name, cost, f"{cost.seconds / traffic.edges() / an_edge:.2f} times the time an edge")
        for name, scale in [("a quarter of it as a Rigol's table", 1), ("ten times that table", 10)]:
            traffic = workloads.pt6302(scale * max(self.frames // 4, 10))
            cost = self.check(traffic, workloads.write_scope)
            rows = traffic.repeats * traffic.period() // workloads.STEP
            row(f"{name}, {(self.folder / 'trace').stat().st_size / 1e6:.0f} MB, {rows / 1e6:.1f} million rows", cost,
                f"a row takes {cost.seconds / rows / an_edge:.2f} times the time of an edge")

    def scan(self) -> None:
        program = self.build / "scan_benchmark"
        if not program.exists():
            print("| a minute of scan | scan_benchmark is not built | | |")
            return
        for chip in subprocess.check_output([program, "chips"], text=True).split():
            model, rtl = (self.measure([program, side, chip, 60]) for side in ("model", "rtl"))
            row(f"a minute of {chip.upper()} scan, observed", model,
                f"{rtl.seconds / model.seconds:.0f} times as fast as the RTL's {rtl.seconds:.2f} s in a bare loop")

    def small_jobs(self) -> None:
        small = workloads.pt6312("pt6312", 10)
        row("a small trace", self.check(small, workloads.write_vcd), "")
        idle = self.check(small, lambda traffic, path: workloads.write_vcd(traffic, path, 3600 * 10**9))
        row("the same and an hour of idle bus, display on", idle, "")
        command = [self.build / "vfdsim", "run", self.folder / "trace", "--chip", small.chip]
        held = self.measure([*command, "--press", "KS4:K2"])
        row("that hour with a key held", held, f"{held.seconds / idle.seconds:.2f} times the time")
        for count in (10_000, 30_000):
            presses = (f"--press=KS{1 + at % 6}:K2@{80 * at}ms..{80 * at + 40}ms" for at in range(count))
            cost = self.measure([*command, *presses])
            each = (cost.seconds - idle.seconds) / count
            row(f"that hour with {count:,} presses", cost, f"{each * 1e6:.1f} us a press")


def time_to_inflate(path: Path) -> float:
    began = time.perf_counter()
    with zipfile.ZipFile(path) as archive:
        archive.testzip()
    return time.perf_counter() - began


def row(workload: str, cost: Cost, remark: str) -> None:
    print(f"| {workload} | {cost.seconds:.3f} s | {cost.megabytes:.0f} MB | {remark} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a Release build's folder")
    parser.add_argument("--against", type=Path, help="another version's build folder, such as the last release's")
    parser.add_argument("--frames", type=int, default=20000, help="of 17 bytes, in the first workload")
    parser.add_argument("--rounds", type=int, default=5, help="runs of each command, of which the median counts")
    options = parser.parse_args()
    if not (options.build / "vfdsim").exists() or not Path("/usr/bin/time").exists():
        parser.error(f"needs {options.build / 'vfdsim'} and GNU time (Debian's package 'time')")
    if options.frames < 10 or options.rounds < 1:
        parser.error("needs at least 10 frames and 1 round")
    with tempfile.TemporaryDirectory() as folder:
        benchmark = Benchmark(options.build.resolve(), Path(folder), options.frames, options.rounds)
        print("| Workload | Time | Peak memory | |\n|---|---|---|---|")
        base = benchmark.against_peers(options.against)
        benchmark.scaling(base)
        benchmark.other_inputs(base)
        benchmark.sessions_and_scopes(base)
        benchmark.scan()
        benchmark.small_jobs()
    print()
    pin_writes.print_table(options.build.resolve(), options.rounds)
    print()
    edit_to_verdict.print_table(options.build.resolve(), options.rounds, options.against)
    print()
    avr_speed.print_table(options.build.resolve(), earlier=options.against)
    print()
    if (web_speed.WEB / "vfdsim.html").exists():
        web_speed.print_table(options.build.resolve(), options.frames, options.rounds)
    else:
        print("The web page is not built; tools/web/build builds it.")


if __name__ == "__main__":
    main()
