"""Finds and loads the shared library, and declares what vfdsim.h does."""
import ctypes
import functools
import os
import shutil
import subprocess
from collections.abc import Iterator
from ctypes import POINTER, c_char, c_char_p, c_int, c_int64, c_size_t, c_void_p
from pathlib import Path
from typing import Any

SONAME = "libvfdsim.so.0"


class Error(ValueError):
    """The library refused a call, or could not be loaded."""


class CEvent(ctypes.Structure):
    _fields_ = [("kind", c_int), ("from_ps", c_int64), ("to_ps", c_int64), ("rule", c_char_p), ("text", c_char_p),
                ("written", POINTER(c_int)), ("written_count", c_size_t),
                ("read", POINTER(c_int)), ("read_count", c_size_t)]


# Each function's result, and its arguments after the chip.
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "close": (None,),
    "pin": (c_int, c_char_p),
    "pin_name": (c_char_p, c_int),
    "set": (c_int, c_int64, c_int, c_char),
    "sense": (c_int, c_int64, c_int, c_char),
    "get": (c_char, c_int64, c_int),
    "advance": (c_int, c_int64, POINTER(c_int64)),
    "spi": (c_int, POINTER(c_int64), c_int64, c_int, c_char_p, c_char_p, c_size_t),
    "press": (c_int, c_int64, c_char_p, c_int),
    "text": (c_char_p, c_int64),
    "png": (c_void_p, c_int64, POINTER(c_size_t)),
    "report": (c_char_p, c_int64),
    "summary": (c_char_p, c_int64),
    "listen": (c_int,),
    "event": (POINTER(CEvent),),
    "finish": (c_int, c_int64),
}


def places_to_look() -> Iterator[str]:
    if chosen := os.environ.get("VFDSIM_LIBRARY"):
        yield chosen
        return
    # The package lies in lib/vfdsim/python or lib/vfdsim/decoders, unless pip or the user has moved it.
    yield os.path.normpath(Path(__file__).resolve().parent / "../../.." / SONAME)
    yield SONAME
    if program := shutil.which("vfdsim"):
        told = subprocess.run([program, "config", "--python"], capture_output=True, text=True)
        if told.returncode == 0:
            yield os.path.normpath(Path(told.stdout.rstrip("\n"), "../..", SONAME))


def declare(library: ctypes.CDLL) -> ctypes.CDLL:
    library.vfdsim_error.restype = c_char_p
    library.vfdsim_chip_open.restype = c_void_p
    library.vfdsim_chip_open.argtypes = [c_char_p, c_char_p]
    for name, (result, *arguments) in SIGNATURES.items():
        function = getattr(library, "vfdsim_chip_" + name)
        function.restype, function.argtypes = result, [c_void_p, *arguments]
    return library


@functools.cache
def load() -> ctypes.CDLL:
    failures = []
    for place in places_to_look():
        try:
            return declare(ctypes.CDLL(place))
        except (OSError, AttributeError) as failure:
            failures.append(str(failure))
    raise Error(f"{SONAME} could not be loaded. Install vfdsim, put the program on PATH, or name the library's file in "
                "VFDSIM_LIBRARY.\n  " + "\n  ".join(failures))


def checked(result: Any) -> Any:
    """Raises the library's message for the results that mean failure."""
    if result in (None, -1, b"\0"):
        raise Error(load().vfdsim_error().decode(errors="replace"))
    return result
