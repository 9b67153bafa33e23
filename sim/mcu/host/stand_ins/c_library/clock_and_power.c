/* The C library's calls that would otherwise reach this computer's clock, power or shell. A program's own come first.
 */
#include <errno.h>
#include <stdio.h>
#include <sys/time.h>
#include <sys/timex.h>
#include <time.h>
#include <unistd.h>

#include "vfdsim_runtime.h"

enum { US_A_SECOND = 1000000, NS_A_US = 1000, PS_A_NS = 1000 };

/* The date at time 0, in microseconds. As on an MCU, it is 1970 until the program sets it. */
static int64_t first_date;

static int64_t read_date(int64_t tick) { return first_date + vfdsim_ask(VFDSIM_CLOCK, 0, tick) / VFDSIM_US; }

static int set_date(int64_t seconds, int64_t microseconds) {
  first_date = seconds * US_A_SECOND + microseconds - vfdsim_now() / VFDSIM_US;
  return 0;
}

WEAK int usleep(useconds_t microseconds) { return vfdsim_sleep(microseconds * VFDSIM_US), 0; }
WEAK unsigned sleep(unsigned seconds) { return vfdsim_sleep(vfdsim_span(seconds, VFDSIM_SECOND)), 0; }
WEAK clock_t clock(void) { return vfdsim_ticks(VFDSIM_SECOND / CLOCKS_PER_SEC); }

WEAK int nanosleep(const struct timespec* time, struct timespec* rest) {
  vfdsim_sleep(vfdsim_span((uint64_t)time->tv_sec * US_A_SECOND * NS_A_US + time->tv_nsec, PS_A_NS));
  return 0;
}

WEAK time_t time(time_t* copy) {
  const time_t seconds = read_date(VFDSIM_SECOND) / US_A_SECOND;
  if (copy) *copy = seconds;
  return seconds;
}

WEAK int clock_gettime(clockid_t clock, struct timespec* time) {
  const int64_t microseconds = clock == CLOCK_REALTIME ? read_date(VFDSIM_US) : vfdsim_ticks(VFDSIM_US);
  *time = (struct timespec){microseconds / US_A_SECOND, microseconds % US_A_SECOND * NS_A_US};
  return 0;
}

WEAK int gettimeofday(struct timeval* time, void* zone) {
  const int64_t microseconds = read_date(VFDSIM_US);
  *time = (struct timeval){microseconds / US_A_SECOND, microseconds % US_A_SECOND};
  return 0;
}

WEAK int settimeofday(const struct timeval* time, const struct timezone* zone) {
  return time ? set_date(time->tv_sec, time->tv_usec) : 0;
}

WEAK int clock_settime(clockid_t clock, const struct timespec* time) {
  return set_date(time->tv_sec, time->tv_nsec / NS_A_US);
}

WEAK int stime(const time_t* seconds) { return set_date(*seconds, 0); }

/* This changes the date at once, where the real one does so gradually. */
WEAK int adjtime(const struct timeval* change, struct timeval* rest) {
  if (change) first_date += change->tv_sec * US_A_SECOND + change->tv_usec;
  if (rest) *rest = (struct timeval){0, 0};
  return 0;
}

static int no_such_call(void) {
  errno = ENOSYS;
  return -1;
}

WEAK int adjtimex(struct timex* change) { return no_such_call(); }
WEAK int ntp_adjtime(struct timex* change) { return no_such_call(); }
WEAK int clock_adjtime(clockid_t clock, struct timex* change) { return no_such_call(); }
WEAK int reboot(int how) { vfdsim_restart(); }

/* An MCU has no shell. */
WEAK int system(const char* command) { return command ? no_such_call() : 0; }
WEAK FILE* popen(const char* command, const char* mode) { return no_such_call(), NULL; }
