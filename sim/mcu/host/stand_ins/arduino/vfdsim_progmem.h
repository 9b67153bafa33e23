// On these MCUs flash is read like any other memory.
#pragma once

#include <stdint.h>

#define PROGMEM
#define PGM_P const char*
#define PSTR(text) (text)

#define pgm_read_byte(address) (*(const uint8_t*)(address))
#define pgm_read_word(address) (*(const uint16_t*)(address))
#define pgm_read_dword(address) (*(const uint32_t*)(address))
#define pgm_read_float(address) (*(const float*)(address))
#define pgm_read_ptr(address) (*(void* const*)(address))
