"""CircuitPython's board module, for any board: D5, GP5 and IO5 are all pin 5."""
import functools

import busio
import vfdsim_link as link
from microcontroller import Pin

board_id = "vfdsim"


@functools.cache
def __getattr__(name: str) -> Pin:
    try:
        return Pin(link.pin_number(name))
    except ValueError:
        raise AttributeError(f"the board has no pin {name}", name=name) from None


@functools.cache
def SPI() -> busio.SPI:
    return busio.SPI(__getattr__("SCK"), __getattr__("MOSI"), __getattr__("MISO"))
