"""MicroPython's framebuf module. Its text is drawn in a character ROM's 5 x 7 letters, in cells of 8 x 8."""
import math
import os
from typing import Any, Optional, Sequence

MONO_VLSB, RGB565, GS4_HMSB, MONO_HLSB, MONO_HMSB, GS2_HMSB, GS8 = range(7)
MVLSB = MONO_VLSB
_DEPTHS = {MONO_VLSB: 1, MONO_HLSB: 1, MONO_HMSB: 1, GS2_HMSB: 2, GS4_HMSB: 4, GS8: 8, RGB565: 16}
_GLYPHS = [int(dots) for dots in os.environ["VFDSIM_GLYPHS"].split()]  # from the space on; dot 5 * row + column


class FrameBuffer:
    def __init__(self, buffer: Any, width: int, height: int, format: int, stride: Optional[int] = None) -> None:
        if format not in _DEPTHS:
            raise ValueError("invalid format")
        self.__bytes = memoryview(buffer).cast("B")
        self.__width, self.__height, self.__format, self.__depth = width, height, format, _DEPTHS[format]
        self.__stride = stride or width
        last_byte = self.__place(width - 1, height - 1)[0]
        if width < 1 or height < 1 or self.__stride < width or last_byte >= len(self.__bytes):
            raise ValueError("the buffer is too small")

    def __place(self, x: int, y: int) -> tuple[int, int]:
        """A pixel's first byte, and its lowest bit in it."""
        if self.__format == MONO_VLSB:
            return y // 8 * self.__stride + x, y % 8
        byte, bit = divmod(x * self.__depth, 8)
        starts_high = self.__format in (MONO_HLSB, GS4_HMSB)
        return y * ((self.__stride * self.__depth + 7) // 8) + byte, 8 - self.__depth - bit if starts_high else bit

    def __pixel(self, x: int, y: int, colour: Optional[int] = None) -> Optional[int]:
        if not (0 <= x < self.__width and 0 <= y < self.__height):
            return None
        first, shift = self.__place(x, y)
        cell = self.__bytes[first:first + (self.__depth + 7) // 8]
        word, mask = int.from_bytes(cell, "little"), (1 << self.__depth) - 1
        if colour is None:
            return word >> shift & mask
        colour = colour & mask if self.__depth > 1 else int(colour != 0)
        cell[:] = (word & ~(mask << shift) | colour << shift).to_bytes(len(cell), "little")
        return None

    def __fill_rect(self, x: int, y: int, width: int, height: int, colour: int) -> None:
        for row in range(max(y, 0), min(y + height, self.__height)):
            for column in range(max(x, 0), min(x + width, self.__width)):
                self.__pixel(column, row, colour)

    def __line(self, x1: int, y1: int, x2: int, y2: int, colour: int) -> None:
        steps = max(abs(x2 - x1), abs(y2 - y1), 1)
        for step in range(steps + 1):
            x, y = (int(math.copysign((2 * abs(span) * step + steps) // (2 * steps), span))
                    for span in (x2 - x1, y2 - y1))
            self.__pixel(x1 + x, y1 + y, colour)

    # As in MicroPython, a subclass that replaces one of these changes none of the others.
    pixel, fill_rect, line = __pixel, __fill_rect, __line

    def fill(self, colour: int) -> None:
        self.__fill_rect(0, 0, self.__width, self.__height, colour)

    def hline(self, x: int, y: int, width: int, colour: int) -> None:
        self.__fill_rect(x, y, width, 1, colour)

    def vline(self, x: int, y: int, height: int, colour: int) -> None:
        self.__fill_rect(x, y, 1, height, colour)

    def rect(self, x: int, y: int, width: int, height: int, colour: int, fill: bool = False) -> None:
        sides = [(x, y, width, 1), (x, y + height - 1, width, 1), (x, y, 1, height), (x + width - 1, y, 1, height)]
        for area in [(x, y, width, height)] if fill else sides:
            self.__fill_rect(*area, colour)

    def ellipse(self, x: int, y: int, x_radius: int, y_radius: int, colour: int, fill: bool = False,
                quadrants: int = 15) -> None:
        def is_inside(across: int, down: int) -> bool:
            return (across / (x_radius + 0.5)) ** 2 + (down / (y_radius + 0.5)) ** 2 < 1

        for across in range(x_radius + 1):
            for down in range(y_radius + 1):
                is_within_edge = is_inside(across + 1, down) and is_inside(across, down + 1)
                for bit, (x_sign, y_sign) in enumerate([(1, -1), (-1, -1), (-1, 1), (1, 1)]):
                    if is_inside(across, down) and (fill or not is_within_edge) and quadrants >> bit & 1:
                        self.__pixel(x + x_sign * across, y + y_sign * down, colour)

    def poly(self, x: int, y: int, coordinates: Sequence[int], colour: int, fill: bool = False) -> None:
        corners = [(x + across, y + down) for across, down in zip(coordinates[::2], coordinates[1::2])]
        edges = list(zip(corners, corners[1:] + corners[:1]))
        for start, end in edges:
            self.__line(*start, *end, colour)
        for row in range(self.__height if fill else 0):
            crossings = sorted(x1 + (row - y1) * (x2 - x1) / (y2 - y1)
                               for (x1, y1), (x2, y2) in edges if (y1 <= row) != (y2 <= row))
            for left, right in zip(crossings[::2], crossings[1::2]):
                self.__fill_rect(math.ceil(left), row, math.floor(right) - math.ceil(left) + 1, 1, colour)

    def text(self, text: str, x: int, y: int, colour: int = 1) -> None:
        for place, code in enumerate(text.encode()):
            dots = _GLYPHS[code - 32] if 32 <= code < 32 + len(_GLYPHS) else 2**35 - 1
            for dot in range(35):
                if dots >> dot & 1:
                    self.__pixel(x + 8 * place + 1 + dot % 5, y + dot // 5, colour)

    def scroll(self, x_step: int, y_step: int) -> None:
        """What is uncovered keeps its colour."""
        FrameBuffer.blit(self, self, x_step, y_step)

    def blit(self, source: Any, x: int, y: int, key: int = -1, palette: Optional["FrameBuffer"] = None) -> None:
        if isinstance(source, (tuple, list)):
            source = FrameBuffer(*source)
        pixels = [(column, row, source.__pixel(column - x, row - y))
                  for row in range(max(y, 0), min(y + source.__height, self.__height))
                  for column in range(max(x, 0), min(x + source.__width, self.__width))]
        for column, row, colour in pixels:
            colour = palette.__pixel(colour, 0) if palette else colour
            if colour != key:
                self.__pixel(column, row, colour)


def FrameBuffer1(buffer: Any, width: int, height: int, stride: Optional[int] = None) -> FrameBuffer:
    return FrameBuffer(buffer, width, height, MONO_VLSB, stride)
