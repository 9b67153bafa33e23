#include "vfdsim_esp_registers.h"

enum esp_register { ESP_OUT, ESP_SET, ESP_CLEAR, ESP_ENABLE, ESP_DISABLE, ESP_IN, ESP_REGISTERS };
enum { PINS_A_REGISTER = 32 };

static uint32_t value_before_write;

static void prepare_gpio(void* block, size_t offset) {
  const size_t index = offset / sizeof(uint32_t);
  const enum esp_register kind = index % ESP_REGISTERS;
  const int first_pin = index / ESP_REGISTERS * PINS_A_REGISTER;
  if (kind == ESP_IN) vfdsim_read(VFDSIM_NO_PIN, false);
  value_before_write = kind == ESP_IN || kind == ESP_OUT ? vfdsim_ask(VFDSIM_PEEK, first_pin, PINS_A_REGISTER) : 0;
  ((uint32_t*)block)[index] = value_before_write;
}

static void write_gpio(void* block, size_t offset) {
  const size_t index = offset / sizeof(uint32_t);
  const enum esp_register kind = index % ESP_REGISTERS;
  const uint32_t value = ((uint32_t*)block)[index];
  const uint64_t pins = kind == ESP_IN ? 0 : value ^ value_before_write;
  for (int bit = 0; pins >> bit != 0; ++bit) {
    if ((pins >> bit & 1) == 0) continue;
    const int pin = index / ESP_REGISTERS * PINS_A_REGISTER + bit;
    const bool joined = pins >> bit > 1;
    if (kind >= ESP_ENABLE) {
      vfdsim_send_from(vfdsim_site(), VFDSIM_MODE, pin, kind == ESP_ENABLE ? VFDSIM_OUT : VFDSIM_IN, joined);
    } else {
      vfdsim_send_from(vfdsim_site(), VFDSIM_STORE, pin, kind != ESP_CLEAR && value >> bit & 1, joined);
    }
  }
}

gpio_dev_t* vfdsim_gpio_registers(void) {
  static gpio_dev_t registers;
  if (!is_register(&registers)) vfdsim_watch_registers(&registers, prepare_gpio, write_gpio);
  vfdsim_close_registers();
  return &registers;
}
