#include "vfdsim_link.h"

void setup();
void loop();
__attribute__((weak)) void serialEvent();
// The RP2040's second core.
__attribute__((weak)) void setup1();
__attribute__((weak)) void loop1();

static void run_second_core(void* unused) {
  if (setup1) setup1();
  for (; loop1; vfdsim_yield()) loop1();
}

int main() {
#ifdef ARDUINO_ARCH_RP2040
  if (setup1 || loop1) vfdsim_start_task(run_second_core, nullptr);
#endif
  for (setup();; vfdsim_yield()) {
    loop();
    if (serialEvent && vfdsim_ask(VFDSIM_INPUT, 0, vfdsim_input_taken) != 0) serialEvent();
  }
}
