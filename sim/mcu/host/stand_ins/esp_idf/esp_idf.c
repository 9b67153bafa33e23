#include "vfdsim_esp_idf.h"

#ifndef ARDUINO
void app_main(void);

__attribute__((weak)) int main(void) {
  app_main();
  vTaskDelete(NULL);
}
#endif

const char* esp_err_to_name(esp_err_t error) {
  static const char* const names[] = {"ESP_ERR_NO_MEM",       "ESP_ERR_INVALID_ARG",     "ESP_ERR_INVALID_STATE",
                                      "ESP_ERR_INVALID_SIZE", "ESP_ERR_NOT_FOUND",       "ESP_ERR_NOT_SUPPORTED",
                                      "ESP_ERR_TIMEOUT",      "ESP_ERR_INVALID_RESPONSE"};
  if (error >= ESP_ERR_NO_MEM && error <= ESP_ERR_INVALID_RESPONSE) return names[error - ESP_ERR_NO_MEM];
  return error == ESP_OK ? "ESP_OK" : error == ESP_FAIL ? "ESP_FAIL" : "UNKNOWN ERROR";
}

void vfdsim_check_error(esp_err_t error, const char* call) {
  if (error == ESP_OK) return;
  char cause[300];
  snprintf(cause, sizeof cause, "ESP_ERROR_CHECK failed: %s from %s", esp_err_to_name(error), call);
  vfdsim_crash(cause, "mend that call's arguments; the bus is judged up to the crash");
}

static esp_err_t start_esp_timer(esp_timer_handle_t timer, uint64_t microseconds, bool repeats) {
  if (timer->is_armed) return ESP_ERR_INVALID_STATE;
  const int64_t span = vfdsim_span(microseconds, VFDSIM_US);
  vfdsim_start_timer(timer, span, repeats ? span : 0);
  return ESP_OK;
}

esp_err_t esp_timer_create(const esp_timer_create_args_t* arguments, esp_timer_handle_t* timer) {
  *timer = malloc(sizeof **timer);
  if (!*timer) return ESP_ERR_NO_MEM;
  **timer =
      (struct vfdsim_timer){arguments->callback, arguments->arg,
                            arguments->dispatch_method == ESP_TIMER_ISR ? VFDSIM_IN_INTERRUPT : VFDSIM_IN_SYSTEM_TASK};
  return ESP_OK;
}

esp_err_t esp_timer_start_once(esp_timer_handle_t timer, uint64_t time) { return start_esp_timer(timer, time, false); }

esp_err_t esp_timer_start_periodic(esp_timer_handle_t timer, uint64_t time) {
  const uint64_t shortest_period = 50;
  return start_esp_timer(timer, time < shortest_period ? shortest_period : time, true);
}

esp_err_t esp_timer_stop(esp_timer_handle_t timer) {
  const bool was_armed = timer->is_armed;
  vfdsim_stop_timer(timer);
  return was_armed ? ESP_OK : ESP_ERR_INVALID_STATE;
}

bool vfdsim_refuses_output(int pin) {
  const char* const remedy = "choose another pin, or name a newer part, as with --define CONFIG_IDF_TARGET_ESP32S3";
  if (!VFDSIM_IS_ORIGINAL_ESP32) return false;
  if (pin >= 6 && pin <= 11)
    vfdsim_report(VFDSIM_RAISE, "pin-setup", remedy, "GPIO%d belongs to an original ESP32's flash", pin);
  if (pin == 24 || (pin >= 28 && pin <= 31) || (pin >= 40 && pin < GPIO_NUM_MAX))
    vfdsim_report(VFDSIM_RAISE, "missing-pin", remedy, "an original ESP32 has no GPIO%d", pin);
  if (!VFDSIM_IS_INPUT_ONLY(pin)) return false;
  vfdsim_report(VFDSIM_WARN, "pin-setup", "", "GPIO%d of an original ESP32 is an input only; %s", pin, remedy);
  return true;
}

static bool has_isr_service;

static struct {
  gpio_mode_t mode;
  int pulls;
  gpio_int_type_t edges;
} pins[GPIO_NUM_MAX];

