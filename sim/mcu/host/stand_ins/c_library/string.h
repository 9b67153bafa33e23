/* What newlib has, and this computer's C library may lack. */
#pragma once

#include_next <string.h>

#if !__GLIBC_PREREQ(2, 38)
__BEGIN_DECLS
size_t strlcpy(char* to, const char* from, size_t size);
size_t strlcat(char* to, const char* from, size_t size);
__END_DECLS
#endif
