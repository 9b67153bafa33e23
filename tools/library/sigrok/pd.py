"""The decoder. The build puts the Python package's chip.py and library.py beside it."""
from typing import TYPE_CHECKING, Optional

import sigrokdecode  # type: ignore[import]

if TYPE_CHECKING:
    from vfdsim import Chip, Error, Event
else:
    from .chip import Chip, Event
    from .library import Error

SECOND = 10**12
# Each channel, and the names that the chips have for it.
CHANNELS = {
    "select": ("STB", "CSB", "CS"), "clock": ("CLK", "CLKB", "SCK"), "data": ("DIN", "SI"), "answer": ("DOUT",),
    "reset": ("RSTB", "RESET"), "rs": ("RS",), "rw": ("RW",), "e": ("E",), "wr": ("WR",), "rd": ("RD",),
    **{f"db{bit}": (f"DB{bit}",) for bit in range(8)},
}
NEEDED = {"serial": "select clock data", "m68": "rs e db4 db5 db6 db7", "i80": "rs wr db4 db5 db6 db7"}
KINDS = ("transfer", "text", "error", "warning", "undecided", "note")


class Decoder(sigrokdecode.Decoder):  # type: ignore[misc]
    api_version = 3
    id = name = "vfdsim"
    longname = "VFD controllers, by vfdsim"
    desc = "Commands, text and timing of the PT6302, PT6312, PT6314 and their relatives."
    license = "mit"
    inputs = ["logic"]
    outputs: list[str] = []
    tags = ["Display"]
    optional_channels = tuple({"id": channel, "name": channel.upper(), "desc": ", ".join(pins)}
                              for channel, pins in CHANNELS.items())
    options = ({"id": "chip", "desc": "Chip", "default": "pt6312"},
               {"id": "options", "desc": "Options of vfdsim run", "default": ""})
    annotations = tuple((kind, kind.capitalize()) for kind in KINDS)
    annotation_rows = (("transfers", "Transfers", (0,)), ("display", "Display", (1,)),
                       ("findings", "Findings", (2, 3, 4, 5)))

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self.rate = 0
        self.shown: Optional[list[str]] = None

    def start(self) -> None:
        self.output = self.register(sigrokdecode.OUTPUT_ANN)

    def metadata(self, key: int, value: int) -> None:
        if key == sigrokdecode.SRD_CONF_SAMPLERATE:
            self.rate = value

    def open_chip(self, given: list[str]) -> Chip:
        if not self.rate:
            raise Error("timing cannot be judged, since the capture has no sample rate")
        bus = "m68" if "e" in given else "i80" if "wr" in given else "serial"
        if missing := [channel for channel in NEEDED[bus].split() if channel not in given]:
            raise Error(f"the {bus} bus also needs these channels: {', '.join(missing)}")
        # libsigrokdecode replaces the table of options by their values.
        chosen: dict[str, str] = getattr(self, "options")
        own = {"--bus": bus, "--sample-rate": self.rate}
        words = [f"{option} {value}" for option, value in own.items() if option not in chosen["options"]]
        return Chip(chosen["chip"], " ".join([*words, chosen["options"]]))

    def annotate(self, event: Event, kind: str, *texts: str) -> None:
        first, last = ((time * self.rate + SECOND // 2) // SECOND for time in (event.from_ps, event.to_ps))
        self.put(first, last, self.output, [KINDS.index(kind), list(texts)])

    def show(self, chip: Chip, now: int, event: Event) -> None:
        if event.kind != "transfer":
            mark = "?" if event.kind == "undecided" else ""
            self.annotate(event, event.kind, f"{event.kind}: {event.rule}: {event.text}", event.rule + mark)
            return
        in_hex = " ".join("??" if byte is None else f"{byte:02X}" for byte in event.written + event.read)
        self.annotate(event, "transfer", event.text, *([in_hex] if len(in_hex) < len(event.text) else []))
        # A decoder is not told when the input ends, so a text lies under the transfer that brought it.
        if (text := chip.text(now)) != self.shown:
            self.shown = text
            self.annotate(event, "text", " ".join(f'"{line}"' for line in text), " ".join(text).strip() or '""')

    def decode(self) -> None:
        given = {channel: number for number, channel in enumerate(CHANNELS) if self.has_channel(number)}
        chip = self.open_chip(list(given))
        chip.listen()
        pins = {}
        for channel, number in given.items():
            names = [pin for pin in CHANNELS[channel] if pin in chip.pins]
            if not names:
                raise Error(f"this chip has no pin for the channel {channel}")
            pins[names[0]] = number
        edges = [{number: "e"} for number in pins.values()]
        levels = self.wait({})
        while True:
            now = (self.samplenum * SECOND + self.rate // 2) // self.rate
            chip.set(now, **{pin: levels[number] for pin, number in pins.items()})
            chip.advance(now + 1)
            for event in chip.events():
                self.show(chip, now + 1, event)
            levels = self.wait(edges)
