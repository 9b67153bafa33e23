"""MicroPython's machine module."""
import calendar
import errno
import time
from typing import Any, Callable, Optional

import vfdsim_library as library
import vfdsim_link as link
import vfdsim_protocol as protocol
import vfdsim_spi as spis
import vfdsim_tasks as tasks
from vfdsim_link import send
from vfdsim_protocol import NO_PIN, WRITE

_MCU = link.mcu
_ESP32_INPUTS_ONLY, _ESP32_FLASH = range(34, 40), range(6, 12)


class _PinNames:
    def __getattr__(self, name: str) -> "Pin":
        try:
            return Pin(name)
        except ValueError:
            raise AttributeError(f"the board has no pin {name}") from None


class Pin:
    IN, OUT, OPEN_DRAIN, ALT = (1, 3, 7, -2) if _MCU == "esp32" else (0, 1, 2, 3)
    PULL_UP, PULL_DOWN = (2, 1) if _MCU == "esp32" else (1, 2)
    _MODES: dict[Optional[int], int] = {IN: protocol.IN, OUT: protocol.OUT, OPEN_DRAIN: protocol.OPEN_DRAIN}
    IRQ_RISING, IRQ_FALLING = 1, 2
    DRIVE_0, DRIVE_1, DRIVE_2, DRIVE_3 = range(4)
    board = cpu = _PinNames()
    _pulls: dict[int, int] = {}  # by pin
    _handlers: dict[int, tuple[Optional[Callable[["Pin"], object]], int]] = {}

    def __init__(self, id: object, *arguments: Any, **named: Any) -> None:
        self._number: int = _number_of(id)
        link.set_platform("micropython")
        if arguments or named:
            self.init(*arguments, **named)

    def init(self, mode: Optional[int] = -1, pull: Optional[int] = -1, *, value: object = None, **rest: object) -> None:
        if _MCU == "esp32" and self._number in _ESP32_INPUTS_ONLY and mode in (self.OUT, self.OPEN_DRAIN):
            raise ValueError(f"pin can only be input: GPIO{self._number} of an original ESP32 (for a newer part, leave "
                             "--mcu out)")
        if _MCU == "esp32" and self._number in _ESP32_FLASH and mode in (self.OUT, self.OPEN_DRAIN):
            link.complain(protocol.RAISE, "pin-setup", f"GPIO{self._number} of an original ESP32 belongs to its flash",
                          "choose another pin, or for a newer part leave --mcu out")
        link.doubt_settings(rest, harmless="drive")
        if mode == self.ALT:
            return send(protocol.UNKNOWN_LEVEL, self._number)
        # An RP2040 forgets a pull that is not given again.
        pull = self._pulls.get(self._number, 0) if pull == -1 and _MCU != "rp2040" else max(pull or 0, 0)
        self._pulls[self._number] = pull
        pulls = (protocol.PULL_UP if pull & self.PULL_UP else 0) | (protocol.PULL_DOWN if pull & self.PULL_DOWN else 0)
        if mode == self.OPEN_DRAIN and value is None and _MCU == "rp2040":
            value = 1
        link.set_up(self._number, self._MODES.get(mode, protocol.PULL_ONLY) | pulls, value)

    def value(self, level: object = None) -> Optional[int]:
        if level is None:
            return link.read(self._number)
        send(WRITE, self._number, 1 if level else 0)
        return None

    def on(self) -> None:
        send(WRITE, self._number, 1)

    def off(self) -> None:
        send(WRITE, self._number, 0)

    def toggle(self) -> None:
        send(WRITE, self._number, protocol.TOGGLE)

    __call__, high, low = value, on, off

    def irq(self, handler: Optional[Callable[["Pin"], object]] = None, trigger: int = 3, **rest: object) -> None:
        def on_change(level: int) -> None:
            latest, edges = self._handlers[self._number]
            if latest and edges & (self.IRQ_RISING if level else self.IRQ_FALLING):
                latest(self)

        link.doubt_settings(rest, harmless="priority wake hard")
        if self._number not in self._handlers:
            tasks.watch_pin(self._number, on_change)
        self._handlers[self._number] = handler, trigger

    def __repr__(self) -> str:
        return f"Pin({self._number})"


def _number_of(pin: object) -> int:
    return pin._number if isinstance(pin, Pin) else link.pin_number(pin)


