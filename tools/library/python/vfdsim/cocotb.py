"""A chip on the signals of a Verilog or VHDL design, for cocotb 2."""
import logging
from collections.abc import Sequence
from typing import Any, Union

import cocotb  # type: ignore[import]
from cocotb.simtime import get_sim_time  # type: ignore[import]
from cocotb.triggers import First, ReadOnly, Timer  # type: ignore[import]

from .chip import Chip
from .library import Error

ANSWERS = ("DOUT", "SO", "DB_OUT")
LEVELS = {"0": "0", "L": "0", "1": "1", "H": "1", "Z": "z"}
LOG_LEVELS = {"transfer": logging.DEBUG, "note": logging.INFO, "error": logging.ERROR}


def now_ps() -> int:
    return round(float(get_sim_time("ps")))


def pins_of(name: str, signal: Any) -> list[str]:
    """From the highest bit down. Four data bits are DB7 to DB4."""
    if name not in ("DB", "DB_OUT"):
        return [name]
    if len(signal) not in (4, 8):
        raise Error(f"{name} needs a signal of 4 or 8 bits, and not of {len(signal)}")
    return [f"DB{7 - at}" for at in range(len(signal))]


class BoundChip:
    """Follows the signals that are given by pin name, and drives those given as DOUT, SO or DB_OUT.

    An error finding fails the test as it happens, unless `fail_on_error` is false.
    """

    def __init__(self, name: str, options: Union[str, Sequence[str], None] = None, *, fail_on_error: bool = True,
                 **signals: Any) -> None:
        self.chip = Chip(name, options)
        self.chip.listen()
        self._fail_on_error = fail_on_error
        self._log = logging.getLogger("cocotb.vfdsim." + name)
        bound = [(pin.upper(), signal) for pin, signal in signals.items()]
        self._inputs = [(pins_of(pin, signal), signal) for pin, signal in bound if pin not in ANSWERS]
        self._answers = [(pins_of(pin, signal), signal) for pin, signal in bound if pin in ANSWERS]
        self._task = cocotb.start_soon(self._follow())

    def _sense(self) -> int:
        now = now_ps()
        for pins, signal in self._inputs:
            self.chip.sense(now, **{pin: LEVELS.get(bit, "x") for pin, bit in zip(pins, str(signal.value))})
        return now

    async def _follow(self) -> None:
        self._sense()  # GHDL has no ReadOnly phase at time 0.
        while True:
            for pins, signal in self._answers:
                signal.value = "".join(self.chip.get(now_ps(), pin) for pin in pins).upper()
            # Only then have all of an instant's changes been made.
            await ReadOnly()
            now = self._sense()
            due = self.chip.advance(now)
            self._tell_events()
            alarm = [] if due is None else [Timer(due - now, "ps", round_mode="ceil")]
            await First(*(signal.value_change for _, signal in self._inputs), *alarm)

    def _tell_events(self) -> None:
        for event in self.chip.events():
            message = f"at {event.to_ps / 1000} ns: {event.rule or event.kind}: {event.text}"
            if event.kind == "error" and self._fail_on_error:
                raise AssertionError(message)
            self._log.log(LOG_LEVELS.get(event.kind, logging.WARNING), "%s", message)

    def press(self, key: str, down: bool = True) -> None:
        self.chip.press(now_ps(), key, down)

    def text(self) -> list[str]:
        return self.chip.text(now_ps())

    async def finish(self) -> dict[str, Any]:
        """Logs the summary and returns the report. With `fail_on_error`, any verdict but a pass fails the test."""
        await Timer(1, "step")  # so that changes made at this very time are seen
        self._task.cancel()
        now = now_ps()
        self.chip.finish(now)
        self._log.info("%s", self.chip.summary(now))
        self._tell_events()
        report = self.chip.report(now)
        if report["verdict"] != "pass" and self._fail_on_error:
            raise AssertionError(self.chip.summary(now).splitlines()[0])
        return report
