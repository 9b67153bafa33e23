#!/usr/bin/python3
"""Makes the pictures in docs/images with build/vfdsim and build/web. Needs the package sets test and pictures."""
import importlib
import os
import struct
import subprocess
import sys
import tempfile
import time
import zlib
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Iterator

ROOT = Path(__file__).resolve().parents[2]


@contextmanager
def running(command: list[str], **options: Any) -> Iterator["subprocess.Popen[bytes]"]:
    with subprocess.Popen(command, stderr=subprocess.DEVNULL, stdout=subprocess.PIPE, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def to_png(xwd: bytes, bars_height: int) -> bytes:
    """From a dump of a 24-bit screen, without the bars at its top."""
    header = struct.unpack(">25I", xwd[:100])
    width, height, row_size = header[4], header[5] - bars_height, header[12]
    start = header[0] + 12 * header[19] + bars_height * row_size
    rows = bytearray()
    for first in range(start, start + height * row_size, row_size):
        row = bytearray(3 * width)
        for channel in range(3):
            row[channel::3] = xwd[first + 2 - channel:first + 4 * width:4]
        rows += b"\0" + row
    chunks = [b"IHDR" + struct.pack(">II5B", width, height, 8, 2, 0, 0, 0), b"IDAT" + zlib.compress(rows, 9), b"IEND"]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks)


def once_still(screen: Path, colour: bytes) -> bytes:
    """The programs give no sign that they have drawn, so this waits for a colour of their waves."""
    earlier = b""
    for _ in range(60):
        time.sleep(2)
        latest = screen.read_bytes()
        if latest == earlier and colour in latest[5000:]:
            return latest
        earlier = latest
    raise TimeoutError("nothing was drawn")


@contextmanager
def virtual_screen(folder: Path, height: int) -> Iterator[dict[str, str]]:
    """The environment for a program whose picture is then in the folder's Xvfb_screen0."""
    with running(["Xvfb", "-displayfd", "1", "-screen", "0", f"1400x{height}x24", "-fbdir", str(folder)]) as server:
        assert server.stdout
        yield {**os.environ, "DISPLAY": ":" + server.stdout.readline().decode().strip()}


def picture_gtkwave(save_file: Path, picture: Path, height: int) -> None:
    folder = save_file.parent
    with virtual_screen(folder, height) as environment, running(["gtkwave", str(save_file)], env=environment):
        picture.write_bytes(to_png(once_still(folder / "Xvfb_screen0", b"\x00\xff\x00"), bars_height=98))


def picture_pulseview(folder: Path, picture: Path) -> None:
    example, green = ROOT / "testbenches/examples/hosts/sigrok", b"\x00\xc0\x00"
    decoders = subprocess.check_output([ROOT / "build/vfdsim", "config", "--decoders"], text=True).strip()
    command = ["pulseview", "-D", "-c", "-I", "vcd", "-i", f"{example}/capture.vcd", "-s", f"{example}/capture.pvs"]
    with virtual_screen(folder, 410) as environment:
        environment.update(SIGROKDECODE_DIR=decoders, XDG_CONFIG_HOME=str(folder))
        with running(command, env=environment):
            once_still(folder / "Xvfb_screen0", green)
            steps = ("search --onlyvisible --name PulseView windowmove 0 0 windowsize 1400 410 windowfocus sleep 2 "
                     "key f sleep 1 mousemove 1380 370 click --repeat 3 4 sleep 1 "
                     "mousedown 1 mousemove 1380 380 mousemove 1380 395 mouseup 1 mousemove 1399 0")
            # That fills the screen, zooms to fit, and then zooms in on the end.
            subprocess.run(["xdotool", *steps.split()], env=environment, check=True)
            picture.write_bytes(to_png(once_still(folder / "Xvfb_screen0", green), bars_height=0))


@contextmanager
def picturing(page: Path, picture: Path, width: int, height: int) -> Iterator[Any]:
    sys.path.append(str(ROOT / "testbenches/tests/cli"))
    with importlib.import_module("browser").start_chromium() as browser:
        browser.execute_cdp_cmd("Emulation.setScrollbarsHidden", {"hidden": True})
        browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride",
                                {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": False})
        browser.implicitly_wait(30)
        browser.get(page.as_uri())
        yield browser
        browser.save_screenshot(str(picture))


def picture_live_firmware(picture: Path) -> None:
    with picturing(ROOT / "build/web/vfdsim.html", picture, 1200, 800) as browser:
        browser.find_element("xpath", '//button[.="Live firmware with keys"]').click()
        browser.find_element("xpath", '//pre[@id="text"][contains(., "----")]')
        browser.execute_cdp_cmd("Input.dispatchKeyEvent", {"type": "keyDown", "code": "KeyR"})
        browser.find_element("xpath", '//pre[@id="text"][contains(., "4- 2")]')


def simulate(stimulus: str, *arguments: str | Path) -> None:
    result = subprocess.run([ROOT / "build/vfdsim", "run", stimulus, *arguments], cwd=ROOT, stdout=subprocess.DEVNULL)
    if result.returncode > 1:
        raise SystemExit(result.returncode)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        simulate("waveforms/pt6302/hasty.stim", "--html", folder / "report.html")
        with picturing(folder / "report.html", ROOT / "docs/images/page.png", 1000, 760) as browser:
            browser.find_element("css selector", "#glass .lit path")
        picture_live_firmware(ROOT / "docs/images/web.png")
        simulate("waveforms/pt6302/hello.stim", "--vcd", folder / "hello.vcd")
        picture_gtkwave(folder / "hello.gtkw", ROOT / "docs/images/gtkwave.png", 580)
        picture_pulseview(folder, ROOT / "docs/images/pulseview.png")


if __name__ == "__main__":
    main()
