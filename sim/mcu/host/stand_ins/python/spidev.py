"""spidev, on a Raspberry Pi's SPI 0 and 1. The kernel drives the select as a GPIO, so each of its edges is a call."""
import errno
import operator
from typing import Iterable, Optional, Sequence

import vfdsim_link as link
import vfdsim_protocol as protocol
import vfdsim_spi as spis
import vfdsim_tasks as tasks

# SCLK, MOSI, MISO, and the selects.
_BUSES = {0: (11, 10, 9, (8, 7)), 1: (21, 20, 19, (18, 17, 16))}


class SpiDev:
    def __init__(self, bus: Optional[int] = None, device: int = 0) -> None:
        self._pins: Optional[tuple[int, int, int, int]] = None
        self._idle: object = None
        self.max_speed_hz = 125_000_000
        self.mode = 0
        self.bits_per_word = 8
        self.cshigh = self.no_cs = self.threewire = self.loop = False
        if bus is not None:
            self.open(bus, device)

    def __setattr__(self, name: str, value: object) -> None:
        if name in ("max_speed_hz", "mode", "bits_per_word") and not isinstance(value, int):
            raise TypeError(f"The {name} attribute must be an integer")
        if name in ("cshigh", "no_cs", "threewire", "loop") and not isinstance(value, bool):
            raise TypeError(f"The {name} attribute must be boolean")
        super().__setattr__(name, value)

    def open(self, bus: int, device: int) -> None:
        if bus not in _BUSES or device not in range(len(_BUSES[bus][3])):
            raise FileNotFoundError(errno.ENOENT, "No such file or directory", f"/dev/spidev{bus}.{device}")
        link.set_platform("pi")
        clock, out, into, selects = _BUSES[bus]
        self._pins = clock, out, into, selects[device]

    def open_path(self, path: str) -> None:
        self.open(*map(int, path.removeprefix("/dev/spidev").split(".")))

    def close(self, *exception: object) -> None:
        self._pins = None

    def __enter__(self) -> "SpiDev":
        return self

    __exit__ = close

    @property
    def lsbfirst(self) -> bool:
        return False

    @lsbfirst.setter
    def lsbfirst(self, is_wanted: bool) -> None:
        if is_wanted:
            raise OSError(errno.EINVAL, "Invalid argument: a Raspberry Pi's SPI cannot send the lowest bit first")

    def _transfer(self, values: Iterable[int], reads: bool, hertz: int = 0, microseconds: int = 0,
                  bits: int = 0) -> list[int]:
        if self._pins is None:
            raise OSError(errno.EBADF, "Bad file descriptor")
        sent = bytes(value & 0xFF for value in values)
        if not sent:
            raise TypeError("Empty argument list.")
        if self.mode not in range(4):
            raise TypeError("The mode attribute must be an integer between 0 and 3.")
        if (bits or self.bits_per_word) != 8 or self.loop:
            link.lacks("spidev is simulated only with words of 8 bits, and without its loop")
        clock, out, into, select = self._pins
        spi = spis.Spi(clock, out, out if self.threewire else into, spis.at_least_half(hertz or self.max_speed_hz),
                       self.mode)
        if self._idle != (self.mode, self.cshigh, self.no_cs):
            is_first, self._idle = self._idle is None, (self.mode, self.cshigh, self.no_cs)
            if not self.no_cs:
                link.set_up(select, protocol.OUT, not self.cshigh)
            spi.set_up(claims_pins=is_first)
        if not self.no_cs:
            link.send(protocol.WRITE, select, bool(self.cshigh))
        answer = spi.transfer(sent, reads)
        if microseconds:
            tasks.delay(microseconds * link.US)
        if not self.no_cs:
            link.send(protocol.WRITE, select, not self.cshigh)
        return list(answer)

    def xfer2(self, values: Iterable[int], speed_hz: int = 0, delay_usecs: int = 0,
              bits_per_word: int = 0, /) -> Sequence[int]:
        """A list is overwritten with the answer."""
        answer = self._transfer(values, True, *map(operator.index, (speed_hz, delay_usecs, bits_per_word)))
        if isinstance(values, list):
            values[:] = answer
            return values
        return tuple(answer) if isinstance(values, tuple) else answer

    # Whatever its manual says of blocks, xfer too sends its list under one selection.
    xfer = xfer2

    def xfer3(self, values: Iterable[int], *settings: int) -> Sequence[int]:
        return self.xfer2(tuple(values), *settings)

    def writebytes(self, values: Iterable[int]) -> None:
        self._transfer(values, False)

    writebytes2 = writebytes

    def readbytes(self, count: int) -> list[int]:
        return self._transfer(bytes(max(count, 1)), True)
