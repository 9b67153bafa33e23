"""What a program gets of this computer: its files, but not its clock, its power or its randomness."""
import builtins
import io
import os
import random
import re
import subprocess
from typing import Any, Callable, Optional

import vfdsim_link as link
from vfdsim_library import extend

# A desktop's services may do these for a process that has no rights of its own.
ENDS_THE_RUN = re.compile(r"(reboot|shutdown|poweroff|halt|(tel)?init [06]"
                          r"|(systemctl|loginctl)( \S+)* (reboot|poweroff|halt|kexec|suspend|hibernate))( |$)")
SETS_THE_CLOCK = re.compile(r"(date( \S+)* (-\w*s|--set|\d{8})|timedatectl( \S+)* set-"
                            r"|(hwclock|ntpdate|ntpd|sntp|chronyc|rdate|rtcwake)( |$))")
WRAPPERS = re.compile(r"((sudo|doas|pkexec|env|nohup|exec|nice|busybox|sh|bash|-\S*|\w+=\S*) )*")


def is_withheld(command: Any) -> bool:
    """Whether a command line is not to be run. One that would turn the board off ends the program."""
    words = [command] if isinstance(command, (str, bytes, os.PathLike)) else command
    line = " ".join(map(os.fsdecode, words))
    for part in re.split(r"[;&|()`\n]", re.sub("['\"]", "", line)):
        call = WRAPPERS.sub("", " ".join(map(os.path.basename, part.split())), 1)
        if ENDS_THE_RUN.match(call):
            link.end("firmware-reset" if "reboot" in call or " -r" in call else "firmware-stopped",
                     f"it ran `{line}`, which vfdsim withheld", "unless that is meant, look at what led to that line")
        if SETS_THE_CLOCK.match(call):
            link.warn("unsimulated", f"`{line}` was not run, since it would set this computer's clock")
            return True
    return False


def guard_commands() -> None:
    def start(process: Any, args: Any, *arguments: Any, **named: Any) -> None:
        if is_withheld(args):
            args, named["executable"] = ["true"], None
        real_start(process, args, *arguments, **named)

    def guarded(real: Callable[..., Any]) -> Callable[..., Any]:
        def launch(path: Any, argv: Any, *arguments: Any, **named: Any) -> Any:
            if is_withheld([path, *argv[1:]]):
                raise PermissionError("vfdsim does not let a program set the clock")
            return real(path, argv, *arguments, **named)
        return launch

    real_start, system = subprocess.Popen.__init__, os.system
    extend(subprocess.Popen, __init__=start)
    extend(os, system=lambda command: 0 if is_withheld(command) else system(command))
    # The other exec functions call these. An audit hook would do too, but would be run several times at every pin call.
    extend(os, **{name: guarded(getattr(os, name)) for name in ("execv", "execve", "posix_spawn", "posix_spawnp")})


def look_beside(script_folder: str) -> None:
    """On a board, the script's folder is the current one, and the root."""
    def find(path: Any) -> Any:
        if not isinstance(path, (str, os.PathLike)) or is_there(path):
            return path
        beside = os.path.join(script_folder, os.fsdecode(path).lstrip("/"))
        return beside if os.fsdecode(path) and is_there(beside) else path

    def is_there(path: Any) -> bool:
        return os.access(path, os.F_OK)

    def finding(call: Callable[..., Any]) -> Callable[..., Any]:
        return lambda path=".", *arguments, **named: call(find(path), *arguments, **named)

    def open_file(file: Any, mode: str = "r", *arguments: Any, **named: Any) -> Any:
        return real_open(find(file) if set(mode) <= set("rbt+") else file, mode, *arguments, **named)

    real_open = io.open
    extend(builtins, open=open_file)
    extend(io, open=open_file)
    extend(os, stat=finding(os.stat), listdir=finding(os.listdir))


def repeat_randomness() -> None:
    def seed(generator: random.Random, a: Any = None, version: int = 2) -> None:
        real_seed(generator, noise.random() if a is None else a, version)

    def getrandom(size: int, flags: Optional[int] = None) -> bytes:
        return noise.randbytes(size)

    noise, real_seed = random.Random(1), random.Random.seed
    random.seed(0)
    extend(random.Random, seed=seed)
    extend(random, seed=getattr(random, "_inst").seed, _urandom=noise.randbytes)
    extend(os, urandom=noise.randbytes, getrandom=getrandom)


def install(script_folder: str) -> None:
    guard_commands()
    look_beside(script_folder)
    repeat_randomness()
