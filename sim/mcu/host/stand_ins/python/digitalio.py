"""CircuitPython's digitalio module."""
from enum import Enum
from typing import Optional

import vfdsim_link as link
import vfdsim_protocol as protocol
from microcontroller import Pin, claim, release


class Direction(Enum):
    INPUT = 0
    OUTPUT = 1


class DriveMode(Enum):
    PUSH_PULL = protocol.OUT
    OPEN_DRAIN = protocol.OPEN_DRAIN


class Pull(Enum):
    UP = protocol.PULL_UP
    DOWN = protocol.PULL_DOWN


class DigitalInOut:
    def __init__(self, pin: Pin) -> None:
        link.set_platform("circuitpython")
        claim(pin)
        self._pin = pin.id
        self._level = False
        self._drive_mode = DriveMode.PUSH_PULL
        self.switch_to_input()

    def switch_to_input(self, pull: Optional[Pull] = None) -> None:
        self._direction, self._pull = Direction.INPUT, pull
        link.set_up(self._pin, pull.value if pull else protocol.IN)

    def switch_to_output(self, value: bool = False, drive_mode: DriveMode = DriveMode.PUSH_PULL) -> None:
        self._direction, self._drive_mode, self._level = Direction.OUTPUT, drive_mode, value
        link.set_up(self._pin, drive_mode.value, bool(value))

    def deinit(self, *exception: object) -> None:
        release(Pin(vars(self).pop("_pin", protocol.NO_PIN)))  # any further use raises, as it does on the board

    def __enter__(self) -> "DigitalInOut":
        return self

    __exit__ = deinit

    @property
    def direction(self) -> Direction:
        return self._direction

    @direction.setter
    def direction(self, direction: Direction) -> None:
        if direction is Direction.OUTPUT:
            self.switch_to_output()
        else:
            self.switch_to_input()

    @property
    def value(self) -> bool:
        return bool(link.read(self._pin))

    @value.setter
    def value(self, level: bool) -> None:
        if self._direction is Direction.INPUT:
            raise AttributeError("Cannot set value when direction is input.")
        self._level = level
        link.send(protocol.WRITE, self._pin, 1 if level else 0)

    @property
    def pull(self) -> Optional[Pull]:
        return self._pull

    @pull.setter
    def pull(self, pull: Optional[Pull]) -> None:
        if self._direction is Direction.OUTPUT:
            raise AttributeError("Pull not used when direction is output.")
        self.switch_to_input(pull)

    @property
    def drive_mode(self) -> DriveMode:
        return self._drive_mode

    @drive_mode.setter
    def drive_mode(self, drive_mode: DriveMode) -> None:
        if self._direction is Direction.INPUT:
            raise AttributeError("Drive mode not used when direction is input.")
        self.switch_to_output(self._level, drive_mode)
