"""The manual's commands run as written, and its tables and links are true."""
import os
import re
import shutil
import subprocess

from support import ROOT, VFDSIM, ProgramTest

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# These install packages or build, which running the tests has done already; or they take minutes.
NOT_RUN_HERE = re.compile(r"^(tools/(setup|test|dev/)|cmake|ctest|testbenches/fuzz)", re.M)


class Manual(ProgramTest):
    def test_every_command_runs(self):
        for folder in ("waveforms", "testbenches/examples", "tools/recorder", "rtl_ref", "models/roms"):
            shutil.copytree(ROOT / folder, self.folder / folder)
        (self.folder / "build").symlink_to(VFDSIM.parent)
        environment = {**os.environ, "PATH": f"{VFDSIM.parent}:{os.environ['PATH']}"}
        can_run_firmware = shutil.which("avr-gcc")
        blocks = [(page.name, block) for page in PAGES
                  for block in re.findall(r"^```sh\n(.*?)^```", page.read_text(), re.M | re.S)
                  if not NOT_RUN_HERE.search(block) and (can_run_firmware or page.name != "avr.md")]
        if not (shutil.which("verilator") and shutil.which("yosys")):
            blocks = [(page, block) for page, block in blocks if not re.search("rtl_ref|--cross-check", block)]
        self.assertGreater(len(blocks), 10)
        for page, block in blocks:
            with self.subTest(page=page, block=block):
                result = subprocess.run(["bash", "-e", "-c", block], cwd=self.folder, env=environment,
                                        capture_output=True, text=True, timeout=300)
                self.assertEqual(result.returncode, 0, result.stdout[-2000:] + result.stderr)

    def test_the_readme_shows_the_real_report(self):
        shutil.copytree(ROOT / "testbenches/examples", self.folder / "testbenches/examples")
        (self.folder / "build").symlink_to(VFDSIM.parent)
        steps = re.search(r"```text\n(.*?)```", PAGES[0].read_text(), re.S)[1].split("$ ")[1:]
        self.assertEqual(len(steps), 3)
        for command, shown in (step.split("\n", 1) for step in steps):
            output = subprocess.run(["bash", "-c", command], cwd=self.folder, capture_output=True, text=True).stdout
            for excerpt in shown.split("...\n"):
                self.assertIn(excerpt, output)

    def test_the_rule_tables_are_the_programs(self):
        for chip, page in [("pt6302", "pt6302"), ("pt6312", "pt6312"), ("pt6315", "pt6312"), ("pt6314", "pt6314"),
                           ("pt6311", "pt6312"), ("8md06inkm", "8md06inkm")]:
            manual = "".join((ROOT / f"docs/{name}.md").read_text()
                             for name in (page, "rules", "formats", "firmware", "avr"))
            for line in self.vfdsim("rules", "--chip", chip).stdout.splitlines():
                if "  " in line:
                    self.assertTrue("| " + re.sub("  +", " | ", line) + " |" in manual, line)

    def test_every_option_is_in_the_manual(self):
        manual = "".join(page.read_text() for page in PAGES)
        for command in ("run", "firmware", "board", "info", "rules", "test"):
            options = set(re.findall(r"^  (--[a-z-]+)", self.vfdsim(command, "--help").stdout, re.M))
            self.assertGreater(len(options), 1)
            self.assertEqual({option for option in options if not re.search(option + r"\b", manual)}, set())

    def test_every_link_leads_somewhere(self):
        for page in PAGES:
            for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
                linked = page.parent / target if target else page
                self.assertTrue(linked.exists(), f"{page.name}: {target}")
                if anchor:
                    headings = re.findall(r"^#+ (.*)", linked.read_text().lower(), re.M)
                    self.assertIn(anchor, [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings])
