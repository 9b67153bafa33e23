#!/usr/bin/env python3
"""Times `vfdsim firmware` from an edit to its verdict, beside another build, and prints a Markdown table."""
import argparse
import json
import os
import shutil
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

import avr_speed

EXAMPLES = Path(__file__).resolve().parents[3] / "testbenches" / "examples"
TUTORIAL = (EXAMPLES / "tutorial" / "tutorial.ino").read_text()
NETWORK = """
#include <WiFi.h>
#include <WiFiUdp.h>
#include <WebServer.h>
#include <NTPClient.h>
#include <ArduinoJson.h>
WiFiUDP udp;
NTPClient ntp(udp, "time.example");
WebServer server(80);
void answer() {
  StaticJsonDocument<200> status;
  status["hour"] = ntp.getHours();
  String text;
  serializeJson(status, text);
  server.send(200, "application/json", text);
}
void connect() {
  WiFi.begin("name", "key");
  while (WiFi.status() != WL_CONNECTED) delay(100);
  ntp.begin();
  server.on("/", answer);
  server.begin();
}
"""
# One frame, so that there is something to judge, and then nothing but the loop.
POLLING = """
void setup() {
  for (int pin : {16, 17, 18}) digitalWrite(pin, HIGH);
  for (int pin : {2, 12, 13, 14, 15, 16, 17, 18}) pinMode(pin, OUTPUT);
  for (int pin : {21, 22, 23, 25}) pinMode(pin, INPUT_PULLUP);
  for (int byte : {0x40, 0x8F}) {
    digitalWrite(16, LOW);
    for (int bit = 0; bit < 8; ++bit) {
      digitalWrite(17, LOW); digitalWrite(18, byte >> bit & 1); delayMicroseconds(1);
      digitalWrite(17, HIGH); delayMicroseconds(1);
    }
    digitalWrite(16, HIGH); delayMicroseconds(1);
  }
}
void loop() { %s }
"""
KEYPAD = """
  for (int row = 12; row < 16; ++row) {
    digitalWrite(row, LOW);
    if (!digitalRead(21) || !digitalRead(22) || !digitalRead(23) || !digitalRead(25)) Serial.println(row);
    digitalWrite(row, HIGH);
  }"""


@dataclass(frozen=True)
class Work:
    title: str
    file: str
    text: str
    options: str
    is_edited: bool = True


LOOPING = "--mcu esp32 --chip pt6312 --for 100ms"
WORKS = [
    Work("The tutorial's sketch on an Uno, after an edit", "a.ino", TUTORIAL, "--chip pt6302"),
    Work("The same on an ESP32", "a.ino", TUTORIAL, "--chip pt6302 --mcu esp32"),
    Work("The same with WiFi, NTP, JSON and a web server left out", "a.ino",
         NETWORK + TUTORIAL.replace("void setup() {", "void setup() {\n  connect();"), "--chip pt6302 --mcu esp32"),
    Work("100 ms of an ESP32 that only writes a pin", "a.ino",
         POLLING % "digitalWrite(2, HIGH); digitalWrite(2, LOW);", LOOPING, False),
    Work("The same with `digitalWrite(2, !digitalRead(2))`", "a.ino",
         POLLING % "digitalWrite(2, !digitalRead(2));", LOOPING, False),
    Work("The same with a keypad scan", "a.ino", POLLING % KEYPAD, LOOPING, False),
    Work("The example that reads keys from Python", "keys.py", (EXAMPLES / "micropython" / "keys.py").read_text(),
         "--chip pt6312 --press KS1:K2", False),
]


def edited(text: str, number: int) -> str:
    """It changes the code, and not only a comment."""
    return text + f"volatile int edit = {number};\n"


def time_work(build: Path, work: Work, rounds: int) -> tuple[float, float, Optional[dict[str, Any]]]:
    """The first run's time, with an empty cache; the median of the others; and what was found, if it could be run."""
    times, found = [], None
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "a", work.file)
        file.parent.mkdir()
        for number in range(1 + rounds):
            file.write_text(edited(work.text, number) if work.is_edited else work.text)
            began = time.perf_counter()
            result = subprocess.run([str(build / "vfdsim"), "firmware", str(file), *work.options.split(), "--json",
                                     "-"],
                                    capture_output=True, env={**os.environ, "XDG_CACHE_HOME": folder})
            times.append(time.perf_counter() - began)
            if result.returncode > 1:
                return 0, 0, None
            report = json.loads(result.stdout)
            found = {"verdict": report["verdict"], "state": report["state"], "text": report["display"]["text"]}
            if times[-1] > 10:
                break
    return times[0], statistics.median(times[1:] or times), found


def arduino_builder_seconds(rounds: int) -> float:
    times = []
    with tempfile.TemporaryDirectory() as folder:
        sketch, output = Path(folder, "a", "a.ino"), Path(folder, "output")
        sketch.parent.mkdir()
        output.mkdir()
        for number in range(1 + rounds):
            sketch.write_text(edited(TUTORIAL, number))
            began = time.perf_counter()
            subprocess.run(avr_speed.arduino_builder(sketch, output), check=True, stdout=subprocess.DEVNULL)
            times.append(time.perf_counter() - began)
    return statistics.median(times[1:])


def print_table(build: Path, rounds: int = 5, earlier: Optional[Path] = None) -> None:
    print("| Work | Time | With an empty cache |" + " The other build |" * bool(earlier))
    print("|---" * (3 + bool(earlier)) + "|")
    for work in WORKS:
        first, usual, found = time_work(build, work, rounds)
        if found is None:
            raise SystemExit(f"{work.title}: it could not be judged")
        other = ""
        if earlier:
            _, theirs, they_found = time_work(earlier, work, rounds)
            other = " cannot run it |" if they_found is None else f" {theirs:.2f} s" + (
                " |" if they_found == found else ", with another result |")
        print(f"| {work.title} | {usual:.2f} s | {first:.2f} s |{other}", flush=True)
    if shutil.which("arduino-builder"):
        print(f"\narduino-builder alone rebuilds the first in {arduino_builder_seconds(rounds):.2f} s.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a Release build's folder")
    parser.add_argument("--against", type=Path, help="another version's build folder")
    parser.add_argument("--rounds", type=int, default=5, help="runs of each command, of which the median counts")
    options = parser.parse_args()
    print_table(options.build.resolve(), options.rounds, options.against)


if __name__ == "__main__":
    main()
