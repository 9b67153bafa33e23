/* Records a display driver's pin writes, SPI bytes and delays as a VCD file, for `vfdsim run` to judge.
 *
 * Compile the driver for your computer, with its hardware layer calling these functions. This is C99 and C++, and needs
 * only the C library. The structure's members, and names that end in an underscore, are private. */
#ifndef VFDSIM_RECORDER_H
#define VFDSIM_RECORDER_H

#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

/* NOLINTBEGIN(modernize-*): it is C */

enum vfdsim_bit_order { VFDSIM_LSB_FIRST, VFDSIM_MSB_FIRST };
enum { VFDSIM_MOST_PINS_ = 32 };

typedef struct vfdsim_recorder {
  FILE* file;
  uint64_t now; /* picoseconds, like the other times */
  uint64_t stamped;
  uint64_t write_cost;
  int pins;
  char levels[VFDSIM_MOST_PINS_];
  int spi_clock;
  int spi_data;
  int spi_mode;
  enum vfdsim_bit_order spi_order;
  uint64_t spi_hertz;
  uint64_t spi_free; /* half a period after the last edge */
  char error[200];
} vfdsim_recorder;

static inline void vfdsim_fail_(vfdsim_recorder* r, const char* what, const char* why) {
  if (r->error[0] == '\0') snprintf(r->error, sizeof r->error, "%.120s: %.70s", what, why);
}

static inline int vfdsim_is_recording_(const vfdsim_recorder* r) { return r->file && r->error[0] == '\0'; }

static inline void vfdsim_check_(vfdsim_recorder* r, int result) {
  if (result < 0) vfdsim_fail_(r, "cannot write the trace", strerror(errno));
}

static inline void vfdsim_pass_(vfdsim_recorder* r, uint64_t count, uint64_t unit) {
  const uint64_t latest = INT64_MAX;
  if (count > (latest - r->now) / unit) {
    vfdsim_fail_(r, "the trace is too long", "it may last 106 days");
  } else {
    r->now += count * unit;
  }
}

static inline void vfdsim_stamp_(vfdsim_recorder* r) {
  const unsigned long long now = r->now;
  if (r->now != r->stamped) vfdsim_check_(r, fprintf(r->file, "#%llu\n", now));
  r->stamped = r->now;
}

static inline void vfdsim_set_(vfdsim_recorder* r, int pin, char level) {
  if (pin < 0 || pin >= r->pins) vfdsim_fail_(r, "no such pin", "pins count from 0, in vfdsim_open's order");
  if (!vfdsim_is_recording_(r) || r->levels[pin] == level) return;
  r->levels[pin] = level;
  vfdsim_stamp_(r);
  vfdsim_check_(r, fprintf(r->file, "%c%c\n", level, 'A' + pin));
}

static inline void vfdsim_declare_(vfdsim_recorder* r, const char* names) {
  for (names += strspn(names, " ,"); *names != '\0'; names += strspn(names, " ,")) {
    int length = 0;
    while (!strchr(" ,", names[length])) ++length;
    if (r->pins == VFDSIM_MOST_PINS_) {
      vfdsim_fail_(r, "too many pins", "there may be 32");
      return;
    }
    vfdsim_check_(r, fprintf(r->file, "$var wire 1 %c %.*s $end\n", 'A' + r->pins++, length, names));
    names += length;
  }
  if (r->pins == 0) vfdsim_fail_(r, "no pins", "name them, as in \"CSB CLKB DIN\"");
}

/* Starts a trace in the file `path`. `pins` names the pins, as in "CSB CLKB DIN"; they are numbered from 0 in that
 * order, and start released. Each write, release or SPI call takes `write_cost_ps` picoseconds, at least 1.
 *
 * After an error here or later, nothing more is recorded, and vfdsim_close tells the cause. */
static inline void vfdsim_open(vfdsim_recorder* r, const char* path, const char* pins, uint64_t write_cost_ps) {
  const unsigned long long cost = write_cost_ps;
  int pin;
  memset(r, 0, sizeof *r);
  r->write_cost = write_cost_ps;
  if (write_cost_ps == 0) {
    vfdsim_fail_(r, "a write must cost at least 1 ps", "that keeps edges in order");
    return;
  }
  r->file = fopen(path, "w");
  if (!r->file) {
    vfdsim_fail_(r, path, strerror(errno));
    return;
  }
  vfdsim_check_(r, fprintf(r->file, "$version vfdsim recorder, %llu ps a call $end\n", cost));
  vfdsim_check_(r, fputs("$timescale 1ps $end\n$scope module driver $end\n", r->file));
  vfdsim_declare_(r, pins);
  vfdsim_check_(r, fputs("$upscope $end\n$enddefinitions $end\n#0\n", r->file));
  for (pin = 0; pin < r->pins; ++pin) vfdsim_set_(r, pin, 'z');
}

