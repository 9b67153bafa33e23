#include <string.h>

#include "vfdsim_stm32.h"

enum { PORTS = sizeof vfdsim_ports / sizeof *vfdsim_ports, WIDTH = 16, BLOCKS_WATCHED = 200 };

GPIO_TypeDef vfdsim_ports[PORTS];
USART_TypeDef vfdsim_usarts[3];

__weak void HAL_GPIO_EXTI_Callback(uint16_t pin) {}

static int pin_of(const GPIO_TypeDef* port, int bit) {
  if (port < vfdsim_ports || port >= vfdsim_ports + PORTS)
    vfdsim_crash("it used a GPIO port that is none of GPIOA to GPIOK", "set the port before this call");
  return VFDSIM_FIRST_PORT_PIN + (int)(port - vfdsim_ports) * WIDTH + bit;
}

static void write_port(GPIO_TypeDef* port, int operation, uint16_t pins, uint16_t levels, uint32_t site) {
  for (int bit = 0; pins >> bit != 0; ++bit) {
    if (pins >> bit & 1) vfdsim_send_from(site, operation, pin_of(port, bit), levels >> bit & 1, pins >> bit > 1);
  }
  port->odr_[0] = port->latches_ = (port->latches_ & ~pins) | (levels & pins);
}

static uint32_t field_of(uint32_t word, int width, int index) { return word >> width * index & ((1 << width) - 1); }

static uint32_t with_field(uint32_t word, int width, int index, uint32_t value) {
  return (word & ~(((1U << width) - 1) << width * index)) | value << width * index;
}

static void set_bit(uint16_t* word, int bit, bool value) { *word = with_field(*word, 1, bit, value); }

static uint32_t hal_mode_of(uint32_t ll_mode, bool is_open_drain) {
  return ll_mode == LL_GPIO_MODE_OUTPUT      ? GPIO_MODE_OUTPUT_PP + is_open_drain
         : ll_mode == LL_GPIO_MODE_ALTERNATE ? GPIO_MODE_AF_PP + is_open_drain
         : ll_mode == LL_GPIO_MODE_ANALOG    ? GPIO_MODE_ANALOG
                                             : GPIO_MODE_INPUT;
}

/* An F1 has four bits a pin: the speed, which is 0 for an input, and above it the kind. */
enum { F1_OUTPUT = 3, F1_OPEN_DRAIN = 4, F1_FLOATING = 4, F1_ALTERNATE = 8, F1_PULLED = 8, F1_PINS_A_REGISTER = 8 };

static void remember_modes(GPIO_TypeDef* port) {
  port->known_moder_ = port->moder_[0];
  port->known_otyper_ = port->otyper_[0];
  port->known_pupdr_ = port->pupdr_[0];
  port->known_crl_ = port->crl_[0];
  port->known_crh_ = port->crh_[0];
}

/* This also updates MODER, OTYPER and PUPDR, which the program may read back. */
static void set_pin_up(GPIO_TypeDef* port, int bit, const GPIO_InitTypeDef* setup, uint32_t site, bool joined) {
  const uint32_t mode = setup->Mode;
  const bool is_alternate = mode == GPIO_MODE_AF_PP || mode == GPIO_MODE_AF_OD;
  const bool is_open_drain = mode == GPIO_MODE_OUTPUT_OD || mode == GPIO_MODE_AF_OD;
  const bool is_output = is_alternate || is_open_drain || mode == GPIO_MODE_OUTPUT_PP;
  const int pull = setup->Pull == GPIO_PULLUP ? VFDSIM_PULL_UP : setup->Pull == GPIO_PULLDOWN ? VFDSIM_PULL_DOWN : 0;
  const bool is_jtag = (port == GPIOA && bit == 15) || (port == GPIOB && (bit == 3 || bit == 4));
  site_of_access = site;
  if (is_output) check_clock_is_on("GPIO%c_CLK", 'A' + (int)(port - vfdsim_ports));
  if (is_output && is_jtag && is_family("F1") && was_left_off("NOJTAG"))
    vfdsim_differs("call __HAL_AFIO_REMAP_SWJ_NOJTAG() first", "an F1's PA15, PB3 and PB4 belong to its JTAG port");
  site_of_access = 0;
  const bool is_spis = is_alternate && setup->Alternate < VFDSIM_FIRST_OTHER_FUNCTION;
  const int drive = !is_output || is_alternate != is_spis ? VFDSIM_IN : is_open_drain ? VFDSIM_OPEN_DRAIN : VFDSIM_OUT;
  vfdsim_send_from(site, VFDSIM_MODE, pin_of(port, bit), drive | pull | (is_spis ? VFDSIM_ALTERNATE : 0), joined);
  set_bit(&port->spi_pins_, bit, is_spis);
  set_bit(&port->outputs_, bit, mode == GPIO_MODE_OUTPUT_PP);
  set_bit(&port->inputs_, bit, mode != GPIO_MODE_OUTPUT_PP && !is_alternate && mode != GPIO_MODE_ANALOG);

  const uint32_t ll_mode = is_alternate               ? LL_GPIO_MODE_ALTERNATE
                           : mode == GPIO_MODE_ANALOG ? LL_GPIO_MODE_ANALOG
                                                      : is_output;
  port->moder_[0] = with_field(port->moder_[0], 2, bit, ll_mode);
  if (is_output) port->otyper_[0] = with_field(port->otyper_[0], 1, bit, is_open_drain);
  port->pupdr_[0] = with_field(port->pupdr_[0], 2, bit, setup->Pull & 3);
}

