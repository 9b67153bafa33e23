"""Tests a VHDL design on GHDL. Run it with: PYTHONPATH=$(vfdsim config --python) python test_greeter.py"""
import sys
from pathlib import Path
from typing import Any

import cocotb  # type: ignore[import]
from cocotb_tools.runner import get_results, get_runner  # type: ignore[import]
from vfdsim.cocotb import BoundChip


@cocotb.test()  # type: ignore[misc]
async def it_greets(dut: Any) -> None:
    display = BoundChip("pt6302", "--strict", CSB=dut.cs_n, CLKB=dut.sclk, DIN=dut.mosi)
    await dut.done.rising_edge
    await display.finish()
    assert display.text() == ["Hello    "]


if __name__ == "__main__":
    runner = get_runner("ghdl")
    runner.build(sources=[Path(__file__).resolve().with_name("greeter.vhd")], hdl_toplevel="greeter")
    tests, failures = get_results(runner.test(hdl_toplevel="greeter", test_module="test_greeter"))
    sys.exit(tests == 0 or failures > 0)