class Signal:
    def __init__(self, pin: object, *arguments: Any, invert: bool = False, **named: Any) -> None:
        if named.get("value") is not None:
            named["value"] = bool(named["value"]) != bool(invert)
        self._pin, self._invert = Pin(pin, *arguments, **named), bool(invert)

    def value(self, level: object = None) -> Optional[int]:
        if level is None:
            return int(bool(self._pin.value()) != self._invert)
        return self._pin.value(bool(level) != self._invert)

    def on(self) -> None:
        self.value(1)

    def off(self) -> None:
        self.value(0)

    __call__ = value


class SoftSPI:
    MSB, LSB = (1, 0) if _MCU == "rp2040" else (0, 128) if _MCU == "stm32" else (0, 1)
    _is_software = True

    def __init__(self, baudrate: int = 500_000, **named: Any) -> None:
        if not {"sck", "mosi", "miso"} <= named.keys():
            raise ValueError("must specify all of sck/mosi/miso")
        self._start((NO_PIN, NO_PIN, NO_PIN), baudrate, named)

    def _start(self, pins: tuple[int, int, int], baudrate: int, settings: dict[str, Any]) -> None:
        link.set_platform("micropython")
        self._spi = spis.Spi(*pins, spis.Rate(0, 0))
        self._configure(baudrate, **settings)
        self._spi.set_up(claims_pins=True)

    def init(self, baudrate: Optional[int] = None, **named: Any) -> None:
        self._configure(baudrate, **named)
        self._spi.set_up(claims_pins=self._is_software or _MCU != "rp2040")

    def _configure(self, baudrate: Optional[int], *, polarity: Optional[int] = None, phase: Optional[int] = None,
                   bits: int = 8, firstbit: Optional[int] = None, sck: object = None, mosi: object = None,
                   miso: object = None) -> None:
        if bits != 8:
            raise ValueError("bits must be 8")
        if baudrate is not None and library.whole(baudrate) <= 0:
            raise ValueError(f"the SPI cannot run at {baudrate} Hz")
        old = self._spi
        clock, out, into = (number if pin is None else _number_of(pin)
                            for pin, number in [(sck, old.clock), (mosi, old.out), (miso, old.into)])
        mode = (old.mode & 2 if polarity is None else 2 * bool(polarity)) | (old.mode & 1 if phase is None else phase)
        self._spi = spis.Spi(clock, out, NO_PIN if into == out else into,
                             old.rate if baudrate is None else self._rate_for(baudrate), mode,
                             old.lsb_first if firstbit is None else firstbit != self.MSB, self._is_software)

    def _rate_for(self, baudrate: int) -> spis.Rate:
        return spis.in_software(baudrate)

    def deinit(self) -> None:
        pass

    def write(self, buffer: Any) -> None:
        self._spi.transfer(library.bytes_of(buffer))

    def read(self, count: int, write: int = 0) -> bytes:
        return self._spi.transfer(bytes([write]) * count, True)

    def readinto(self, buffer: Any, write: int = 0) -> None:
        buffer[:] = self.read(len(buffer), write)

    def write_readinto(self, sent: Any, received: Any) -> None:
        if len(sent) != len(received):
            raise ValueError("buffers must be the same length")
        received[:] = self._spi.transfer(library.bytes_of(sent), True)


