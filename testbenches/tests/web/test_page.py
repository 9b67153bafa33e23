"""The web page in Chromium, used as a person uses it."""
import functools
import http.server
import json
import shlex
import threading

from browser import WebDriverWait, requested_addresses, start_chromium, webdriver
from support import HELLO, HELLO_FRAMES, WAVEFORMS, ProgramTest, serial_vcd
from web_support import AVR_EXAMPLES, WEB, build_for_uno

PAGE = WEB / "vfdsim.html"
# The keys example, which also prints the keys, and is too quick with the strobe once KS1:K1 is down.
CHATTY = r"""
#include "three_wire.h"
static void print(const char* text) {
  for (; *text; UDR0 = *text++) loop_until_bit_is_set(UCSR0A, UDRE0);
}
int main(void) {
  UBRR0 = 8;
  UCSR0B = _BV(TXEN0);
  print("<b>ready</b>\n");
  bus_start();
  command(0x40);
  begin_frame(0xC0);
  for (int at = 0; at < 22; ++at) send(0);
  end_frame();
  command(0x8F);
  while (!(read_keys(3) & 1)) _delay_ms(20);
  print("pressed\n");
  begin_frame(0x8F);
  _delay_us(2);
  PORTB |= kStb;
  PORTB &= ~kStb;
  send(0x8F);
  end_frame();
  for (;;) {}
}
"""


