/* ESP-IDF: errors, logs, time, GPIO and the SPI master. Every header of those names leads here. */
#pragma once

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

/* Unless a macro names the part, it is taken for an original ESP32. */
#if defined(CONFIG_IDF_TARGET_ESP32S2) || defined(CONFIG_IDF_TARGET_ESP32S3) || defined(CONFIG_IDF_TARGET_ESP32C2) || \
    defined(CONFIG_IDF_TARGET_ESP32C3) || defined(CONFIG_IDF_TARGET_ESP32C6) || defined(CONFIG_IDF_TARGET_ESP32H2)
#define VFDSIM_IS_ORIGINAL_ESP32 0
#else
#define VFDSIM_IS_ORIGINAL_ESP32 1
#ifndef CONFIG_IDF_TARGET_ESP32
#define VFDSIM_ESP32_IS_ASSUMED
#define CONFIG_IDF_TARGET_ESP32 1
#endif
#endif

#include "vfdsim_esp_registers.h"
#include "vfdsim_freertos.h"

__BEGIN_DECLS

/* clang-format off */
#ifndef CONFIG_IDF_TARGET
#define CONFIG_IDF_TARGET "esp32"
#endif
#define ESP_IDF_VERSION_MAJOR 5
#define ESP_IDF_VERSION_VAL(major, minor, patch) ((major) << 16 | (minor) << 8 | (patch))
#define ESP_IDF_VERSION ESP_IDF_VERSION_VAL(5, 1, 0)
#define IRAM_ATTR
#define DRAM_ATTR
#define DMA_ATTR
#define RTC_DATA_ATTR
#define WORD_ALIGNED_ATTR
#define ARDUINO_ISR_ATTR
#define ICACHE_RAM_ATTR
#define BIT(n) (1UL << (n))
#define BIT64(n) (1ULL << (n))
enum { BIT0 = 1, BIT1 = 2, BIT2 = 4, BIT3 = 8, BIT4 = 16, BIT5 = 32, BIT6 = 64, BIT7 = 128 };

typedef int esp_err_t;
enum {
  ESP_FAIL = -1, ESP_OK, ESP_ERR_NO_MEM = 0x101, ESP_ERR_INVALID_ARG, ESP_ERR_INVALID_STATE, ESP_ERR_INVALID_SIZE,
  ESP_ERR_NOT_FOUND, ESP_ERR_NOT_SUPPORTED, ESP_ERR_TIMEOUT, ESP_ERR_INVALID_RESPONSE,
  ESP_ERR_NVS_NO_FREE_PAGES = 0x110D, ESP_ERR_NVS_NEW_VERSION_FOUND = 0x1110
};
const char* esp_err_to_name(esp_err_t error);
void vfdsim_check_error(esp_err_t error, const char* call);
#define ESP_ERROR_CHECK(call) vfdsim_check_error(call, #call)
#define ESP_ERROR_CHECK_WITHOUT_ABORT(call) (call)
#define ESP_RETURN_ON_FALSE(condition, error, tag, ...) \
  do { if (!(condition)) { ESP_LOGE(tag, __VA_ARGS__); return error; } } while (0)
#define ESP_RETURN_ON_ERROR(call, tag, ...) \
  do { const esp_err_t error_ = (call); ESP_RETURN_ON_FALSE(error_ == ESP_OK, error_, tag, __VA_ARGS__); } while (0)
#define ESP_GOTO_ON_FALSE(condition, error, label, tag, ...) \
  do { if (!(condition)) { ESP_LOGE(tag, __VA_ARGS__); ret = error; goto label; } } while (0)
#define ESP_GOTO_ON_ERROR(call, ...) \
  do { const esp_err_t error_ = (call); ESP_GOTO_ON_FALSE(error_ == ESP_OK, error_, __VA_ARGS__); } while (0)

