#include <string.h>

#include "vfdsim_runtime.h"

WEAK size_t strlcpy(char* to, const char* from, size_t size) {
  const size_t length = strlen(from), taken = length < size ? length : size - 1;
  if (size > 0) *(char*)mempcpy(to, from, taken) = '\0';
  return length;
}

WEAK size_t strlcat(char* to, const char* from, size_t size) {
  const size_t used = strnlen(to, size);
  return used + strlcpy(to + used, from, size - used);
}