class PageTest(ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.browser = start_chromium()
        cls.addClassCleanup(cls.browser.quit)

    def setUp(self):
        super().setUp()
        self.downloads = self.folder / "downloads"
        self.downloads.mkdir()
        self.browser.execute_cdp_cmd("Browser.setDownloadBehavior",
                                     {"behavior": "allow", "downloadPath": str(self.downloads)})
        self.browser.set_window_size(1300, 1400)
        self.visit(PAGE.as_uri())

    def tearDown(self):
        self.assertEqual(self.browser.get_log("browser"), [])
        self.assertEqual(requested_addresses(self.browser), [self.address])

    def visit(self, address):
        self.browser.get("about:blank")
        requested_addresses(self.browser)
        self.address = address
        self.browser.get(address)
        self.await_text("#status", "PASS hello.stim")

    def find(self, selector):
        return self.browser.find_element("css selector", selector)

    def wait(self, condition, what):
        return WebDriverWait(self.browser, 60, 0.05).until(lambda _: condition(), f"waiting for {what}")

    def await_text(self, selector, text):
        self.wait(lambda: text in self.find(selector).text, f"{text!r} in {selector}")

    def click(self, label):
        self.browser.find_element("xpath", f'//button[.="{label}"]').click()

    def choose(self, name, value):
        self.find(f'[name="{name}"] option[value="{value}"]').click()

    def fill(self, selector, text):
        self.find(selector).send_keys(webdriver.Keys.CONTROL, "a")
        self.find(selector).send_keys(text, webdriver.Keys.TAB)

    def drop(self, *files, x=100, y=100):
        data = {"items": [], "files": [str(self.folder / file) for file in files], "dragOperationsMask": 1}
        for kind in ("dragEnter", "dragOver", "drop"):
            self.browser.execute_cdp_cmd("Input.dispatchDragEvent", {"type": kind, "x": x, "y": y, "data": data})

    def in_report(self, selector):
        return self.browser.execute_script(
            "return document.querySelector('iframe').contentDocument.querySelector(arguments[0]).innerText", selector)

    def saved(self, label, name):
        self.click(label)
        self.wait(lambda: (self.downloads / name).exists() and (self.downloads / name).stat().st_size, name)
        return (self.downloads / name).read_bytes()

    def natively(self, *outputs):
        """Runs the command line that the page shows."""
        return self.vfdsim(*shlex.split(self.find("#command").text)[1:], *outputs, exit_code=None).stdout


class Traces(PageTest):
    def test_it_is_small_and_works_from_a_static_host_too(self):
        self.assertLess(PAGE.stat().st_size, 6_000_000)
        self.assertIn("Hello, vfdsim!", self.in_report("#text"))

        class Quiet(http.server.SimpleHTTPRequestHandler):
            def log_message(self, *_):
                pass

        server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(Quiet, directory=WEB))
        threading.Thread(target=server.serve_forever, daemon=True).start()
        self.addCleanup(server.server_close)
        self.addCleanup(server.shutdown)
        self.visit(f"http://127.0.0.1:{server.server_port}/vfdsim.html")

    def test_a_file_that_is_chosen_while_it_starts_is_not_lost(self):
        self.browser.get("about:blank")
        requested_addresses(self.browser)
        self.browser.get(self.address)
        self.find("#file").send_keys(str(WAVEFORMS / "pt6302/tcsh.stim"))
        self.await_text("#status", "FAIL tcsh.stim")

    def test_each_chip_has_an_example(self):
        for label, chip, text in (("PT6312", "pt6312", "12:34"), ("PT6314", "pt6314", "PT6314, serial"),
                                  ("PT6315", "pt6315", "PLAY 2"), ("PT6311", "pt6311", ""),
                                  ("8-MD-06INKM", "8md06inkm", "12:34:56"), ("PT6302", "pt6302", "Hello")):
            self.click(label)
            self.await_text("#status", f"on {chip}")
            self.assertIn("PASS", self.find("#status").text)
            self.assertIn(text, self.in_report("#text"))

    def test_a_dropped_capture_gets_the_programs_own_report_and_files(self):
        self.drop(self.write("my capture.vcd", serial_vcd(HELLO_FRAMES, ("D2", "D0", "D1"), hold=5000)))
        self.await_text("#status", "FAIL my capture.vcd on pt6302")
        self.assertIn("tCSH", self.in_report("#findings"))
        self.assertEqual(self.find('[data-pin="CSB"]').get_attribute("placeholder"), "D2")
        self.natively("--html", "a.html", "--json", "a.json")
        self.assertEqual(self.saved("Save the report", "my capture.html").decode(), self.read("a.html"))
        self.assertEqual(self.saved("Save JSON", "my capture.json").decode(), self.read("a.json"))
        self.assertEqual(self.saved("Save VCD", "my capture.vfdsim.vcd").decode(), self.natively("--vcd", "-"))
        self.assertEqual(self.saved("Save PNG", "my capture.png")[:4], b"\x89PNG")

    def test_a_file_dropped_on_the_report_and_a_dropped_folder(self):
        frame = self.find("iframe").rect
        self.drop(self.write("a.stim", HELLO), x=frame["x"] + 50, y=frame["y"] + 50)
        self.await_text("#status", "PASS a.stim")
        (self.folder / "export").mkdir()
        self.drop("export")
        self.await_text("#error", "That is a folder")

    def test_the_form_changes_the_run_and_the_command_line(self):
        self.write("a.vcd", serial_vcd(HELLO_FRAMES, ("D2", "D0", "D1")))
        self.find("#file").send_keys(str(self.folder / "a.vcd"))
        self.await_text("#status", "PASS a.vcd")
        self.choose("chip", "pt6302")
        self.choose("board", "ragingbits-8")
        self.await_text("#command", "--board")
        self.assertIn("olleH", self.in_report("#text"))
        self.fill('[name="vdd"]', "5V")
        self.fill('[name="io"]', "3.3V")
        self.await_text("#status", "FAIL")
        self.assertIn("logic-level", self.in_report("#findings"))
        self.assertEqual(self.find("#command").text,
                         "vfdsim run a.vcd --chip pt6302 --board ragingbits-8 --vdd 5V --io 3.3V")
        self.fill('[data-pin="CSB"]', "D7")
        self.await_text("#error", "D7")
        self.fill('[data-pin="CSB"]', "D2")
        self.fill('[name="others"]', "--waive 'logic-level=we have a shifter'")
        self.await_text("#status", "PASS")
        self.assertIn("--map CSB=D2 --waive 'logic-level=we have a shifter'", self.find("#command").text)

    def test_a_stimulus_is_edited_in_place(self):
        self.find("#stimulus").send_keys(webdriver.Keys.CONTROL, webdriver.Keys.END)
        self.find("#stimulus").send_keys("\nframe 10 oops")
        self.await_text("#error", "hello.stim:")
        self.find("#stimulus").send_keys(webdriver.Keys.BACKSPACE * 4, '"Jolly"')
        self.await_text("#status", "PASS")
        self.assertIn("Jolly, vfdsim!", self.in_report("#text"))
        self.assertIn(b'"Jolly"', self.saved("Save the stimulus", "hello.stim"))

    def test_a_bad_file_gets_the_programs_message_and_names_stay_text(self):
        name = "-<img src=x onerror=alert(1)>.vcd"
        (self.folder / name).write_bytes(bytes(range(256)))
        self.drop(name)
        self.await_text("#error", self.refusal("run", f"./{name}").strip())
        self.assertFalse(self.find("#result").is_displayed())
        self.write(name, serial_vcd(HELLO_FRAMES, ("<i>CS", "CLK", "DIN")))
        self.drop(name)
        self.await_text("#status", f"PASS ./{name}")
        self.assertEqual(self.browser.find_elements("css selector", "img, i"), [])
        self.assertFalse(self.find("#error").is_displayed())

    def test_long_work_shows_progress_and_can_be_cancelled(self):
        self.drop(self.write("long.stim", HELLO + "wait 3600s\n"))
        self.await_text("#status", "PASS long.stim")
        self.click("Save VCD")
        self.await_text("#progress-text", "%")
        self.click("Cancel")
        self.await_text("#error", "Cancelled")
        self.click("PT6314")
        self.await_text("#status", "on pt6314")

    def test_a_capture_is_not_read_into_memory_whole(self):
        # More than WebAssembly could hold; the hole takes no room on the disk.
        with open(self.folder / "huge.vcd", "wb") as file:
            file.write(serial_vcd(HELLO_FRAMES * 100).encode() + b"#1\n" + b"\n" * 1000)
            file.truncate(5 << 30)
        self.drop("huge.vcd")
        self.await_text("#error", self.refusal("run", "huge.vcd").strip())

    def test_unknown_glass_is_read_out_and_saved_as_a_board(self):
        self.drop(WAVEFORMS / "pt6312/clock.stim")
        self.await_text("#status", "clock.stim on pt6312")
        self.find("#unknown-glass summary").click()
        self.find("#reads").send_keys("12:34", webdriver.Keys.ENTER)
        self.await_text("#readings", "12:34")
        self.write("board.toml", self.saved("Save the board file", "board.toml").decode())
        self.await_text("#command", "--board board.toml")
        self.assertIn("12:34", self.in_report("#text"))
        self.vfdsim("run", WAVEFORMS / "pt6312/clock.stim", "--board", "board.toml", "--expect-text", "12:34")

    def test_by_keyboard_in_a_narrow_window(self):
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                     {"width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": False})
        self.addCleanup(self.browser.execute_cdp_cmd, "Emulation.clearDeviceMetricsOverride", {})
        self.visit(PAGE.as_uri())

        def tab_to(name):
            for _ in range(40):
                webdriver.ActionChains(self.browser).send_keys(webdriver.Keys.TAB).perform()
                if self.browser.switch_to.active_element.accessible_name == name:
                    return
            self.fail(f"Tab never reaches {name}")

        tab_to("Live firmware with keys")
        webdriver.ActionChains(self.browser).send_keys(webdriver.Keys.ENTER).perform()
        self.await_text("#text", "----")
        tab_to("KS2:K1")
        webdriver.ActionChains(self.browser).key_down(webdriver.Keys.SPACE).perform()
        self.await_text("#text", "2- 1")
        webdriver.ActionChains(self.browser).key_up(webdriver.Keys.SPACE).perform()
        self.assertLessEqual(self.browser.execute_script("return document.documentElement.scrollWidth"), 360)


