"""Through C, the conformance traces give the report that `vfdsim run` gives."""
import json
import unittest
import zipfile

from library_support import HostTest, read_vcd
from support import CONFORMANCE


def read_sigrok(path, pin_map):
    """The changes of the mapped pins, and the sample rate."""
    with zipfile.ZipFile(path) as archive:
        facts = dict(line.replace(" ", "").split("=") for line in archive.read("metadata").decode().splitlines()
                     if "=" in line)
        chunks = sorted((name for name in archive.namelist() if name.startswith("logic-1")),
                        key=lambda name: int(name.rsplit("-", 1)[1]))
        samples = b"".join(map(archive.read, chunks))
    rate = int(facts["samplerate"].replace("MHz", "000000").replace("kHz", "000"))
    bits = {name: int(key[5:]) - 1 for key, name in facts.items() if key.startswith("probe")}
    pins = {pin: bits[channel] for pin, channel in (entry.split("=") for entry in pin_map.split(","))}
    size = int(facts["unitsize"])
    words = memoryview(samples).cast({1: "B", 2: "H"}[size])
    changes, before = [], ~words[0]
    for number, word in enumerate(words):
        if word != before:
            changes += [((number * 10**12 + rate // 2) // rate, pin, word >> bit & 1) for pin, bit in pins.items()
                        if (word ^ before) >> bit & 1]
            before = word
    return changes, rate


@unittest.skipUnless(CONFORMANCE.exists(), "the conformance cases are not beside this checkout")
class Conformance(HostTest):
    def test_every_case(self):
        cases = list(map(json.loads, (CONFORMANCE / "cases.jsonl").read_text().splitlines()))
        self.assertGreater(len(cases), 20)
        for case in cases:
            with self.subTest(case["trace"]):
                trace = CONFORMANCE / case["trace"]
                wanted = self.report(trace, *case["args"], exit_code=case["exit"])
                options = dict(zip(case["args"][::2], case["args"][1::2]))
                chip = options.pop("--chip")
                if trace.suffix == ".sr":
                    changes, options["--sample-rate"] = read_sigrok(trace, options.pop("--map"))
                else:
                    changes, _ = read_vcd(trace.read_text())
                report = self.replay_in_c(chip, [str(word) for option in options.items() for word in option], changes,
                                          round(wanted["trace"]["end_ns"] * 1000))
                for one in report, wanted:
                    for key in "name", "format", "map":
                        del one["trace"][key]
                self.assertEqual(report, wanted)
