/* Messages, and the call sites that they name. */
#include <errno.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "vfdsim_runtime.h"

enum { SITE_SLOTS = 1 << 16, KNOWN_PINS = 256 };
/* No pin call of a compiled program costs more on the fastest board. */
#define LONGEST_PIN_CALL (5 * VFDSIM_US)

void (*vfdsim_pending)(void);
int64_t vfdsim_input_taken;

static char outbox[1 << 15];
static size_t outbox_size;
static volatile bool is_sending;
static volatile uint64_t messages_sent;
static bool is_settling;
static uint8_t known_readings[KNOWN_PINS]; /* 0 where vfdsim must be asked */
static int64_t known_modes[KNOWN_PINS];

static NORETURN void leave(void) {
  for (;;) syscall(SYS_exit_group, 0);
}

/* It makes the system call by number, since firmware may well have a `read` or a `write` of its own. */
static void move_all(long call, char* bytes, size_t size) {
  while (size > 0) {
    const long count = syscall(call, VFDSIM_LINK, bytes, size);
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) leave();
    bytes += count;
    size -= (size_t)count;
  }
}

static void flush_outbox(void) {
  move_all(SYS_write, outbox, outbox_size);
  outbox_size = 0;
}

static void put(const void* bytes, size_t size) {
  if (outbox_size + size > sizeof outbox) flush_outbox();
  if (size > sizeof outbox) {
    move_all(SYS_write, (char*)bytes, size);
  } else if (size > 0) {
    memcpy(outbox + outbox_size, bytes, size);
    outbox_size += size;
  }
}

static void let_pass_at_most(int64_t time) {
  latest_now = time > VFDSIM_FOREVER - latest_now ? VFDSIM_FOREVER : latest_now + time;
}

/* With a bound on the time, the program need not ask vfdsim at each call whether an interrupt is due. */
static void follow_time(struct vfdsim_message message) {
  switch (message.operation) {
    case VFDSIM_WRITE:
    case VFDSIM_STORE:
    case VFDSIM_UNKNOWN_LEVEL:
    case VFDSIM_MODE: return let_pass_at_most(LONGEST_PIN_CALL);
    case VFDSIM_DELAY: return let_pass_at_most(message.value > 0 ? message.value : VFDSIM_FOREVER);
    case VFDSIM_READ:
    case VFDSIM_IDLE:
    case VFDSIM_INPUT:
    case VFDSIM_SPI:
    case VFDSIM_SPI_RESULT:
    case VFDSIM_PRINT: return let_pass_at_most(VFDSIM_FOREVER);
  }
}

static void follow_pins(struct vfdsim_message message) {
  if (message.operation == VFDSIM_SPI) memset(known_readings, 0, sizeof known_readings);
  if (message.pin < 0 || message.pin >= KNOWN_PINS) return;
  uint8_t* const reading = &known_readings[message.pin];
  if (message.operation == VFDSIM_MODE && known_modes[message.pin] != message.value) {
    known_modes[message.pin] = message.value;
    *reading = 0;
  } else if ((message.operation == VFDSIM_WRITE || message.operation == VFDSIM_STORE) &&
             (*reading & VFDSIM_FOLLOWS_WRITES)) {
    *reading =
        message.value == VFDSIM_TOGGLE ? *reading ^ VFDSIM_READS_HIGH : VFDSIM_FOLLOWS_WRITES | (message.value != 0);
  }
}

void vfdsim_settle(void) {
  if (is_settling) return;
  is_settling = true;
  if (vfdsim_pending) vfdsim_pending();
  vfdsim_close_registers();
  end_stretch();
  announce_runner();
  is_settling = false;
}

static void post(struct vfdsim_message message, const void* head, size_t head_size, const void* tail,
                 size_t tail_size) {
  vfdsim_settle();
  /* A bad pointer must fault before any of the message is out. */
  for (size_t at = 0; at < tail_size; ++at) (void)((const volatile char*)tail)[at];
  follow_time(message);
  follow_pins(message);
  is_sending = true;
  put(&message, sizeof message);
  put(head, head_size);
  put(tail, tail_size);
  is_sending = false;
  ++messages_sent;
}

static void receive(void* bytes, size_t size) {
  is_sending = true;
  flush_outbox();
  move_all(SYS_read, bytes, size);
  is_sending = false;
}

static void say_from(uint32_t site, int operation, const void* bytes, size_t size) {
  post((struct vfdsim_message){operation, 0, 0, site, (int64_t)size}, NULL, 0, bytes, size);
}

