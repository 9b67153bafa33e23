// A PT6302 driver with two timing faults, which docs/tutorial.md finds and mends.
#include "driver.h"

#include "hal.h"

#define AFTER_BYTE_US 1
#define BEFORE_DESELECT_US 1

enum { kDigits = 16 };

static void send(int byte) {
  for (int bit = 0; bit < 8; ++bit) {
    hal_write(HAL_CLKB, 0);
    hal_write(HAL_DIN, (byte >> bit) & 1);
    hal_delay_us(1);
    hal_write(HAL_CLKB, 1);
    hal_delay_us(1);
  }
  hal_delay_us(AFTER_BYTE_US);
}

static void begin_frame(int command) {
  hal_write(HAL_CSB, 0);
  send(command);
}

static void end_frame(void) {
  hal_delay_us(BEFORE_DESELECT_US);
  hal_write(HAL_CSB, 1);
  hal_delay_us(1);
}

static void command(int byte) {
  begin_frame(byte);
  end_frame();
}

void vfd_start(void) {
  hal_write(HAL_CSB, 1);
  hal_write(HAL_CLKB, 1);
  hal_delay_us(200);
  command(0x60);      // 16 digits
  command(0x57);      // duty 15/16
  begin_frame(0x30);  // no symbols
  for (int digit = 0; digit < kDigits; ++digit) send(0);
  end_frame();
  vfd_show("");
  command(0x70);  // lights normal
}

void vfd_show(const char* text) {
  begin_frame(0x10);
  for (int digit = 0; digit < kDigits; ++digit) send(*text != '\0' ? *text++ : ' ');
  end_frame();
}
