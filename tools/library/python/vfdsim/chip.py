"""A chip of the C library. Times are whole picoseconds, and never go back."""
import ctypes
import itertools
import json
import operator
import os
import shlex
import weakref
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Optional, Union

from .library import Error, checked, load

NS, US, MS = 10**3, 10**6, 10**9
NEVER = 2**63 - 1
KINDS = ("transfer", "note", "warning", "error", "undecided")

# 0 or 1, or one of the characters 0, 1, x and z.
Level = Union[int, str]


@dataclass(frozen=True)
class Event:
    """A transfer, or one occurrence of a finding. An unknown byte is None."""
    kind: str  # one of KINDS
    from_ps: int
    to_ps: int
    rule: str
    text: str
    written: list[Optional[int]]
    read: list[Optional[int]]


def as_time(time_ps: int) -> int:
    """ctypes would cut a larger number short in silence."""
    if abs(operator.index(time_ps)) > NEVER:
        raise Error(f"a time of {time_ps} ps does not fit in 64 bits")
    return time_ps


def as_character(level: Level) -> bytes:
    text = str(int(level) if isinstance(level, bool) else level).lower()
    if text not in ("0", "1", "x", "z"):
        raise Error(f"a level is 0, 1, 'x' or 'z', and not {level!r}")
    return text.encode()


def as_text(text: bytes) -> str:
    return text.decode(errors="replace")


class Chip:
    """`name` is as for --chip, and `options` are those of `vfdsim run`. A call that is refused raises Error."""

    def __init__(self, name: str, options: Union[str, Sequence[str], None] = None) -> None:
        self._library = load()
        words = options if isinstance(options, str) else shlex.join(options or ())
        self._handle = checked(self._library.vfdsim_chip_open(name.encode(), os.fsencode(words)))
        self._closer = weakref.finalize(self, self._library.vfdsim_chip_close, self._handle)
        names = (self._library.vfdsim_chip_pin_name(self._handle, pin) for pin in itertools.count())
        self.pins = tuple(map(as_text, itertools.takewhile(bool, names)))
        self._numbers = {name: number for number, name in enumerate(self.pins)}

    def __enter__(self) -> "Chip":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        self._handle = None
        self._closer()

    def _call(self, function: str, *arguments: object) -> Any:
        if self._handle is None:
            raise Error("the chip is closed")
        return checked(getattr(self._library, "vfdsim_chip_" + function)(self._handle, *arguments))

    def _pin(self, name: str) -> int:
        return self._numbers[name] if name in self._numbers else int(self._call("pin", name.encode()))

    def _change(self, function: str, time_ps: int, levels: dict[str, Level]) -> None:
        # All are checked first, so that a call which is refused changes nothing.
        for pin, level in [(self._pin(name), as_character(level)) for name, level in levels.items()]:
            self._call(function, as_time(time_ps), pin, level)

    def set(self, time_ps: int, **levels: Level) -> None:
        """What the host drives, as in STB=0, and "z" when it lets go. Changes with one time are simultaneous."""
        self._change("set", time_ps, levels)

    def sense(self, time_ps: int, **levels: Level) -> None:
        """In place of `set`, for a simulator that puts `get` on a shared wire: the level of that wire."""
        self._change("sense", time_ps, levels)

    def get(self, time_ps: int, pin: str) -> str:
        """What the chip drives: "0", "1" or "z"; or "x" during its output delay, or if the host drives against it."""
        return as_text(self._call("get", as_time(time_ps), self._pin(pin)))

    def advance(self, time_ps: int) -> Optional[int]:
        """Lets time pass, and returns the next time at which the chip may act by itself, if there is one."""
        due = ctypes.c_int64()
        self._call("advance", as_time(time_ps), ctypes.byref(due))
        return None if due.value == NEVER else due.value

    def _spi(self, time_ps: int, period_ps: int, msb_first: bool, *buffers_and_count: object) -> int:
        time = ctypes.c_int64(as_time(time_ps))
        self._call("spi", ctypes.byref(time), as_time(period_ps), msb_first, *buffers_and_count)
        return time.value

    def spi_write(self, time_ps: int, data: Iterable[int], period_ps: int, *, msb_first: bool) -> int:
        """Clocks bytes in SPI mode 3, and returns the time after them. The select is left alone."""
        out = bytes(list(data))
        return self._spi(time_ps, period_ps, msb_first, out, None, len(out))

    def spi_read(self, time_ps: int, count: int, period_ps: int, *, msb_first: bool) -> tuple[int, bytes]:
        """Likewise with the data pin let go, and also returns the answer. A z reads as 1, and an x raises Error."""
        answer = ctypes.create_string_buffer(count)
        return self._spi(time_ps, period_ps, msb_first, None, answer, count), answer.raw

    def press(self, time_ps: int, key: str, down: bool = True) -> None:
        """Closes or opens a key ("KS1:K2", or its name in the board file) or a switch ("SW1")."""
        self._call("press", as_time(time_ps), key.encode(), down)

    def text(self, time_ps: int) -> list[str]:
        """What the glass shows, a string a line."""
        return as_text(self._call("text", as_time(time_ps))).split("\n")

    def png(self, time_ps: int) -> bytes:
        size = ctypes.c_size_t()
        return ctypes.string_at(self._call("png", as_time(time_ps), ctypes.byref(size)), size.value)

    def report(self, time_ps: int) -> dict[str, Any]:
        """What --json would write if the traffic ended now. Its "state" has the RAM and the LEDs."""
        return dict(json.loads(self._call("report", as_time(time_ps))))

    def summary(self, time_ps: int) -> str:
        """What `vfdsim run` would print."""
        return as_text(self._call("summary", as_time(time_ps)))

    def listen(self) -> None:
        """From now on, transfers and findings are kept as they happen, until `events` takes them."""
        self._call("listen")

    def events(self) -> Iterator[Event]:
        while pointer := self._call("event"):
            event = pointer.contents
            written, read = ([byte if byte >= 0 else None for byte in side]
                             for side in (event.written[:event.written_count], event.read[:event.read_count]))
            yield Event(KINDS[event.kind], event.from_ps, event.to_ps, as_text(event.rule), as_text(event.text),
                        written, read)

    def finish(self, time_ps: int) -> None:
        """Ends the traffic, which gives events for an open frame and for the findings that only the end reveals."""
        self._call("finish", as_time(time_ps))