/* Drives a pin low for 0, and high for any other level. */
static inline void vfdsim_write(vfdsim_recorder* r, int pin, int level) {
  vfdsim_pass_(r, r->write_cost, 1);
  vfdsim_set_(r, pin, level ? '1' : '0');
}

/* Makes a pin an input. */
static inline void vfdsim_release(vfdsim_recorder* r, int pin) {
  vfdsim_pass_(r, r->write_cost, 1);
  vfdsim_set_(r, pin, 'z');
}

/* Give it the least time that the real delay guarantees. */
static inline void vfdsim_delay_ns(vfdsim_recorder* r, uint64_t nanoseconds) { vfdsim_pass_(r, nanoseconds, 1000); }

/* Sets up an SPI master in mode 0 to 3, and takes its clock to the idle level. It may be called again. */
static inline void vfdsim_spi_setup(vfdsim_recorder* r, int clock_pin, int data_pin, int mode,
                                    enum vfdsim_bit_order order, uint32_t hertz) {
  if (mode < 0 || mode > 3) vfdsim_fail_(r, "no such SPI mode", "it is 0, 1, 2 or 3");
  if (hertz == 0) vfdsim_fail_(r, "the SPI rate is 0", "give it in hertz");
  if (clock_pin == data_pin) vfdsim_fail_(r, "the SPI's pins are the same", "clock and data need one each");
  r->spi_clock = clock_pin;
  r->spi_data = data_pin;
  r->spi_mode = mode;
  r->spi_order = order;
  r->spi_hertz = hertz;
  vfdsim_write(r, clock_pin, mode & 2);
}

/* Sends a byte as fast as any peripheral could: it starts at once, unless the last byte's clock period is still
 * running, and returns at its last clock edge. */
static inline void vfdsim_spi_byte(vfdsim_recorder* r, uint8_t byte) {
  const uint64_t half_second = UINT64_C(500000000000);
  const unsigned late = r->spi_mode & 1 ? 1U : 0U; /* data changes on the leading edge, not before it */
  const unsigned idle = r->spi_mode & 2 ? 1U : 0U;
  uint64_t start;
  unsigned half;
  if (r->spi_hertz == 0) vfdsim_fail_(r, "the SPI is not set up", "call vfdsim_spi_setup first");
  if (!vfdsim_is_recording_(r)) return;
  vfdsim_pass_(r, r->write_cost, 1);
  if (late && r->now < r->spi_free) vfdsim_pass_(r, r->spi_free - r->now, 1);
  start = r->now;
  for (half = 0; half <= 16 - late; ++half) {
    const unsigned place = r->spi_order == VFDSIM_LSB_FIRST ? half / 2 : 7 - half / 2;
    const unsigned bits = byte;
    vfdsim_pass_(r, start + half * half_second / r->spi_hertz - r->now, 1);
    vfdsim_set_(r, r->spi_clock, (half + late + idle) % 2 ? '1' : '0');
    if (half % 2 == 0 && half < 16) vfdsim_set_(r, r->spi_data, (bits >> place) & 1 ? '1' : '0');
  }
  r->spi_free = r->now + (half_second + r->spi_hertz - 1) / r->spi_hertz;
}

/* Ends the trace. Returns NULL, or else the cause of the first error, which lives as long as `r` does. */
static inline const char* vfdsim_close(vfdsim_recorder* r) {
  if (vfdsim_is_recording_(r)) vfdsim_stamp_(r);
  /* So that a trace which lacks part of the traffic cannot pass for the whole. */
  if (r->file && r->error[0] != '\0') fprintf(r->file, "(recording-failed) %s\n", r->error);
  if (r->file) vfdsim_check_(r, fclose(r->file));
  r->file = NULL;
  return r->error[0] != '\0' ? r->error : NULL;
}

/* NOLINTEND(modernize-*) */

#endif
