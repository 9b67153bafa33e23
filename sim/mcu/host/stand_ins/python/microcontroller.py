"""CircuitPython's microcontroller module."""
from typing import NamedTuple

import vfdsim_link as link
import vfdsim_tasks as tasks


class Pin(NamedTuple):
    id: int


def reset() -> None:
    link.restart()


def delay_us(microseconds: int) -> None:
    tasks.delay(microseconds * link.US)
