/* The SPI, by the HAL's calls and by its registers. Its set-up is kept as CR1 has it. */
#include "vfdsim_stm32.h"

#ifndef VFDSIM_SPI_CLOCK
#define VFDSIM_SPI_CLOCK 0
#endif

SPI_TypeDef vfdsim_spis[3];

static struct spi_unit {
  uint32_t control;
  struct vfdsim_spi spi; /* of the latest transfer */
  int64_t end;
  bool is_seen, has_answer;
  uint32_t data_shown;
  /* Of a transfer that the HAL runs in the background: */
  struct vfdsim_timer interrupt;
  SPI_HandleTypeDef* handle;
  uint32_t site;
  const uint8_t* sent;
  uint8_t *copy, *received;
  void (*callback)(SPI_HandleTypeDef*);
} spi_units[COUNT_OF(vfdsim_spis)];

static void no_callback(SPI_HandleTypeDef* spi) {}
void HAL_SPI_MspInit(SPI_HandleTypeDef* spi) __attribute__((weak, alias("no_callback")));
void HAL_SPI_MspDeInit(SPI_HandleTypeDef* spi) __attribute__((weak, alias("no_callback")));
void HAL_SPI_TxCpltCallback(SPI_HandleTypeDef* spi) __attribute__((weak, alias("no_callback")));
void HAL_SPI_RxCpltCallback(SPI_HandleTypeDef* spi) __attribute__((weak, alias("no_callback")));
void HAL_SPI_TxRxCpltCallback(SPI_HandleTypeDef* spi) __attribute__((weak, alias("no_callback")));

/* `choices` lists pins, as "A5 B3". Returns the first that is given to the SPI, or else the very first. */
static int choose_pin(const char* choices) {
  int first = VFDSIM_NO_PIN;
  for (const char* name = choices; name; name = strchr(name + 1, ' ')) {
    const char* const letter = name + (*name == ' ');
    const GPIO_TypeDef* const port = &vfdsim_ports[*letter - 'A'];
    const int bit = atoi(letter + 1);
    if (port->spi_pins_ >> bit & 1) return pin_of(port, bit);
    if (first == VFDSIM_NO_PIN) first = pin_of(port, bit);
  }
  return first;
}

static struct vfdsim_spi spi_of(const struct spi_unit* unit, size_t bytes) {
  static const char* const pins[][3] = {{"A5 B3 A1 E13", "A7 B5 A12 A2 E15", "A6 B4 A11 E14"},
                                        {"B13 B10 D1 D3 B8", "B15 C3 D4 B11 C1", "B14 C2 B2"},
                                        {"B3 C10", "B5 C12", "B4 C11"}};
  const char* const* const choices = pins[unit - spi_units];
  const uint32_t control = unit->control;
  const uint32_t bus_hertz = VFDSIM_SPI_CLOCK ? VFDSIM_SPI_CLOCK : vfdsim_bus_clock(unit == spi_units ? 2 : 1);
  struct vfdsim_spi spi = {.clock = choose_pin(choices[0]),
                           .out = control & SPI_CR1_RXONLY ? VFDSIM_NO_PIN : choose_pin(choices[1]),
                           .in = choose_pin(choices[control & SPI_CR1_BIDIMODE ? 1 : 2]),
                           .select = VFDSIM_NO_PIN,
                           .hertz = bus_hertz >> (((control & SPI_CR1_BR) >> SPI_CR1_BR_Pos) + 1),
                           .bits = 8 * bytes,
                           .mode = control & (SPI_CR1_CPOL | SPI_CR1_CPHA),
                           .lsb_first = (control & SPI_CR1_LSBFIRST) != 0,
                           .is_fed_by_cpu = true};
  /* MISO is a plain input on an F1, and lies beside its clock. */
  if (unit == spi_units && spi.clock == pin_of(GPIOB, 3) && spi.in == pin_of(GPIOA, 6)) spi.in = pin_of(GPIOB, 4);
  return spi;
}

