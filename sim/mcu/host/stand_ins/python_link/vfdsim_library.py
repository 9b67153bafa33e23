"""Puts Python's own library on simulated time and the simulated console, and adds what MicroPython's has."""
import _thread
import builtins
import datetime
import gc
import io
import itertools
import operator
import os
import signal
import sys
import threading
import time
import traceback
from types import ModuleType
from typing import Any, Callable, Optional

import vfdsim_link as link
import vfdsim_protocol as protocol
import vfdsim_source as source
import vfdsim_tasks as tasks

TICKS_PERIOD = 2**30
LONGEST_WAKE_UP = 250 * link.US  # on Linux: the timer's slack of 50 us, and a slow Pi's scheduler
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
    if source.kind is source.Kind.LINUX:
        if duration < 0:
            raise ValueError("sleep length must be non-negative")
        tasks.sleep(duration * link.SECOND)
        link.explain(protocol.SLEEP_LENGTH, "On Linux a sleep is assumed to last up to 250 us longer than is asked "
                     "for; ask for all that the limit needs.")
        link.send(protocol.LONGER, protocol.SLEEP_LENGTH, LONGEST_WAKE_UP)
        return
    is_micropython = source.kind is source.Kind.MICROPYTHON
    # The boards' floats are too coarse to fall short of a whole number by as little as this computer's do.
    milliseconds = int(1000 * duration + (1e-6 if is_micropython else 0.5))
    if milliseconds == 0 and duration > 0:
        link.warn("platform-differs", f"time.sleep counts whole milliseconds, so {duration:g} s is no wait; use "
                  + ("time.sleep_us" if is_micropython else "microcontroller.delay_us"))
    if milliseconds > 0 or duration == 0:
        tasks.sleep(milliseconds * link.MS)
    if not is_micropython and milliseconds > 0:
        link.send(protocol.LONGER, protocol.SLEEP_LENGTH, link.MS)


def whole(count: Any) -> int:
    if isinstance(count, float):
        raise TypeError("can't convert float to int")
    return operator.index(count)


def leave(code: int) -> None:
    if code != 0:
        link.end("firmware-crash", f"it called os._exit({code})", "look at what led to that line")
    link.stop("the program ended")


