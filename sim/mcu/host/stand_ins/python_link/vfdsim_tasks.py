"""Simulated time, and threads that take turns in it. One runs until it sleeps or waits."""
import _thread
import itertools
from typing import Callable, Optional

import vfdsim_link as link
import vfdsim_protocol as protocol

FOREVER = 2**63 - 1
_MOST_NUMBERS = 2**15
_WRITES_BETWEEN_LOOKS = 13  # asking the time is slow; a prime keeps out of step with a driver's loops
_numbers, _writes = itertools.count(), itertools.count()
_start_thread, _make_lock = _thread.start_new_thread, _thread.allocate_lock


class Task:
    def __init__(self, is_daemon: bool, is_interrupt: bool = False) -> None:
        self.is_daemon, self.is_interrupt = is_daemon, is_interrupt
        self.number = next(_numbers) % _MOST_NUMBERS
        self.locks = 0  # a bit for each
        self.wakes = 0
        self.condition: Callable[[], object] = bool
        self.turn = _make_lock()
        self.turn.acquire()


current = Task(False)
_tasks = [current]  # the one that has waited longest is first
on_error: Callable[[BaseException], None] = print


def now() -> int:
    return link.ask(protocol.CLOCK)


def read_clock(tick: int) -> int:
    """Returns the time in picoseconds. Polling it lets time pass."""
    return link.ask(protocol.CLOCK, 0, tick)


def has_others() -> bool:
    return len(_tasks) > 1


def delay(picoseconds: float) -> None:
    """A busy wait."""
    link.send(protocol.DELAY, 0, round(max(min(picoseconds, FOREVER // 2), 0)))
    if picoseconds >= link.MS:
        link.flush()


def _pass_turn() -> None:
    global current
    time, previous = now(), current
    current = min(_tasks, key=lambda task: time if task.condition() else max(task.wakes, time))
    if not current.condition() and current.wakes > time:
        if current.wakes == FOREVER:
            link.stop("it waits for good")
        delay(current.wakes - time)
    if current is not previous:
        link.send(protocol.TASK, current.number, current.is_interrupt)
        link.send(protocol.LOCKS, 0, current.locks)
    current.turn.release()


def set_lock(task: Task, bit: int, is_held: bool) -> None:
    task.locks = task.locks | 1 << bit if is_held else task.locks & ~(1 << bit)
    link.send(protocol.LOCKS, 0, current.locks)


def wait(condition: Callable[[], object], picoseconds: Optional[float] = None) -> bool:
    """Sleeps until the condition holds, or the time is up. Returns whether it holds."""
    if condition():
        return True
    if picoseconds is not None and not has_others():
        delay(picoseconds)
        return False
    if picoseconds is not None and picoseconds <= 0:
        link.send(protocol.IDLE)
    _give_way(condition, FOREVER if picoseconds is None else round(min(now() + picoseconds, FOREVER - 1)))
    return bool(condition())


def _give_way(condition: Callable[[], object], wakes: int) -> None:
    task = current
    task.wakes, task.condition = wakes, condition
    _tasks.remove(task)
    _tasks.append(task)
    _pass_turn()
    task.turn.acquire()
    task.condition = bool


def _let_handlers_in() -> None:
    if next(_writes) % _WRITES_BETWEEN_LOOKS or current.is_interrupt or current.locks >> protocol.LOCK_BITS & 1:
        return
    time = now()
    if any(task.is_interrupt and task.wakes <= time for task in _tasks):
        _give_way(bool, time)


def sleep(picoseconds: float) -> None:
    wait(bool, picoseconds)


def wait_seconds(condition: Callable[[], object], seconds: Optional[float]) -> bool:
    return wait(condition, None if seconds is None else seconds * link.SECOND)


def start(run: Callable[[], object], is_daemon: bool = False, is_interrupt: bool = False) -> Task:
    task = Task(is_daemon, is_interrupt)
    if is_interrupt:
        link.after_write = _let_handlers_in

    def body() -> None:
        task.turn.acquire()
        try:
            run()
        except SystemExit:
            pass
        except BaseException as error:
            on_error(error)
        _tasks.remove(task)
        _pass_turn()

    _tasks.append(task)
    _start_thread(body, ())
    return task


def is_alive(task: Task) -> bool:
    return task in _tasks


def wait_for_the_rest() -> None:
    last = current
    wait(lambda: all(task is last or task.is_daemon for task in _tasks))


def watch_pin(pin: int, on_change: Callable[[int], object], is_daemon: bool = False) -> None:
    """Calls `on_change` with the new level, each time that --input changes the pin."""
    def follow(level: int) -> None:
        for change in iter(lambda: link.ask(protocol.NEXT_INPUT), -1):
            sleep(change + 1 - now())
            if link.peek(pin) != level:
                level ^= 1
                on_change(level)

    first_level = link.ask(protocol.WATCH, pin)
    start(lambda: follow(first_level), is_daemon, is_interrupt=True)
