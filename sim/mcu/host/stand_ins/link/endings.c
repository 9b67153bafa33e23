/* Findings, the console, and the ways in which a program ends. */
#include <execinfo.h>
#include <fcntl.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>

#include "vfdsim_runtime.h"

enum { TICK_US = 20000, TICKS_OF_A_SPIN = 100, LOWEST_PAGE = 4096 };
#define FIRST_REGISTER 0x3FF00000
#define LAST_REGISTER 0xE00FFFFF

static char last_error[300];

static void send_finding(uint32_t site, int operation, const char* rule, const char* message, const char* advice) {
  char text[1000];
  const int size = snprintf(text, sizeof text, "%.40s%c%.500s%c%.400s", rule, 0, message, 0, advice);
  say_from(site, operation, text, (size_t)size);
}

static void end_at(uint32_t site, const char* rule, const char* cause, const char* advice) {
  send_finding(site, VFDSIM_END, rule, cause, advice);
  is_sending = true;
  flush_outbox();
  leave();
}

void vfdsim_report(int operation, const char* rule, const char* remedy, const char* format, ...) {
  char message[400];
  va_list values;
  va_start(values, format);
  vsnprintf(message, sizeof message, format, values);
  va_end(values);
  send_finding(vfdsim_site(), operation, rule, message, remedy);
}

void vfdsim_stop(const char* why) { end_at(vfdsim_site(), "firmware-stopped", why, ""); }
void vfdsim_crash(const char* cause, const char* advice) { end_at(vfdsim_site(), "firmware-crash", cause, advice); }

void vfdsim_restart(void) {
  end_at(vfdsim_site(), "firmware-reset", "it asked for a restart, and is judged up to there",
         "unless that is meant, look at what led to that line");
}

static NORETURN void leave_with(int status) {
  if (status == 0) vfdsim_stop("the program ended");
  char cause[40];
  snprintf(cause, sizeof cause, "it called exit(%d)", status);
  vfdsim_crash(cause, "look at what led to that line; the bus is judged up to there");
}

WEAK void exit(int status) { leave_with(status); }
WEAK void _exit(int status) { leave_with(status); }
WEAK void _Exit(int status) { leave_with(status); }
static void on_return_from_main(void) { leave_with(0); }

/* In a backtrace from a signal handler, these come first: this function, the handler, and the kernel's return code. */
enum { FRAMES_OF_A_SIGNAL = 3 };

static __attribute__((noinline)) int trace_interrupted(uint64_t* addresses) {
  void* frames[DEEPEST_STACK];
  const int count = backtrace(frames, DEEPEST_STACK) - FRAMES_OF_A_SIGNAL;
  /* The first is no return address, and must look like one. */
  for (int at = 0; at < count; ++at) addresses[at] = (uintptr_t)frames[at + FRAMES_OF_A_SIGNAL] + (at == 0);
  return count > 0 ? count : 0;
}

static void on_fault(int number, siginfo_t* info, void* context) {
  if (number == SIGTRAP && end_register_write(context)) return;
  const bool is_memory = number == SIGSEGV || number == SIGBUS;
  const bool is_trap = is_memory && is_register(info->si_addr);
  if (!is_trap) signal(number, SIG_DFL); /* a smashed stack may fault again */
  uint64_t addresses[DEEPEST_STACK];
  const int count = trace_interrupted(addresses);
  if (is_trap && trap_register(info->si_addr, addresses, count, context)) return;
  char cause[400];
  const uintptr_t address = (uintptr_t)info->si_addr;
  const char* advice = "mend that line; the bus is judged up to the crash";
  if (number == SIGABRT) {
    snprintf(cause, sizeof cause, "it aborted%s%s", last_error[0] ? ": " : "", last_error);
  } else if (is_memory && address >= FIRST_REGISTER && address <= LAST_REGISTER) {
    snprintf(cause, sizeof cause, "it touched address 0x%08X, which may be a register of the MCU", (unsigned)address);
    advice = "registers are not simulated by their addresses; use the platform's names or calls, or vfdsim/recorder.h";
  } else {
    snprintf(cause, sizeof cause, "%s%s", strsignal(number),
             number == SIGFPE                                        ? " (an integer division by zero)"
             : !is_memory                                            ? ""
             : address < LOWEST_PAGE && info->si_code == SEGV_MAPERR ? " (a null pointer)"
                                                                     : " (a bad pointer, or a full stack)");
  }
  end_at(site_at(addresses, count), "firmware-crash", cause, advice);
}

