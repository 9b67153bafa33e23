/* The header that a program includes names its family, in VFDSIM_FAMILY. Without one it is taken for an F1. */
#pragma once

void vfdsim_set_family(const char* name);
#ifdef VFDSIM_FAMILY
__attribute__((constructor(103))) static void vfdsim_name_family(void) { vfdsim_set_family(VFDSIM_FAMILY); }
#endif

/* clang-format off */
/* Each range of the MSI oscillator is its frequency. */
enum {
#if defined(VFDSIM_STM32L0) || defined(VFDSIM_STM32L1)
  RCC_MSIRANGE_0 = 65536, RCC_MSIRANGE_1 = 131072, RCC_MSIRANGE_2 = 262144, RCC_MSIRANGE_3 = 524288,
  RCC_MSIRANGE_4 = 1048576, RCC_MSIRANGE_5 = 2097152, RCC_MSIRANGE_6 = 4194304
#elif defined(VFDSIM_STM32U5)
  RCC_MSIRANGE_0 = 48000000, RCC_MSIRANGE_1 = 24000000, RCC_MSIRANGE_2 = 16000000, RCC_MSIRANGE_3 = 12000000,
  RCC_MSIRANGE_4 = 4000000, RCC_MSIRANGE_5 = 2000000
#else
  RCC_MSIRANGE_0 = 100000, RCC_MSIRANGE_1 = 200000, RCC_MSIRANGE_2 = 400000, RCC_MSIRANGE_3 = 800000,
  RCC_MSIRANGE_4 = 1000000, RCC_MSIRANGE_5 = 2000000, RCC_MSIRANGE_6 = 4000000, RCC_MSIRANGE_7 = 8000000,
  RCC_MSIRANGE_8 = 16000000, RCC_MSIRANGE_9 = 24000000, RCC_MSIRANGE_10 = 32000000, RCC_MSIRANGE_11 = 48000000
#endif
};
/* clang-format on */
