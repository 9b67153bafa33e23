"""MicroPython's dialect, against the real interpreter."""
import shutil
import subprocess
import textwrap
import unittest

from firmware_support import FirmwareTest, serial
from support import ROOT, VFDSIM, findings

needs_micropython = unittest.skipUnless((VFDSIM.parent / "micropython/node_modules").exists() and shutil.which("node"),
                                        "needs MicroPython, which tools/dev/micropython/install installs")

VALID = """
    import array, struct, time
    from micropython import const
    def attempt(action):
        try: print(action())
        except Exception as error: print(type(error).__name__)
    cells = bytearray([256, -1, 7])
    cells[2] = ~0xB7; cells[1] += 3; cells.append(300); cells.extend("ab"); cells += "c"
    memoryview(cells)[0] = 257
    print(list(cells), b"a" + "b", bytearray(b"a") + "b")
    words = array.array("h", [40000, 1])
    words[1] = -40000
    print(list(words), list(struct.pack("<BxH2b2s", 300, -1, 200, 1, "ab")))
    class Driver:
        _HIDDEN = const(5)
        SHOWN = const(_HIDDEN + 1)
        def both(self, unknown: NoSuchType = 0) -> ptr8: return _HIDDEN, SHOWN
    print(Driver().both(), Driver.SHOWN, [1, 2][::-1])
    attempt(lambda: Driver._HIDDEN)
    attempt(lambda: bytes([256]))
    attempt(lambda: "a" + b"b")
    attempt(lambda: time.sleep_ms(0.5))
    attempt(lambda: time.sleep_us(1.0))"""
SLICES = ["'ab'[::-1]", "b'ab'[::2]", "(1, 2)[::-1]", "bytearray(2)[::-1]", "[1, 2][::-1]", "'ab'[::1]"]
METHODS = [f"'1'.{call}" for call in ("zfill(2)", "ljust(2)", "rjust(2)", "center(3)", "title()", "upper()",
                                      "isalnum()", "isdigit()", "capitalize()", "swapcase()", "removeprefix('a')")]


class Dialect(FirmwareTest):
    def in_micropython(self, text):
        self.source("real.py", text)
        return subprocess.run(["node", ROOT / "tools/dev/micropython/run.mjs", VFDSIM.parent, "real.py"], check=True,
                              cwd=self.folder, capture_output=True, text=True).stdout.splitlines()

    @needs_micropython
    def test_valid_programs_print_the_same(self):
        report = self.firmware(self.on_bus("show('Hi')" + textwrap.dedent(VALID)), "--strict")
        self.assertEqual(serial(report), self.in_micropython(VALID))

    @needs_micropython
    def test_just_what_it_lacks_raises_a_doubt(self):
        cases = [*SLICES, *METHODS, "(5).bit_length()"]
        lacked = self.in_micropython("".join(f"try: {case}\nexcept Exception: print({at})\n"
                                             for at, case in enumerate(cases)))
        report = self.firmware(self.on_bus("show('Hi')\nimport vfdsim_dialect as d\ndoubt = d._doubt\n" + "".join(
            f"d._doubt = lambda what: (doubt(what), print({at}))\n{case}\n" for at, case in enumerate(cases))))
        self.assertEqual((serial(report), findings(report)["platform-differs"]["count"]), (lacked, len(lacked)))

    def test_viper_has_pointers_and_faster_calls(self):
        report = self.firmware(self.on_bus("""
            @micropython.viper
            def fill(buffer):
                ptr16(buffer)[1] = uint(-2)
            cells = bytearray(4)
            fill(cells); print(cells.hex()); show("Hi")"""))
        self.assertEqual((serial(report), report["timing"]["tCSH"]["min_ns"]), (["0000feff"], 20_500))

    def test_a_pi_has_plain_python(self):
        self.source("main.py", "import RPi.GPIO\nprint('1'.zfill(2))\nbytearray(1)[0] = 256")
        self.assertRegex(self.refusal("firmware", "main.py", "--chip", "pt6302"), "(?s)printed: 01.*ValueError")
