"""What is kept between builds saves work, and never changes a result."""
import json
import os
import shutil
import signal
import subprocess
import time

from project_support import PANEL, ProjectTest, needs_avr, sketch
from support import VFDSIM

MEGABYTE = 1 << 20


class CacheTest(ProjectTest):
    def setUp(self):
        super().setUp()
        self.cache = self.folder / "cache" / "vfdsim"
        self.environment = {**os.environ, "XDG_CACHE_HOME": str(self.cache.parent)}
        self.put({**PANEL, "a/a.ino": sketch("VALUE", '#include "value.h"'), "a/value.h": "#define VALUE 1\n"})

    def wrap(self, compiler, extra=""):
        """Puts a script before it in PATH, which notes its words."""
        self.put({f"bin/{compiler}": f'#!/bin/sh\necho "$@" >>{self.folder}/calls\n'
                                     f'exec {shutil.which(compiler)} "$@" {extra}\n'})
        (self.folder / "bin" / compiler).chmod(0o755)
        self.environment["PATH"] = f"{self.folder}/bin:{os.environ['PATH']}"

    def compiled(self):
        """How many files the wrapped compilers have compiled since the last call."""
        calls = self.read("calls").splitlines()
        self.write("calls", "")
        return sum(" -c " in call or ".gch" in call for call in calls)

    def command(self, mcu, *more):
        return ["firmware", "a", "--lib", "lib", "--mcu", mcu, "--chip", "pt6312", "--for", "10ms", "--json", "-",
                *more]

    def report_on(self, mcu="esp32", *more):
        return json.loads(self.vfdsim(*self.command(mcu, *more), env=self.environment).stdout)

    def value(self, mcu="esp32", *more):
        return self.report_on(mcu, *more)["state"]["ram"][0]

    def every_edit_shows(self, mcu, prefix):
        for compiler in ("gcc", "g++"):
            self.wrap(prefix + compiler)
        first = self.report_on(mcu)
        self.assertGreater(self.compiled(), 3)
        self.assertEqual(self.report_on(mcu), first)
        self.assertEqual(self.compiled(), 0)

        # With the same size and the same time, which is all that make would look at.
        header = self.folder / "a/value.h"
        before = header.stat()
        header.write_text("#define VALUE 2\n")
        os.utime(header, ns=(before.st_atime_ns, before.st_mtime_ns))
        self.assertEqual(self.value(mcu), 2)
        self.assertEqual(self.compiled(), 1)

        self.put({name: text.replace("address, value);", "address, value + 16);") for name, text in PANEL.items()})
        self.assertEqual(self.value(mcu), 18)
        self.put({"a/value.h": "#define VALUE GIVEN\n"})
        self.assertEqual([self.value(mcu, "--define", f"GIVEN={given}") for given in (3, 4)], [19, 20])

    def test_every_edit_shows_off_the_avr(self):
        self.every_edit_shows("esp32", "")

    @needs_avr
    def test_every_edit_shows_on_the_avr(self):
        self.every_edit_shows("uno", "avr-")

    @needs_avr
    def test_another_compiler_builds_all_anew(self):
        self.wrap("avr-g++")
        self.value("uno")
        at_first = self.compiled()
        self.wrap("avr-g++", "-O1")
        self.value("uno")
        self.assertEqual(self.compiled(), at_first)

    @needs_avr
    def test_a_changed_header_of_the_platform_counts(self):
        self.put({"system/stdlib.h": "#include_next <stdlib.h>\n"})
        self.environment["CPATH"] = str(self.folder / "system")
        self.assertEqual(self.value("uno"), 1)
        self.put({"system/stdlib.h": "#include_next <stdlib.h>\n#ifndef __cplusplus\n#error in the core\n#endif\n"})
        self.assertIn("in the core", self.vfdsim(*self.command("uno"), exit_code=2, env=self.environment).stderr)

    def test_a_file_that_the_assembler_reads_counts(self):
        self.put({"a/value.h": f'asm(".data; .globl kept; kept: .INCBIN \\"{self.folder}/byte\\"; .text");\n'
                               'extern "C" char kept;\n#define VALUE kept\n'})
        for text in "AB":
            self.write("byte", text)
            self.assertEqual(self.value(), ord(text))

    def test_what_is_left_out_is_the_same_with_and_without_it(self):
        self.put({"a/value.h": "#include <WiFi.h>\n#define VALUE 1); WiFi.begin(\n"})
        reports = [self.report_on(), self.report_on()]
        self.environment["XDG_CACHE_HOME"] = "/dev/null"
        self.assertEqual(reports, [self.report_on()] * 2)
        self.assertEqual(reports[0]["left_out"]["missing"], ["WiFi.h"])

    def test_a_typo_in_a_standard_name_is_still_no_missing_librarys(self):
        self.put({"a/value.h": '#include <WiFi.h>\n#define VALUE strlen("") + strlne("a")\n'})
        self.assertIn("strlne", self.vfdsim(*self.command("esp32"), exit_code=2, env=self.environment).stderr)

    def test_damaged_entries_are_made_anew(self):
        first = self.report_on()
        for damage in (lambda data: data[:len(data) // 2] + b"?" + data[len(data) // 2 + 1:], lambda data: b""):
            for entry in self.cache.iterdir():
                entry.write_bytes(damage(entry.read_bytes()))
            self.assertEqual(self.report_on(), first)

    @needs_avr
    def test_it_is_bounded_and_keeps_what_was_used_last(self):
        self.wrap("avr-g++")
        self.value("uno")
        for number in range(5):
            with open(self.cache / f"{number}.kept", "wb") as file:
                file.truncate(100 * MEGABYTE)
        self.write("cache/vfdsim/notes.txt", "not ours")
        self.put({"a/value.h": "#define VALUE 2\n"})
        self.compiled()
        self.assertEqual([self.value("uno"), self.compiled(), self.value("uno"), self.compiled()], [2, 1, 2, 0])
        self.assertLessEqual(sum(entry.stat().st_size for entry in self.cache.iterdir()), 256 * MEGABYTE)
        self.assertEqual(self.read("cache/vfdsim/notes.txt"), "not ours")

    @needs_avr
    def test_parallel_jobs_share_it_after_a_build_was_killed(self):
        with subprocess.Popen([VFDSIM, *self.command("uno")], cwd=self.folder, env=self.environment,
                              stdout=subprocess.DEVNULL) as process:
            while process.poll() is None and not list(self.cache.glob("*")):
                time.sleep(0.005)
            process.send_signal(signal.SIGKILL)
        self.put({f"s{value}/s{value}.ino": sketch(value) for value in range(6)})
        self.write("suite.toml", "format = 1\n" + "".join(
            f'[[trace]]\nfirmware = "s{value}"\nlib = "lib"\nchip = "pt6312"\nfor = "10ms"\nexpect_ram = "0{value}"\n'
            for value in range(6)))
        self.assertIn("6 passed", self.vfdsim("test", "suite.toml", "--jobs", 6, env=self.environment).stdout)

    def test_a_folder_that_others_can_write_is_not_used(self):
        self.cache.mkdir(parents=True)
        for mode in (0o707, 0o770):
            self.cache.chmod(mode)
            self.assertEqual(self.value(), 1)
            self.assertEqual(list(self.cache.iterdir()), [])
