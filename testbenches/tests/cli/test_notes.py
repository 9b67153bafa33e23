"""Findings about what the traffic does to the glass and the keys, which break no rule of the bus."""
from support import ProgramTest, findings


class PatternTest(ProgramTest):
    def test_a_ninth_pattern_overwrites_the_first(self):
        for chip, first in (("8md06inkm", 0x40), ("pt6302", 0x20)):
            report = self.judge(f"chip {chip}\nframe {first + 8:02X} 01 02 03 04 05\n")
            self.assertEqual(report["state"]["cgram"][:5], [1, 2, 3, 4, 5])
            note = findings(report)["no-such-pattern"]
            self.assertEqual(note["severity"], "note")
            self.assertIn("CGRAM[8], which does not exist, and writes CGRAM[0]", note["message"])
            self.assertNotIn("no-such-pattern", findings(self.judge(f"chip {chip}\nframe {first + 7:02X} 00*5\n")))