typedef enum { ESP_LOG_NONE, ESP_LOG_ERROR, ESP_LOG_WARN, ESP_LOG_INFO, ESP_LOG_DEBUG, ESP_LOG_VERBOSE } esp_log_level_t;
#define VFDSIM_LOG(level, tag, ...) (printf(level " %s: ", tag), printf(__VA_ARGS__), (void)puts(""))
#define ESP_LOGE(tag, ...) VFDSIM_LOG("E", tag, __VA_ARGS__)
#define ESP_LOGW(tag, ...) VFDSIM_LOG("W", tag, __VA_ARGS__)
#define ESP_LOGI(tag, ...) VFDSIM_LOG("I", tag, __VA_ARGS__)
#define ESP_LOGD(...) ((void)0)
#define ESP_LOGV(...) ((void)0)
#define ESP_LOG_BUFFER_HEX(...) ((void)0)
#define esp_log_level_set(...) ((void)0)

enum { MALLOC_CAP_8BIT = 4, MALLOC_CAP_DMA = 8, MALLOC_CAP_INTERNAL = 0x800, MALLOC_CAP_DEFAULT = 0x1000 };
#define heap_caps_malloc(size, capabilities) malloc(size)
#define heap_caps_calloc(count, size, capabilities) calloc(count, size)
#define heap_caps_free free
#define nvs_flash_init() ESP_OK
#define nvs_flash_erase() ESP_OK
#define esp_task_wdt_reset() ESP_OK
#define esp_random() ((uint32_t)mrand48())
#define esp_restart() vfdsim_restart()
#define esp_deep_sleep_start() vfdsim_restart()
#define esp_deep_sleep(microseconds) vfdsim_restart()

static inline void esp_rom_delay_us(uint32_t microseconds) { vfdsim_delay(microseconds * VFDSIM_US); }
static inline void ets_delay_us(uint32_t microseconds) { esp_rom_delay_us(microseconds); }
static inline int64_t esp_timer_get_time(void) { return vfdsim_ticks(VFDSIM_US); }

typedef struct vfdsim_timer* esp_timer_handle_t;
typedef void (*esp_timer_cb_t)(void*);
typedef enum { ESP_TIMER_TASK, ESP_TIMER_ISR } esp_timer_dispatch_t;
typedef struct {
  esp_timer_cb_t callback;
  void* arg;
  esp_timer_dispatch_t dispatch_method;
  const char* name;
  bool skip_unhandled_events;
} esp_timer_create_args_t;
esp_err_t esp_timer_create(const esp_timer_create_args_t* arguments, esp_timer_handle_t* timer);
esp_err_t esp_timer_start_once(esp_timer_handle_t timer, uint64_t microseconds);
esp_err_t esp_timer_start_periodic(esp_timer_handle_t timer, uint64_t microseconds);
esp_err_t esp_timer_stop(esp_timer_handle_t timer);
#define esp_timer_is_active(timer) ((timer)->is_armed)
#define esp_timer_delete(timer) (esp_timer_stop(timer), ESP_OK)