/* Raises a doubt for each part of the set-up that would keep the real SPI from sending as this one does. */
static void check_set_up(const struct spi_unit* unit) {
  const uint32_t master = SPI_MODE_MASTER | SPI_NSS_SOFT;
  const int clock = spi_of(unit, 0).clock - VFDSIM_FIRST_PORT_PIN;
  if ((unit->control & master) != master)
    vfdsim_lacks("the SPI is simulated only with SPI_MODE_MASTER and SPI_NSS_SOFT, or MSTR, SSM and SSI");
  check_clock_is_on("SPI%d_CLK", (int)(unit - spi_units) + 1);
  if (is_family("F1") && unit == spi_units && clock >= WIDTH && was_left_off("SPI1_REMAP"))
    vfdsim_differs("call __HAL_AFIO_REMAP_SPI1_ENABLE()", "an F1's SPI1 reaches PB3 and PB5 only once it is remapped");
  if (is_family("F2 F3 F4 F7 G4 H5 H7 L1 L4 L5 U5 WB WL") &&
      !field_of(vfdsim_ports[clock / WIDTH].AFR[clock % WIDTH / 8], 4, clock % 8))
    vfdsim_differs("set Alternate, as to GPIO_AF5_SPI1", "the clock pin's alternate function is not the SPI's");
  if (is_family("H5 H7") && !VFDSIM_SPI_CLOCK) vfdsim_differs("give it with --clock", "this SPI has its own clock");
}

static size_t bytes_a_word(const struct spi_unit* unit) { return unit->control & SPI_CR1_DFF ? 2 : 1; }

/* Swaps bytes between their order in memory and their order on the wire. */
static void order_bytes(const struct spi_unit* unit, uint8_t* bytes, size_t size) {
  for (size_t at = 0; at < size && bytes_a_word(unit) == 2 && !(unit->control & SPI_CR1_LSBFIRST); at += 2) {
    const uint8_t first = bytes[at];
    bytes[at] = bytes[at + 1];
    bytes[at + 1] = first;
  }
}

static uint8_t* in_wire_order(const struct spi_unit* unit, const void* words, size_t size) {
  static uint8_t bytes[2 * UINT16_MAX];
  order_bytes(unit, memcpy(bytes, words, size), size);
  return bytes;
}

static void start_unit(struct spi_unit* unit, struct vfdsim_spi spi, const void* words) {
  unit->spi = spi;
  unit->end = vfdsim_start_transfer(spi, in_wire_order(unit, words, spi.bits / 8));
  unit->is_seen = false;
}

static void fetch_words(const struct spi_unit* unit, void* words) {
  vfdsim_fetch_received(unit->spi.clock, words, unit->spi.bits / 8);
  order_bytes(unit, words, unit->spi.bits / 8);
}

static void note_seen(struct spi_unit* unit) {
  if (!unit->is_seen && unit->spi.bits > 0) vfdsim_send_from(0, VFDSIM_SPI_SEEN, unit->spi.clock, 0, false);
  unit->is_seen = true;
}

static void set_control(struct spi_unit* unit, uint32_t control) {
  unit->control = control;
  vfdsim_transfer(spi_of(unit, 0), NULL, NULL);
}

/* In some families, a write to DR that is wider than a byte sends two. A mark in DR's upper half shows the width. */
static uint32_t width_mark(void) { return is_family("C0 F0 F3 F7 G0 G4 L4 L5 WB WL") ? UINT32_C(1) << 31 : 0; }

/* TXE is always set, since a write to DR itself waits for the word before it. */
static void prepare_spi(void* block, size_t offset) {
  SPI_TypeDef* const registers = block;
  struct spi_unit* const unit = &spi_units[registers - vfdsim_spis];
  const bool is_polled = offset == offsetof(SPI_TypeDef, SR);
  if (is_polled && vfdsim_now() < unit->end) {
    if (unit->end < next_interrupt()) vfdsim_send(VFDSIM_ALARM, 0, unit->end);
    vfdsim_send(VFDSIM_IDLE, 0, 0);
  }
  const bool is_busy = vfdsim_now() < unit->end;
  if (is_polled && !is_busy) note_seen(unit);
  registers->SR = SPI_SR_TXE | (is_busy ? SPI_SR_BSY : unit->has_answer ? SPI_SR_RXNE : 0);
  registers->CR1 = unit->control;
  if (offset == offsetof(SPI_TypeDef, DR) && unit->has_answer && !is_busy) {
    unit->data_shown = 0;
    fetch_words(unit, &unit->data_shown);
    unit->has_answer = false;
  }
  registers->DR = unit->data_shown | width_mark();
}

