/* What std::mutex is made of. Tasks take turns, so the real ones would hang, and would not count as locks. */
#include <errno.h>

#include "vfdsim_runtime.h"

/* Kept from the C++ library's own locks. */
#define FOR_THE_PROGRAM WEAK __attribute__((visibility("hidden")))

/* It fits in a pthread_mutex_t, whose initializers set nothing but `kind`. Each is taken to be recursive. */
struct posix_mutex {
  struct vfdsim_task* holder;
  int64_t depth;
  int64_t kind;
  uint64_t lock;
};

FOR_THE_PROGRAM int pthread_mutex_trylock(struct posix_mutex* mutex) {
  if (mutex->depth > 0 && mutex->holder != vfdsim_current_task()) return EBUSY;
  if (mutex->lock == 0) mutex->lock = vfdsim_new_lock();
  mutex->holder = vfdsim_current_task();
  if (mutex->depth++ == 0) vfdsim_take_lock(mutex->lock);
  return 0;
}

FOR_THE_PROGRAM int pthread_mutex_lock(struct posix_mutex* mutex) {
  while (pthread_mutex_trylock(mutex) != 0) vfdsim_wait(VFDSIM_FOREVER);
  return 0;
}

FOR_THE_PROGRAM int pthread_mutex_unlock(struct posix_mutex* mutex) {
  if (mutex->depth == 0) return EPERM;
  if (--mutex->depth > 0) return 0;
  vfdsim_give_lock(mutex->lock);
  vfdsim_wake_waiters();
  return 0;
}