typedef enum {
  GPIO_NUM_NC = -1,
  GPIO_NUM_0, GPIO_NUM_1, GPIO_NUM_2, GPIO_NUM_3, GPIO_NUM_4, GPIO_NUM_5, GPIO_NUM_6, GPIO_NUM_7, GPIO_NUM_8,
  GPIO_NUM_9, GPIO_NUM_10, GPIO_NUM_11, GPIO_NUM_12, GPIO_NUM_13, GPIO_NUM_14, GPIO_NUM_15, GPIO_NUM_16, GPIO_NUM_17,
  GPIO_NUM_18, GPIO_NUM_19, GPIO_NUM_20, GPIO_NUM_21, GPIO_NUM_22, GPIO_NUM_23, GPIO_NUM_24, GPIO_NUM_25, GPIO_NUM_26,
  GPIO_NUM_27, GPIO_NUM_28, GPIO_NUM_29, GPIO_NUM_30, GPIO_NUM_31, GPIO_NUM_32, GPIO_NUM_33, GPIO_NUM_34, GPIO_NUM_35,
  GPIO_NUM_36, GPIO_NUM_37, GPIO_NUM_38, GPIO_NUM_39, GPIO_NUM_40, GPIO_NUM_41, GPIO_NUM_42, GPIO_NUM_43, GPIO_NUM_44,
  GPIO_NUM_45, GPIO_NUM_46, GPIO_NUM_47, GPIO_NUM_48, GPIO_NUM_MAX
} gpio_num_t;
typedef enum {
  GPIO_MODE_DISABLE, GPIO_MODE_INPUT, GPIO_MODE_OUTPUT, GPIO_MODE_INPUT_OUTPUT, GPIO_MODE_OUTPUT_OD = 6,
  GPIO_MODE_INPUT_OUTPUT_OD
} gpio_mode_t;
typedef enum { GPIO_PULLUP_DISABLE, GPIO_PULLUP_ENABLE } gpio_pullup_t;
typedef enum { GPIO_PULLDOWN_DISABLE, GPIO_PULLDOWN_ENABLE } gpio_pulldown_t;
typedef enum { GPIO_PULLUP_ONLY, GPIO_PULLDOWN_ONLY, GPIO_PULLUP_PULLDOWN, GPIO_FLOATING } gpio_pull_mode_t;
typedef enum {
  GPIO_INTR_DISABLE, GPIO_INTR_POSEDGE, GPIO_INTR_NEGEDGE, GPIO_INTR_ANYEDGE, GPIO_PIN_INTR_DISABLE = 0
} gpio_int_type_t;
typedef struct {
  uint64_t pin_bit_mask;
  gpio_mode_t mode;
  gpio_pullup_t pull_up_en;
  gpio_pulldown_t pull_down_en;
  gpio_int_type_t intr_type;
} gpio_config_t;
#define GPIO_IS_VALID_GPIO(pin) ((pin) >= 0 && (pin) < GPIO_NUM_MAX)
#define VFDSIM_IS_INPUT_ONLY(pin) (VFDSIM_IS_ORIGINAL_ESP32 && (pin) >= 34 && (pin) <= 39)
#define GPIO_IS_VALID_OUTPUT_GPIO(pin) (GPIO_IS_VALID_GPIO(pin) && !VFDSIM_IS_INPUT_ONLY(pin))
/* Reports a pin that is unfit to be an output, and returns whether the driver refuses it. */
bool vfdsim_refuses_output(int pin);
#define gpio_pad_select_gpio(pin) ((void)0)
#define esp_rom_gpio_pad_select_gpio(pin) ((void)0)
#define gpio_set_drive_capability(pin, strength) ESP_OK
#define gpio_pullup_en(pin) vfdsim_set_pull(pin, VFDSIM_PULL_UP, true)
#define gpio_pullup_dis(pin) vfdsim_set_pull(pin, VFDSIM_PULL_UP, false)
#define gpio_pulldown_en(pin) vfdsim_set_pull(pin, VFDSIM_PULL_DOWN, true)
#define gpio_pulldown_dis(pin) vfdsim_set_pull(pin, VFDSIM_PULL_DOWN, false)
#define gpio_isr_handler_remove(pin) gpio_isr_handler_add(pin, NULL, NULL)
esp_err_t vfdsim_set_pull(int pin, int pull, bool is_on);
esp_err_t gpio_config(const gpio_config_t* config);
esp_err_t gpio_reset_pin(gpio_num_t pin);
esp_err_t gpio_set_direction(gpio_num_t pin, gpio_mode_t mode);
esp_err_t gpio_set_pull_mode(gpio_num_t pin, gpio_pull_mode_t pull);
esp_err_t gpio_set_intr_type(gpio_num_t pin, gpio_int_type_t type);
esp_err_t gpio_install_isr_service(int flags);
esp_err_t gpio_isr_handler_add(gpio_num_t pin, void (*handler)(void*), void* argument);
esp_err_t gpio_set_level(gpio_num_t pin, uint32_t level);
int gpio_get_level(gpio_num_t pin);

