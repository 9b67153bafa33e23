#!/usr/bin/python3
"""Times the web page and the npm package beside the native program, and prints a Markdown table."""
import argparse
import importlib
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any, Callable, Sequence

import avr_speed
import workloads

ROOT = Path(__file__).resolve().parents[3]
WEB = ROOT / "build" / "web"
SECONDS = 10
FIRMWARE_OPTIONS = f"--chip pt6312 --map STB=8,CLK=9,DIN=10 --for {SECONDS}s"


def median_seconds(work: Callable[[], object], rounds: int) -> float:
    times = []
    for _ in range(rounds):
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def time_command(program: Path, words: Sequence[object], rounds: int) -> float:
    return median_seconds(lambda: subprocess.run([program, *map(str, words)], check=True, stdout=subprocess.DEVNULL),
                          rounds)


class Page:
    def __init__(self, browser: Any) -> None:
        self.browser = browser

    def await_result(self) -> str:
        """The verdict, or the error."""
        return str(self.browser.execute_async_script("""
            const done = arguments[0], parts = ["status", "error"].map((id) => document.getElementById(id));
            const look = () => parts.forEach((part) => part.textContent && done(part.textContent));
            for (const part of parts) new MutationObserver(look).observe(part, { childList: true });
            look();"""))

    def open(self) -> None:
        self.browser.get((WEB / "vfdsim.html").as_uri())
        self.await_result()

    def judge_again(self, options: str) -> None:
        self.browser.execute_script("""
            const form = document.getElementById("settings");
            form.elements.others.value = arguments[0];
            form.requestSubmit();""", options)
        if not (result := self.await_result()).startswith("PASS"):
            raise SystemExit(result)

    def time_file(self, file: Path, options: str, rounds: int) -> float:
        self.browser.find_element("id", "file").send_keys(str(file))
        self.await_result()
        return median_seconds(lambda: self.judge_again(options), rounds)


def print_table(build: Path, frames: int = 20000, rounds: int = 5) -> None:
    sys.path.append(str(ROOT / "testbenches/tests/cli"))
    start_chromium = importlib.import_module("browser").start_chromium
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "small.vcd"), Path(folder, "large.vcd")
        workloads.write_vcd(workloads.pt6302(10), small)
        workloads.write_vcd(workloads.pt6302(frames), large)
        elf, _ = avr_speed.build_sketch(Path(folder), avr_speed.SKETCH % ("", "command(0x40);"))
        columns = [[time_command(program, ["run", small, "--chip", "pt6302"], rounds),
                    time_command(program, ["run", large, "--chip", "pt6302"], rounds),
                    time_command(program, ["run", large, "--chip", "pt6302", "--html", Path(folder, "a.html")], rounds),
                    time_command(program, ["firmware", elf, "--clock", "16MHz", *FIRMWARE_OPTIONS.split()], rounds)]
                   for program in (build / "vfdsim", WEB / "vfdsim.js")]
        readiness = []
        for _ in range(rounds):
            with start_chromium() as browser:
                readiness.append(median_seconds(Page(browser).open, 1))
        with start_chromium() as browser:
            browser.set_script_timeout(120)
            browser.set_window_size(1300, 1000)
            page = Page(browser)
            page.open()
            in_page = [page.time_file(small, "--chip pt6302", rounds), 0,
                       page.time_file(large, "--chip pt6302", rounds),
                       page.time_file(elf, FIRMWARE_OPTIONS, rounds)]
        titles = ["A small trace", f"The {large.stat().st_size / 1e6:.0f} MB VCD", "The same with the HTML report",
                  f"{SECONDS} s of an Uno whose bus is never idle"]
    print("| Work | Native | Node | The page |\n|---|---|---|---|")
    for title, *times in zip(titles, *columns, in_page):
        print(f"| {title} | {' | '.join(f'{seconds:.2f} s' if seconds else '' for seconds in times)} |")
    native, node = (column[1] - column[0] for column in columns)
    print(f"\nBeyond start-up, Node takes {node / native:.1f} times the native time for the VCD. "
          f"A new browser shows the page's first verdict after {statistics.median(readiness):.1f} s.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a Release build's folder")
    parser.add_argument("--rounds", type=int, default=5, help="runs of each command, of which the median counts")
    options = parser.parse_args()
    if not (WEB / "vfdsim.html").exists():
        parser.error("run tools/web/build first")
    print_table(options.build.resolve(), rounds=options.rounds)


if __name__ == "__main__":
    main()
