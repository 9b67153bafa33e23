"""CircuitPython's microcontroller module."""
from typing import NamedTuple, Optional

import vfdsim_link as link
import vfdsim_protocol as protocol
import vfdsim_tasks as tasks

_in_use: set["Pin"] = set()


class Pin(NamedTuple):
    id: int


def claim(*pins: Optional[Pin]) -> None:
    for pin in filter(None, pins):
        if pin in _in_use:
            raise ValueError("that pin is in use")
        _in_use.add(pin)


def release(*pins: Optional[Pin]) -> None:
    for pin in _in_use.intersection(pins):
        _in_use.remove(pin)
        link.set_up(pin.id, protocol.IN)


def reset() -> None:
    link.restart()


def delay_us(microseconds: int) -> None:
    tasks.delay(microseconds * link.US)
