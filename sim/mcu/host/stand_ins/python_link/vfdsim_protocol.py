"""The constants and structures of vfdsim_messages.h, read from that file. Its VFDSIM_WRITE is WRITE here."""
import os
import re
import struct

_CODES = {"uint8_t": "B", "int16_t": "h", "uint32_t": "I", "int64_t": "q"}

with open(os.path.join(os.path.dirname(__file__), "vfdsim_messages.h"), encoding="utf-8") as _file:
    _HEADER = re.sub(r"/\*.*?\*/", "", _file.read(), flags=re.DOTALL)


def _define_constants() -> None:
    for body in re.findall(r"enum[^{]*{([^}]*)}", _HEADER):
        value = -1
        for name, given in re.findall(r"VFDSIM_(\w+)(?: = (-?\d+))?", body):
            value = int(given) if given else value + 1
            globals()[name] = value


def __getattr__(name: str) -> int:
    """Its type tells mypy that of the constants."""
    raise AttributeError(name)


class Structure:
    def __init__(self, name: str) -> None:
        body = _HEADER.split(f"struct vfdsim_{name} {{")[1].split("}")[0]
        codes = {field: _CODES[kind] for kind, fields in re.findall(r"(\w+) ([\w, ]+);", body)
                 for field in fields.split(", ")}
        self._zeros = dict.fromkeys(codes, 0)
        self.pack_in_order = struct.Struct("@" + "".join(codes.values())).pack

    def pack(self, **fields: int) -> bytes:
        return self.pack_in_order(*(self._zeros | fields).values())


_define_constants()
