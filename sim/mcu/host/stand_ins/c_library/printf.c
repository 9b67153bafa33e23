/* On these MCUs a long has 32 bits, and an int32_t may be one. So %ld takes 32 bits, whichever of the two it is given.
 */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "vfdsim_runtime.h"

/* The C library's own, by names that are not replaced here and that GCC does not turn back into those that are. */
int real_vfprintf(FILE* file, int checks, const char* format, va_list values) __asm__("__vfprintf_chk");
int real_vasprintf(char** text, int checks, const char* format, va_list values) __asm__("__vasprintf_chk");
int real_vsnprintf(char* text, size_t size, int checks, size_t room, const char* format,
                   va_list values) __asm__("__vsnprintf_chk");

static const char* narrowed(const char* format, char* copy) {
  char* to = copy;
  bool is_conversion = false;
  for (const char* at = format; *at; ++at) {
    const bool is_long = is_conversion && at[0] == 'l' && at[-1] != 'l' && at[1] && strchr("diouxX", at[1]);
    if (!is_long) *to++ = *at;
    is_conversion = is_conversion ? strchr("-+ #0123456789.*'hl", *at) != NULL : *at == '%';
  }
  *to = '\0';
  return copy;
}

#define NARROWED(format) narrowed(format, __builtin_alloca(strlen(format) + 1))

WEAK int vfprintf(FILE* file, const char* format, va_list values) {
  return real_vfprintf(file, 0, NARROWED(format), values);
}
WEAK int vsnprintf(char* text, size_t size, const char* format, va_list values) {
  return real_vsnprintf(text, size, 0, SIZE_MAX, NARROWED(format), values);
}
WEAK int vasprintf(char** text, const char* format, va_list values) {
  return real_vasprintf(text, 0, NARROWED(format), values);
}
WEAK int vprintf(const char* format, va_list values) { return vfprintf(stdout, format, values); }
WEAK int vsprintf(char* text, const char* format, va_list values) { return vsnprintf(text, INT32_MAX, format, values); }

#define WITH_VALUES(call)   \
  va_list values;           \
  va_start(values, format); \
  const int length = call;  \
  va_end(values);           \
  return length

WEAK int printf(const char* format, ...) { WITH_VALUES(vprintf(format, values)); }
WEAK int fprintf(FILE* file, const char* format, ...) { WITH_VALUES(vfprintf(file, format, values)); }
WEAK int sprintf(char* text, const char* format, ...) { WITH_VALUES(vsprintf(text, format, values)); }
WEAK int asprintf(char** text, const char* format, ...) { WITH_VALUES(vasprintf(text, format, values)); }
WEAK int snprintf(char* text, size_t size, const char* format, ...) {
  WITH_VALUES(vsnprintf(text, size, format, values));
}
