"""A driver's unit tests. Run them with: PYTHONPATH=$(vfdsim config --python) pytest"""
from pathlib import Path

from vfdsim import MS, US, Chip

BOARD = Path(__file__).parents[4] / "waveforms/boards/clock.toml"
DIGITS = [0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F]


class Pins:
    """Stands in for the board's GPIO and its delay."""

    def __init__(self) -> None:
        self.chip = Chip("pt6312", ["--board", str(BOARD)])
        self.now = 0

    def write(self, **levels: int) -> None:
        self.chip.set(self.now, **levels)

    def read(self, pin: str) -> int:
        return {"0": 0, "z": 1}[self.chip.get(self.now, pin)]  # DOUT has a pull-up, and an x is a KeyError

    def wait(self, time_ps: int) -> None:
        self.now += time_ps


class ClockDriver:
    """The code under test."""

    def __init__(self, pins: Pins, half_period: int = 1 * US) -> None:
        self.pins, self.half_period = pins, half_period
        pins.write(STB=1, CLK=1, DIN=1)

    def frame(self, *data: int) -> list[int]:
        self.pins.wait(2 * US)
        self.pins.write(STB=0)
        answer = [self.exchange(byte) for byte in data]
        self.pins.write(STB=1)
        return answer

    def exchange(self, byte: int) -> int:
        answer = 0
        for bit in range(8):
            self.pins.wait(self.half_period)
            self.pins.write(CLK=0, DIN=byte >> bit & 1)
            self.pins.wait(self.half_period)
            answer |= self.pins.read("DOUT") << bit
            self.pins.write(CLK=1)
        self.pins.wait(1 * US)
        return answer

    def show(self, digits: str) -> None:
        self.frame(0x00)
        self.frame(0x40)
        self.frame(0xC0, *(byte for digit in digits for byte in (DIGITS[int(digit)], 0)))
        self.frame(0x8F)

    def keys(self) -> list[int]:
        return self.frame(0x42, 0xFF, 0xFF, 0xFF)[1:]


def test_it_shows_the_time() -> None:
    pins = Pins()
    ClockDriver(pins).show("1234")
    assert pins.chip.text(pins.now) == ["1234"]
    assert pins.chip.report(pins.now)["verdict"] == "pass", pins.chip.summary(pins.now)


def test_it_reads_a_key() -> None:
    pins = Pins()
    driver = ClockDriver(pins)
    driver.show("1234")
    pins.chip.press(pins.now, "KS1:K2")
    pins.wait(10 * MS)
    assert driver.keys() == [0x02, 0, 0]


def test_a_clock_of_2_mhz_is_too_fast() -> None:
    pins = Pins()
    ClockDriver(pins, half_period=US // 4).show("1234")
    assert [finding["rule"] for finding in pins.chip.report(pins.now)["findings"]] == ["PWCLK"]
