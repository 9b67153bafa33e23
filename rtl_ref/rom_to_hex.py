#!/usr/bin/env python3
"""Turn a font file of models/roms into a $readmemh file for the RomFile parameter.

The result has one word for each of the 256 codes. Bit 5 * row + column is a dot, counted from 0 at the top left.
A code that the font does not list is blank.
"""

import argparse
import re
import sys
from pathlib import Path

CODES = 256
COLUMNS = 5
GLYPH_LINE = re.compile(r"([0-9A-F]{2})((?:\s+[01][0-9A-F]){7,8})(?:\s+U\+[0-9A-F]+)?", re.IGNORECASE)


def read_font(path: Path) -> dict[int, list[int]]:
    """Return each code's rows, top first, with the left dot in bit 4."""
    font: dict[int, list[int]] = {}
    height = 0
    for number, line in enumerate(path.read_text(encoding="utf-8", errors="replace").splitlines(), start=1):
        text = line.partition("#")[0].strip()
        if not text:
            continue
        match = GLYPH_LINE.fullmatch(text)
        if not match:
            raise ValueError(f"{path}:{number}: expected a code, 7 or 8 rows from 00 to 1F, and at most a U+XXXX")
        code = int(match[1], 16)
        rows = [int(row, 16) for row in match[2].split()]
        height = height or len(rows)
        if len(rows) != height:
            raise ValueError(f"{path}:{number}: {len(rows)} rows, but the glyphs before it have {height}")
        if code in font:
            raise ValueError(f"{path}:{number}: code {code:02X} is listed twice")
        font[code] = rows
    if not font:
        raise ValueError(f"{path}: no glyphs")
    return font


def rom_word(rows: list[int]) -> int:
    return sum(
        (dots >> (COLUMNS - 1 - column) & 1) << (COLUMNS * row + column)
        for row, dots in enumerate(rows)
        for column in range(COLUMNS)
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("font", type=Path, help="the font file to read")
    parser.add_argument("hex", type=Path, help="the $readmemh file to write")
    arguments = parser.parse_args()
    try:
        font = read_font(arguments.font)
        arguments.hex.write_text("".join(f"{rom_word(font.get(code, [])):x}\n" for code in range(CODES)))
    except (OSError, ValueError) as error:
        sys.exit(f"{parser.prog}: {error}")


if __name__ == "__main__":
    main()
