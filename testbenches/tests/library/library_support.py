"""What the tests of the library's hosts share."""
import json
import os
import re
import shlex
import shutil
import subprocess
import unittest
from pathlib import Path

from support import ROOT, VFDSIM, ProgramTest

HERE = Path(__file__).parent
EXAMPLES = ROOT / "testbenches/examples/hosts"
LIBRARY = VFDSIM.parent / "lib/libvfdsim.so"
COCOTB_PYTHON = ROOT / "build/cocotb/bin/python"  # where tools/test puts it
# The sanitizers' runtime must be the first library in a process, and only our own C programs can arrange that.
SANITIZED = b"libasan" in LIBRARY.read_bytes()
BUS_PINS = re.compile(r"CSB|CLKB?|DIN|RSTB|STB|SCK|SI|RS|RW|E|WR|RD|DB\d|CS|RESET|VDD")


def needs(*programs):
    """For a host that loads the library into a process of its own."""
    missing = [str(program) for program in programs if not shutil.which(program)]
    return unittest.skipIf(SANITIZED or missing, "the library is sanitized" if SANITIZED else f"needs {missing}")


def config(*options):
    return subprocess.check_output([VFDSIM, "config", *options], text=True).rstrip("\n")


def read_vcd(text):
    """The changes of the bus pins as (picoseconds, pin, level), and the end."""
    header, body = text.split("$enddefinitions")
    count, unit = re.search(r"\$timescale\s*(\d+)\s*(\w+)", header).groups()
    step = int(count) * {"ps": 1, "ns": 10**3, "us": 10**6}[unit]
    pins = {code: name for code, name in re.findall(r"\$var wire 1 (\S+) (\w+)", header) if BUS_PINS.fullmatch(name)}
    changes, time = [], 0
    for word in re.sub(r"(?m)^b\S+ \S+$", "", body).split():
        if word[0] == "#":
            time = int(word[1:]) * step
        elif word[0] in "01xz" and word[1:] in pins:
            changes.append((time, pins[word[1:]], word[0]))
    return changes, time


class HostTest(ProgramTest):
    def run_program(self, *command, exit_code=0, environment=None, **options):
        """Runs it with vfdsim on PATH, and returns all that it printed."""
        environment = {**os.environ, "PATH": f"{VFDSIM.parent}:{os.environ['PATH']}", "PYTHONDONTWRITEBYTECODE": "1",
                       **(environment or {})}
        result = subprocess.run(list(map(str, command)), cwd=self.folder, env=environment, encoding="utf-8",
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT, timeout=600, **options)
        if exit_code is not None:
            self.assertEqual(result.returncode, exit_code, result.stdout[-4000:])
        return result.stdout

    def compile_c(self, source):
        self.run_program("cc", "-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror", source, "-o", source.stem,
                         *["-fsanitize=address,undefined"] * SANITIZED, *shlex.split(config("--cflags", "--libs")))
        return self.folder / source.stem

    def replay_in_c(self, chip, options, changes, end):
        if not (self.folder / "replay").exists():
            self.compile_c(HERE / "replay.c")
        lines = "".join(f"{time} {pin} {level}\n" for time, pin, level in changes)
        return json.loads(self.run_program("./replay", chip, shlex.join(options), end, input=lines))

    def run_python(self, *arguments, python="/usr/bin/python3", **options):
        return self.run_program(python, *arguments, environment={"PYTHONPATH": config("--python")}, **options)

    def run_icarus(self, bench, *options, exit_code=0):
        self.assertEqual(self.run_program("iverilog", "-g2012", *options, bench, config("--hdl")), "")
        return self.run_program("vvp", "-m", config("--vpi"), "a.out", exit_code=exit_code)

    def run_verilator(self, bench):
        self.run_program("verilator", "--binary", bench, config("--hdl"), "-LDFLAGS", config("--libs"), "-o", "bench",
                         "-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0")
        return self.run_program("obj_dir/bench", "+verilator+error+limit+10000")

    def run_sigrok(self, *arguments, **options):
        return self.run_program("sigrok-cli", *arguments, environment={"SIGROKDECODE_DIR": config("--decoders")},
                                **options)
