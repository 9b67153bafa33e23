// All that the driver needs of its MCU. The firmware has one implementation, and record.c another.
#pragma once

enum hal_pin { HAL_CSB, HAL_CLKB, HAL_DIN };

void hal_write(enum hal_pin pin, int level);
void hal_delay_us(unsigned microseconds);
