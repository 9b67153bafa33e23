"""vfdsim/recorder.h, compiled as its users compile it."""
import itertools
import os
import shutil
import subprocess
import unittest

from support import ROOT, ProgramTest, findings

INCLUDE = ROOT / "tools" / "recorder" / "include"
WARNINGS = "-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion -Werror".split()
PROGRAM = """#include <stdlib.h>
#include <vfdsim/recorder.h>
#define W(pin, level) vfdsim_write(&r, pin, level)
#define D(ns) vfdsim_delay_ns(&r, ns)
#define ARG(n) strtoul(argv[n], NULL, 10)
int main(int argc, char** argv) {
  vfdsim_recorder r;
  (void)argc, (void)argv;
  %s
  if (vfdsim_close(&r) != NULL) fputs(vfdsim_close(&r), stderr);
  return vfdsim_close(&r) != NULL;
}
"""
OPEN = 'vfdsim_open(&r, "t.vcd", "CSB, CLKB DIN", 1);'
# Each delay is an argument, and at these values every PT6302 limit on the bus is met exactly.
BIT_BANG = """vfdsim_open(&r, "t.vcd", "CSB CLKB DIN", ARG(1)); W(0, 1); W(1, 1); D(1000);
  for (int frame = 0; frame < 2; ++frame) {
    W(0, 0);
    for (int bit = 0; bit < 16; ++bit) {
      W(1, 0); W(2, 0x5510 >> bit & 1); D(ARG(2)); W(1, 1);
      D(bit == 15 ? ARG(5) : bit == 7 ? ARG(4) : ARG(3));
    }
    W(0, 1); D(ARG(6));
  }"""
EXACT_DELAYS = {"tDS": 300, "tC": 700, "tDOFF": 8000, "tCSH": 16000, "tCSW": 300}


