"""Runs the user's program: vfdsim_main.py MCU PROGRAM FOLDER..."""
import atexit
import builtins
import os
import signal
import sys
import traceback
from types import FrameType, ModuleType
from typing import Any, NoReturn, Optional

import micropython
import vfdsim_computer as computer
import vfdsim_library as library
import vfdsim_link as link
import vfdsim_loops as loops
import vfdsim_protocol as protocol
import vfdsim_source as source
import vfdsim_tasks as tasks

TICK_SECONDS, TICKS_OF_A_SPIN = 0.05, 40
CALLERS_NAMED = 4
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


def describe(error: BaseException) -> tuple[str, str, int]:
    """Its cause, the advice and the site."""
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if link.is_users(frame.filename)]
    places = [(frame.filename, frame.lineno or 0) for frame in reversed(frames)]
    cause = f"{type(error).__name__}: {error}".removesuffix(": ")
    if isinstance(error, SyntaxError) and error.filename:
        places.insert(0, (error.filename, error.lineno or 1))
        cause = f"{type(error).__name__}: {error.msg}"
    if len(places) > 1:
        callers = (f"{os.path.basename(file)}:{line}" for file, line in places[1:1 + CALLERS_NAMED])
        cause += f" (called from {', '.join(callers)})"
    return cause, advise_on(error), link.site_of(places)


def report_error(error: BaseException) -> NoReturn:
    link.end("firmware-crash", *describe(error))


def report_lost(error: Optional[BaseException]) -> None:
    if error is None:
        link.say(protocol.AT_END, b"")
        return
    cause, _, site = describe(error)
    link.complain(protocol.AT_END, "firmware-crash", f"a task ended, and nothing awaits it: {cause}",
                  "mend that line; the other tasks run on", site)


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
            link.end("firmware-stalled", "it waited for something outside the simulation, and was ended")
        if self.quiet_ticks > 0 and self.is_in_bare_loop(frame):
            if tasks.has_others():
                tasks.wait(bool)
            link.stop("it loops for good")
        if self.quiet_ticks >= TICKS_OF_A_SPIN:
            link.pending = None  # how far the loop got depends on this computer
            link.end("firmware-stalled", "it computed for 2 s of this computer's time without a call, and was ended")

    @staticmethod
    def is_in_bare_loop(frame: FrameType) -> bool:
        return (frame.f_code.co_filename, frame.f_lineno) in loops.bare_lines


def install_imports() -> None:
    real_import = builtins.__import__

    def import_module(name: str, *arguments: Any, **named: Any) -> ModuleType:
        if name[:1] == "u" and name[1:] in SHORTENED and name not in sys.modules:
            sys.modules[name] = import_module(name[1:])
        module = real_import(name, *arguments, **named)
        if name == "asyncio" and hasattr(module, "SelectorEventLoop") and not hasattr(module, "sleep_ms"):
            library.patch_asyncio(module, report_lost)
        return module

    library.extend(builtins, __import__=import_module, micropython=micropython)


def main() -> NoReturn:
    link.mcu, program, *folders = sys.argv[1:]
    stand_ins = sys.path.pop(0)
    # The user's files come first, as on a board; then the stand-ins, ahead of any real package of their names.
    sys.path[:] = [*folders, stand_ins, *sys.path, stand_ins]
    sys.argv[:] = [program]
    os.set_inheritable(protocol.LINK, False)
    source.install(program, folders)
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
        exec(source.compile_file(program), vars(module))
    except SystemExit as leaving:
        if leaving.code not in (None, 0):
            report_error(leaving)
    except BaseException as error:
        report_error(error)
    tasks.wait_for_the_rest()
    atexit._run_exitfuncs()
    link.stop("the program ended")


if __name__ == "__main__":
    main()
