"""Plays traffic.json to all its chips at once, asking for reports on the way. Prints their reports and transfers."""
import heapq
import json

import vfdsim

with open("traffic.json") as file:
    CASES = json.load(file)
chips = [vfdsim.Chip(case["chip"], case["options"]) for case in CASES]
for chip in chips:
    chip.listen()
latest = [-1] * len(chips)
streams = [[(time, number, pin, level) for time, pin, level in case["changes"]] for number, case in enumerate(CASES)]
for step, (time, number, pin, level) in enumerate(heapq.merge(*streams, key=lambda change: change[0])):
    if step % 50 == 49 and time > latest[number] >= 0:
        chips[number].report(time - 1)
    chips[number].set(time, **{pin: level})
    latest[number] = time
print(json.dumps([(chip.report(case["end"]),
                   [{"time_ns": event.from_ps / 1000, "write": event.written, "read": event.read, "text": event.text}
                    for event in chip.events() if event.kind == "transfer"]) for chip, case in zip(chips, CASES)]))
