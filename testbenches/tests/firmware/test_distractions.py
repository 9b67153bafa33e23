"""What has nothing to do with the display changes neither the verdict, nor the text, nor the pins."""
import random

from firmware_support import FirmwareTest, shown
from support import seeds

DRIVER = """\
import time
from machine import Pin
select, clock, data = Pin({select}, Pin.OUT, value=1), Pin({clock}, Pin.OUT, value=1), Pin({data}, Pin.OUT)
def shift(clock, data, values, order=range(8)):
    for value in values:
        time.sleep_us(10)
        for bit in order:
            clock.off(); data.value(value >> bit & 1); time.sleep_us(1)
            clock.on(); time.sleep_us(1)
def frame(*values):
    select.off(); shift(clock, data, values); time.sleep_us({hold}); select.on(); time.sleep_us(2)
def keys():
    select.off(); shift(clock, data, [0x42]); data.init(Pin.IN); time.sleep_us(2)
    for _ in range(24): clock.off(); time.sleep_us(1); clock.on(); time.sleep_us(1); data.value()
    time.sleep_us(2); select.on(); data.init(Pin.OUT); time.sleep_us(2)
def other(latch, clock, data, values):
    latch.off(); shift(clock, data, values, range(7, -1, -1)); time.sleep_us(2); latch.on(); time.sleep_us(2)
def output(number): return Pin(number, Pin.OUT, value=1)
"""
# For each chip: its pins, its steps, and the hold of the select that breaks and that meets the datasheet's limit.
CHIPS = {
    "pt6302": (("CSB", "CLKB", "DIN"), "tCSH", (3, 17),
               ["frame(0x60)", "frame(0x57)", "frame(0x30, *bytes(16))", "frame(0x10, *b'{:16}')", "frame(0x70)"]),
    "pt6312": (("STB", "CLK", "DIN"), None, (2, 2),
               ["frame(0x40)", "frame(0xC0, *b'{:22}')", "frame(0x02)", "frame(0x8F)"]),
}


def distraction(rng, free, kind):
    """Lines for the top of the program, and a step that may stand between any two frames."""
    a, b, c = free.pop(), free.pop(), free.pop()
    counts = rng.randrange(1, 40)
    return {
        "shift register": (f"sr = output({a}), output({b}), output({c})",
                           f"for n in range({counts}): other(*sr, [1 << n % 8])"),
        "LED driver": (f"led = output({a}), output({b}), output({c})",
                       "for word in (0x0C01, 0x09FF, 0x0B07, 0x0A08, 0x0103, 0x0205): other(*led, divmod(word, 256))"),
        "DAC on the same clock": (f"dac = output({a})",
                                  f"for n in range({counts}): other(dac, clock, data, divmod(0x3000 + 97 * n, 256))"),
        "another's reset": (f"oled_reset = Pin({a}, Pin.OUT)\ntime.sleep_ms(1)\noled_reset.on()",
                            "oled_reset.off(); time.sleep_us(50); oled_reset.on()"),
        "a comment": (f"relay = Pin({a}, Pin.OUT)  # stays off after reset", "pass  # reset, RST, main("),
        "a blinking LED": (f"lamp = Pin({a}, Pin.OUT)", f"for _ in range({counts}): lamp.toggle(); time.sleep_ms(1)"),
        "a button": (f"button = Pin({a}, Pin.IN, Pin.PULL_UP)", "button.value()"),
        "idle time": ("", f"time.sleep_ms({rng.randrange(1, 40)})"),
    }[kind]


KINDS = ["shift register", "LED driver", "DAC on the same clock", "another's reset", "a comment", "a blinking LED",
         "a button", "idle time"]


class Distractions(FirmwareTest):
    def outcome(self, chip, program):
        report = self.firmware(self.write("main.py", program), "--write-cost", "1us", "--for", "20s", chip=chip,
                               exit_code=None)
        broken = [rule for rule, timing in report["timing"].items() if timing["violations"]]
        return report["verdict"], broken, report["trace"]["map"], shown(report), report["state"], "others" in report

    def test_random_programs(self):
        for seed in seeds(24):
            rng = random.Random(seed)
            chip = rng.choice(list(CHIPS))
            names, rule, holds, steps = CHIPS[chip]
            free = rng.sample(range(29), 29)
            pins = [free.pop() for _ in names]
            is_faulty = rule is not None and rng.random() < 0.5
            top = [DRIVER.format(select=pins[0], clock=pins[1], data=pins[2], hold=holds[not is_faulty])]
            steps = [step.format(f"Seed {seed}") for step in steps]
            expected_map = ",".join(f"{name}={pin}" for name, pin in zip(names, pins))
            if chip == "pt6312":
                steps += [f"time.sleep({rng.choice([0.01, 3, 15])}); keys()"]
                expected_map += f",DOUT={pins[2]}"
            plain = self.outcome(chip, "\n".join(top + steps))
            self.assertEqual(plain[:3], ("fail", [rule], expected_map) if is_faulty else ("pass", [], expected_map))
            kinds = rng.sample(KINDS, rng.randrange(1, 6))
            for kind in kinds:
                setup, step = distraction(rng, free, kind)
                top.append(setup)
                # A pin that pulses once, before the first frame, is a reset for all that anyone can see.
                for place in (rng.randrange(len(steps)), len(steps)):
                    steps.insert(place, step)
            with self.subTest(seed=seed, kinds=kinds):
                self.assertEqual(self.outcome(chip, "\n".join(top + steps)), plain)
