"""A C program that plays the benchmark's traffic through the shared library."""
import shlex
import subprocess
from pathlib import Path

from workloads import Traffic

PROGRAM = r"""
#include <string.h>
#include <vfdsim/vfdsim.h>
static const struct { int64_t time; int pin; char level; } changes[] = {%(changes)s};
int main(void) {
  vfdsim_chip* chip = vfdsim_chip_open("%(chip)s", NULL);
  const char* names[] = {%(names)s};
  int pins[%(count)d], failed = 0;
  int64_t start = 0;
  for (int pin = 0; pin < %(count)d; ++pin) {
    pins[pin] = vfdsim_chip_pin(chip, names[pin]);
    failed |= vfdsim_chip_set(chip, 0, pins[pin], "%(idle)s"[pin]);
  }
  for (int repeat = 0; repeat < %(repeats)d; ++repeat, start += %(period)d) {
    for (size_t at = 0; at < sizeof changes / sizeof *changes; ++at)
      failed |= vfdsim_chip_set(chip, start + changes[at].time, pins[changes[at].pin], changes[at].level);
  }
  return failed || !strstr(vfdsim_chip_report(chip, start), "\"verdict\": \"pass\"");
}
"""


def compile_player(build: Path, traffic: Traffic, folder: Path) -> Path:
    changes = (f"{{{time * 1000}, {pin}, '{level}'}}"
               for time, changed, _ in traffic.changes() for pin, level in changed.items())
    (folder / "player.c").write_text(PROGRAM % {
        "changes": ",\n".join(changes), "chip": traffic.chip, "names": ", ".join(f'"{pin}"' for pin in traffic.pins),
        "count": len(traffic.pins), "idle": "".join(map(str, traffic.idle)), "repeats": traffic.repeats,
        "period": traffic.period() * 1000})
    flags = subprocess.check_output([build / "vfdsim", "config", "--cflags", "--libs"], text=True)
    subprocess.run(["cc", "-O2", "player.c", *shlex.split(flags), "-o", "player"], cwd=folder, check=True)
    return folder / "player"
