"""The man pages and the bash completion that the programs print for the build."""
import re
import subprocess

from support import VFDSIM, ProgramTest

PROGRAMS = [VFDSIM, VFDSIM.with_name("vfdsim-avr")]


def output_of(*command, **options):
    return subprocess.run(command, capture_output=True, text=True, check=True, **options).stdout


class SelfDescriptionTest(ProgramTest):
    def complete(self, *words, program=VFDSIM):
        script = output_of(program, "--print-completion") + f"""
            COMP_WORDS=({program.name} "$@"); COMP_CWORD=$#
            _{program.name.replace("-", "_")}; printf '%s\\n' "${{COMPREPLY[@]}}" """
        return set(output_of("bash", "-c", script, "bash", *words, cwd=self.folder).splitlines()) - {""}

    def test_every_option_of_the_help_is_in_both(self):
        for program in PROGRAMS:
            page = output_of(program, "--print-man-page").replace("\\-", "-")
            for command in (["run"], ["info"], ["rules"], ["test"]) if program == VFDSIM else ([],):
                options = set(re.findall(r"(?m)^  (?:-\w,)?(--[\w-]+)", output_of(program, *command, "--help")))
                self.assertGreater(len(options), 1)
                self.assertEqual(self.complete(*command, "--", program=program), options)
                self.assertLessEqual(options, set(re.findall(r"(?m)^\\fB(--[\w-]+)", page)))

    def test_values_are_completed(self):
        self.write("my trace.vcd", "")
        self.assertEqual(self.complete("r"), {"run", "rules"})
        self.assertEqual(self.complete("run", "my"), {"my trace.vcd"})
        self.assertEqual(self.complete("run", "--chip", "pt631"), {"pt6311", "pt6312", "pt6314", "pt6315"})
        self.assertEqual(self.complete("run", "--bus", "=", "m"), {"m68"})
        self.assertEqual(self.complete("run", "--board", ""), {"ragingbits-8", "my trace.vcd"})
        self.assertEqual(self.complete("run", "--fosc", ""), set())
