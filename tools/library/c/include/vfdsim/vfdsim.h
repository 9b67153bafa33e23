/* The VFD controllers for C99, and for whatever can call C. Compile and link with `vfdsim config --cflags --libs`.
 *
 * Times are picoseconds, and never go back. A level is '0', '1', 'x' or 'z'.
 *
 * Changes with the same time are simultaneous, so the chip takes them once a later time is named. Asking for an answer,
 * the text, the state or a report at that very time makes it take them at once.
 *
 * A call that fails returns -1, NULL or '\0', and vfdsim_error says why. Nothing prints, exits or throws. What is
 * returned by pointer belongs to the chip, until the same function is called on it again. A process may hold any number
 * of chips, and each may be used by one thread at a time. */
#ifndef VFDSIM_VFDSIM_H
#define VFDSIM_VFDSIM_H

/* NOLINTBEGIN(modernize-*, readability-identifier-naming): this is C. */
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct vfdsim_chip vfdsim_chip;

/* Why this thread's latest call failed. */
const char* vfdsim_error(void);

/* `chip` is as for --chip. `options` is NULL, or options of `vfdsim run`, quoted as for a shell. */
vfdsim_chip* vfdsim_chip_open(const char* chip, const char* options);
/* Takes NULL too. */
void vfdsim_chip_close(vfdsim_chip* chip);

/* A pin's number, by the datasheet's name in any letter case. */
int vfdsim_chip_pin(vfdsim_chip* chip, const char* name);
/* Pins are numbered from 0, and this fails past the last. The name lasts as long as the chip. */
const char* vfdsim_chip_pin_name(vfdsim_chip* chip, int pin);

/* What the host drives, and 'z' when it lets go. A pin that is never set is x, or at rest if it is optional. */
int vfdsim_chip_set(vfdsim_chip* chip, int64_t time_ps, int pin, char level);
/* In place of vfdsim_chip_set, for a simulator that puts vfdsim_chip_get on a shared wire: the level of that wire.
 * Call it again whenever the chip's answer has changed. */
int vfdsim_chip_sense(vfdsim_chip* chip, int64_t time_ps, int pin, char level);
/* What the chip drives. It is 'x' until the datasheet's output delay is over, and while the host drives against it. */
char vfdsim_chip_get(vfdsim_chip* chip, int64_t time_ps, int pin);
/* Lets time pass. `next_ps` may be NULL; it gets the next time at which the chip may act by itself, or INT64_MAX. */
int vfdsim_chip_advance(vfdsim_chip* chip, int64_t time_ps, int64_t* next_ps);
/* Clocks `count` bytes in SPI mode 3, and moves `time_ps` on by eight periods for each. The select is left alone. With
 * no `out`, the data pin is let go. `in` may be NULL; it gets the answer, with 1 for z, and an x in it is a failure. */
int vfdsim_chip_spi(vfdsim_chip* chip, int64_t* time_ps, int64_t period_ps, int msb_first, const uint8_t* out,
                    uint8_t* in, size_t count);
/* Closes or opens a key ("KS1:K2", or its name in the board file) or a switch ("SW1"). */
int vfdsim_chip_press(vfdsim_chip* chip, int64_t time_ps, const char* key, int down);

/* What the glass shows, in UTF-8, with '\n' between lines. */
const char* vfdsim_chip_text(vfdsim_chip* chip, int64_t time_ps);
/* A number or a truth in the report's `state`, such as "led_port", or element `index` of a RAM. `value` gets -1 if the
 * chip's value is unknown. */
int vfdsim_chip_state(vfdsim_chip* chip, int64_t time_ps, const char* name, int index, int* value);
/* What --png would write. */
const uint8_t* vfdsim_chip_png(vfdsim_chip* chip, int64_t time_ps, size_t* size);
/* What --json would write, and what `vfdsim run` would print, if the traffic ended now. The chip can go on. */
const char* vfdsim_chip_report(vfdsim_chip* chip, int64_t time_ps);
const char* vfdsim_chip_summary(vfdsim_chip* chip, int64_t time_ps);

typedef enum vfdsim_event_kind {
  VFDSIM_TRANSFER,
  VFDSIM_NOTE, /* also any finding that is waived */
  VFDSIM_WARNING,
  VFDSIM_ERROR,    /* with --strict, a warning too */
  VFDSIM_UNDECIDED /* an interval that is nearer to its limit than --sample-rate can tell */
} vfdsim_event_kind;

/* Later releases may add kinds, and members at the end. */
typedef struct vfdsim_event {
  vfdsim_event_kind kind;
  int64_t from_ps, to_ps;
  const char* rule; /* "" for a transfer */
  const char* text;
  const int* written; /* a transfer's bytes, with -1 for one that is unknown */
  size_t written_count;
  const int* read;
  size_t read_count;
} vfdsim_event;

/* From now on, transfers and findings are kept as they happen, until vfdsim_chip_event takes them. */
int vfdsim_chip_listen(vfdsim_chip* chip);
/* The oldest event, or NULL if none is waiting. */
const vfdsim_event* vfdsim_chip_event(vfdsim_chip* chip);
/* Ends the traffic, which gives events for an open frame and for the findings that only the end reveals. */
int vfdsim_chip_finish(vfdsim_chip* chip, int64_t time_ps);

#ifdef __cplusplus
}
#endif
/* NOLINTEND(modernize-*, readability-identifier-naming) */

#endif
