"""MicroPython's micropython module. Its code emitters change only what a call may cost."""
from typing import Callable, TypeVar

import vfdsim_link as link
import vfdsim_tasks as tasks

T = TypeVar("T")


def const(value: T) -> T:
    return value


def native(function: T) -> T:
    link.set_platform("micropython-native", replaces=True)
    return function


viper = native


def schedule(function: Callable[[T], object], argument: T) -> None:
    tasks.start(lambda: function(argument))


def _do_nothing(*arguments: object) -> int:
    return 0


alloc_emergency_exception_buf = heap_lock = heap_unlock = kbd_intr = mem_info = opt_level = _do_nothing
