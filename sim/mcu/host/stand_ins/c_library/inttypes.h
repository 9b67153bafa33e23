/* As on an MCU, 64 bits are printed with %lld, since %ld takes 32. */
#pragma once

#include_next <inttypes.h>

#undef __PRI64_PREFIX
#define __PRI64_PREFIX "ll"
