#include "vfdsim_stm32.h"

#ifdef VFDSIM_KNOWS_CRYSTAL
static const uint32_t crystals[] = {HSE_VALUE};
#else
/* Those that boards are usually made with, in rising order. */
static const uint32_t crystals[] = {8 * VFDSIM_MHZ, 12 * VFDSIM_MHZ, 16 * VFDSIM_MHZ, 24 * VFDSIM_MHZ, 25 * VFDSIM_MHZ};
#endif

static const struct family {
  const char* names;
  uint32_t reset_khz, internal_mhz, fastest_mhz;
  uint32_t fastest_pll_input_mhz; /* after its divider; 0 for no limit that matters */
  uint32_t mhz_a_wait_state;      /* of the flash, in the fastest of these families */
  char pll_output;                /* the divider that gives the system clock */
} families[] = {{"F1 F3", 8000, 8, 72, 0, 24, 'P'},       {"F0", 8000, 8, 48, 0, 24, 'P'},
                {"F2 F4 F7", 16000, 16, 216, 2, 30, 'P'}, {"L0 L1", 2097, 16, 32, 0, 16, 'P'},
                {"C0", 12000, 48, 48, 16, 24, 'R'},       {"G0", 16000, 16, 64, 16, 24, 'R'},
                {"WB WL", 4000, 16, 64, 16, 24, 'R'},     {"G4", 16000, 16, 170, 16, 34, 'R'},
                {"L4 L5 U5", 4000, 16, 170, 16, 34, 'R'}, {"H5 H7", 64000, 64, 550, 16, 140, 'P'}};
static struct family family = families[0];
static const char* family_name = "none";

static bool is_family(const char* names) { return strstr(names, family_name); }

__weak uint32_t SystemCoreClock = 8 * VFDSIM_MHZ;

/* A source of the system clock, with the fastest and slowest crystal that it may be made from. */
static struct clock_source {
  uint32_t hertz, fastest_crystal, slowest_crystal;
} sources[RCC_SYSCLKSOURCE_PLLCLK + 1] = {[RCC_SYSCLKSOURCE_HSI] = {8 * VFDSIM_MHZ}};
static uint32_t bus_dividers[3] = {1, 1, 1};
static uint32_t core_divider = 1;
static int is_clock_known;

static void restart_systick(uint32_t reload);

static uint32_t factor(uint32_t setting) { return setting > 0 ? setting : 1; }

void vfdsim_set_family(const char* name) {
  family_name = name;
  for (size_t at = 0; at < COUNT_OF(families); ++at) {
    if (is_family(families[at].names)) family = families[at];
  }
  SystemCoreClock = sources[RCC_SYSCLKSOURCE_MSI].hertz = family.reset_khz * 1000;
  sources[RCC_SYSCLKSOURCE_HSI].hertz = is_family("C0") ? SystemCoreClock : family.internal_mhz * VFDSIM_MHZ;
  vfdsim_set_cpu_range(family.reset_khz < 8000 ? SystemCoreClock : 8 * VFDSIM_MHZ, family.fastest_mhz * VFDSIM_MHZ);
}

/* An F1 halves its internal oscillator before the PLL, and so do the smaller parts among the F0 and F3. */
static bool halves_pll_input(void) {
#if defined(STM32F030xC) || defined(STM32F042x6) || defined(STM32F048xx) || defined(STM32F070x6) || \
    defined(STM32F070xB) || defined(STM32F071xB) || defined(STM32F072xB) || defined(STM32F078xx) || \
    defined(STM32F091xC) || defined(STM32F098xx) || defined(STM32F302xE) || defined(STM32F303xE) || \
    defined(STM32F398xx)
  return false;
#elif !defined(STM32F030x6) && !defined(STM32F030x8) && !defined(STM32F031x6) && !defined(STM32F051x8) && \
    !defined(STM32F301x8) && !defined(STM32F302x8) && !defined(STM32F302xC) && !defined(STM32F303x8) &&   \
    !defined(STM32F303xC) && !defined(STM32F334x8)
  if (is_family("F0 F3"))
    vfdsim_differs("name the part, as with --define STM32F072xB", "only some parts halve HSI before the PLL");
#endif
  return family.internal_mhz == 8;
}

static uint64_t pll_output(const RCC_PLLInitTypeDef* pll, uint64_t input) {
  return input * factor(pll->PLLMUL) * factor(pll->PLLN) / factor(pll->PREDIV) / factor(pll->PLLDIV) /
         factor(pll->PLLM) / factor(family.pll_output == 'P' ? pll->PLLP : pll->PLLR);
}

/* A crystal with which the PLL would be outside its limits is not the board's. */
static struct clock_source pll_from_crystal(const RCC_OscInitTypeDef* setup) {
  const uint32_t slowest_pll_input = 950000, tolerance = 100000;
  struct clock_source source = {0};
  for (size_t at = 0; at < COUNT_OF(crystals); ++at) {
    const uint32_t input = crystals[at] / factor(setup->HSEPredivValue), divided = input / factor(setup->PLL.PLLM);
    const uint64_t output = pll_output(&setup->PLL, input);
    const bool fits =
        output <= family.fastest_mhz * VFDSIM_MHZ && divided >= slowest_pll_input &&
        (!family.fastest_pll_input_mhz || divided <= family.fastest_pll_input_mhz * VFDSIM_MHZ + tolerance);
    if (fits)
      source = (struct clock_source){output, crystals[at], source.hertz ? source.slowest_crystal : crystals[at]};
  }
  if (source.hertz) return source;
  const uint32_t fastest = crystals[COUNT_OF(crystals) - 1];
  return (struct clock_source){pll_output(&setup->PLL, fastest / factor(setup->HSEPredivValue)), fastest, crystals[0]};
}