@unittest.skipUnless(shutil.which("cc"), "needs a C compiler")
class RecorderTest(ProgramTest):
    def compile(self, body, compiler=("cc", "-std=c99")):
        self.write("t.c", PROGRAM % body)
        subprocess.run([*compiler, *WARNINGS, f"-I{INCLUDE}", "t.c", "-o", "t"], cwd=self.folder, check=True)

    def record(self, *arguments, exit_code=0):
        result = subprocess.run(["./t", *map(str, arguments)], cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(result.returncode, exit_code, result.stderr)
        return result.stderr

    def verdict(self, exit_code=0):
        return self.report("t.vcd", "--chip", "pt6302", exit_code=exit_code)

    def test_c_and_cxx_record_the_same_changes(self):
        compilers = [("cc", "-std=c99", "-O2"), ("c++", "-xc++", "-std=c++11", "-Wold-style-cast"),
                     ("c++", "-xc++", "-std=c++20", "-O2"), ("clang", "-std=c99")]
        for compiler in (found for found in compilers if shutil.which(found[0])):
            self.compile('vfdsim_open(&r, "t.vcd", "X Y", 7); W(0, 4); W(0, 1); D(2); W(1, 0); vfdsim_release(&r, 0);'
                         "D(1); vfdsim_spi_setup(&r, 1, 0, 0, VFDSIM_MSB_FIRST, 1);"
                         "if (argc > 1) vfdsim_spi_byte(&r, 1);",
                         compiler)
            self.record()
            self.assertEqual(self.read("t.vcd").split("$enddefinitions $end")[1].split(),
                             "#0 zA zB #7 1A #2021 0B #2028 zA #3035".split())

    def test_a_pass_at_one_picosecond_holds_at_any_cost(self):
        self.compile(BIT_BANG)
        for cost in (1, 2, 1000, 62_500, 5_000_000):
            self.record(cost, *EXACT_DELAYS.values())
            report = self.verdict()
            self.assertEqual((report["verdict"], report["state"]["dcram"][0]), ("pass", 0x55))

    def test_a_failure_at_one_picosecond_says_what_a_call_must_cost(self):
        self.compile(BIT_BANG)
        delays = {**EXACT_DELAYS, "tCSH": 9000}.values()
        self.record(1, *delays)
        self.assertEqual(self.verdict(exit_code=1)["least_write_cost_ns"], 7000)
        printed = self.vfdsim("run", "t.vcd", "--chip", "pt6302", exit_code=1).stdout
        self.assertIn("tCSH passes only if a pin write takes 7 us or more", printed)
        self.assertIn("keep CSB low 7 us longer", printed)
        self.assertNotIn("times slower", printed)
        self.record(1000, *delays)
        self.assertNotIn("least_write_cost_ns", self.verdict(exit_code=1))

    def test_one_picosecond_exposes_a_nanosecond_that_a_slow_cpu_hides(self):
        self.compile(BIT_BANG)
        for short in EXACT_DELAYS:
            delays = [delay - (rule == short) for rule, delay in EXACT_DELAYS.items()]
            self.record(1, *delays)
            self.assertIn(short, findings(self.verdict(exit_code=1)))
            self.record(62_500, *delays)
            self.verdict()

    def test_one_picosecond_keeps_edges_in_order(self):
        self.compile(OPEN + "W(0, 1); W(1, 1); W(0, 0); for (int bit = 0; bit < 8; ++bit) {"
                     "W(1, 0); W(2, 0x57 >> bit & 1); W(1, 1); W(2, 0); } W(0, 1);")
        self.record()
        self.assertEqual(self.verdict(exit_code=1)["state"]["duty_16ths"], 15)

    def test_spi_mode_order_and_rate(self):
        self.compile(OPEN + """W(0, 1);
            vfdsim_spi_setup(&r, 1, 2, (int)ARG(1), ARG(2) ? VFDSIM_MSB_FIRST : VFDSIM_LSB_FIRST, (uint32_t)ARG(3));
            D(1000); W(0, 0); D(300); vfdsim_spi_byte(&r, 0x10); vfdsim_spi_byte(&r, 0x35); D(16000); W(0, 1);""")
        for mode, msb_first in itertools.product((0, 3), (0, 1)):
            self.record(mode, msb_first, 1_000_000)
            self.assertEqual(self.transfers("t.vcd", "--chip", "pt6302")[0]["write"],
                             [0x08, 0xAC] if msb_first else [0x10, 0x35])
            timing = self.verdict(exit_code=None)["timing"]
            self.assertEqual([timing[rule]["min_ns"] for rule in ("tC", "tCW", "tDS")], [1000, 500, 500])
            self.assertEqual(timing["tCSH"]["min_ns"], 16000.001 + (500 if mode == 0 else 0))
        for mode in (1, 2):
            self.record(mode, 0, 1_000_000)
            self.assertEqual(self.verdict(exit_code=1)["timing"]["tDS"]["min_ns"], 0)
        self.record(3, 0, 1_000_010)
        self.assertIn("tC", findings(self.verdict(exit_code=1)))

    def test_misuse_is_reported(self):
        for body, cause in (
                ('vfdsim_open(&r, "no/t.vcd", "A", 1); W(0, 1); D(1);', "no/t.vcd: No such file"),
                ('vfdsim_open(&r, "t.vcd", "A", 0); W(0, 1);', "at least 1 ps"),
                ('vfdsim_open(&r, "t.vcd", " ", 1);', "no pins"),
                (f'vfdsim_open(&r, "t.vcd", "{"A " * 33}", 1);', "too many pins"),
                (OPEN + "W(3, 1);", "no such pin"), (OPEN + "vfdsim_release(&r, -1);", "no such pin"),
                (OPEN + "vfdsim_spi_byte(&r, 0);", "not set up"), (OPEN + "D(UINT64_MAX);", "too long"),
                (OPEN + "vfdsim_spi_setup(&r, 1, 2, 4, VFDSIM_LSB_FIRST, 1);", "no such SPI mode"),
                (OPEN + "vfdsim_spi_setup(&r, 1, 2, 3, VFDSIM_LSB_FIRST, 0); vfdsim_spi_byte(&r, 0);", "rate is 0")):
            self.compile(body)
            self.assertIn(cause, self.record(exit_code=1))

    def test_a_failed_recording_cannot_pass(self):
        self.compile(BIT_BANG + "W(3, 1);")
        self.record(1, *EXACT_DELAYS.values(), exit_code=1)
        self.assertIn("recording", self.refusal("run", "t.vcd", "--chip", "pt6302"))

    @unittest.skipUnless(os.path.exists("/dev/full"), "needs /dev/full")
    def test_a_full_disk_is_reported(self):
        self.compile('vfdsim_open(&r, "/dev/full", "A", 1); for (unsigned i = 0; i < ARG(1); ++i) W(0, i % 2 != 0);')
        for writes in (1, 100_000):
            self.assertIn("No space left", self.record(writes, exit_code=1))
