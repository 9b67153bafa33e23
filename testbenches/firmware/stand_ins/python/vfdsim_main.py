"""Runs the user's program: vfdsim_main.py MCU PROGRAM FOLDER..."""
import atexit
import builtins
import linecache
import os
import re
import signal
import sys
import traceback
from types import FrameType, ModuleType
from typing import Any, NoReturn, Optional

import micropython
import vfdsim_computer as computer
import vfdsim_library as library
import vfdsim_link as link
import vfdsim_tasks as tasks

TICK_SECONDS, TICKS_OF_A_SPIN = 0.05, 40
BARE_LOOP = re.compile(r"\s*while\s*\(?(True|1)\)?\s*:\s*(pass|continue|\.\.\.)\s*")
# MicroPython's older names for its modules.
SHORTENED = "array asyncio binascii collections errno hashlib io json os random re select struct sys time".split()


def advise_on(error: BaseException) -> str:
    if isinstance(error, ImportError):
        return (f"vfdsim has no stand-in for {error.name or 'that'}. If it is a library, give its folder with --lib. "
                "If it is for something else than the display, such as WiFi, run the display's part alone, or put "
                "a stub of it in a --lib folder")
    owner = getattr(error, "obj", None)
    module = owner if isinstance(owner, ModuleType) else sys.modules.get(getattr(owner, "__module__", ""))
    if isinstance(error, AttributeError) and os.path.dirname(getattr(module, "__file__", "")) == sys.path[-1]:
        return "if the real platform has that, vfdsim's stand-in lacks it: leave that part out"
    return "mend that line; the bus is judged up to the crash"


def report_error(error: BaseException) -> NoReturn:
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if link.is_users(frame.filename)]
    places = [(frame.filename, frame.lineno or 0) for frame in frames]
    cause = f"{type(error).__name__}: {error}".removesuffix(": ")
    if isinstance(error, SyntaxError) and error.filename:
        places.append((error.filename, error.lineno or 1))
        cause = f"{type(error).__name__}: {error.msg}"
    if len(places) > 1:
        callers = (f"{os.path.basename(file)}:{line}" for file, line in places[-2:-6:-1])
        cause += f" (called from {', '.join(callers)})"
    link.end(link.CRASH, cause, advise_on(error), link.site_of(*places[-1]) if places else 0)


class SpinWatch:
    """Counts the CPU time in which the program has made no call."""

    def __init__(self) -> None:
        self.progress = link.progress()
        self.quiet_ticks = 0

    def tick(self, number: int, frame: Optional[FrameType]) -> None:
        if link.is_busy or frame is None:
            return
        self.quiet_ticks = self.quiet_ticks + 1 if link.progress() == self.progress else 0
        self.progress = link.progress()
        if number == signal.SIGUSR1:
            link.end(link.STOP, "it waited for something outside the simulation, and was ended")
        if self.quiet_ticks > 0 and self.is_in_bare_loop(frame):
            if tasks.has_others():
                tasks.wait(bool)
            link.end(link.STOP, "it loops for good")
        if self.quiet_ticks >= TICKS_OF_A_SPIN:
            link.end(link.STOP, "it spun for 2 s of this computer's time without a pin call or a delay, and was ended")

    @staticmethod
    def is_in_bare_loop(frame: FrameType) -> bool:
        line = frame.f_lineno or 0
        before, here, after = (linecache.getline(frame.f_code.co_filename, line + step).split("#")[0]
                               for step in (-1, 0, 1))
        next_but_one = linecache.getline(frame.f_code.co_filename, line + 2)
        ends_there = not next_but_one.startswith(after[:len(after) - len(after.lstrip())] or "\0")
        return bool(BARE_LOOP.fullmatch(here) or BARE_LOOP.fullmatch(before + here)
                    or (BARE_LOOP.fullmatch(here + after) and ends_there))


def install_imports() -> None:
    real_import = builtins.__import__

    def import_module(name: str, *arguments: Any, **named: Any) -> ModuleType:
        if name[:1] == "u" and name[1:] in SHORTENED and name not in sys.modules:
            sys.modules[name] = import_module(name[1:])
        module = real_import(name, *arguments, **named)
        if name == "asyncio" and hasattr(module, "SelectorEventLoop") and not hasattr(module, "sleep_ms"):
            library.patch_asyncio(module)
        return module

    library.extend(builtins, __import__=import_module, micropython=micropython)


def main() -> NoReturn:
    os.environ["VFDSIM_MCU"], program, *folders = sys.argv[1:]
    stand_ins = sys.path.pop(0)
    # The user's files come first, as on a board; then the stand-ins, ahead of any real package of their names.
    sys.path[:] = [*folders, stand_ins, *sys.path, stand_ins]
    sys.argv[:] = [program]
    os.set_inheritable(3, False)
    library.install()
    computer.install(os.path.dirname(program))
    install_imports()
    tasks.on_error = report_error
    watch = SpinWatch()
    signal.signal(signal.SIGPROF, watch.tick)
    signal.signal(signal.SIGUSR1, watch.tick)
    signal.setitimer(signal.ITIMER_PROF, TICK_SECONDS, TICK_SECONDS)

    sys.modules["vfdsim_main"] = sys.modules["__main__"]
    module = sys.modules["__main__"] = ModuleType("__main__")
    module.__file__ = program
    try:
        with open(program, "rb") as file:
            code = compile(file.read(), program, "exec")
        exec(code, vars(module))
    except SystemExit as leaving:
        if leaving.code not in (None, 0):
            report_error(leaving)
    except BaseException as error:
        report_error(error)
    tasks.wait_for_the_rest()
    atexit._run_exitfuncs()
    link.end(link.STOP, "the program ended")


if __name__ == "__main__":
    main()
