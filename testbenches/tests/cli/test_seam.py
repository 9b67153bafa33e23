"""sim/os is the only way to the operating system, and traces and AVR binaries need no thread or process from it."""
import ctypes
import errno
import os
import platform
import re
import shutil
import struct
import subprocess
import sys
import unittest

from support import HELLO_FRAMES, ROOT, ProgramTest, serial_vcd

# clone, clone3, and where the machine has them, fork and vfork
STARTING_CALLS = {"x86_64": (56, 435, 57, 58), "aarch64": (220, 435)}.get(platform.machine())


def give_up_threads_and_processes():
    """Has the kernel refuse them to this process from now on, by a seccomp filter."""
    load_number, jump_if_equal, give = 0x20, 0x15, 0x06
    fail_with, allow = 0x0005_0000, 0x7FFF_0000
    set_no_new_privileges, set_seccomp, by_filter = 38, 22, 2
    steps = [(load_number, 0, 0, 0)]
    for call in STARTING_CALLS:
        steps += [(jump_if_equal, 0, 1, call), (give, 0, 0, fail_with | errno.EAGAIN)]
    steps.append((give, 0, 0, allow))
    code = ctypes.create_string_buffer(b"".join(struct.pack("HBBI", *step) for step in steps))
    prctl = ctypes.CDLL(None).prctl
    prctl(set_no_new_privileges, *map(ctypes.c_ulong, (1, 0, 0, 0)))
    prctl(set_seccomp, ctypes.c_ulong(by_filter), struct.pack("HP", len(steps), ctypes.addressof(code)))


# LeakSanitizer needs a thread of its own.
ALONE = {"preexec_fn": give_up_threads_and_processes,
         "env": {**os.environ, "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":detect_leaks=0"}}


@unittest.skipUnless(STARTING_CALLS, "this machine's system calls are not listed")
class AloneTest(ProgramTest):
    def same_alone(self, *arguments, **options):
        usual = self.vfdsim(*arguments, exit_code=None, **options)
        self.assertEqual(self.vfdsim(*arguments, exit_code=usual.returncode, **options, **ALONE).stdout, usual.stdout)
        return usual.stdout

    def test_the_filter_does_refuse_both(self):
        for start in ("import os; os.fork()", "import threading; threading.Thread().start()"):
            self.assertEqual(subprocess.run([sys.executable, "-c", start], capture_output=True, **ALONE).returncode, 1)

    def test_run_and_info(self):
        trace = serial_vcd(HELLO_FRAMES * 500)  # more than is read ahead at once
        self.write("hello.vcd", trace)
        self.assertIn("Hello", self.same_alone("run", "hello.vcd", "--chip", "pt6302", "--html", "page.html",
                                               "--png", "glass.png", "--json", "-"))
        self.assertIn("Hello", self.same_alone("run", "-", "--chip", "pt6302", "--json", "-", input=trace))
        self.assertIn("CLKB", self.same_alone("info", "hello.vcd"))

    def test_board(self):
        numerals = (0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F)
        count = "".join(f"frame C0 {numeral:02X}\nwait 100ms\n" for numeral in numerals)
        self.write("count.stim", "chip pt6312\nframe 02\nframe 40\nframe C0 00*22\nframe 8F\n" + count)
        self.assertIn("7-segment", self.same_alone("board", "count.stim", "--type", "7-segment"))

    @unittest.skipUnless(shutil.which("avr-gcc"), "needs avr-gcc")
    def test_an_avr_binary(self):
        self.write("main.c", '#include "three_wire.h"\nint main(void) { bus_start(); begin_frame(0x8F); end_frame(); }')
        subprocess.run(["avr-gcc", "-mmcu=atmega328p", "-DF_CPU=16000000", "-Os", "-std=gnu99", "main.c",
                        f"-I{ROOT / 'testbenches/examples/avr'}", "-o", "main.elf"], cwd=self.folder, check=True)
        self.assertIn("143", self.same_alone("firmware", "main.elf", "--chip", "pt6312", "--clock", "16MHz",
                                             "--for", "10ms", "--transfers", "-"))


class HeadersTest(unittest.TestCase):
    def test_only_the_seam_includes_the_systems_headers(self):
        system = re.compile(r"#include <(sys/\w+|unistd|fcntl|spawn|poll|glob|iconv|dirent|dlfcn|termios|pthread|"
                            r"c?signal|thread|future)(\.h)?>")
        others = ("sim/os", "sim/mcu/host/stand_ins", "testbenches/tests", "testbenches/examples")
        sources = [path for folder in ("sim", "models", "testbenches", "tools") for path in (ROOT / folder).rglob("*")
                   if path.suffix in (".h", ".cpp") and system.search(path.read_text(encoding="utf-8"))]
        self.assertIn(ROOT / "sim/os/file.cpp", sources)
        self.assertEqual([path for path in sources if not str(path.relative_to(ROOT)).startswith(others)], [])