HAL_StatusTypeDef HAL_RCC_OscConfig(const RCC_OscInitTypeDef* setup) {
  const RCC_PLLInitTypeDef* const pll = &setup->PLL;
  const uint32_t internal = family.internal_mhz * VFDSIM_MHZ, fastest = crystals[COUNT_OF(crystals) - 1];
  if (setup->OscillatorType & RCC_OSCILLATORTYPE_HSI)
    sources[RCC_SYSCLKSOURCE_HSI].hertz = internal / factor(setup->HSIDiv);
  if (setup->OscillatorType & RCC_OSCILLATORTYPE_HSE && setup->HSEState != RCC_HSE_OFF)
    sources[RCC_SYSCLKSOURCE_HSE] = (struct clock_source){fastest, fastest, crystals[0]};
  if (setup->MSIClockRange) sources[RCC_SYSCLKSOURCE_MSI].hertz = setup->MSIClockRange;
  if (pll->PLLState != RCC_PLL_ON) return HAL_OK;
  if (pll->PLLSource == RCC_PLLSOURCE_HSE) {
    if (sources[RCC_SYSCLKSOURCE_HSE].hertz == 0)
      vfdsim_differs("set OscillatorType and HSEState", "the PLL's crystal is not turned on, so it never locks");
    sources[RCC_SYSCLKSOURCE_PLLCLK] = pll_from_crystal(setup);
    return HAL_OK;
  }
  /* Where the input is halved, PREDIV does not apply to it. */
  const uint32_t input = pll->PLLSource == RCC_PLLSOURCE_MSI ? sources[RCC_SYSCLKSOURCE_MSI].hertz
                         : halves_pll_input()                ? internal / 2 * factor(pll->PREDIV)
                                                             : internal;
  sources[RCC_SYSCLKSOURCE_PLLCLK] = (struct clock_source){pll_output(pll, input)};
  return HAL_OK;
}

/* Returns the slowest that the system clock may be. */
static uint32_t announce_crystal(struct clock_source source) {
#ifndef VFDSIM_KNOWS_CRYSTAL
  static char assumption[160];
  if (source.fastest_crystal != 0) {
    const int slowest = source.slowest_crystal / VFDSIM_MHZ, fastest = source.fastest_crystal / VFDSIM_MHZ;
    char range[20];
    snprintf(range, sizeof range, slowest == fastest ? "%d" : "%d to %d", slowest, fastest);
    snprintf(assumption, sizeof assumption,
             "The crystal is assumed to be %s MHz; --define HSE_VALUE=%d000000 gives it.", range, fastest);
    vfdsim_explain(VFDSIM_CRYSTAL_RATE, assumption);
    /* Never 0, since even a single figure is an assumption. */
    vfdsim_send(VFDSIM_CRYSTAL, 0, 1 + (fastest - slowest) * 1000000 / slowest);
    return (uint64_t)SystemCoreClock * slowest / fastest;
  }
  vfdsim_send(VFDSIM_CRYSTAL, 0, 0);
#endif
  return SystemCoreClock;
}

HAL_StatusTypeDef HAL_RCC_ClockConfig(const RCC_ClkInitTypeDef* setup, uint32_t latency) {
  static struct clock_source source;
  if (source.hertz == 0) source.hertz = SystemCoreClock;
  if (setup->SYSCLKSource > RCC_SYSCLKSOURCE_PLLCLK || sources[setup->SYSCLKSource].hertz == 0) return HAL_ERROR;
  if (setup->ClockType & RCC_CLOCKTYPE_SYSCLK) source = sources[setup->SYSCLKSource];
  if (setup->ClockType & RCC_CLOCKTYPE_HCLK) core_divider = factor(setup->AHBCLKDivider);
  if (setup->ClockType & RCC_CLOCKTYPE_PCLK1) bus_dividers[1] = factor(setup->APB1CLKDivider);
  if (setup->ClockType & RCC_CLOCKTYPE_PCLK2) bus_dividers[2] = factor(setup->APB2CLKDivider);
  if (is_family("C0 F0 G0")) bus_dividers[2] = bus_dividers[1]; /* these have one bus */
  SystemCoreClock = source.hertz / core_divider;
  const uint32_t slowest = announce_crystal(source);
  if (slowest > (latency + 1) * family.mhz_a_wait_state * VFDSIM_MHZ)
    vfdsim_differs("raise FLASH_LATENCY", "the flash has too few wait states for this clock, so the board may crash");
  restart_systick(0);
  vfdsim_set_cpu_range(slowest, SystemCoreClock);
  is_clock_known = 1;
  /* The calls' costs are narrowed only by a clock that is known. */
  const uint32_t known_within = SystemCoreClock / 16;
  vfdsim_send(VFDSIM_CPU_CLOCK, 0, SystemCoreClock - slowest <= known_within ? SystemCoreClock : 0);
  return HAL_OK;
}

/* A program may time its loops by the answer, so from then on they run at that clock. */
uint32_t HAL_RCC_GetHCLKFreq(void) {
  if (!is_clock_known) vfdsim_set_cpu_range(SystemCoreClock, SystemCoreClock);
  is_clock_known = 1;
  return SystemCoreClock;
}

uint32_t HAL_RCC_GetSysClockFreq(void) { return SystemCoreClock * core_divider; }
uint32_t vfdsim_bus_clock(int bus) { return SystemCoreClock / bus_dividers[bus]; }
