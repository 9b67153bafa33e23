"""The PNG, the page in a browser, and the save file in GTKWave."""
import re
import struct
import subprocess
import zlib

from browser import WebDriverWait, needs, requested_addresses, start_chromium, webdriver
from support import HELLO, HELLO_FRAMES, VFDSIM, WAVEFORMS, ProgramTest, serial_vcd


def green_values(png):
    """Of an 8-bit RGB PNG."""
    width, height = struct.unpack(">II", png[16:24])
    chunks, at = b"", 8
    while at < len(png):
        length, kind = struct.unpack(">I4s", png[at:at + 8])
        chunks += png[at + 8:at + 8 + length] if kind == b"IDAT" else b""
        at += 12 + length
    data, above, values = zlib.decompress(chunks), [0] * width, []
    for start in range(0, len(data), 3 * width + 1):
        row, left, corner = [], 0, 0
        for byte, up in zip(data[start + 2:start + 3 * width + 1:3], above):
            paeth = min((left, up, corner), key=lambda value: abs(left + up - corner - value))
            left, corner = (byte + (0, left, up, (left + up) // 2, paeth)[data[start]]) & 255, up
            row.append(left)
        values += row
        above = row
    assert len(values) == width * height
    return values


class Png(ProgramTest):
    def light(self, stimulus, *arguments):
        self.vfdsim("run", self.write("a.stim", stimulus), "--png", "a.png", *arguments)
        values = green_values((self.folder / "a.png").read_bytes())
        return sum(((value / 255 + 0.055) / 1.055) ** 2.4 for value in values)

    def test_light_is_in_proportion_to_the_pulse_at_the_time_asked_for(self):
        stimulus = 'chip pt6314\ncommand 30 0C\ndata "Hello"\nwait 1ms\ncommand 32\nwait 1ms\ncommand 08'
        dark = self.light(stimulus)
        full, half = (self.light(stimulus, "--at", time) - dark for time in ("1ms", "2ms"))
        self.assertAlmostEqual(half / full, 0.5, delta=0.02)


@needs("chromium", "chromedriver", also=webdriver is not None)
class Page(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = start_chromium()
        cls.addClassCleanup(cls.browser.quit)

    def open(self, *arguments):
        self.vfdsim("run", *arguments, "--html", "a.html", exit_code=None)
        self.browser.get("about:blank")
        self.browser.get_log("performance")
        self.browser.get((self.folder / "a.html").as_uri())

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def count(self, selector):
        return len(self.browser.find_elements("css selector", selector))

    def tearDown(self):
        self.assertEqual(self.browser.get_log("browser"), [])
        self.assertEqual(requested_addresses(self.browser), [(self.folder / "a.html").as_uri()])

    def test_scrubbing_plays_the_display_back(self):
        self.open(self.write("a.stim", HELLO + 'wait 30ms\nframe 10 "Bye  "\nwait 10ms'))
        self.assertIn("Bye", self.find("#text").text)
        self.assertEqual(self.count("#glass .lit path"), 3)
        self.find("#timeline").click()  # in its middle
        self.assertIn("Hello", self.find("#text").text)
        self.assertEqual(self.count("#glass .lit path"), 5)
        self.assertIn("lights normal", self.find("#transfers .current").text)
        self.find("#timeline").send_keys(webdriver.Keys.HOME)
        self.assertEqual(self.count("#glass .lit path"), 0)
        self.find("#next").click()
        self.assertIn("Hello", self.find("#text").text)
        self.find("#play").click()
        self.assertEqual(self.find("#play").text, "Pause")

    def test_a_cursor_blinks_in_the_chips_phase_and_goes_on_while_paused(self):
        self.open(self.write("a.stim", 'chip pt6314 m68\ncommand 38\ncommand 0D\ndata "A"\nwait 1600ms'))
        # Half a period is 500 ms. One script seeks and counts, so that no timer comes between.
        count = 'player.jump(arguments[0]); return document.querySelectorAll("#glass .lit path").length'
        self.assertEqual([self.browser.execute_script(count, ms * 1e9) for ms in (490, 510, 990, 1010)], [1, 2, 2, 1])
        WebDriverWait(self.browser, 20, 0.05).until(lambda _: self.count("#glass .lit path") == 2)
        WebDriverWait(self.browser, 20, 0.05).until(lambda _: self.count("#glass .lit path") == 1)

    def test_the_first_violation_is_open_as_a_diagram_with_both_intervals(self):
        self.open(WAVEFORMS / "pt6302/hasty.stim")
        self.assertEqual(self.count("#rules tbody tr"), 13)
        self.browser.implicitly_wait(10)
        self.addCleanup(self.browser.implicitly_wait, 0)
        self.assertEqual(self.find(".diagram .error text").text, "measured 5.3 us")
        self.assertEqual(self.find(".diagram .ok text").text, "required 16 us")
        measured, required = (float(self.find(f".diagram .{kind} rect").get_attribute("width"))
                              for kind in ("error", "ok"))
        self.assertAlmostEqual(measured / required, 5.3 / 16)

    def test_users_text_stays_text(self):
        channel = "</script><img/src=x>"
        vcd = serial_vcd([*HELLO_FRAMES, [0x10, *b"<b>{{data}}"]], names=("CSB", "CLKB", channel))
        self.open(self.write("<i>{{data}}.vcd", vcd), "--chip", "pt6302", "--map", f"DIN={channel}")
        self.assertIn(channel, self.find("#pins").text)
        self.assertIn("<b>{{data}}", self.find("#text").text)
        self.assertEqual(self.browser.title, "vfdsim: <i>{{data}}.vcd")
        self.assertEqual(self.count("img, b, h1 i"), 0)

    def test_a_long_trace_makes_a_small_page(self):
        lines = 'chip pt6314 m68\ncommand 0C\ntiming pulse=100ns lead=5ns\nrepeat 200\ndata "{}"\nend\ndata "End"'
        self.open(self.write("a.stim", lines.format("<>" * 3 + "The quick brown fox jumps over the lazy dog. " * 3)),
                  "--grids", "40")
        self.assertLess((self.folder / "a.html").stat().st_size, 2_000_000)
        self.assertIn("End", self.find("#text").text)
        self.assertIn("left out", self.find("#transfers .warning").get_attribute("textContent"))


@needs("gtkwave", "xvfb-run")
class SaveFile(ProgramTest):
    def test_gtkwave_loads_it_after_the_pair_is_moved(self):
        (self.folder / "first").mkdir()
        self.vfdsim("run", WAVEFORMS / "pt6302/hasty.stim", "--vcd", "first/out.vcd", exit_code=1)
        (self.folder / "first").rename(self.folder / "moved")
        self.write("list.tcl", 'puts "shown: [gtkwave::getDisplayedSignals]"\n'
                               'puts "marker: [gtkwave::getNamedMarker A]"\ngtkwave::/File/Quit\n')
        output = subprocess.run(["xvfb-run", "-a", "gtkwave", "-S", "list.tcl", "moved/out.gtkw"], cwd=self.folder,
                                capture_output=True, text=True, timeout=120).stdout
        shown = re.search("shown: (.*)", output)[1]
        for name in ("CSB", "transfer", "bus_byte", "digit", "character", "tCSH", "tDOFF", "GR[15:0]", "SG[34:0]"):
            self.assertIn(name, shown)
        self.assertIn("marker: 23300000", output)


def changes_in(vcd, name):
    """A vector's values by time in microseconds: a number, or else "x" or "z"."""
    code = re.search(rf"\$var wire \d+ (\w+) {name} ", vcd)[1]
    changes = {}
    for line in vcd.splitlines():
        if line.startswith("#"):
            time = int(line[1:]) / 1e6
        elif line.startswith("b") and line.endswith(" " + code):
            bits = line[1:].split()[0]
            changes[time] = bits[0] if bits[0] in "xz" else int(bits, 2)
    return changes


def as_text(value):
    return value if value == "z" else value.to_bytes(64, "big").lstrip(b"\0").decode("ascii")


class Waveform(ProgramTest):
    def dump(self, stimulus, *arguments):
        self.vfdsim("run", self.write("a.stim", stimulus), "--vcd", "a.vcd", *arguments)
        vcd = self.read("a.vcd")
        times = [int(time) for time in re.findall(r"^#(\d+)", vcd, re.MULTILINE)]
        self.assertEqual(times, sorted(set(times)))
        self.assertEqual(set(re.findall(r"\$var (\w+)", vcd)), {"wire"})
        return vcd

    def test_a_transfers_meaning_and_bytes_begin_where_it_does(self):
        vcd = self.dump('chip pt6302\nframe 10 "Hi"\nframe 71')
        transfers = {entry["time_ns"] / 1000: entry["text"] for entry in self.transfers("a.stim")}
        self.assertEqual({time: as_text(value) for time, value in changes_in(vcd, "transfer").items()},
                         {0: "z"} | transfers)
        complete = [time for time, value in changes_in(vcd, "byte").items() if value != "x"]
        self.assertEqual(list(changes_in(vcd, "bus_byte").items())[1:5],
                         list(zip([2, *complete], [0x10, *b"Hi", "z"])))

    def test_digit_and_character_follow_the_grids(self):
        clock = (WAVEFORMS / "pt6312/clock.stim").read_text()
        for stimulus, arguments, text in [(HELLO + "wait 9ms", [], "Hello" + " " * 11),
                                          (clock + "\nwait 9ms", ["--board", WAVEFORMS / "boards/clock.toml"], "1234")]:
            vcd = self.dump(stimulus, *arguments)
            digits, characters = changes_in(vcd, "digit"), changes_in(vcd, "character")
            self.assertEqual(digits, {time: grids.bit_length() or "z" for time, grids in changes_in(vcd, "GR").items()})
            shown = {digit: as_text(characters[time]) for time, digit in digits.items() if digit != "z"}
            self.assertEqual("".join(shown[digit] for digit in sorted(shown)), text)
            self.assertIn(f"+{{GR{len(text)}}} ", self.read("a.gtkw"))

    def test_a_long_idle_scan_is_announced_while_it_is_small(self):
        with subprocess.Popen([VFDSIM, "run", self.write("a.stim", HELLO + "wait 3600s"), "--vcd", "a.vcd"],
                              cwd=self.folder, stderr=subprocess.PIPE, text=True) as process:
            note = process.stderr.readline()
            size = sum(file.stat().st_size for file in self.folder.iterdir())
            process.terminate()
        self.assertRegex(note, "a.vcd is growing by a gigabyte .* --from and --to")
        self.assertLess(size, 1e9)
