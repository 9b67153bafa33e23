"""What the tests of the simulated AVR share."""
import json
import shutil
import subprocess
import unittest

from support import ROOT, VFDSIM, ProgramTest

VFDSIM_AVR = VFDSIM.with_name("vfdsim-avr")
EXAMPLES = ROOT / "testbenches" / "examples"
CYCLE_NS = 62.5
THREE_WIRE = ("--chip", "pt6312", "--map", "STB=PB0,CLK=PB1,DIN=PB2,DOUT=PB2")
BUS = ("--chip", "pt6312", "--map", "STB=PB0,CLK=PB1,DIN=PB2")
needs_avr8js = unittest.skipUnless((VFDSIM.parent / "avr8js" / "node_modules").exists() and shutil.which("node"),
                                   "needs avr8js, which tools/dev/avr8js/install installs")
HEADERS = "".join(f"#include <{name}.h>\n" for name in (
    "avr/eeprom", "avr/interrupt", "avr/io", "avr/sleep", "avr/wdt", "stdlib", "util/delay"))


@unittest.skipUnless(shutil.which("avr-gcc"), "needs avr-gcc")
class AvrTest(ProgramTest):
    """Builds firmware and runs it at 16 MHz."""

    def build(self, source, *flags, mcu="atmega328p"):
        subprocess.run(["avr-gcc", f"-mmcu={mcu}", "-DF_CPU=16000000", "-Os", "-std=gnu99", "-Wall", "-Werror",
                        f"-I{EXAMPLES / 'avr'}", *flags, source, "-o", "firmware.elf"], cwd=self.folder, check=True)
        return "firmware.elf"

    def program(self, body, before="", mcu="atmega328p"):
        """Firmware with this body of main(). It may call what three_wire.h has."""
        source = f'{HEADERS}#include "three_wire.h"\n{before}\nint main(void) {{\n{body}\nreturn 0; }}\n'
        return self.build(self.write("firmware.c", source), mcu=mcu)

    def to_hex(self, elf):
        subprocess.run(["avr-objcopy", "-O", "ihex", elf, "firmware.hex"], cwd=self.folder, check=True)
        return "firmware.hex"

    def avr(self, firmware, *arguments, exit_code=0, clock="16MHz", duration="30ms"):
        command = [VFDSIM_AVR, firmware, "--for", duration, *(["--clock", clock] if clock else []), *arguments]
        result = subprocess.run(command, cwd=self.folder, capture_output=True, encoding="utf-8", timeout=120)
        self.assertIn(result.returncode, (0, 1) if exit_code is None else (exit_code,), result.stdout + result.stderr)
        return result

    def avr_report(self, firmware, *arguments, **options):
        return json.loads(self.avr(firmware, "--json", "-", *arguments, **options).stdout)

    def avr_transfers(self, firmware, *arguments, **options):
        output = self.avr(firmware, "--transfers", "-", *arguments, exit_code=None, **options).stdout
        return [json.loads(line) for line in output.splitlines()]

    def frames(self, firmware, cycles, *arguments):
        """The cycle and the bytes of each frame on PB0 to PB2."""
        transfers = self.avr_transfers(firmware, *BUS, *arguments, duration=f"{cycles // 16 + 1}us")
        return [(round(frame["time_ns"] / CYCLE_NS), frame["write"]) for frame in transfers]

    def results(self, body, before="", *arguments, mcu="atmega328p", cycles=480_000):
        """The bytes that this body of main() gives to say()."""
        say = "static void say(uint8_t byte) { begin_frame(0xC0); send(byte); end_frame(); }\n"
        elf = self.program("bus_start();" + body, say + before, mcu=mcu)
        return [written[1] for _, written in self.frames(elf, cycles, *arguments)]

    def frames_of_avr8js(self, elf, mcu, cycles):
        """Likewise, but the cycles are a constant less."""
        subprocess.run(["avr-objcopy", "-O", "binary", elf, "flash.bin"], cwd=self.folder, check=True)
        command = ["node", ROOT / "tools/dev/avr8js/run.js", VFDSIM.parent, mcu, "flash.bin", str(cycles)]
        output = subprocess.run(command, cwd=self.folder, check=True, stdout=subprocess.PIPE, text=True).stdout
        return [(frame["cycle"], frame["write"]) for frame in map(json.loads, output.splitlines())]

    def avr_refusal(self, firmware, *arguments, **options):
        result = self.avr(firmware, *arguments, exit_code=2, **options)
        self.assertEqual(result.stdout, "")
        return result.stderr
