"""gpiozero's digital inputs and outputs."""
import inspect
import itertools
import weakref
from typing import Any, Callable, Optional, Union

import vfdsim_link as link
import vfdsim_protocol as protocol
import vfdsim_tasks as tasks
from rpi_gpio import BCM_OF_HEADER_PIN

PinName = Union[int, str]


class GPIODevice:
    _owners: "weakref.WeakValueDictionary[int, GPIODevice]" = weakref.WeakValueDictionary()

    def __init__(self, pin: PinName, active_high: bool) -> None:
        link.set_platform("gpiozero")
        name = str(pin).upper().replace("J8:", "BOARD")
        self._number = BCM_OF_HEADER_PIN[int(name[5:])] if name.startswith("BOARD") else link.pin_number(name)
        self.pin = f"GPIO{self._number}"
        self.active_high = active_high
        self.closed = False
        link.peek(self._number)  # any call makes the link drop its last frame, which may keep a dead device alive
        if self._owners.setdefault(self._number, self) is not self:
            raise RuntimeError(f"GPIOPinInUse: pin {self.pin} is already in use")

    def _read(self) -> int:
        return int(link.read(self._number) == self.active_high)

    @property
    def is_active(self) -> bool:
        return bool(self._read())

    def close(self, *exception: object) -> None:
        self.closed = True
        self._owners.pop(self._number, None)
        link.set_up(self._number, protocol.IN)

    def __enter__(self) -> "GPIODevice":
        return self

    __exit__ = close


class OutputDevice(GPIODevice):
    _blinking: Optional[tasks.Task] = None

    def __init__(self, pin: PinName, active_high: bool = True, initial_value: Optional[bool] = False,
                 pin_factory: object = None) -> None:
        super().__init__(pin, active_high)
        link.set_up(self._number, protocol.OUT, None if initial_value is None else bool(initial_value) == active_high)

    def _write(self, value: object) -> None:
        if self._blinking is not tasks.current:
            self._blinking = None
        link.send(protocol.WRITE, self._number, bool(value) == self.active_high)

    source = property(None, lambda device, source: link.lacks("a device's source is not simulated"))
    value = property(GPIODevice._read, _write)
    is_lit = GPIODevice.is_active

    def on(self) -> None:
        self._write(True)

    def off(self) -> None:
        self._write(False)

    def toggle(self) -> None:
        link.send(protocol.WRITE, self._number, protocol.TOGGLE)

    def blink(self, on_time: float = 1, off_time: float = 1, n: Optional[int] = None, background: bool = True) -> None:
        def run() -> None:
            for step in itertools.count() if n is None else range(2 * n):
                if self._blinking is not task or self.closed:
                    return
                self._write(step % 2 == 0)
                tasks.sleep((off_time if step % 2 else on_time) * link.SECOND)

        task = self._blinking = tasks.start(run, is_daemon=True)
        tasks.wait(lambda: background or not tasks.is_alive(task))


class InputDevice(GPIODevice):
    when_activated: Optional[Callable[..., object]] = None
    when_deactivated: Optional[Callable[..., object]] = None
    when_held: Optional[Callable[..., object]] = None

    def __init__(self, pin: PinName, pull_up: Optional[bool] = False, active_state: Optional[bool] = None,
                 **rest: object) -> None:
        super().__init__(pin, bool(active_state) if pull_up is None else not pull_up)
        link.doubt_settings(rest, harmless="bounce_time hold_time hold_repeat pin_factory")
        pull = protocol.PULL_UP if pull_up else protocol.PULL_DOWN
        link.set_up(self._number, protocol.IN if pull_up is None else pull)
        self._is_active = link.peek(self._number) == self.active_high
        tasks.watch_pin(self._number, self._on_change, is_daemon=True)

    value = property(GPIODevice._read)

    def _on_change(self, level: int) -> None:
        self._is_active = level == self.active_high
        if self._is_active and self.when_held:
            link.lacks("when_held is not simulated, so its handler never runs")
        handler = self.when_activated if self._is_active else self.when_deactivated
        if handler and not self.closed:
            handler(*[self][:len(inspect.signature(handler).parameters)])

    def wait_for_active(self, timeout: Optional[float] = None) -> bool:
        return tasks.wait_seconds(lambda: self._is_active, timeout)

    def wait_for_inactive(self, timeout: Optional[float] = None) -> bool:
        return tasks.wait_seconds(lambda: not self._is_active, timeout)


def _alias(name: str) -> Any:
    return property(lambda device: getattr(device, name), lambda device, value: setattr(device, name, value))


class Button(InputDevice):
    def __init__(self, pin: PinName, pull_up: Optional[bool] = True, **rest: Any) -> None:
        super().__init__(pin, pull_up, **rest)

    is_pressed, when_pressed, when_released = map(_alias, ("is_active", "when_activated", "when_deactivated"))
    wait_for_press, wait_for_release = InputDevice.wait_for_active, InputDevice.wait_for_inactive


DigitalOutputDevice = LED = Buzzer = OutputDevice
DigitalInputDevice = InputDevice
