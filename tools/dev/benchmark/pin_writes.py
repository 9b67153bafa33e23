#!/usr/bin/env python3
"""Times `vfdsim firmware` on a million pin writes from C and from Python, and prints a Markdown table."""
import argparse
import json
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

# A frame is one command: two writes to the select, and three for each bit. The first also writes a byte of RAM.
FRAMES = -(-1_000_000 // 26)
C_PROGRAM = """
#include "driver/gpio.h"
void app_main(void) {
  gpio_set_level(1, 1);
  gpio_set_level(2, 1);
  gpio_config(&(gpio_config_t){.pin_bit_mask = 0xE, .mode = GPIO_MODE_OUTPUT});
  for (int frame = 0; frame < %d; ++frame) {
    gpio_set_level(1, 0);
    for (int bit = 0; bit < (frame == 0 ? 16 : 8); ++bit) {
      gpio_set_level(2, 0);
      gpio_set_level(3, (frame == 0 ? 0x01C0 : 0x8F) >> bit & 1);
      gpio_set_level(2, 1);
    }
    gpio_set_level(1, 1);
  }
}
"""
PYTHON_PROGRAM = """
from machine import Pin
select, clock, data = Pin(1, Pin.OUT, value=1), Pin(2, Pin.OUT, value=1), Pin(3, Pin.OUT)
for frame in range(%d):
    value, bits = (0x01C0, 16) if frame == 0 else (0x8F, 8)
    select.off()
    for bit in range(bits):
        clock.off()
        data.value(value >> bit & 1)
        clock.on()
    select.on()
"""
PROGRAMS = {"C": ("main.c", C_PROGRAM), "Python": ("main.py", PYTHON_PROGRAM)}


def wall_seconds(build: Path, program: Path, frames: int, options: list[str], rounds: int) -> float:
    """The median for the whole command, compiling included."""
    times = []
    for _ in range(rounds):
        began = time.perf_counter()
        report = subprocess.check_output([str(build / "vfdsim"), "firmware", str(program), "--mcu", "esp32", "--chip",
                                          "pt6312", "--write-cost", "1us", "--for", "2s", "--json", "-", *options])
        times.append(time.perf_counter() - began)
        if json.loads(report)["trace"]["transfers"] != frames:
            raise SystemExit(f"{program.name}: not every frame reached the chip")
    return statistics.median(times)


def print_table(build: Path, rounds: int = 5) -> None:
    print("| From | A million pin writes | The same without `--map` | One frame |\n|---|---|---|---|")
    pins = ["--map", "STB=1,CLK=2,DIN=3"]
    runs: list[tuple[int, list[str]]] = [(FRAMES, pins), (FRAMES, []), (1, pins)]
    with tempfile.TemporaryDirectory() as folder:
        for language, (name, text) in PROGRAMS.items():
            cells = []
            for frames, options in runs:
                program = Path(folder) / name
                program.write_text(text % frames)
                cells.append(f"{wall_seconds(build, program, frames, options, rounds):.2f} s")
            print(f"| {language} | {' | '.join(cells)} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a Release build's folder")
    parser.add_argument("--rounds", type=int, default=5, help="runs of each command, of which the median counts")
    options = parser.parse_args()
    print_table(options.build.resolve(), options.rounds)


if __name__ == "__main__":
    main()
