#!/usr/bin/python3
"""Makes the pictures in docs/images with build/vfdsim and build/web. Needs the packages of the tests."""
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
BARS_HEIGHT = 98  # of GTKWave's title and tools


@contextmanager
def running(command: list[str], **options: Any) -> Iterator["subprocess.Popen[bytes]"]:
    with subprocess.Popen(command, stderr=subprocess.DEVNULL, stdout=subprocess.PIPE, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def to_png(xwd: bytes) -> bytes:
    """From a dump of a 24-bit screen, without the bars."""
    header = struct.unpack(">25I", xwd[:100])
    width, height, row_size = header[4], header[5] - BARS_HEIGHT, header[12]
    start = header[0] + 12 * header[19] + BARS_HEIGHT * row_size
    rows = bytearray()
    for first in range(start, start + height * row_size, row_size):
        row = bytearray(3 * width)
        for channel in range(3):
            row[channel::3] = xwd[first + 2 - channel:first + 4 * width:4]
        rows += b"\0" + row
    chunks = [b"IHDR" + struct.pack(">II5B", width, height, 8, 2, 0, 0, 0), b"IDAT" + zlib.compress(rows, 9), b"IEND"]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks)


def once_still(screen: Path) -> bytes:
    """GTKWave gives no sign that it has drawn, but its waves are green."""
    earlier = b""
    for _ in range(60):
        time.sleep(2)
        latest = screen.read_bytes()
        if latest == earlier and b"\x00\xff\x00" in latest[5000:]:
            return latest
        earlier = latest
    raise TimeoutError("GTKWave drew nothing")


def picture_gtkwave(save_file: Path, picture: Path, height: int) -> None:
    folder = save_file.parent
    with running(["Xvfb", "-displayfd", "1", "-screen", "0", f"1400x{height}x24", "-fbdir", str(folder)]) as server:
        assert server.stdout
        display = ":" + server.stdout.readline().decode().strip()
        with running(["gtkwave", str(save_file)], env={**os.environ, "DISPLAY": display}):
            picture.write_bytes(to_png(once_still(folder / "Xvfb_screen0")))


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


if __name__ == "__main__":
    main()
