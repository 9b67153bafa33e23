/* What a program tells vfdsim, which keeps the time and the pins. vfdsim_protocol.py reads this same file. */
#ifndef VFDSIM_MESSAGES_H
#define VFDSIM_MESSAGES_H

#include <stdint.h> /* NOLINT(modernize-deprecated-headers): it is C */

/* Times are picoseconds. An answer is 8 bytes, unless it says otherwise. */
enum vfdsim_operation {
  VFDSIM_WRITE,         /* a pin call: 0, 1 or VFDSIM_TOGGLE */
  VFDSIM_STORE,         /* the same, by a register */
  VFDSIM_MODE,          /* a pin call: a vfdsim_mode */
  VFDSIM_READ,          /* a pin call; answers a vfdsim_reading, unless `value` is the one that is known to hold */
  VFDSIM_PEEK,          /* answers the levels of `value` pins from this one on, a bit each, at no cost */
  VFDSIM_UNKNOWN_LEVEL, /* a pin call: a PWM, or another peripheral that is not simulated, now drives the pin */
  VFDSIM_DELAY,         /* time passes */
  VFDSIM_TICK,          /* the next delay ends at a tick of this length */
  VFDSIM_LONGER,        /* what has just passed may take this much longer; `pin` is the vfdsim_unknown */
  VFDSIM_LEFT_OUT,      /* any time may have passed */
  VFDSIM_CLOCK,         /* answers the time; `value` is the tick of the clock being polled, or 0 for no poll */
  VFDSIM_ALARM,         /* when the next interrupt is due, so that a wait stops there */
  VFDSIM_IDLE,          /* a turn of a loop that may be waiting */
  VFDSIM_INPUT,         /* answers byte number `value` of --serial-in, plus 256 times how many are left from it */
  VFDSIM_NEXT_INPUT,    /* answers when --input next changes a pin, or -1 */
  VFDSIM_WATCH,         /* the pin now has an interrupt; answers its level, at no cost */
  VFDSIM_CPU_CLOCK,     /* hertz, once the program has set it */
  VFDSIM_CRYSTAL,       /* by how many millionths the crystal's period may be longer */
  VFDSIM_TASK,       /* what runs from now on: `pin` is its number, and `value` whether it is an interrupt's handler */
  VFDSIM_LOCKS,      /* a bit for each lock that it holds */
  VFDSIM_SPI_RESULT, /* answers the `value` bytes that the last transfer clocked by `pin` has read */
  VFDSIM_SPI_SEEN,   /* the program has learnt that this transfer is over */

  VFDSIM_VISIT,   /* it has got to the marker in `value`, for the first or the second time */
  VFDSIM_MADE_UP, /* answers the value with the id in `value`, or -1 for the likeliest */
  /* From here on, `value` bytes follow. */
  VFDSIM_SPI,  /* a call: a vfdsim_spi, then the bytes. In the background it answers when it will end. */
  VFDSIM_LOOP, /* a vfdsim_loop */
  VFDSIM_PRINT,
  VFDSIM_SITE,     /* defines `site`, innermost first: return addresses, or each "LINE FILE" and a zero byte */
  VFDSIM_PLATFORM, /* its name, before the first pin call */
  VFDSIM_FIND_PIN, /* answers the number of the pin with this name, or VFDSIM_NO_PIN */
  VFDSIM_EXPLAIN,  /* what is assumed of the vfdsim_unknown in `pin`, and how to settle it */
  VFDSIM_RAISE,    /* a rule's name, a message and advice, with zero bytes between them; the program runs on */
  VFDSIM_WARN,     /* likewise, but never a doubt */
  VFDSIM_END,      /* likewise, and the program is over */
  VFDSIM_AT_END,   /* likewise, but raised when the run ends, unless an empty one has taken it back */
  VFDSIM_OPERATIONS
};

/* In the order of vfdsim::Unknown. */
enum vfdsim_unknown {
  VFDSIM_CALL_COST,
  VFDSIM_SPI_RATE,
  VFDSIM_SPI_PAUSES,
  VFDSIM_SLEEP_LENGTH,
  VFDSIM_CRYSTAL_RATE,
  VFDSIM_LOOP_LENGTH
};

enum { VFDSIM_LINK = 3, VFDSIM_TOGGLE = 2, VFDSIM_NO_PIN = -1, VFDSIM_FIRST_PORT_PIN = 64 };

/* A question costs as much as 200 writes, so an answer may say how long it holds. Neither promise outlasts an SPI call
   or a change of the pin's mode. */
enum vfdsim_reading {
  VFDSIM_READS_HIGH = 1,
  VFDSIM_STAYS = 2,
  VFDSIM_FOLLOWS_WRITES = 4 /* it reads as it was last written */
};

/* The top bit of VFDSIM_LOCKS stands for a critical section. */
enum { VFDSIM_LOCK_BITS = 62 };

enum vfdsim_mode {
  VFDSIM_IN = 0,
  VFDSIM_OUT = 1,
  VFDSIM_OPEN_DRAIN = 2,
  VFDSIM_PULL_UP = 4,
  VFDSIM_PULL_DOWN = 8,
  VFDSIM_ALTERNATE = 16, /* it is given to a peripheral; without this it is taken back */
  VFDSIM_PULL_ONLY = 32  /* all else stays */
};

struct vfdsim_message {
  uint8_t operation;
  uint8_t joined; /* the next message is part of the same call */
  int16_t pin;
  uint32_t site;
  int64_t value;
};

struct vfdsim_spi {
  int16_t clock, out, in, select;
  uint32_t hertz;         /* at the fastest */
  uint32_t slowest_hertz; /* 0 if it is the same */
  uint32_t bits;          /* 0 only sets the pins up */
  uint32_t first_read;    /* with `in` the same as `out`, a transfer that reads releases the pin from this bit on */
  /* Half periods: from the select to the first bit, and from the last edge to the select. */
  uint8_t lead, trail;
  uint8_t more_lead, more_trail, more_between_bytes; /* that there may be */
  uint8_t mode, lsb_first, reads;
  uint8_t keeps_select;    /* it stays active afterwards */
  uint8_t select_level;    /* when active */
  uint8_t claims_pins;     /* they are the SPI's from now on */
  uint8_t is_software;     /* it moves plain pins */
  uint8_t is_fed_by_cpu;   /* so that there may be a call's time between bytes */
  uint8_t is_background;   /* the call returns at once */
  uint8_t rate_is_assumed; /* the fastest, that is */
  uint8_t unused;
};

/* Turns of a loop that made no call. */
struct vfdsim_loop {
  int64_t least, most;
  int64_t is_kept; /* no compiler would drop it; if 0, vfdsim looks at its source */
};

#endif
