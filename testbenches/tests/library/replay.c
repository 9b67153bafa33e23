/* Usage: replay CHIP OPTIONS END <CHANGES. Plays lines of "TIME PIN LEVEL", and prints the report. */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <vfdsim/vfdsim.h>

int main(int count, char** arguments) {
  vfdsim_chip* chip = count == 4 ? vfdsim_chip_open(arguments[1], arguments[2]) : NULL;
  int failed = chip == NULL;
  int64_t time;
  char pin[16], level;
  while (!failed && scanf("%" SCNd64 " %15s %c", &time, pin, &level) == 3)
    failed = vfdsim_chip_set(chip, time, vfdsim_chip_pin(chip, pin), level);
  failed = failed || vfdsim_chip_finish(chip, atoll(arguments[3]));
  fputs(failed ? vfdsim_error() : vfdsim_chip_report(chip, atoll(arguments[3])), failed ? stderr : stdout);
  vfdsim_chip_close(chip);
  return failed;
}
