// Runs the driver on this computer, and records its pins in driver.vcd.
#include <vfdsim/recorder.h>

#include "driver.h"
#include "hal.h"

static vfdsim_recorder recorder;

void hal_write(enum hal_pin pin, int level) { vfdsim_write(&recorder, (int)pin, level); }
void hal_delay_us(unsigned microseconds) { vfdsim_delay_ns(&recorder, microseconds * UINT64_C(1000)); }

int main(void) {
  vfdsim_open(&recorder, "driver.vcd", "CSB CLKB DIN", 1);
  vfd_start();
  vfd_show("Hello, world");
  const char* error = vfdsim_close(&recorder);
  if (error != NULL) fprintf(stderr, "%s\n", error);
  return error != NULL;
}