static void apply_mode_registers(GPIO_TypeDef* port, uint32_t site) {
  const GPIO_TypeDef now = *port;
  for (int bit = 0; bit < WIDTH; ++bit) {
    const bool is_high = bit >= F1_PINS_A_REGISTER;
    const uint32_t f1 = field_of(is_high ? now.crh_[0] : now.crl_[0], 4, bit % F1_PINS_A_REGISTER);
    GPIO_InitTypeDef setup = {0, hal_mode_of(field_of(now.moder_[0], 2, bit), field_of(now.otyper_[0], 1, bit)),
                              field_of(now.pupdr_[0], 2, bit)};
    if (f1 != field_of(is_high ? now.known_crh_ : now.known_crl_, 4, bit % F1_PINS_A_REGISTER)) {
      const uint32_t output = f1 & F1_ALTERNATE ? LL_GPIO_MODE_ALTERNATE : LL_GPIO_MODE_OUTPUT;
      setup.Mode = f1 & F1_OUTPUT ? hal_mode_of(output, f1 & F1_OPEN_DRAIN) : GPIO_MODE_INPUT;
      setup.Pull = f1 != F1_PULLED ? GPIO_NOPULL : now.latches_ >> bit & 1 ? GPIO_PULLUP : GPIO_PULLDOWN;
    } else if (!field_of(now.moder_[0] ^ now.known_moder_, 2, bit) &&
               !field_of(now.pupdr_[0] ^ now.known_pupdr_, 2, bit) &&
               !field_of(now.otyper_[0] ^ now.known_otyper_, 1, bit)) {
      continue;
    }
    set_pin_up(port, bit, &setup, site, true);
  }
  remember_modes(port);
  vfdsim_send_from(site, VFDSIM_STORE, VFDSIM_NO_PIN, 0, false);
}

static uint32_t site_of_port_write;
static bool is_write_announced;

static void finish_port_write(void) {
  bool was_written = false;
  for (GPIO_TypeDef* port = vfdsim_ports; port < vfdsim_ports + PORTS; ++port) {
    const uint16_t set = port->bsrr_[0] | (port->odr_[0] & ~port->latches_);
    const uint16_t cleared = port->bsrr_[0] >> WIDTH | port->brr_[0] | (~port->odr_[0] & port->latches_);
    port->bsrr_[0] = port->brr_[0] = 0;
    was_written |= set | cleared;
    if (set | cleared) write_port(port, VFDSIM_STORE, set | cleared, set, site_of_port_write);
    if (port->moder_[0] != port->known_moder_ || port->otyper_[0] != port->known_otyper_ ||
        port->pupdr_[0] != port->known_pupdr_ || port->crl_[0] != port->known_crl_ || port->crh_[0] != port->known_crh_)
      apply_mode_registers(port, site_of_port_write);
  }
  if (was_written && !is_write_announced) {
    send_finding(site_of_port_write, VFDSIM_RAISE, "unsimulated",
                 "BSRR, BRR or ODR is written through a pointer, and vfdsim sees only some of those writes",
                 "pass the port, and write port->BSRR");
  }
  if (was_written) is_write_announced = false;
}

static int blocks_to_watch;

static void watch_for_port_write(void) {
  if (--blocks_to_watch == 0) after_each_block = NULL;
  is_settling = true;
  finish_port_write();
  is_settling = false;
}

/* The program may be taking the register's address. So the first time at each site, the ports are watched closely. */
int vfdsim_before_port_write(void) {
  static uint32_t newest_site;
  vfdsim_settle();
  run_due_interrupts(false);
  site_of_port_write = vfdsim_site();
  is_write_announced = true;
  vfdsim_pending = finish_port_write;
  if (site_of_port_write <= newest_site) return 0;
  newest_site = site_of_port_write;
  blocks_to_watch = BLOCKS_WATCHED;
  after_each_block = watch_for_port_write;
  return 0;
}

/* The macro cannot tell which port is meant, so this reads the inputs of all of them, as one call. */
int vfdsim_before_port_read(void) {
  vfdsim_settle();
  for (GPIO_TypeDef* port = vfdsim_ports; port < vfdsim_ports + PORTS; ++port) {
    port->idr_[0] = port->latches_ & port->outputs_;
    for (int bit = 0; bit < WIDTH; ++bit) {
      if (port->inputs_ >> bit & 1) port->idr_[0] |= vfdsim_read(pin_of(port, bit), true) << bit;
    }
  }
  vfdsim_read(VFDSIM_NO_PIN, false);
  return 0;
}

