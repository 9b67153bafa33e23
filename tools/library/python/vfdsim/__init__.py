"""The VFD controllers of vfdsim, to be driven pin by pin. vfdsim.cocotb binds one to a design's signals."""
from .chip import MS, NS, US, Chip, Event, Level
from .library import Error

__all__ = ["Chip", "Error", "Event", "Level", "MS", "NS", "US"]
