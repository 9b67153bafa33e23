"""Puts Python's own library on simulated time and the simulated console, and adds what MicroPython's has."""
import _thread
import builtins
import datetime
import gc
import io
import os
import signal
import sys
import threading
import time
import traceback
from types import ModuleType
from typing import Any, Callable, Optional

import vfdsim_link as link
import vfdsim_tasks as tasks

TICKS_PERIOD = 2**30
epoch = 1_735_732_800  # the date at time 0: noon on 1 January 2025


def extend(target: object, **members: object) -> None:
    for name, member in members.items():
        setattr(target, name, member)


def seconds() -> float:
    return tasks.read_clock(link.US) / link.SECOND


def nanoseconds() -> int:
    return tasks.read_clock(link.US) // 1000


def set_date(now: int) -> None:
    global epoch
    epoch = now - tasks.now() // link.SECOND


def sleep(duration: float) -> None:
    tasks.sleep(duration * link.SECOND)


class SimulatedDatetime(datetime.datetime):
    @classmethod
    def now(cls, tz: Optional[datetime.tzinfo] = None) -> Any:
        return cls.fromtimestamp(time.time(), tz)

    @classmethod
    def utcnow(cls) -> Any:
        return cls.now()


def patch_time() -> None:
    gmtime, strftime, asctime, mktime = time.gmtime, time.strftime, time.asctime, time.mktime

    def calendar(when: Optional[float] = None) -> Any:
        parts = gmtime(epoch + tasks.read_clock(link.MS) // link.SECOND if when is None else when)
        return parts[:8] if "machine" in sys.modules else parts  # MicroPython's has no ninth field

    def in_full(parts: Any) -> Any:
        return (*(parts or calendar())[:8], 0)

    def ticks(unit: int) -> Callable[[], int]:
        return lambda: tasks.read_clock(unit) // unit % TICKS_PERIOD

    extend(time, sleep=sleep, sleep_ms=lambda count: tasks.sleep(count * link.MS),
           sleep_us=lambda count: tasks.delay(count * link.US),
           time=lambda: epoch + (int(seconds()) if "machine" in sys.modules else seconds()),
           time_ns=lambda: epoch * 10**9 + nanoseconds(), monotonic=seconds, perf_counter=seconds,
           monotonic_ns=nanoseconds, perf_counter_ns=nanoseconds, localtime=calendar, gmtime=calendar,
           mktime=lambda parts: int(mktime(in_full(parts))),
           strftime=lambda form, parts=None: strftime(form, in_full(parts)),
           asctime=lambda parts=None: asctime(in_full(parts)),
           ctime=lambda when=None: time.asctime(calendar(when)),
           ticks_ms=ticks(link.MS), ticks_us=ticks(link.US), ticks_cpu=ticks(link.US),
           ticks_add=lambda start, more: (start + more) % TICKS_PERIOD,
           ticks_diff=lambda end, start: (end - start + TICKS_PERIOD // 2) % TICKS_PERIOD - TICKS_PERIOD // 2)
    extend(time, clock_settime=lambda clock, when: set_date(int(when)),
           clock_settime_ns=lambda clock, when: set_date(when // 10**9),
           clock_gettime=lambda clock: time.time() if clock == time.CLOCK_REALTIME else seconds(),
           clock_gettime_ns=lambda clock: time.time_ns() if clock == time.CLOCK_REALTIME else nanoseconds())
    extend(datetime, datetime=SimulatedDatetime)


class Lock:
    """It waits in simulated time."""
    is_recursive = False

    def __init__(self) -> None:
        self._holders: list[tasks.Task] = []

    def acquire(self, blocking: bool = True, timeout: float = -1) -> bool:
        is_mine = self.is_recursive and tasks.current in self._holders
        limit = 0 if not blocking else timeout if timeout >= 0 else None
        if not is_mine and not tasks.wait_seconds(lambda: not self._holders, limit):
            return False
        self._holders.append(tasks.current)
        return True

    def release(self, *exception: object) -> None:
        if not self._holders:
            raise RuntimeError("release unlocked lock")
        self._holders.pop()

    def locked(self) -> bool:
        return bool(self._holders)

    def _at_fork_reinit(self) -> None:
        self._holders.clear()

    __enter__ = acquire
    __exit__ = release


class RecursiveLock(Lock):
    is_recursive = True

    def _is_owned(self) -> bool:
        return tasks.current in self._holders


def patch_threads() -> None:
    """Events, conditions, queues and timers are all built on these."""
    running: dict[threading.Thread, tasks.Task] = {}

    def start(thread: threading.Thread) -> None:
        running[thread] = tasks.start(thread.run, thread.daemon)

    def is_alive(thread: threading.Thread) -> bool:
        return thread in running and tasks.is_alive(running[thread])

    def join(thread: threading.Thread, timeout: Optional[float] = None) -> None:
        tasks.wait_seconds(lambda: not is_alive(thread), timeout)

    extend(threading.Thread, start=start, is_alive=is_alive, join=join)
    extend(threading, Lock=Lock, RLock=RecursiveLock, _allocate_lock=Lock, _time=seconds)
    low_level = ModuleType("_thread")
    extend(low_level, **vars(_thread))
    extend(low_level, allocate_lock=Lock,
           start_new_thread=lambda run, arguments, named=None: tasks.start(lambda: run(*arguments, **(named or {}))))
    sys.modules["_thread"] = low_level
    extend(signal, pause=lambda: tasks.wait(bool))


def patch_asyncio(asyncio: Any) -> None:
    def select(timeout: Optional[float] = None) -> list[object]:
        tasks.wait_seconds(bool, timeout)
        return []

    def set_up(loop: Any, selector: object = None) -> None:
        original(loop, selector)
        extend(loop._selector, select=select)

    original = asyncio.SelectorEventLoop.__init__
    extend(asyncio.SelectorEventLoop, __init__=set_up, time=lambda loop: tasks.now() / link.SECOND)
    extend(asyncio, sleep_ms=lambda count: asyncio.sleep(count / 1000))


class Console(io.RawIOBase):
    """Standard output is the serial port, and standard input is --serial-in."""
    taken = 0

    def readable(self) -> bool:
        return True

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        link.say(link.PRINT, bytes(data))
        return len(data)

    def waiting(self) -> int:
        return link.ask(link.INPUT, 0, Console.taken) // 256

    def readinto(self, buffer: Any) -> int:
        answer = link.ask(link.INPUT, 0, Console.taken)
        if answer == 0:
            tasks.wait(bool)
        buffer[0] = answer % 256
        Console.taken += 1
        return 1


def stream() -> Any:
    console: Any = Console()
    return io.TextIOWrapper(console, "utf-8", "replace", write_through=True)


def install() -> None:
    patch_time()
    patch_threads()
    extend(sys, stdin=stream(), stdout=stream(), stderr=stream(),
           print_exception=lambda error, file=None: traceback.print_exception(error, file=file))
    extend(gc, mem_free=lambda: 100_000, mem_alloc=lambda: 10_000, threshold=lambda amount=None: -1)
    extend(os, _exit=lambda code: link.end(link.STOP, "the program ended"))
    extend(builtins, const=lambda value: value)
