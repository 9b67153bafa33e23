"""RPi.GPIO. Whichever numbering the program uses, vfdsim knows a pin by its BCM number."""
from typing import Callable, Optional, Sequence, Union

import vfdsim_link as link
import vfdsim_protocol as protocol
import vfdsim_tasks as tasks

LOW, HIGH = 0, 1
OUT, IN = 0, 1
BOARD, BCM = 10, 11
PUD_OFF, PUD_DOWN, PUD_UP = 20, 21, 22
RISING, FALLING, BOTH = 31, 32, 33
VERSION = "0.7.1"
RPI_REVISION = 3
RPI_INFO = {"P1_REVISION": RPI_REVISION, "TYPE": "vfdsim"}
BCM_OF_HEADER_PIN = {3: 2, 5: 3, 7: 4, 8: 14, 10: 15, 11: 17, 12: 18, 13: 27, 15: 22, 16: 23, 18: 24, 19: 10, 21: 9,
                     22: 25, 23: 11, 24: 8, 26: 7, 27: 0, 28: 1, 29: 5, 31: 6, 32: 12, 33: 13, 35: 19, 36: 16, 37: 26,
                     38: 20, 40: 21}

Channels = Union[int, Sequence[int]]
_numbering: Optional[int] = None
_inputs: dict[int, int] = {}  # each channel's pin
_outputs: dict[int, int] = {}
_callbacks: dict[int, list[Callable[[int], object]]] = {}
_detected: set[int] = set()


def setmode(numbering: int) -> None:
    global _numbering
    if numbering not in (BOARD, BCM) or _numbering not in (None, numbering):
        raise ValueError("An invalid or a different mode was passed to setmode()")
    _numbering = numbering


def getmode() -> Optional[int]:
    return _numbering


def setwarnings(is_on: bool) -> None:
    pass


def _each(channels: Channels) -> Sequence[int]:
    return [channels] if isinstance(channels, int) else channels


def _pin_of(channel: int) -> int:
    if _numbering is None:
        raise RuntimeError("Please set pin numbering mode using GPIO.setmode(GPIO.BOARD) or GPIO.setmode(GPIO.BCM)")
    if channel not in (BCM_OF_HEADER_PIN if _numbering == BOARD else range(54)):
        raise ValueError("The channel sent is invalid on a Raspberry Pi")
    return BCM_OF_HEADER_PIN[channel] if _numbering == BOARD else channel


def setup(channel: Channels, direction: int, pull_up_down: int = PUD_OFF, initial: int = -1) -> None:
    link.set_platform("pi")
    if (pull_up_down != PUD_OFF) if direction == OUT else initial != -1:
        raise ValueError("pull_up_down is not valid for outputs, nor initial for inputs")
    for one in _each(channel):
        pin = _pin_of(one)
        (_inputs if direction == OUT else _outputs).pop(one, None)
        (_outputs if direction == OUT else _inputs)[one] = pin
        pull = {PUD_UP: protocol.PULL_UP, PUD_DOWN: protocol.PULL_DOWN}.get(pull_up_down, protocol.IN)
        mode = protocol.OUT if direction == OUT else pull
        link.set_up(pin, mode, None if initial == -1 else initial)


def output(channel: Channels, value: Channels) -> None:
    if not isinstance(channel, int):
        values = [value] * len(channel) if isinstance(value, int) else value
        if len(values) != len(channel):
            raise RuntimeError("Number of channels != number of values")
        for one, level in zip(channel, values):
            output(one, level)
    elif channel in _outputs:
        link.send(protocol.WRITE, _outputs[channel], 1 if value else 0)
    else:
        raise RuntimeError("The GPIO channel has not been set up as an OUTPUT")


def input(channel: int) -> int:
    if channel not in _inputs and channel not in _outputs:
        raise RuntimeError("You must setup() the GPIO channel first")
    return link.read(_pin_of(channel))


def cleanup(channel: Optional[Channels] = None) -> None:
    global _numbering
    for one in [*_inputs, *_outputs] if channel is None else _each(channel):
        setup(one, IN)
        del _inputs[one]
    if channel is None:
        _numbering = None


def add_event_detect(channel: int, edge: int, callback: Optional[Callable[[int], object]] = None,
                     bouncetime: int = 0) -> None:
    if channel not in _inputs:
        raise RuntimeError("You must setup() the GPIO channel as an input first")
    callbacks = _callbacks[channel] = [callback] if callback else []

    def on_change(level: int) -> None:
        if _callbacks.get(channel) is callbacks and edge != (FALLING if level else RISING):
            _detected.add(channel)
            for function in callbacks:
                function(channel)

    tasks.watch_pin(_pin_of(channel), on_change, is_daemon=True)


def wait_for_edge(channel: int, edge: int, bouncetime: int = 0, timeout: Optional[int] = None) -> Optional[int]:
    if channel not in _inputs:
        raise RuntimeError("You must setup() the GPIO channel as an input first")
    levels: list[int] = []
    tasks.watch_pin(_pin_of(channel), levels.append, is_daemon=True)
    has_come = tasks.wait(lambda: any(edge != (FALLING if level else RISING) for level in levels),
                          None if timeout is None else timeout * link.MS)
    return channel if has_come else None


def add_event_callback(channel: int, callback: Callable[[int], object]) -> None:
    _callbacks[channel].append(callback)


def remove_event_detect(channel: int) -> None:
    _callbacks.pop(channel, None)


def event_detected(channel: int) -> bool:
    tasks.sleep(0)
    was_detected = channel in _detected
    _detected.discard(channel)
    return was_detected


class PWM:
    """A PWM makes no edges, and leaves its pin's level unknown."""

    def __init__(self, channel: int, frequency: float) -> None:
        link.send(protocol.UNKNOWN_LEVEL, _pin_of(channel))

    def _ignore(self, setting: float = 0) -> None:
        pass

    start = stop = ChangeDutyCycle = ChangeFrequency = _ignore