static void write_spi(void* block, size_t offset) {
  const SPI_TypeDef* const registers = block;
  struct spi_unit* const unit = &spi_units[registers - vfdsim_spis];
  if (registers->CR1 != unit->control) set_control(unit, registers->CR1);
  if (offset == offsetof(SPI_TypeDef, CR2) && registers->CR2 != 0) vfdsim_lacks("the SPI's CR2 is not simulated");
  const uint32_t word = registers->DR & ~width_mark();
  if (offset != offsetof(SPI_TypeDef, DR) && word == unit->data_shown) return;
  if (!(unit->control & SPI_CR1_SPE)) {
    vfdsim_crash("it wrote DR of an SPI that is not enabled, so nothing would be sent",
                 "HAL_SPI_Init leaves it off; call __HAL_SPI_ENABLE, or set SPI_CR1_SPE");
  }
  check_set_up(unit);
  if (width_mark() & ~registers->DR && bytes_a_word(unit) == 1)
    vfdsim_differs("write it as *(volatile uint8_t*)&SPI1->DR", "in this family, a wide write to DR sends two bytes");
  struct vfdsim_spi spi = spi_of(unit, bytes_a_word(unit));
  spi.reads = spi.in != spi.out;
  start_unit(unit, spi, &word);
  unit->has_answer = true;
}

__attribute__((constructor(102))) static void watch_spis(void) {
  for (size_t at = 0; at < COUNT_OF(vfdsim_spis); ++at)
    vfdsim_watch_registers(&vfdsim_spis[at], prepare_spi, write_spi);
}

HAL_StatusTypeDef HAL_SPI_Init(SPI_HandleTypeDef* handle) {
  if (!handle || handle->Instance < SPI1 || handle->Instance > SPI3) return HAL_ERROR;
  if (handle->State == HAL_SPI_STATE_RESET) HAL_SPI_MspInit(handle);
  const SPI_InitTypeDef* const setup = &handle->Init;
  if (setup->TIMode || setup->CRCCalculation) vfdsim_lacks("the SPI's TI mode and CRC are not simulated");
  vfdsim_close_registers();
  set_control(&spi_units[handle->Instance - SPI1], setup->Mode | (setup->NSS & SPI_NSS_SOFT) | setup->Direction |
                                                       setup->DataSize | setup->CLKPolarity | setup->CLKPhase |
                                                       (setup->BaudRatePrescaler & SPI_CR1_BR) | setup->FirstBit);
  handle->State = HAL_SPI_STATE_READY;
  return HAL_OK;
}

/* Returns null if the SPI is busy. */
static struct spi_unit* enable_unit(SPI_HandleTypeDef* handle) {
  if (handle->State == HAL_SPI_STATE_RESET) {
    vfdsim_crash("it used an SPI that HAL_SPI_Init has not set up, so nothing would be sent",
                 "fill in the handle's Instance and Init, and call HAL_SPI_Init first");
  }
  if (HAL_SPI_GetState(handle) != HAL_SPI_STATE_READY) return NULL;
  vfdsim_close_registers();
  struct spi_unit* const unit = &spi_units[handle->Instance - SPI1];
  check_set_up(unit);
  unit->control |= SPI_CR1_SPE;
  unit->has_answer = false;
  return unit;
}

/* A master that only receives sends what its buffer held. */
HAL_StatusTypeDef HAL_SPI_TransmitReceive(SPI_HandleTypeDef* handle, const uint8_t* sent, uint8_t* received,
                                          uint16_t count, uint32_t timeout) {
  const struct spi_unit* const unit = enable_unit(handle);
  if (!unit) return HAL_BUSY;
  if ((!sent && !received) || count == 0) return HAL_ERROR;
  const size_t size = count * bytes_a_word(unit);
  const struct vfdsim_spi spi = spi_of(unit, size);
  /* The first tick may come at once, but the SPI has taken two words by then. */
  if (spi.bits * 1000.0 / spi.hertz > (double)timeout - (count > 2))
    vfdsim_differs("give it a longer timeout", "a timeout of %u ms can end this call before all is sent", timeout);
  vfdsim_transfer(spi, in_wire_order(unit, sent ? sent : received, size), received);
  if (received) order_bytes(unit, received, size);
  return HAL_OK;
}

