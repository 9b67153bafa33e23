/* The rate that each SPI really makes of the one that is asked for. vfdsim_spi_rates.py has those of Python's boards.
 */
#pragma once

#include "vfdsim_link.h"

/* An ESP divides 80 MHz by the product of two counts, of which one is 2 to 64. A large odd divisor may be no such
 * product. */
static inline void vfdsim_divide_esp_clock(struct vfdsim_spi* spi, uint32_t least_divisor, uint32_t most_divisor) {
  const uint32_t bus = 80 * VFDSIM_MHZ, largest_count = 64;
  if (least_divisor == 0) least_divisor = most_divisor = 1;
  if (most_divisor > largest_count) most_divisor += most_divisor % 2;
  spi->hertz = (bus + least_divisor - 1) / least_divisor;
  spi->slowest_hertz = (bus + most_divisor - 1) / most_divisor;
  if (least_divisor != most_divisor)
    vfdsim_explain(VFDSIM_SPI_RATE,
                   "The SPI's rate is 80 MHz over a whole number, either side of what is asked for; "
                   "ask for 80 MHz over an even number.");
}

/* Arduino takes the next rate down, and ESP-IDF the nearest. */
static inline void vfdsim_set_esp_rate(struct vfdsim_spi* spi, uint32_t asked, bool may_round_up) {
  const uint32_t bus = 80 * VFDSIM_MHZ;
  if (asked == 0) asked = 1;
  const uint32_t divisor = (uint32_t)(((uint64_t)bus + asked - 1) / asked);
  vfdsim_divide_esp_clock(spi, may_round_up ? bus / asked : divisor, divisor);
}

/* The next rate down, in even steps from a clock of 48 MHz or more. */
static inline void vfdsim_set_rp2040_rate(struct vfdsim_spi* spi, uint32_t asked) {
  const double slowest_clock = 48 * VFDSIM_MHZ, coarsest_step = 1.0 / 128;
  spi->hertz = asked;
  if (asked == 0) return;
  spi->slowest_hertz = (uint32_t)(1 / ((1 + coarsest_step) / asked + 2 / slowest_clock));
  vfdsim_explain(VFDSIM_SPI_RATE,
                 "The SPI may be a little slower than is asked for, as its board's clock divides; "
                 "ask for a rate that meets the limit.");
}

/* The bus clock over 2, 4 and so on to 256: the first that is not above what is asked for, or else the last. */
static inline uint32_t vfdsim_stm32_rate(uint32_t bus, uint32_t asked) {
  uint32_t divisor = 2;
  while (divisor < 256 && bus / divisor > asked) divisor *= 2;
  return bus / divisor;
}

enum { VFDSIM_SLOWEST_STM32_BUS = 24 * VFDSIM_MHZ, VFDSIM_FASTEST_STM32_BUS = 120 * VFDSIM_MHZ };

/* `bus` is 0 if it is not known. With a `divisor`, the rate asked for is the bus clock over that. */
static inline void vfdsim_set_stm32_rate(struct vfdsim_spi* spi, uint32_t bus, uint32_t asked, uint32_t divisor) {
  const uint32_t slow = bus ? bus : VFDSIM_SLOWEST_STM32_BUS, fast = bus ? bus : VFDSIM_FASTEST_STM32_BUS;
  spi->hertz = vfdsim_stm32_rate(fast, divisor ? fast / divisor : asked);
  spi->slowest_hertz = vfdsim_stm32_rate(slow, divisor ? slow / divisor : asked);
  if (bus) return;
  spi->rate_is_assumed = divisor || spi->hertz > asked;
  /* Some clock in between gives just the rate asked for, and another half of it. */
  if (!divisor && spi->hertz < asked && asked <= fast / 2) spi->hertz = asked;
  if (!divisor && spi->slowest_hertz > asked / 2 && asked / 2 >= slow / 256) spi->slowest_hertz = asked / 2;
  vfdsim_explain(VFDSIM_SPI_RATE,
                 "The SPI divides its bus clock by a power of two from 2 to 256, and that clock is "
                 "assumed to be 24 to 120 MHz; --clock gives it.");
}