typedef enum { SPI1_HOST, SPI2_HOST, SPI3_HOST, SPI_HOST_MAX, HSPI_HOST = SPI2_HOST, VSPI_HOST } spi_host_device_t;
typedef enum { SPI_DMA_DISABLED, SPI_DMA_CH1, SPI_DMA_CH2, SPI_DMA_CH_AUTO } spi_dma_chan_t;
enum {
  SPI_DEVICE_TXBIT_LSBFIRST = 1, SPI_DEVICE_RXBIT_LSBFIRST = 2, SPI_DEVICE_BIT_LSBFIRST = 3, SPI_DEVICE_3WIRE = 4,
  SPI_DEVICE_POSITIVE_CS = 8, SPI_DEVICE_HALFDUPLEX = 16, SPI_DEVICE_NO_DUMMY = 64,
  SPI_TRANS_USE_RXDATA = 4, SPI_TRANS_USE_TXDATA = 8, SPI_TRANS_VARIABLE_CMD = 32, SPI_TRANS_VARIABLE_ADDR = 64,
  SPI_TRANS_VARIABLE_DUMMY = 128, SPI_TRANS_CS_KEEP_ACTIVE = 256,
  SPICOMMON_BUSFLAG_MASTER = 1, SPI_CLK_SRC_DEFAULT = 0, SPI_MASTER_FREQ_8M = 8000000, SPI_MASTER_FREQ_10M = 10000000
};
typedef struct {
  int mosi_io_num, miso_io_num, sclk_io_num, quadwp_io_num, quadhd_io_num;
  int data4_io_num, data5_io_num, data6_io_num, data7_io_num, max_transfer_sz;
  uint32_t flags;
  int isr_cpu_id, intr_flags;
} spi_bus_config_t;
typedef struct spi_transaction_t {
  uint32_t flags;
  uint16_t cmd;
  uint64_t addr;
  size_t length, rxlength;
  void* user;
  union { const void* tx_buffer; uint8_t tx_data[4]; };
  union { void* rx_buffer; uint8_t rx_data[4]; };
} spi_transaction_t;
typedef struct { spi_transaction_t base; uint8_t command_bits, address_bits, dummy_bits; } spi_transaction_ext_t;
typedef void (*transaction_cb_t)(spi_transaction_t*);
typedef struct {
  uint8_t command_bits, address_bits, dummy_bits, mode;
  int clock_source;
  uint16_t duty_cycle_pos, cs_ena_pretrans;
  uint8_t cs_ena_posttrans;
  int clock_speed_hz, input_delay_ns, spics_io_num;
  uint32_t flags;
  int queue_size;
  transaction_cb_t pre_cb, post_cb;
} spi_device_interface_config_t;
typedef struct spi_device_t* spi_device_handle_t;
#define spi_device_polling_transmit spi_device_transmit
esp_err_t spi_device_polling_start(spi_device_handle_t device, spi_transaction_t* transaction, TickType_t ticks);
esp_err_t spi_device_polling_end(spi_device_handle_t device, TickType_t ticks);
esp_err_t spi_bus_remove_device(spi_device_handle_t device);
esp_err_t spi_bus_initialize(spi_host_device_t host, const spi_bus_config_t* config, int dma);
esp_err_t spi_bus_free(spi_host_device_t host);
esp_err_t spi_bus_add_device(spi_host_device_t host, const spi_device_interface_config_t* config,
                             spi_device_handle_t* device);
esp_err_t spi_device_acquire_bus(spi_device_handle_t device, TickType_t ticks);
void spi_device_release_bus(spi_device_handle_t device);
esp_err_t spi_device_transmit(spi_device_handle_t device, spi_transaction_t* transaction);
esp_err_t spi_device_queue_trans(spi_device_handle_t device, spi_transaction_t* transaction, TickType_t ticks);
esp_err_t spi_device_get_trans_result(spi_device_handle_t device, spi_transaction_t** transaction, TickType_t ticks);
/* clang-format on */

__END_DECLS
