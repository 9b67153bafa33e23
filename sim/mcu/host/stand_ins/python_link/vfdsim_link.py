"""The link from a Python program to vfdsim. Every stand-in is a thin layer over it."""
import functools
import os
import sys
from types import CodeType, FrameType
from typing import Callable, Iterable, NoReturn, Optional

import vfdsim_protocol as protocol

NS, US, MS, SECOND = 10**3, 10**6, 10**9, 10**12

_OUTBOX_BYTES, _ANSWER_BYTES, _DEEPEST_STACK = 16384, 8, 40
_NOT_THE_USERS = (os.path.dirname(__file__) + os.sep, os.path.dirname(os.__file__) + os.sep, "<")

_MODE, _WRITES = protocol.MODE, (protocol.WRITE, protocol.STORE)
_pack = protocol.Structure("message").pack_in_order
_getframe = sys._getframe
_leave = os._exit
_outbox = bytearray()
_sites: dict[tuple[object, ...], dict[int, int]] = {}  # by a function and its callers, and then by instruction
_codes: list[CodeType] = []  # kept alive, so that their ids stay theirs
_last_frame: Optional[FrameType] = None
_last_sites: dict[int, int] = {}
_stacks: dict[bytes, int] = {}
_known_readings: dict[int, int] = {}  # by pin
_known_modes: dict[int, int] = {}
_explained: dict[int, str] = {}
mcu = ""  # as --mcu gives it
platform = ""
pending: Optional[Callable[[], None]] = None  # called once before the next message
after_write: Optional[Callable[[], None]] = None
flushes = 0
is_busy = False


def flush() -> None:
    global flushes, is_busy
    is_busy = True
    flushes += 1
    try:
        while _outbox:
            del _outbox[:os.write(protocol.LINK, _outbox)]
    except OSError:
        _leave(0)
    is_busy = False


def progress() -> tuple[int, int]:
    """Returns a value that changes with every message."""
    return flushes, len(_outbox)


def is_users(file: str) -> bool:
    return not file.startswith(_NOT_THE_USERS)


def site_of(places: Iterable[tuple[str, int]]) -> int:
    """Returns the site for files and lines, innermost first. Those that are not the user's are left out."""
    stack = b"".join(b"%d %s\0" % (line, os.fsencode(file)) for file, line in places if is_users(file))
    if stack not in _stacks:
        _stacks[stack] = len(_stacks) + 1
        say(protocol.SITE, stack, _stacks[stack])
    return _stacks[stack]


def _frames_from(frame: Optional[FrameType]) -> list[FrameType]:
    frames: list[FrameType] = []
    while frame is not None and len(frames) < _DEEPEST_STACK:
        frames.append(frame)
        frame = frame.f_back
    return frames


def _site_here() -> int:
    """A function makes many calls while its own callers stay the same, so those are looked at once."""
    global _last_frame, _last_sites
    frame = _getframe(2)
    while frame.f_code.co_filename.startswith(_NOT_THE_USERS):
        if frame.f_back is None:
            return 0
        frame = frame.f_back
    if frame is not _last_frame:
        frames = _frames_from(frame)
        key = (id(frame.f_code), *[(id(caller.f_code), caller.f_lasti) for caller in frames[1:]])
        if key not in _sites:
            _sites[key] = {}
            _codes.extend(outer.f_code for outer in frames)
        _last_frame, _last_sites = frame, _sites[key]
    site = _last_sites.get(frame.f_lasti)
    if site is None:
        site = site_of([(outer.f_code.co_filename, outer.f_lineno or 0) for outer in _frames_from(frame)])
        _last_sites[frame.f_lasti] = site
    return site


def _settle() -> None:
    global pending
    if pending:
        call, pending = pending, None
        call()


def _post(message: bytes) -> None:
    if pending:
        _settle()
    _outbox.extend(message)
    if len(_outbox) > _OUTBOX_BYTES:
        flush()


def send(operation: int, pin: int = 0, value: int = 0, joined: bool = False) -> None:
    _post(_pack(operation, joined, pin, _site_here(), value))
    if operation == _MODE:
        if _known_modes.get(pin) != value:
            _known_modes[pin] = value
            _known_readings.pop(pin, None)
    elif pin in _known_readings and operation in _WRITES and _known_readings[pin] & protocol.FOLLOWS_WRITES:
        toggled = _known_readings[pin] ^ protocol.READS_HIGH
        _known_readings[pin] = toggled if value == protocol.TOGGLE else protocol.FOLLOWS_WRITES | (value != 0)
    if after_write and operation == protocol.WRITE and not joined:
        after_write()


