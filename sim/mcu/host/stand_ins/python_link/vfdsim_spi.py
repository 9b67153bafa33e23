"""An SPI, and the rate that each board's really makes of the one that is asked for."""
from typing import NamedTuple

import vfdsim_link as link
import vfdsim_protocol as protocol

MHZ = 10**6
_LAYOUT = protocol.Structure("spi")


class Rate(NamedTuple):
    fastest: float
    slowest: float
    assumption: str = ""
    fastest_is_assumed: bool = False
    pause: int = 0  # half periods that there may be between two bytes


def at_least_half(asked: int, how_to_settle: str = "ask for a rate that meets the limit") -> Rate:
    return Rate(asked, asked / 2, f"The SPI is assumed to run at the rate asked for, or down to half; {how_to_settle}.",
                pause=3)


def in_circuitpython(asked: int) -> Rate:
    """An nRF52840 runs at 125 kHz at least, and a SAMD's divider ends near there."""
    lowest = 125_000
    if asked >= lowest:
        return at_least_half(asked)
    return Rate(lowest, asked / 2, "Some boards' SPI cannot run below 125 kHz; wait between the bytes.", True, 3)


def on_an_esp(asked: int) -> Rate:
    """80 MHz over a whole number, the nearest."""
    bus = 80 * MHZ
    least, most = max(bus // asked, 1), -(-bus // asked)
    if least == most:
        return Rate(asked, asked)
    return Rate(bus / least, bus / (most + most % 2), "The SPI's rate is 80 MHz over a whole number, either side of "
                "what is asked for; ask for 80 MHz over an even number.")


def on_an_rp2040(asked: int) -> Rate:
    """The next rate down, in even steps from a clock of 48 MHz or more."""
    slowest_clock, coarsest_step = 48 * MHZ, 1 / 128
    return Rate(asked, 1 / ((1 + coarsest_step) / asked + 2 / slowest_clock), "The SPI may be a little slower than is "
                "asked for, as its board's clock divides; ask for a rate that meets the limit.", pause=3)


def on_an_stm32(asked: int) -> Rate:
    least_of_a_fast_bus = 120 * MHZ / 256
    return Rate(max(asked, least_of_a_fast_bus), asked / 2, "The SPI divides a bus clock of up to 120 MHz by a power "
                "of two from 2 to 256; print(spi) on the board shows its rate.", asked < least_of_a_fast_bus)


def in_software(asked: int) -> Rate:
    """MicroPython waits whole microseconds between edges. From some rate on, an ESP32 and an STM32 do not wait."""
    fastest_write, slowest_overhead = 0.05e-6, 1.5e-6
    slowest_without_wait = {"esp32": 160 * MHZ / 200, "stm32": 32 * MHZ / 48, "": 32 * MHZ / 48}.get(link.mcu)
    wait = -(-MHZ // (2 * asked)) / MHZ
    if slowest_without_wait and asked >= slowest_without_wait:
        return Rate(0.5 / fastest_write, 0.5 / (wait + slowest_overhead),
                    "At this rate, SoftSPI on an ESP32 or an STM32 may not wait between edges at all; ask for 500 kHz"
                    + ("." if link.mcu else ", or name the port with --mcu."), True)
    return Rate(0.5 / wait, 0.5 / (wait + slowest_overhead),
                "SoftSPI is assumed to add up to 1.5 us to each half period; ask for a rate that meets the limit.")


class Spi(NamedTuple):
    clock: int
    out: int
    into: int
    rate: Rate
    mode: int = 0
    lsb_first: bool = False
    is_software: bool = False

    def _send(self, sent: bytes, **more: int) -> None:
        rate = self.rate
        if not 1 <= rate.fastest < 2**32:
            raise ValueError(f"the SPI cannot run at {rate.fastest:.0f} Hz")
        if rate.assumption:
            link.explain(protocol.SPI_RATE, rate.assumption)
        link.say(protocol.SPI, _LAYOUT.pack(
            clock=self.clock, out=self.out, select=protocol.NO_PIN, hertz=round(rate.fastest),
            slowest_hertz=max(round(rate.slowest), 1), rate_is_assumed=rate.fastest_is_assumed,
            more_between_bytes=rate.pause, bits=8 * len(sent), mode=self.mode, lsb_first=self.lsb_first,
            is_software=self.is_software, **{"in": self.into}, **more) + sent)

    def set_up(self, claims_pins: bool) -> None:
        """Takes the pins to their idle levels."""
        self._send(b"", claims_pins=claims_pins)

    def transfer(self, sent: bytes, reads: bool = False) -> bytes:
        reads = reads and len(sent) > 0
        self._send(sent, reads=reads)
        return link.receive(len(sent)) if reads else b""