def bytes_of(buffer: Any) -> bytes:
    """As on the boards, text is a buffer, and a list is not."""
    return buffer.encode() if isinstance(buffer, str) else bytes(memoryview(buffer))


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
        return parts[:8] if source.kind is source.Kind.MICROPYTHON else parts  # MicroPython's has no ninth field

    def in_full(parts: Any) -> Any:
        return (*(parts or calendar())[:8], 0)

    def ticks(unit: int) -> Callable[[], int]:
        return lambda: tasks.read_clock(unit) // unit % TICKS_PERIOD

    def ticks_cpu() -> int:
        link.lacks("ticks_cpu counts microseconds here, and on most boards it counts faster")
        return ticks(link.US)()

    extend(time, sleep=sleep,
           time=lambda: epoch + (int(seconds()) if source.kind is source.Kind.MICROPYTHON else seconds()),
           time_ns=lambda: epoch * 10**9 + nanoseconds(), monotonic=seconds, perf_counter=seconds,
           monotonic_ns=nanoseconds, perf_counter_ns=nanoseconds, localtime=calendar, gmtime=calendar,
           mktime=lambda parts: int(mktime(in_full(parts))),
           strftime=lambda form, parts=None: strftime(form, in_full(parts)),
           asctime=lambda parts=None: asctime(in_full(parts)),
           ctime=lambda when=None: time.asctime(calendar(when)))
    if source.kind is source.Kind.MICROPYTHON:
        extend(time, sleep_ms=lambda count: tasks.sleep(whole(count) * link.MS),
               sleep_us=lambda count: tasks.delay(whole(count) * link.US),
               ticks_ms=ticks(link.MS), ticks_us=ticks(link.US), ticks_cpu=ticks_cpu,
               ticks_add=lambda start, more: (start + more) % TICKS_PERIOD,
               ticks_diff=lambda end, start: (end - start + TICKS_PERIOD // 2) % TICKS_PERIOD - TICKS_PERIOD // 2)
    extend(time, clock_settime=lambda clock, when: set_date(int(when)),
           clock_settime_ns=lambda clock, when: set_date(when // 10**9),
           clock_gettime=lambda clock: time.time() if clock == time.CLOCK_REALTIME else seconds(),
           clock_gettime_ns=lambda clock: time.time_ns() if clock == time.CLOCK_REALTIME else nanoseconds())
    extend(datetime, datetime=SimulatedDatetime)


class Lock:
    """A lock that waits in simulated time."""
    is_recursive = False
    _made = itertools.count()

    def __init__(self) -> None:
        self._holders: list[tasks.Task] = []
        self._bit = next(Lock._made) % protocol.LOCK_BITS

    def acquire(self, blocking: bool = True, timeout: float = -1) -> bool:
        is_mine = self.is_recursive and tasks.current in self._holders
        limit = 0 if not blocking else timeout if timeout >= 0 else None
        # Python's own events and conditions take a lock twice on purpose.
        if limit is None and not is_mine and tasks.current in self._holders and link.is_users(
                sys._getframe(1).f_code.co_filename):
            link.differs("this thread waits for a lock that it already holds", "release it on every path")
        if not is_mine and not tasks.wait_seconds(lambda: not self._holders, limit):
            return False
        self._holders.append(tasks.current)
        tasks.set_lock(tasks.current, self._bit, True)
        return True

    def release(self, *exception: object) -> None:
        if not self._holders:
            raise RuntimeError("release unlocked lock")
        holder = self._holders.pop()
        tasks.set_lock(holder, self._bit, holder in self._holders)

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
    extend(signal, pause=lambda: tasks.wait(bool), alarm=lambda delay: link.lacks(f"no SIGALRM comes in {delay} s"))


class ThreadSafeFlag:
    """A handler sets it, and a task of asyncio's waits for it. The task looks at it once a millisecond."""

    def __init__(self) -> None:
        self._is_set = False

    def set(self) -> None:
        self._is_set = True

    def clear(self) -> None:
        self._is_set = False

    async def wait(self) -> None:
        while not self._is_set:
            await sys.modules["asyncio"].sleep_ms(1)
        self.clear()


def patch_asyncio(asyncio: Any, report_lost: Callable[[Optional[BaseException]], None]) -> None:
    """`report_lost` hears of the first exception in a task that nothing has awaited, and of None if that changes."""
    failed: list[Any] = []
    reported: list[Any] = []

    def look_for_lost() -> None:
        failed[:] = [task for task in failed if task._log_traceback]
        if failed[:1] != reported:
            reported[:] = failed[:1]
            report_lost(failed[0]._exception if failed else None)

    def on_done(task: Any) -> None:
        failed.append(task)

    def make_task(loop: Any, coroutine: Any, **named: Any) -> Any:
        task = asyncio.Task(coroutine, loop=loop, **named)
        task.add_done_callback(on_done)
        return task

    def select(timeout: Optional[float] = None) -> list[object]:
        look_for_lost()
        tasks.wait_seconds(bool, timeout)
        return []

    def on_exception(loop: Any, context: dict[str, Any]) -> None:
        if "handle" in context:
            tasks.on_error(context["exception"])

    def set_up(loop: Any, selector: object = None) -> None:
        original(loop, selector)
        loop.set_task_factory(make_task)
        loop.set_exception_handler(on_exception)
        extend(loop._selector, select=select)

    def run_until_complete(loop: Any, future: Any) -> Any:
        try:
            return original_run(loop, future)
        finally:
            look_for_lost()

    event_loop = asyncio.SelectorEventLoop
    original, original_run = event_loop.__init__, event_loop.run_until_complete
    extend(event_loop, __init__=set_up, run_until_complete=run_until_complete,
           time=lambda loop: tasks.now() / link.SECOND)
    extend(asyncio, sleep_ms=lambda count: asyncio.sleep(count / 1000), ThreadSafeFlag=ThreadSafeFlag,
           wait_for_ms=lambda awaited, count: asyncio.wait_for(awaited, count / 1000))


class Console(io.RawIOBase):
    """Standard output is the serial port, and standard input is --serial-in."""
    taken = 0

    def readable(self) -> bool:
        return True

    def writable(self) -> bool:
        return True

    def write(self, data: Any) -> int:
        link.say(protocol.PRINT, bytes(data))
        return len(data)

    def waiting(self) -> int:
        return link.ask(protocol.INPUT, 0, Console.taken) // 256

    def readinto(self, buffer: Any) -> int:
        answer = link.ask(protocol.INPUT, 0, Console.taken)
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
    extend(os, _exit=leave)
    extend(builtins, const=lambda value: value)