def say(operation: int, payload: bytes, site: Optional[int] = None, pin: int = 0) -> None:
    _post(_pack(operation, 0, pin, _site_here() if site is None else site, len(payload)) + payload)
    if operation == protocol.SPI:
        _known_readings.clear()


def receive(size: int) -> bytes:
    global is_busy
    flush()
    is_busy = True
    answer = b""
    while len(answer) < size:
        answer += os.read(protocol.LINK, size - len(answer)) or _leave(0)
    is_busy = False
    return answer


def _receive_number() -> int:
    return int.from_bytes(receive(_ANSWER_BYTES), sys.byteorder, signed=True)


def ask(operation: int, pin: int = 0, value: int = 0) -> int:
    send(operation, pin, value)
    return _receive_number()


def read(pin: int) -> int:
    if pending:
        _settle()
    reading = _known_readings.get(pin, 0)
    _post(_pack(protocol.READ, False, pin, _site_here(), reading))
    if reading == 0:
        reading = _receive_number()
        if reading > protocol.READS_HIGH:
            _known_readings[pin] = reading
    return reading & protocol.READS_HIGH


def complain(operation: int, rule: str, message: str, advice: str = "", site: Optional[int] = None) -> None:
    say(operation, "\0".join([rule, message[:1000].replace("\0", ""), advice]).encode(errors="replace"), site)


def raise_finding(rule: str, message: str) -> None:
    complain(protocol.RAISE, rule, message)


def warn(rule: str, message: str) -> None:
    """Reports something that is simulated, or that cannot bear on the bus, and so is no doubt."""
    complain(protocol.WARN, rule, message)


def lacks(what: str) -> None:
    """Raises a doubt at the user's line: vfdsim does not simulate something."""
    raise_finding("unsimulated", what)


def differs(how: str, remedy: str) -> None:
    """Raises a doubt at the user's line: the board would do otherwise."""
    complain(protocol.RAISE, "platform-differs", how, remedy)


def doubt_settings(settings: Iterable[str], harmless: str) -> None:
    """Raises a doubt for each keyword argument but those in `harmless`, which cannot bear on the bus."""
    for name in sorted(set(settings) - set(harmless.split())):
        lacks(f"the argument {name} is not simulated")


def end(rule: str, cause: str, advice: str = "", site: Optional[int] = None) -> NoReturn:
    complain(protocol.END, rule, cause, advice, site)
    flush()
    _leave(0)


def stop(why: str) -> NoReturn:
    end("firmware-stopped", why)


def restart() -> NoReturn:
    end("firmware-reset", "it asked for a restart, and is judged up to there",
        "unless that is meant, look at what led to that line")


def left_out() -> None:
    """Code was left out here, so that any time may have passed. It is also a turn of a loop that may be waiting."""
    send(protocol.LEFT_OUT)
    sys.modules["vfdsim_tasks"].sleep(0)


def explain(unknown: int, assumption: str) -> None:
    """Says in a sentence what is assumed, and how the user can settle it."""
    if _explained.get(unknown) != assumption:
        _explained[unknown] = assumption
        say(protocol.EXPLAIN, assumption.encode(), 0, unknown)


def set_platform(name: str, replaces: bool = False) -> None:
    """The first pin or bus that is set up decides what a call costs."""
    global platform
    if replaces or not platform:
        platform = name
        say(protocol.PLATFORM, name.encode())


def set_up(pin: int, mode: int, level: Optional[object] = None) -> None:
    """Sets the level and the mode in one call, so that an output starts at that level."""
    if level is not None:
        send(protocol.WRITE, pin, 1 if level else 0, True)
    send(protocol.MODE, pin, mode)


def peek(pin: int) -> int:
    return ask(protocol.PEEK, pin, 1)


@functools.cache
def _find_pin(name: str) -> int:
    say(protocol.FIND_PIN, name.encode(errors="replace"))
    return _receive_number()


def pin_number(name: object) -> int:
    """Takes 5, "5", "GP5", "GPIO5", "IO5", "D5", "PA5" or "SCK"."""
    number = _find_pin(str(int(name)) if isinstance(name, int) else str(name))
    if number == protocol.NO_PIN:
        raise ValueError(f"invalid pin {name!r}")
    return number