class SPI(SoftSPI):
    # SCK, MOSI and MISO where the program names none: a Pico's SPI 0, and an ESP's 1 and 2.
    _DEFAULT_PINS = {0: (18, 19, 16), 1: (14, 13, 12), 2: (18, 23, 19)}

    def __init__(self, id: int = -1, baudrate: int = 500_000 if _MCU == "esp32" else 1_000_000, **named: Any) -> None:
        self._id, self._is_software = id, id == -1 and _MCU != "rp2040"
        if _MCU == "rp2040":
            self._id = max(id, 0)
            if self._id > 1:
                raise ValueError(f"SPI({id}) doesn't exist")
        pins = (10, 11, 8) if (_MCU, id) == ("rp2040", 1) else self._DEFAULT_PINS.get(self._id, (NO_PIN,) * 3)
        self._start(pins, baudrate, named)

    def _rate_for(self, baudrate: int) -> spis.Rate:
        rate_of = {"esp32": spis.on_an_esp, "esp8266": spis.on_an_esp, "rp2040": spis.on_an_rp2040,
                   "stm32": spis.on_an_stm32}.get(_MCU)
        if self._is_software:
            return spis.in_software(baudrate)
        return rate_of(baudrate) if rate_of else spis.at_least_half(baudrate, "--mcu names the port")

    def deinit(self) -> None:
        """An ESP32 takes the pins from the SPI until the next init."""
        if _MCU == "esp32" and not self._is_software:
            link.set_up(self._spi.clock, protocol.IN)
            link.set_up(self._spi.out, protocol.IN)

    def _configure(self, baudrate: Optional[int], **named: Any) -> None:
        super()._configure(baudrate, **named)
        # On an RP2040, a pin's number modulo 4 gives its role, and bit 3 of it gives its SPI.
        if _MCU != "rp2040":
            return
        spi = self._spi
        for role, pin, place in [("SCK", spi.clock, 2), ("MOSI", spi.out, 3), ("MISO", spi.into, 0)]:
            if pin != NO_PIN and (pin % 4 != place or pin // 8 % 2 != self._id):
                raise ValueError(f"bad {role} pin")
        if self._spi.lsb_first:
            raise NotImplementedError("LSB: an RP2040's SPI cannot send the lowest bit first")


class Timer:
    ONE_SHOT, PERIODIC = 0, 1

    def __init__(self, id: int = -1, **named: Any) -> None:
        self._task: Optional[tasks.Task] = None
        if named:
            self.init(**named)

    def init(self, *, mode: int = PERIODIC, period: int = 1000, freq: Optional[float] = None,
             callback: Optional[Callable[["Timer"], object]] = None, **rest: object) -> None:
        link.doubt_settings(rest, harmless="hard")
        step = round(link.SECOND / freq) if freq else period * link.MS
        started = tasks.now()

        def run(due: int) -> None:
            task = tasks.current
            while callback and not tasks.wait(lambda: self._task is not task, due - tasks.now()):
                callback(self)
                due += step
                if mode == self.ONE_SHOT:
                    return

        self._task = tasks.start(lambda: run(started + step), is_interrupt=True)

    def deinit(self) -> None:
        self._task = None


class RTC:
    def __init__(self, id: int = 0) -> None:
        pass

    def datetime(self, parts: Optional[tuple[int, ...]] = None) -> Optional[tuple[int, ...]]:
        """Year, month, day, weekday, hours, minutes, seconds and a fraction."""
        if parts is not None:
            library.set_date(calendar.timegm((*parts[:3], *parts[4:7])))
            return None
        now = time.localtime()
        return (*now[:3], now[6], *now[3:6], 0)


class _Unconnected:
    """A peripheral with nothing on it: it takes any setting, and reads 0. Each Pin that it gets is then unknown."""

    def __init__(self, *arguments: object, **named: object) -> None:
        for pin in (*arguments, *named.values()):
            if isinstance(pin, Pin):
                send(protocol.UNKNOWN_LEVEL, pin._number)

    def _ignore(self, *arguments: object, **named: object) -> int:
        return 0

    init = deinit = freq = duty = duty_u16 = duty_ns = atten = width = read = read_u16 = read_uv = feed = _ignore
    ATTN_11DB = WIDTH_12BIT = 3


class I2C(_Unconnected):
    """A bus with nothing on it."""

    def scan(self) -> list[int]:
        return []

    def _fail(self, *arguments: object, **named: object) -> None:
        raise OSError(errno.ENODEV, "vfdsim's I2C bus has no device on it")

    readfrom = readfrom_into = readfrom_mem = readfrom_mem_into = writeto = writeto_mem = _fail


class PWM(_Unconnected):
    def __init__(self, pin: object, *arguments: object, **named: object) -> None:
        super().__init__(Pin(pin))


class UART:
    """A port on which nothing arrives."""
    __init__ = init = deinit = _Unconnected.__init__

    def any(self) -> int:
        tasks.sleep(0)
        return 0

    def read(self, *arguments: object) -> None:
        tasks.sleep(0)

    def write(self, buffer: Any) -> int:
        return len(buffer)

    readline = readinto = read


ADC = WDT = TouchPad = _Unconnected
PWRON_RESET, HARD_RESET, WDT_RESET, DEEPSLEEP_RESET, SOFT_RESET = range(1, 6)
SoftI2C = I2C


def reset_cause() -> int:
    return PWRON_RESET


def freq(hertz: Optional[int] = None) -> Optional[int]:
    return 125_000_000 if hertz is None else None


def unique_id() -> bytes:
    return b"vfdsim"


def disable_irq() -> int:
    state = tasks.current.locks >> protocol.LOCK_BITS & 1
    tasks.set_lock(tasks.current, protocol.LOCK_BITS, True)
    return state


def enable_irq(state: int) -> None:
    tasks.set_lock(tasks.current, protocol.LOCK_BITS, bool(state))


def idle() -> None:
    tasks.sleep(0)


def lightsleep(milliseconds: Optional[int] = None) -> None:
    tasks.wait(bool, None if milliseconds is None else milliseconds * link.MS)


def reset(milliseconds: int = 0) -> None:
    link.restart()


soft_reset = deepsleep = reset
