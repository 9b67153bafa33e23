#!/usr/bin/env python3
"""Times vfdsim-avr and avr8js on the same sketches for an Uno, and prints a Markdown table."""
import argparse
import resource
import statistics
import subprocess
import tempfile
from pathlib import Path
from typing import Optional, Sequence

AVR8JS = Path(__file__).resolve().parents[1] / "avr8js"
HERTZ = 16_000_000
# Long enough that starting a program does not set its time.
SECONDS = 10
# Each sketch sends one command, so that there is something to judge.
SKETCH = """
#include <util/delay.h>
volatile float sink = 1;
void command(uint8_t byte) {
  digitalWrite(8, LOW);
  for (uint8_t bit = 0; bit < 8; ++bit, byte >>= 1) {
    digitalWrite(9, LOW);
    digitalWrite(10, byte & 1);
    digitalWrite(9, HIGH);
  }
  digitalWrite(8, HIGH);
}
void setup() {
  PORTB = 3;
  DDRB = 7;
  command(0x40);
  %s
}
void loop() { %s }
"""
WORKLOADS = {
    "`delay()`": ("", "delay(100);"),
    "the same with D2 and D3 low": ("pinMode(2, OUTPUT); pinMode(3, OUTPUT);", "delay(100);"),
    "the same with PWM on four pins": ("for (int pin : (int[]){3, 5, 6, 11}) analogWrite(pin, 100);", "delay(100);"),
    "floating-point arithmetic": ("", "sink = sqrt(sink + 2) * 1.1;"),
    "the bus, by `digitalWrite` without a pause": ("", "command(0x40);"),
    "another pin, toggled every 4 cycles": ("DDRD = 0x80;", "for (;;) { PIND = 0x80; _NOP(); }"),
    "`_delay_ms()`": ("", "_delay_ms(100);"),
    "an empty `loop()`": ("Serial.begin(9600);", ""),
    "`for (;;) {}`": ("", "for (;;) {}"),
}


def cpu_seconds(command: Sequence[object], rounds: int) -> float:
    """The median CPU time of the whole process."""
    times = []
    for _ in range(rounds):
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        subprocess.run(list(map(str, command)), check=True, stdout=subprocess.DEVNULL)
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        times.append(after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime)
    return statistics.median(times)


def arduino_builder(sketch: Path, output: Path) -> list[str]:
    return ["arduino-builder", "-compile", "-hardware", "/usr/share/arduino-builder", "-hardware",
            "/usr/share/arduino/hardware", "-tools", "/usr/bin", "-fqbn", "arduino:avr:uno", "-prefs",
            "compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__", "-build-path", str(output), str(sketch)]


def build_sketch(folder: Path, source: str) -> tuple[Path, Path]:
    """Returns the ELF file and the bare flash."""
    sketch, output = folder / "sketch" / "sketch.ino", folder / "output"
    sketch.parent.mkdir(exist_ok=True)
    output.mkdir(exist_ok=True)
    sketch.write_text(source)
    subprocess.run(arduino_builder(sketch, output), check=True, stdout=subprocess.DEVNULL)
    elf, flash = output / "sketch.ino.elf", output / "flash.bin"
    subprocess.run(["avr-objcopy", "-O", "binary", "-R", ".eeprom", elf, flash], check=True)
    return elf, flash


def print_table(build: Path, seconds: float = SECONDS, rounds: int = 3, earlier: Optional[Path] = None) -> None:
    subprocess.run([AVR8JS / "install", build], check=True, stdout=subprocess.DEVNULL)
    other = " Times the other build |" if earlier else ""
    print(f"| {seconds:g} s of an Uno in | CPU time | Times real time | Times avr8js |{other}")
    print("|---" * (4 + bool(earlier)) + "|")
    options = ["--clock", HERTZ, "--chip", "pt6312", "--map", "STB=8,CLK=9,DIN=10", "--for", f"{seconds}s"]
    with tempfile.TemporaryDirectory() as folder:
        for name, parts in WORKLOADS.items():
            elf, flash = build_sketch(Path(folder), SKETCH % parts)
            ours = cpu_seconds([build / "vfdsim-avr", elf, *options], rounds)
            peers: list[list[object]] = [
                ["node", AVR8JS / "run.js", build, "atmega328p", flash, int(seconds * HERTZ), "--as-it-is"]]
            if earlier:
                peers.append([earlier / "vfdsim-avr", elf, *options])
            ratios = "".join(f" {cpu_seconds(peer, rounds) / ours:.1f} |" for peer in peers)
            print(f"| {name} | {ours:.3f} s | {seconds / ours:.1f} |{ratios}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a Release build's folder")
    parser.add_argument("--against", type=Path, help="another version's build folder")
    parser.add_argument("--seconds", type=float, default=SECONDS, help="of simulated time")
    parser.add_argument("--rounds", type=int, default=3, help="runs of each command, of which the median counts")
    options = parser.parse_args()
    if not all((build / "vfdsim-avr").exists() for build in (options.build, options.against) if build):
        parser.error("a build folder lacks vfdsim-avr")
    if options.seconds <= 0 or options.rounds < 1:
        parser.error("needs some simulated time and at least 1 round")
    print_table(options.build.resolve(), options.seconds, options.rounds, options.against)


if __name__ == "__main__":
    main()