static uint32_t site_at(const uint64_t* addresses, int count) {
  static struct {
    uint64_t hash;
    uint32_t site;
  } known[SITE_SLOTS];
  static uint32_t sites;
  const uint64_t golden_ratio = UINT64_C(0x9E3779B97F4A7C15);
  uint64_t hash = 1;
  for (int at = 0; at < count; ++at) {
    hash = (hash ^ addresses[at]) * golden_ratio;
    hash ^= hash >> 32;
  }
  size_t slot = hash % SITE_SLOTS;
  while (known[slot].site != 0 && known[slot].hash != hash) slot = (slot + 1) % SITE_SLOTS;
  if (known[slot].site == 0 && sites < SITE_SLOTS / 2) {
    known[slot].hash = hash;
    known[slot].site = ++sites;
    say_from(sites, VFDSIM_SITE, addresses, count * sizeof *addresses);
    for (int at = 0; at < count; ++at) visit((const void*)addresses[at], 1);
  }
  return known[slot].site;
}

static bool is_in_program(const void* code) {
  return (const char*)code >= &__executable_start && (const char*)code < &etext;
}

uint32_t vfdsim_site(void) {
  if (site_of_access != 0) return site_of_access;
  uint64_t addresses[DEEPEST_STACK];
  int count = 0;
  /* All of this program keeps frame pointers; the libraries that call into it may not. */
  for (void** frame = __builtin_frame_address(0); count < DEEPEST_STACK && is_in_program(frame[1]); frame = frame[0]) {
    addresses[count++] = (uintptr_t)frame[1];
    if ((void**)frame[0] <= frame) break;
  }
  return site_at(addresses, count);
}

void vfdsim_send_from(uint32_t site, int operation, int pin, int64_t value, bool joined) {
  post((struct vfdsim_message){operation, joined, pin == (int16_t)pin ? pin : INT16_MAX, site, value}, NULL, 0, NULL,
       0);
}

void vfdsim_send(int operation, int pin, int64_t value) {
  vfdsim_send_from(vfdsim_site(), operation, pin, value, false);
  run_due_interrupts(operation == VFDSIM_IDLE);
}

static int64_t ask_from(uint32_t site, int operation, int pin, int64_t value, bool joined) {
  int64_t answer;
  vfdsim_send_from(site, operation, pin, value, joined);
  receive(&answer, sizeof answer);
  if (operation == VFDSIM_CLOCK) latest_now = answer;
  return answer;
}

int64_t vfdsim_ask(int operation, int pin, int64_t value) {
  const int64_t answer = ask_from(vfdsim_site(), operation, pin, value, false);
  run_due_interrupts(false);
  return answer;
}

bool vfdsim_read(int pin, bool joined) {
  const uint32_t site = vfdsim_site();
  vfdsim_settle();
  const bool can_be_known = pin >= 0 && pin < KNOWN_PINS;
  int64_t reading = can_be_known ? known_readings[pin] : pin == VFDSIM_NO_PIN ? VFDSIM_STAYS : 0;
  if (reading != 0) {
    vfdsim_send_from(site, VFDSIM_READ, pin, reading, joined);
  } else {
    reading = ask_from(site, VFDSIM_READ, pin, 0, joined);
    if (can_be_known && reading > VFDSIM_READS_HIGH) known_readings[pin] = (uint8_t)reading;
  }
  if (!joined) run_due_interrupts(false);
  return reading & VFDSIM_READS_HIGH;
}

void vfdsim_say(int operation, const void* bytes, size_t size) { say_from(vfdsim_site(), operation, bytes, size); }

static void post_transfer(const struct vfdsim_spi* spi, const void* sent) {
  const size_t size = (spi->bits + 7) / 8;
  post((struct vfdsim_message){VFDSIM_SPI, 0, 0, vfdsim_site(), (int64_t)(sizeof *spi + size)}, spi, sizeof *spi, sent,
       size);
}

void vfdsim_transfer(struct vfdsim_spi spi, const void* sent, void* received) {
  spi.reads = received && spi.bits > 0;
  post_transfer(&spi, sent);
  if (spi.reads) receive(received, (spi.bits + 7) / 8);
  run_due_interrupts(false);
}

int64_t vfdsim_start_transfer(struct vfdsim_spi spi, const void* sent) {
  int64_t end;
  spi.is_background = true;
  post_transfer(&spi, sent);
  receive(&end, sizeof end);
  return end;
}

void vfdsim_fetch_received(int clock_pin, void* received, size_t size) {
  vfdsim_send_from(0, VFDSIM_SPI_RESULT, clock_pin, (int64_t)size, false);
  receive(received, size);
}

void vfdsim_explain(int unknown, const char* assumption) {
  static const char* said[VFDSIM_LOOP_LENGTH + 1];
  if (said[unknown] == assumption) return;
  said[unknown] = assumption;
  const size_t size = strlen(assumption);
  post((struct vfdsim_message){VFDSIM_EXPLAIN, 0, unknown, 0, (int64_t)size}, NULL, 0, assumption, size);
}

/* It is also a turn of a loop, since a program may wait for what was left out. */
void vfdsim_left_out(void) {
  vfdsim_send(VFDSIM_LEFT_OUT, 0, 0);
  vfdsim_yield();
}

long vfdsim_made_up(long id) { return vfdsim_ask(VFDSIM_MADE_UP, 0, id); }
