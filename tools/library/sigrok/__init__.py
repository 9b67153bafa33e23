"""Decodes the bus of a PT6302, PT6311, PT6312, PT6314, PT6315 or 8-MD-06INKM, or of one of their twins.

It shows each command in words, the display's text, and the timing violations.

A serial bus needs the channels select, clock and data. A PT6314's M68 bus needs rs and e, and its i80 bus rs and wr;
both need db4 to db7. `options` are as for `vfdsim run`, as in --board clock.toml.
"""
from .pd import Decoder

__all__ = ["Decoder"]