static void on_input_edge(void* pin) {
  check_interrupt_is_on("NVIC EXTI");
  HAL_GPIO_EXTI_Callback((uint16_t)(uintptr_t)pin);
}

void HAL_GPIO_Init(GPIO_TypeDef* port, const GPIO_InitTypeDef* setup) {
  const uint16_t pins = setup->Pin;
  const uint32_t mode = setup->Mode, site = vfdsim_site();
  vfdsim_settle();
  for (int bit = 0; pins >> bit != 0; ++bit) {
    if ((pins >> bit & 1) == 0) continue;
    set_pin_up(port, bit, setup, site, pins >> bit > 1);
    uint32_t* const f1 = bit < F1_PINS_A_REGISTER ? port->crl_ : port->crh_;
    const uint32_t ll_mode = field_of(port->moder_[0], 2, bit);
    const uint32_t output = F1_OUTPUT | (port->otyper_[0] >> bit & 1 ? F1_OPEN_DRAIN : 0);
    *f1 = with_field(*f1, 4, bit % F1_PINS_A_REGISTER,
                     ll_mode == LL_GPIO_MODE_OUTPUT      ? output
                     : ll_mode == LL_GPIO_MODE_ALTERNATE ? output | F1_ALTERNATE
                     : setup->Pull != GPIO_NOPULL        ? F1_PULLED
                                                         : F1_FLOATING);
    port->AFR[bit / 8] = with_field(port->AFR[bit / 8], 4, bit % 8, setup->Alternate > GPIO_AF1_SPI2 ? 5 : 0);
    remember_modes(port);
  }
  for (int bit = 0; bit < WIDTH && mode >= GPIO_MODE_IT_RISING && mode <= GPIO_MODE_IT_RISING_FALLING; ++bit) {
    if (pins >> bit & 1) vfdsim_watch_pin(pin_of(port, bit), mode & 3, on_input_edge, (void*)((uintptr_t)1 << bit));
  }
}

void HAL_GPIO_DeInit(GPIO_TypeDef* port, uint32_t pins) {
  HAL_GPIO_Init(port, &(GPIO_InitTypeDef){pins, GPIO_MODE_ANALOG});
}

void HAL_GPIO_WritePin(GPIO_TypeDef* port, uint16_t pins, GPIO_PinState level) {
  vfdsim_settle();
  write_port(port, VFDSIM_WRITE, pins, level != GPIO_PIN_RESET ? pins : 0, vfdsim_site());
  run_due_interrupts(false);
}

void HAL_GPIO_TogglePin(GPIO_TypeDef* port, uint16_t pins) {
  vfdsim_settle();
  write_port(port, VFDSIM_WRITE, pins, ~port->latches_, vfdsim_site());
  run_due_interrupts(false);
}

GPIO_PinState HAL_GPIO_ReadPin(GPIO_TypeDef* port, uint16_t pins) {
  bool is_high = false;
  for (int bit = 0; pins >> bit != 0; ++bit) {
    if (pins >> bit & 1) is_high |= vfdsim_read(pin_of(port, bit), pins >> bit > 1);
  }
  return is_high ? GPIO_PIN_SET : GPIO_PIN_RESET;
}

void vfdsim_set_pin_field(uint32_t* field, int width, uint32_t pins, uint32_t value) {
  for (int bit = 0; bit < WIDTH; ++bit) {
    if (pins >> bit & 1) *field = with_field(*field, width, bit, value);
  }
}

int LL_GPIO_Init(GPIO_TypeDef* port, const LL_GPIO_InitTypeDef* setup) {
  HAL_GPIO_Init(port, &(GPIO_InitTypeDef){setup->Pin, hal_mode_of(setup->Mode, setup->OutputType), setup->Pull,
                                          .Alternate = setup->Alternate});
  return 0;
}

HAL_StatusTypeDef HAL_UART_Transmit(UART_HandleTypeDef* uart, const uint8_t* bytes, uint16_t size, uint32_t timeout) {
  return vfdsim_say(VFDSIM_PRINT, bytes, size), HAL_OK;
}

HAL_StatusTypeDef HAL_UART_Receive(UART_HandleTypeDef* uart, uint8_t* bytes, uint16_t size, uint32_t timeout) {
  for (; size > 0; --size, ++vfdsim_input_taken) {
    const int64_t answer = vfdsim_ask(VFDSIM_INPUT, 0, vfdsim_input_taken);
    if (answer == 0) return LL_mDelay(timeout), HAL_TIMEOUT;
    *bytes++ = (uint8_t)answer;
  }
  return HAL_OK;
}