static esp_err_t set_up(int pin, gpio_mode_t mode, int pulls, bool joined) {
  pins[pin].mode = mode;
  pins[pin].pulls = pulls;
  const int output = mode >= GPIO_MODE_OUTPUT_OD ? VFDSIM_OPEN_DRAIN
                     : mode >= GPIO_MODE_OUTPUT  ? VFDSIM_OUT
                                                 : VFDSIM_IN;
  vfdsim_send_from(vfdsim_site(), VFDSIM_MODE, pin, output | pulls, joined);
  return ESP_OK;
}

#define REQUIRE_PIN(pin) \
  if (!GPIO_IS_VALID_GPIO(pin)) return ESP_ERR_INVALID_ARG

esp_err_t gpio_config(const gpio_config_t* config) {
  const uint64_t mask = config->pin_bit_mask;
  if (mask == 0 || mask >> GPIO_NUM_MAX != 0) return ESP_ERR_INVALID_ARG;
  const int pulls = (config->pull_up_en ? VFDSIM_PULL_UP : 0) | (config->pull_down_en ? VFDSIM_PULL_DOWN : 0);
  for (int pin = 0; pin < GPIO_NUM_MAX && config->mode >= GPIO_MODE_OUTPUT; ++pin) {
    if (mask >> pin & 1 && vfdsim_refuses_output(pin)) return ESP_ERR_INVALID_ARG;
  }
  for (int pin = 0; pin < GPIO_NUM_MAX; ++pin) {
    if ((mask >> pin & 1) == 0) continue;
    gpio_set_intr_type(pin, config->intr_type);
    set_up(pin, config->mode, pulls, mask >> pin > 1);
  }
  return ESP_OK;
}

esp_err_t gpio_reset_pin(gpio_num_t pin) {
  REQUIRE_PIN(pin);
  return set_up(pin, GPIO_MODE_DISABLE, VFDSIM_PULL_UP, false);
}

esp_err_t gpio_set_direction(gpio_num_t pin, gpio_mode_t mode) {
  REQUIRE_PIN(pin);
  if (mode >= GPIO_MODE_OUTPUT && vfdsim_refuses_output(pin)) return ESP_ERR_INVALID_ARG;
  return set_up(pin, mode, pins[pin].pulls, false);
}

static esp_err_t set_pulls(int pin, int pulls) {
  pins[pin].pulls = pulls;
  vfdsim_send(VFDSIM_MODE, pin, VFDSIM_PULL_ONLY | pulls);
  return ESP_OK;
}

esp_err_t gpio_set_pull_mode(gpio_num_t pin, gpio_pull_mode_t pull) {
  static const int pulls[] = {VFDSIM_PULL_UP, VFDSIM_PULL_DOWN, VFDSIM_PULL_UP | VFDSIM_PULL_DOWN, 0};
  REQUIRE_PIN(pin);
  return set_pulls(pin, pulls[pull & 3]);
}

esp_err_t vfdsim_set_pull(int pin, int pull, bool is_on) {
  REQUIRE_PIN(pin);
  return set_pulls(pin, is_on ? pins[pin].pulls | pull : pins[pin].pulls & ~pull);
}

esp_err_t gpio_set_intr_type(gpio_num_t pin, gpio_int_type_t type) {
  REQUIRE_PIN(pin);
  watches[pin].edges = pins[pin].edges = type;
  return ESP_OK;
}

esp_err_t gpio_install_isr_service(int flags) {
  return has_isr_service ? ESP_ERR_INVALID_STATE : (has_isr_service = true, ESP_OK);
}

esp_err_t gpio_isr_handler_add(gpio_num_t pin, void (*handler)(void*), void* argument) {
  if (!has_isr_service) return ESP_ERR_INVALID_STATE;
  REQUIRE_PIN(pin);
  vfdsim_watch_pin(pin, pins[pin].edges, handler, argument);
  return ESP_OK;
}

esp_err_t gpio_set_level(gpio_num_t pin, uint32_t level) {
  if (!GPIO_IS_VALID_OUTPUT_GPIO(pin)) return ESP_ERR_INVALID_ARG;
  vfdsim_send(VFDSIM_WRITE, pin, level != 0);
  return ESP_OK;
}

/* A pin that is set up for output alone always reads 0. */
int gpio_get_level(gpio_num_t pin) {
  const int level = vfdsim_read(pin, false);
  return GPIO_IS_VALID_GPIO(pin) && (pins[pin].mode & GPIO_MODE_INPUT_OUTPUT) == GPIO_MODE_OUTPUT ? 0 : level;
}
