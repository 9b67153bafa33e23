"""CircuitPython's busio.SPI, which always sends the most significant bit first; and the SPIDevice that wraps it."""
from typing import Any, Optional

import vfdsim_link as link
import vfdsim_protocol as protocol
import vfdsim_spi as spis
from digitalio import DigitalInOut
from microcontroller import Pin, claim, release
from vfdsim_library import bytes_of


class SPI:
    def __init__(self, clock: Pin, MOSI: Optional[Pin] = None, MISO: Optional[Pin] = None,
                 half_duplex: bool = False) -> None:
        link.set_platform("circuitpython")
        self._pins = [clock, MOSI, MISO]
        claim(*self._pins)
        out, into = (pin.id if pin else protocol.NO_PIN for pin in (MOSI, MOSI if half_duplex else MISO))
        self._spi = spis.Spi(clock.id, out, into, spis.at_least_half(250_000))
        self._spi.set_up(claims_pins=True)
        self._is_locked = False

    def try_lock(self) -> bool:
        was_locked, self._is_locked = self._is_locked, True
        return not was_locked

    def unlock(self) -> None:
        self._is_locked = False

    def deinit(self, *exception: object) -> None:
        release(*self._pins)
        self._pins.clear()

    def __enter__(self) -> "SPI":
        return self

    __exit__ = deinit

    @property
    def frequency(self) -> int:
        return round(self._spi.rate.fastest)

    def _transfer(self, sent: bytes, reads: bool = False) -> bytes:
        if not self._pins:
            raise ValueError("Object has been deinitialized and can no longer be used. Create a new object.")
        if not self._is_locked:
            raise RuntimeError("Function requires lock")
        return self._spi.transfer(sent, reads)

    def configure(self, *, baudrate: int = 100_000, polarity: int = 0, phase: int = 0, bits: int = 8) -> None:
        if bits != 8 or polarity not in (0, 1) or phase not in (0, 1):
            raise ValueError("polarity and phase must be 0 or 1, and bits 8")
        self._spi = self._spi._replace(rate=spis.in_circuitpython(baudrate), mode=2 * polarity + phase)
        self._transfer(b"")

    def write(self, buffer: Any, *, start: int = 0, end: Optional[int] = None) -> None:
        self._transfer(bytes_of(buffer[start:end]))

    def readinto(self, buffer: Any, *, start: int = 0, end: Optional[int] = None, write_value: int = 0) -> None:
        buffer[start:end] = self._transfer(bytes([write_value]) * len(bytes_of(buffer[start:end])), True)

    def write_readinto(self, out_buffer: Any, in_buffer: Any, *, out_start: int = 0, out_end: Optional[int] = None,
                       in_start: int = 0, in_end: Optional[int] = None) -> None:
        sent = bytes_of(out_buffer[out_start:out_end])
        if len(sent) != len(in_buffer[in_start:in_end]):
            raise ValueError("buffer slices must be of equal length")
        in_buffer[in_start:in_end] = self._transfer(sent, True)


class SPIDevice:
    """Known to programs as adafruit_bus_device.spi_device.SPIDevice."""

    def __init__(self, spi: SPI, chip_select: Optional[DigitalInOut] = None, *, cs_active_value: bool = False,
                 extra_clocks: int = 0, **settings: int) -> None:
        self.spi, self.chip_select = spi, chip_select
        self._active, self._extra_clocks, self._settings = cs_active_value, extra_clocks, settings
        if chip_select:
            chip_select.switch_to_output(not cs_active_value)

    def __enter__(self) -> SPI:
        if not self.spi.try_lock():
            link.differs("the SPI is still locked, so the board waits here for ever", "call unlock() first")
        self.spi.configure(**self._settings)
        if self.chip_select:
            self.chip_select.value = self._active
        return self.spi

    def __exit__(self, *exception: object) -> None:
        if self.chip_select:
            self.chip_select.value = not self._active
        if self._extra_clocks > 0:
            self.spi.write(b"\xff" * ((self._extra_clocks + 7) // 8))
        self.spi.unlock()
