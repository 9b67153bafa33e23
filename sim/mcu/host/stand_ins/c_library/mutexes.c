/* What std::mutex is made of. Tasks take turns, so the real ones would hang, and would not count as locks. */
#include <errno.h>

#include "vfdsim_freertos.h"
#include "vfdsim_runtime.h"

/* The C++ library's own locks must not use these functions. */
#define FOR_THE_PROGRAM WEAK __attribute__((visibility("hidden")))

/* This fits in a pthread_mutex_t, whose initializers set nothing but `kind`. */
struct posix_mutex {
  SemaphoreHandle_t handle;
  int64_t gap;
  int kind; /* bit 0 is set if it is recursive */
};

static int take_posix_mutex(struct posix_mutex* mutex, TickType_t ticks) {
  if (!mutex->handle) mutex->handle = vfdsim_make_mutex(mutex->kind & 1);
  return vfdsim_take_mutex(mutex->handle, ticks) ? 0 : EBUSY;
}

FOR_THE_PROGRAM int pthread_mutex_trylock(struct posix_mutex* mutex) { return take_posix_mutex(mutex, 0); }
FOR_THE_PROGRAM int pthread_mutex_lock(struct posix_mutex* mutex) { return take_posix_mutex(mutex, portMAX_DELAY); }
FOR_THE_PROGRAM int pthread_mutex_unlock(struct posix_mutex* mutex) {
  return mutex->handle && xSemaphoreGiveRecursive(mutex->handle) ? 0 : EPERM;
}