/* Whether the code has only nops, and then a jump to one of them or to at most `before` bytes before them. */
static bool only_jumps_back(const unsigned char* code, int before) {
  if (!is_in_program(code)) return false;
#if defined(__x86_64__)
  enum { NOP = 0x90, SHORT_JUMP = 0xEB, JUMP_BYTES = 2 };
  const unsigned char *first = code, *jump = code;
  while (first[-1] == NOP) --first;
  while (*jump == NOP) ++jump;
  const unsigned char* const target = jump + JUMP_BYTES + (signed char)jump[1];
  return *jump == SHORT_JUMP && target <= jump && target >= first - before;
#elif defined(__aarch64__)
  const uint32_t nop = 0xD503201F, branch = 5, offset_bits = 26;
  const uint32_t *first = (const uint32_t*)code, *jump = first;
  while (first[-1] == nop) --first;
  while (*jump == nop) ++jump;
  const uint32_t* const target = jump + ((int32_t)(*jump << (32 - offset_bits)) >> (32 - offset_bits));
  return *jump >> offset_bits == branch && target <= jump && (const char*)target >= (const char*)first - before;
#else
  return false;
#endif
}

/* The program has reached an empty endless loop. Other tasks and interrupts go on. */
static void loop_for_good(uint32_t site) {
  vfdsim_settle();
  if (!TASKS_PREEMPT && vfdsim_has_other_tasks())
    send_finding(site, VFDSIM_RAISE, "platform-differs", "no Ticker runs during this loop on an ESP8266",
                 "call yield() in it");
  if (vfdsim_has_other_tasks() || next_interrupt() != VFDSIM_FOREVER) vfdsim_sleep(VFDSIM_FOREVER);
  end_at(site, "firmware-stopped", "it loops for good", "");
}

/* SIGPROF finds the loops that have no block to count. vfdsim sends SIGUSR1 when it has heard nothing for long. */
static void on_tick(int number) {
  static uint64_t last_progress;
  static int quiet_ticks;
  if (is_sending) return;
  const uint64_t progress = messages_sent + blocks_run();
  quiet_ticks = progress == last_progress ? quiet_ticks + 1 : 0;
  last_progress = progress;
  if (number == SIGPROF && quiet_ticks == 0) return;
  uint64_t addresses[DEEPEST_STACK];
  const int count = trace_interrupted(addresses);
  if (count > 0 && only_jumps_back((const unsigned char*)(uintptr_t)addresses[0] - 1, 0))
    loop_for_good(site_at(addresses, count));
  if (number == SIGPROF && quiet_ticks < TICKS_OF_A_SPIN) return;
  end_at(site_at(addresses, count), "firmware-stalled",
         number == SIGPROF ? "it spun for 2 s of this computer's time in assembly or a library, and was ended"
                           : "it made no call for 10 s of this computer's time, and was ended",
         "");
}

static ssize_t print_to_link(void* is_error, const char* bytes, size_t size) {
  static bool line_is_over;
  for (size_t at = 0; is_error && at < size; ++at) {
    size_t used = strlen(last_error);
    /* An indented line continues the last, as the what() of an exception does. */
    if (line_is_over && bytes[at] != ' ') used = 0;
    line_is_over = bytes[at] == '\n';
    if (line_is_over || used + 1 == sizeof last_error) continue;
    last_error[used] = bytes[at];
    last_error[used + 1] = '\0';
  }
  vfdsim_say(VFDSIM_PRINT, bytes, size);
  return (ssize_t)size;
}

static FILE* open_console(FILE* original, void* is_error) {
  FILE* console = fopencookie(is_error, "w", (cookie_io_functions_t){.write = print_to_link});
  setvbuf(original, NULL, _IONBF, 0);
  setvbuf(console, NULL, _IONBF, 0);
  return console;
}

__attribute__((constructor(101))) static void open_link(void) {
  static char fault_stack[1 << 17];
  void* frame;
  backtrace(&frame, 1); /* loads its library now, and not in a signal handler */
  fcntl(VFDSIM_LINK, F_SETFD, FD_CLOEXEC);
  stdout = open_console(stdout, NULL);
  stderr = open_console(stderr, last_error);
  atexit(on_return_from_main);

  sigaltstack(&(stack_t){.ss_sp = fault_stack, .ss_size = sizeof fault_stack}, NULL);
  const int faults[] = {SIGSEGV, SIGBUS, SIGFPE, SIGILL, SIGABRT, SIGTRAP};
  const struct sigaction fault = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO | SA_ONSTACK};
  for (size_t at = 0; at < COUNT_OF(faults); ++at) sigaction(faults[at], &fault, NULL);
  const struct sigaction tick = {.sa_handler = on_tick, .sa_flags = SA_RESTART | SA_NODEFER};
  sigaction(SIGPROF, &tick, NULL);
  sigaction(SIGUSR1, &tick, NULL);
  setitimer(ITIMER_PROF, &(struct itimerval){{0, TICK_US}, {0, TICK_US}}, NULL);
}
