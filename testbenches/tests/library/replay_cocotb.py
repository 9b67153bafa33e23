"""Plays traffic.json onto the ports of bench.sv. Writes each chip's report, and the bytes sampled from its answers."""
import json
import sys
from pathlib import Path

import cocotb
from cocotb.triggers import Timer
from cocotb_tools.runner import get_results, get_runner
from vfdsim.cocotb import BoundChip


async def play(dut, case):
    def port(pin):
        return getattr(dut, f"u{case['module']}_{pin}")

    levels = {pin: level for time, pin, level in case["changes"] if time == 0}
    names = [pin for pin in levels if not pin.startswith("DB")]
    answer = "DB_OUT" if "DB0" in levels else "SO" if "SI" in levels else "DOUT" if "STB" in levels else None
    names += [answer] * bool(answer) + ["DB"] * (answer == "DB_OUT")
    bound = BoundChip(case["chip"], case["options"], fail_on_error=False, **{pin: port(pin) for pin in names})
    bits, now = "", 0
    for time, pin, level in case["changes"]:
        if time > now:
            await Timer(time - now, "ps")
            now = time
        is_read = levels.get("DIN", levels.get("SI", levels.get("DB0"))) == "z"
        if is_read and (pin, level) in (("CLK", "1"), ("SCK", "1"), ("E", "0"), ("RD", "1")):
            bits += str(port(answer).value).replace("Z", "1")
        levels[pin] = level
        if pin.startswith("DB"):
            port("DB").value = "".join(levels[f"DB{7 - at}"] for at in range(8))
        else:
            port(pin).value = level
    await Timer(case["end"] - now - 1, "ps")
    read = [int(bits[at:at + 8][::-1 if answer == "DOUT" else 1], 2) for at in range(0, len(bits), 8)]
    Path(case["module"] + ".json").write_text(json.dumps([await bound.finish(), read]))


@cocotb.test()
async def play_all(dut):
    for task in [cocotb.start_soon(play(dut, case)) for case in json.loads(Path("traffic.json").read_text())]:
        await task


@cocotb.test(expect_fail=True)
async def a_violation_fails_the_test(dut):
    BoundChip("pt6312", STB=dut.upt6312_STB, CLK=dut.upt6312_CLK, DIN=dut.upt6312_DIN)
    for level in 1, 0, 1, 0, 1:
        dut.upt6312_STB.value = level
        await Timer(100, "ns")


@cocotb.test(expect_fail=True)
async def so_does_a_silent_bus(dut):
    await BoundChip("pt6312", STB=dut.upt6312_STB, CLK=dut.upt6312_CLK, DIN=dut.upt6312_DIN).finish()


if __name__ == "__main__":
    runner = get_runner("icarus")
    runner.build(sources=["bench.sv"], hdl_toplevel="bench")
    sys.exit(get_results(runner.test(hdl_toplevel="bench", test_module="replay_cocotb", test_dir=".")) != (3, 0))