static void on_spi_end(void* argument) {
  struct spi_unit* const unit = argument;
  /* The first word was taken at once. */
  const size_t first = bytes_a_word(unit);
  if (unit->sent && memcmp(unit->sent + first, unit->copy + first, unit->spi.bits / 8 - first) != 0) {
    send_finding(
        unit->site, VFDSIM_RAISE, "spi-may-be-sending",
        "the buffer changed while the SPI was still sending it; here the bytes went out as they were at the start",
        "make the buffer static, and leave it alone until the transfer ends");
  }
  if (unit->received) fetch_words(unit, unit->received);
  unit->handle->State = HAL_SPI_STATE_READY;
  if (unit->callback != no_callback || vfdsim_interrupted_a_wait()) note_seen(unit);
  unit->callback(unit->handle);
}

void vfdsim_link_dma(void* handle, const char* field, DMA_HandleTypeDef* dma) {
  SPI_HandleTypeDef* const spi = handle; /* every kind of handle begins with its Instance */
  if (spi->Instance >= SPI1 && spi->Instance <= SPI3)
    *(strcmp(field, "hdmatx") == 0 ? &spi->hdmatx : &spi->hdmarx) = dma;
}

static bool sends_plainly(const DMA_HandleTypeDef* dma, uint32_t is_wide) {
  return dma && dma->Init.Direction == DMA_MEMORY_TO_PERIPH && dma->Init.Mode == DMA_NORMAL && dma->Init.MemInc &&
         !dma->Init.PeriphInc && dma->Init.MemDataAlignment == is_wide && dma->Init.PeriphDataAlignment == is_wide;
}

HAL_StatusTypeDef vfdsim_start_spi(SPI_HandleTypeDef* handle, const uint8_t* sent, uint8_t* received, uint16_t count,
                                   bool by_dma) {
  struct spi_unit* const unit = enable_unit(handle);
  if (!unit) return HAL_BUSY;
  if ((!sent && !received) || count == 0) return HAL_ERROR;
  const size_t size = count * bytes_a_word(unit);
  if (by_dma && sent && (handle->hdmatx || has_start_up_code) &&
      !sends_plainly(handle->hdmatx, bytes_a_word(unit) == 2))
    vfdsim_lacks(
        "the SPI's DMA is simulated only when linked, in DMA_NORMAL mode, and stepping through memory word by word");
  check_interrupt_is_on(by_dma ? "NVIC DMA" : "NVIC SPI");
  struct vfdsim_spi spi = spi_of(unit, size);
  spi.reads = received != NULL;
  spi.is_fed_by_cpu = !by_dma;
  handle->State = !received ? HAL_SPI_STATE_BUSY_TX : sent ? HAL_SPI_STATE_BUSY_TX_RX : HAL_SPI_STATE_BUSY_RX;
  unit->callback = !received ? HAL_SPI_TxCpltCallback : sent ? HAL_SPI_TxRxCpltCallback : HAL_SPI_RxCpltCallback;
  unit->handle = handle;
  unit->site = vfdsim_site();
  unit->sent = sent;
  unit->received = received;
  unit->copy = memcpy(realloc(unit->copy, size), sent ? sent : received, size);
  start_unit(unit, spi, unit->copy);
  unit->interrupt = (struct vfdsim_timer){on_spi_end, unit, VFDSIM_IN_INTERRUPT};
  vfdsim_start_timer(&unit->interrupt, unit->end - vfdsim_now(), 0);
  return HAL_OK;
}

HAL_SPI_StateTypeDef HAL_SPI_GetState(const SPI_HandleTypeDef* handle) {
  if (handle->State > HAL_SPI_STATE_READY) vfdsim_send(VFDSIM_IDLE, 0, 0);
  if (handle->State == HAL_SPI_STATE_READY) note_seen(&spi_units[handle->Instance - SPI1]);
  return handle->State;
}
