#include "vfdsim_stm32.h"

#ifdef VFDSIM_KNOWS_CRYSTAL
static const uint32_t crystals[] = {HSE_VALUE};
#else
/* Those that boards are usually made with, in rising order. */
static const uint32_t crystals[] = {8 * VFDSIM_MHZ, 12 * VFDSIM_MHZ, 16 * VFDSIM_MHZ, 24 * VFDSIM_MHZ, 25 * VFDSIM_MHZ};
#endif

struct vfdsim_rcc vfdsim_rcc;
__weak uint32_t SystemCoreClock = 8 * VFDSIM_MHZ;

/* A source of the system clock, with the fastest and slowest crystal that it may be made from. */
static struct clock_source {
  uint32_t hertz, fastest_crystal, slowest_crystal;
} sources[RCC_SYSCLKSOURCE_PLLCLK + 1] = {[RCC_SYSCLKSOURCE_HSI] = {8 * VFDSIM_MHZ}};
static uint32_t bus_dividers[3] = {1, 1, 1};
static int is_clock_known;

static uint32_t factor(uint32_t setting) { return setting > 0 ? setting : 1; }

HAL_StatusTypeDef vfdsim_start_hal(struct vfdsim_stm32_family family) {
  SystemCoreClock = sources[RCC_SYSCLKSOURCE_HSI].hertz = family.internal_mhz * VFDSIM_MHZ;
  return HAL_OK;
}

static uint64_t pll_output(const RCC_PLLInitTypeDef* pll, uint64_t input, char output) {
  return input * factor(pll->PLLMUL) * factor(pll->PLLN) / factor(pll->PREDIV) / factor(pll->PLLDIV) /
         factor(pll->PLLM) / factor(output == 'P' ? pll->PLLP : pll->PLLR);
}

/* A crystal with which the PLL would be outside its limits is not the board's. */
static struct clock_source pll_from_crystal(const RCC_OscInitTypeDef* setup, struct vfdsim_stm32_family family) {
  const uint32_t slowest_pll_input = 950000, tolerance = 100000;
  struct clock_source source = {0};
  for (size_t at = 0; at < COUNT_OF(crystals); ++at) {
    const uint32_t input = crystals[at] / factor(setup->HSEPredivValue), divided = input / factor(setup->PLL.PLLM);
    const uint64_t output = pll_output(&setup->PLL, input, family.pll_output);
    const bool fits =
        output <= family.fastest_mhz * VFDSIM_MHZ && divided >= slowest_pll_input &&
        (!family.fastest_pll_input_mhz || divided <= family.fastest_pll_input_mhz * VFDSIM_MHZ + tolerance);
    if (fits)
      source = (struct clock_source){output, crystals[at], source.hertz ? source.slowest_crystal : crystals[at]};
  }
  if (source.hertz) return source;
  const uint32_t fastest = crystals[COUNT_OF(crystals) - 1];
  return (struct clock_source){pll_output(&setup->PLL, fastest / factor(setup->HSEPredivValue), family.pll_output),
                               fastest, crystals[0]};
}

HAL_StatusTypeDef vfdsim_set_oscillators(const RCC_OscInitTypeDef* setup, struct vfdsim_stm32_family family) {
  const RCC_PLLInitTypeDef* const pll = &setup->PLL;
  const uint32_t internal = family.internal_mhz * VFDSIM_MHZ, fastest = crystals[COUNT_OF(crystals) - 1];
  sources[RCC_SYSCLKSOURCE_HSI].hertz = internal / factor(setup->HSIDiv);
  sources[RCC_SYSCLKSOURCE_HSE] = (struct clock_source){fastest, fastest, crystals[0]};
  if (setup->MSIClockRange) sources[RCC_SYSCLKSOURCE_MSI].hertz = setup->MSIClockRange;
  if (pll->PLLState != RCC_PLL_ON) return HAL_OK;
  /* On the 8 MHz families, the internal oscillator reaches the PLL halved. */
  const uint32_t input = pll->PLLSource == RCC_PLLSOURCE_MSI ? sources[RCC_SYSCLKSOURCE_MSI].hertz
                         : family.internal_mhz == 8          ? internal / 2
                                                             : internal;
  sources[RCC_SYSCLKSOURCE_PLLCLK] = pll->PLLSource == RCC_PLLSOURCE_HSE
                                         ? pll_from_crystal(setup, family)
                                         : (struct clock_source){pll_output(pll, input, family.pll_output)};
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
  if (setup->SYSCLKSource > RCC_SYSCLKSOURCE_PLLCLK || sources[setup->SYSCLKSource].hertz == 0) return HAL_ERROR;
  SystemCoreClock = sources[setup->SYSCLKSource].hertz / factor(setup->AHBCLKDivider);
  bus_dividers[1] = factor(setup->APB1CLKDivider);
  bus_dividers[2] = setup->ClockType & RCC_CLOCKTYPE_PCLK2 ? factor(setup->APB2CLKDivider) : bus_dividers[1];
  const uint32_t slowest = announce_crystal(sources[setup->SYSCLKSource]);
  vfdsim_set_cpu_range(slowest, SystemCoreClock);
  is_clock_known = 1;
  /* The calls' costs are narrowed only by a clock that is known. */
  const uint32_t known_within = SystemCoreClock / 16;
  vfdsim_send(VFDSIM_CPU_CLOCK, 0, SystemCoreClock - slowest <= known_within ? SystemCoreClock : 0);
  return HAL_OK;
}

/* A program that times its loops by the answer must also run at it. */
uint32_t HAL_RCC_GetHCLKFreq(void) {
  if (!is_clock_known) vfdsim_set_cpu_range(SystemCoreClock, SystemCoreClock);
  is_clock_known = 1;
  return SystemCoreClock;
}

uint32_t vfdsim_bus_clock(int bus) { return SystemCoreClock / bus_dividers[bus]; }
