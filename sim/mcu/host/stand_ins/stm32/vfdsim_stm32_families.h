/* What sets the families' clocks apart. The header that a program includes names the family; without one it is an F1.
 */
#pragma once

struct vfdsim_stm32_family {
  uint32_t internal_mhz, fastest_mhz;
  uint32_t fastest_pll_input_mhz; /* after its divider; 0 for no limit that matters */
  char pll_output;                /* the divider that gives the system clock */
};

/* clang-format off */
#if defined(VFDSIM_STM32F0)
#define VFDSIM_FAMILY {8, 48, 0, 'P'}
#elif defined(VFDSIM_STM32F2) || defined(VFDSIM_STM32F4) || defined(VFDSIM_STM32F7)
#define VFDSIM_FAMILY {16, 216, 2, 'P'}
#elif defined(VFDSIM_STM32L0) || defined(VFDSIM_STM32L1)
#define VFDSIM_FAMILY {16, 32, 0, 'P'}
#elif defined(VFDSIM_STM32C0) || defined(VFDSIM_STM32G0) || defined(VFDSIM_STM32WB) || defined(VFDSIM_STM32WL)
#define VFDSIM_FAMILY {16, 64, 16, 'R'}
#elif defined(VFDSIM_STM32G4) || defined(VFDSIM_STM32L4) || defined(VFDSIM_STM32L5) || defined(VFDSIM_STM32U5)
#define VFDSIM_FAMILY {16, 170, 16, 'R'}
#elif defined(VFDSIM_STM32H5) || defined(VFDSIM_STM32H7)
#define VFDSIM_FAMILY {64, 550, 16, 'P'}
#else
#if !defined(VFDSIM_STM32F1) && !defined(VFDSIM_STM32F3)
#define VFDSIM_FAMILY_IS_ASSUMED
#endif
#define VFDSIM_FAMILY {8, 72, 0, 'P'}
#endif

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