class Firmware(PageTest):
    def test_keys_are_answered_and_the_run_can_be_repeated_natively(self):
        elf = build_for_uno(AVR_EXAMPLES / "pt6312_keys.c", self.folder)
        self.drop(elf.with_suffix(".hex"), self.write("clock.toml", (WAVEFORMS / "boards/clock.toml").read_text()))
        self.await_text("#text", "----")
        self.assertIn("an Uno at 16 MHz is assumed", self.find("#assumed").text)
        webdriver.ActionChains(self.browser).click_and_hold(self.find('[data-name="KS4:K2"]')).perform()
        self.await_text("#text", "4- 2")
        webdriver.ActionChains(self.browser).release().perform()
        self.await_text("#text", "----")
        webdriver.ActionChains(self.browser).key_down("d").perform()
        self.await_text("#text", "3- 3")
        self.click("Judge the run so far")
        webdriver.ActionChains(self.browser).key_up("d").perform()
        self.await_text("#command", "--press KS3:K3@")
        self.assertEqual(self.find("#pause").text, "Resume")
        report = json.loads(self.saved("Save JSON", "pt6312_keys.json"))
        self.assertEqual(report["display"]["text"], ["3- 3"])
        self.assertEqual(json.loads(self.natively("--json", "-")), report)

    def test_serial_and_findings_appear_as_they_happen(self):
        self.drop(build_for_uno(self.folder / self.write("chatty.c", CHATTY), self.folder))
        self.await_text("#error", "The traffic fits each of these")
        self.choose("chip", "pt6312")
        self.await_text("#serial-text", "<b>ready</b>")
        self.assertIn("16 MHz is assumed", self.find("#assumed").text)
        self.assertNotIn("PWSTB", self.find("#live-findings").text)
        self.find('[data-name="KS1:K1"]').click()
        self.await_text("#serial-text", "pressed")
        self.await_text("#live-findings", "error PWSTB, once")
        self.assertTrue(self.find("#live-errors").is_displayed())

    def test_a_reading_keeps_the_key_press_that_led_to_it(self):
        self.drop(build_for_uno(AVR_EXAMPLES / "pt6312_keys.c", self.folder))
        self.await_text("#error", "The traffic fits each of these")
        self.choose("chip", "pt6312")
        self.await_text("#live-time", " s")
        self.find("#unknown-glass summary").click()
        dashes = self.find("#glass").get_attribute("innerHTML")
        webdriver.ActionChains(self.browser).key_down("r").perform()
        self.wait(lambda: self.find("#glass").get_attribute("innerHTML") != dashes, "the key to show")
        self.click("Pause")
        webdriver.ActionChains(self.browser).key_up("r").perform()
        self.find("#reads").send_keys("4- 2")
        first = self.saved("Save the board file", "board.toml")
        self.await_text("#command", "--board board.toml --press KS4:K2@")
        self.await_text("#text", "4- 2")
        (self.downloads / "board.toml").unlink()
        self.assertEqual(self.saved("Save the board file", "board.toml"), first)
