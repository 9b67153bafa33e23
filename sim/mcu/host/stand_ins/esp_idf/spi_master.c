/* ESP-IDF's SPI master. It refuses what the original ESP32's driver refuses. */
#include "vfdsim_esp_idf.h"
#include "vfdsim_spi_rates.h"

enum { MOST_QUEUED = 64, MOST_BITS_WITHOUT_DMA = 64 * 8, MOST_BITS_IN_PLACE = 32, BYTES_A_DMA_BLOCK = 4092 };

struct transaction_ring {
  spi_transaction_t* items[MOST_QUEUED];
  unsigned added, taken;
};

struct spi_device_t {
  spi_device_interface_config_t config;
  struct vfdsim_spi spi;
  struct spi_bus* bus;
  struct spi_device_t* next;
  bool holds_bus;
  struct transaction_ring waiting, done;
};

/* A transaction's phases, back to back. */
struct bit_string {
  uint8_t* bytes;
  size_t size;
};

static struct spi_bus {
  spi_bus_config_t config;
  bool is_on, has_dma;
  struct spi_device_t* devices;
  struct vfdsim_timer end;      /* of the transaction that is under way in the background */
  struct spi_device_t* sending; /* its device */
  spi_transaction_t* transaction;
  struct vfdsim_spi spi;
  bool is_polled;
  SemaphoreHandle_t holder_lock;
} buses[SPI_HOST_MAX];

static esp_err_t refuse(const char* why) { return ESP_LOGE("spi_master", "%s", why), ESP_ERR_INVALID_ARG; }
static unsigned size_of(const struct transaction_ring* ring) { return ring->added - ring->taken; }

esp_err_t spi_bus_initialize(spi_host_device_t host, const spi_bus_config_t* config, int dma) {
  if (host <= SPI1_HOST || host >= SPI_HOST_MAX) return ESP_ERR_INVALID_ARG;
  if (buses[host].is_on) return ESP_ERR_INVALID_STATE;
  if (vfdsim_refuses_output(config->sclk_io_num) || vfdsim_refuses_output(config->mosi_io_num))
    return ESP_ERR_INVALID_ARG;
  buses[host] = (struct spi_bus){*config, true, dma != SPI_DMA_DISABLED};
  return ESP_OK;
}

esp_err_t spi_bus_free(spi_host_device_t host) {
  if (host >= SPI_HOST_MAX || !buses[host].is_on) return ESP_ERR_INVALID_STATE;
  buses[host].is_on = false;
  return ESP_OK;
}

/* The driver turns 0 into 1. An original ESP32 has four bits for it, and was measured at a period more than they say;
 * an S2 at about a period less. These are half periods, and each figure may be one off. */
static void set_trail(struct vfdsim_spi* spi, int wanted) {
  const int periods = wanted == 0 ? 1 : wanted;
  const int original = 2 * (periods % 16 + 1), newer = periods == 1 ? 2 : 2 * (periods - 1);
#if defined(VFDSIM_ESP32_IS_ASSUMED)
  const int least = original < newer ? original : newer, most = original < newer ? newer : original;
  vfdsim_explain(
      VFDSIM_SPI_PAUSES,
      "The select trails by cs_ena_posttrans + 1 periods on an original ESP32, whose field ends at 15, and by "
      "about 2 fewer on an S2; --define CONFIG_IDF_TARGET_ESP32, or _ESP32S2 and so on, names the part.");
#else
  const int least = VFDSIM_IS_ORIGINAL_ESP32 ? original : newer, most = VFDSIM_IS_ORIGINAL_ESP32 ? least : least + 4;
  vfdsim_explain(VFDSIM_SPI_PAUSES,
                 "The select's trail is known to a period or two; raise cs_ena_posttrans, up to 15.");
#endif
  spi->trail = least - 1;
  spi->more_trail = most - least < UINT8_MAX - 2 ? most - least + 2 : UINT8_MAX;
}

esp_err_t spi_bus_add_device(spi_host_device_t host, const spi_device_interface_config_t* config,
                             spi_device_handle_t* handle) {
  if (host >= SPI_HOST_MAX || config->clock_speed_hz <= 0 || config->mode > 3) return ESP_ERR_INVALID_ARG;
  struct spi_bus* const bus = &buses[host];
  if (!bus->is_on) return ESP_ERR_INVALID_STATE;
  if (vfdsim_refuses_output(config->spics_io_num)) return ESP_ERR_INVALID_ARG;
  const bool is_half_duplex = config->flags & SPI_DEVICE_HALFDUPLEX;
  if (!is_half_duplex && config->cs_ena_pretrans > 1 && config->command_bits + config->address_bits > 0)
    return refuse("with a command or an address, cs_ena_pretrans above 1 needs half duplex");
  if (config->queue_size < 1)
    vfdsim_differs("set queue_size to 1 or more", "a queue_size of 0 fails an assertion in the driver");
  if (config->duty_cycle_pos % 128 != 0) vfdsim_lacks("duty_cycle_pos is not simulated: the SPI clock is symmetric");
  struct spi_device_t* const device = calloc(1, sizeof *device);
  if (!device) return ESP_ERR_NO_MEM;
  /* cs_ena_pretrans is sure to work in half duplex alone. Its field holds 1 to 16. */
  const int lead = config->cs_ena_pretrans == 0 ? 0 : 2 * ((config->cs_ena_pretrans - 1) % 16 + 1);
  *device =
      (struct spi_device_t){*config,
                            {.clock = bus->config.sclk_io_num,
                             .out = bus->config.mosi_io_num,
                             .in = config->flags & SPI_DEVICE_3WIRE ? bus->config.mosi_io_num : bus->config.miso_io_num,
                             .select = config->spics_io_num,
                             .mode = config->mode,
                             .lsb_first = (config->flags & SPI_DEVICE_TXBIT_LSBFIRST) != 0,
                             .lead = 1 + (is_half_duplex ? lead : 0),
                             .more_lead = 1 + (is_half_duplex ? 0 : lead),
                             .select_level = (config->flags & SPI_DEVICE_POSITIVE_CS) != 0},
                            bus,
                            bus->devices};
  vfdsim_set_esp_rate(&device->spi, config->clock_speed_hz, true);
  if (config->spics_io_num >= 0) set_trail(&device->spi, config->cs_ena_posttrans);
  *handle = bus->devices = device;
  struct vfdsim_spi setup = device->spi;
  setup.claims_pins = true;
  vfdsim_transfer(setup, NULL, NULL);
  return ESP_OK;
}

static int mask_of(size_t bit, bool lsb_first) { return 1 << (lsb_first ? bit % 8 : 7 - bit % 8); }

/* Null `bytes` are zeros. */
static void append_bits(struct bit_string* string, const uint8_t* bytes, size_t count, bool lsb_first) {
  string->bytes = realloc(string->bytes, (string->size + count) / 8 + 1);
  for (size_t bit = 0; bit < count; ++bit, ++string->size) {
    if (string->size % 8 == 0) string->bytes[string->size / 8] = 0;
    if (bytes && bytes[bit / 8] & mask_of(bit, lsb_first))
      string->bytes[string->size / 8] |= mask_of(string->size, lsb_first);
  }
}

static void append_number(struct bit_string* string, uint64_t value, int bits, bool lsb_first) {
  if (bits == 0 || bits > 64) return;
  const uint64_t bytes = lsb_first ? value : __builtin_bswap64(value << (64 - bits));
  append_bits(string, (const uint8_t*)&bytes, bits, lsb_first);
}

static const uint8_t* sent_by(const spi_transaction_t* transaction) {
  return transaction->flags & SPI_TRANS_USE_TXDATA ? transaction->tx_data : transaction->tx_buffer;
}

static uint8_t* received_by(spi_transaction_t* transaction) {
  return transaction->flags & SPI_TRANS_USE_RXDATA ? transaction->rx_data : transaction->rx_buffer;
}

/* Returns why the real driver would refuse the transaction, or null. */
static const char* fault_in(spi_device_handle_t device, spi_transaction_t* transaction) {
  const size_t out = transaction->length, in = transaction->rxlength;
  const bool sends = sent_by(transaction), reads = received_by(transaction);
  if (transaction->flags & SPI_TRANS_USE_TXDATA && out > MOST_BITS_IN_PLACE) return "tx_data holds only 32 bits";
  if (!device->bus->has_dma && (out > MOST_BITS_WITHOUT_DMA || in > MOST_BITS_WITHOUT_DMA))
    return "more than 64 bytes need DMA";
  const int most_bytes = device->bus->config.max_transfer_sz,
            blocks = most_bytes > 0 ? (most_bytes - 1) / BYTES_A_DMA_BLOCK + 1 : 1;
  if (out > 8U * BYTES_A_DMA_BLOCK * blocks) return "length exceeds max_transfer_sz";
  if (sends && out == 0) return "there is data to send, but length is 0";
  if (transaction->flags & SPI_TRANS_CS_KEEP_ACTIVE && !device->holds_bus)
    return "SPI_TRANS_CS_KEEP_ACTIVE needs spi_device_acquire_bus first";
  if (device->config.flags & SPI_DEVICE_HALFDUPLEX) {
    if (reads && in == 0) return "in half duplex, a read needs its rxlength";
    if (sends && reads && device->bus->has_dma) return "in half duplex with DMA, one transaction cannot send and read";
  } else {
    if (in > out) return "in full duplex, rxlength exceeds length";
    /* The driver writes rxlength into the caller's struct, so reusing that for a shorter transaction fails. */
    if (in == 0) transaction->rxlength = out;
  }
  return transaction->flags & SPI_TRANS_USE_RXDATA && transaction->rxlength > MOST_BITS_IN_PLACE
             ? "rx_data holds only 32 bits"
             : NULL;
}

/* Returns the bits to send, which the caller frees. */
static uint8_t* begin_transaction(spi_device_handle_t device, spi_transaction_t* transaction, struct vfdsim_spi* spi) {
  const spi_device_interface_config_t* const config = &device->config;
  if (config->pre_cb) config->pre_cb(transaction);
  const spi_transaction_ext_t* const own = (const spi_transaction_ext_t*)transaction;
  const uint32_t flags = transaction->flags;
  const bool is_half_duplex = config->flags & SPI_DEVICE_HALFDUPLEX, lsb_first = device->spi.lsb_first;
  struct bit_string string = {0};
  *spi = device->spi;
  append_number(&string, transaction->cmd, flags & SPI_TRANS_VARIABLE_CMD ? own->command_bits : config->command_bits,
                lsb_first);
  append_number(&string, transaction->addr, flags & SPI_TRANS_VARIABLE_ADDR ? own->address_bits : config->address_bits,
                lsb_first);
  append_bits(&string, NULL, flags & SPI_TRANS_VARIABLE_DUMMY ? own->dummy_bits : config->dummy_bits, lsb_first);
  spi->first_read = string.size;
  if (!is_half_duplex || sent_by(transaction))
    append_bits(&string, sent_by(transaction), transaction->length, lsb_first);
  spi->reads = received_by(transaction) && transaction->rxlength > 0;
  if (is_half_duplex) spi->first_read = string.size;
  if (is_half_duplex && spi->reads) append_bits(&string, NULL, transaction->rxlength, lsb_first);
  spi->bits = string.size;
  spi->keeps_select = (flags & SPI_TRANS_CS_KEEP_ACTIVE) != 0;
  return string.bytes;
}

static void end_transaction(spi_device_handle_t device, spi_transaction_t* transaction, const struct vfdsim_spi* spi) {
  if (spi->reads) {
    uint8_t *const answer = malloc(spi->bits / 8 + 1), *const received = received_by(transaction);
    vfdsim_fetch_received(spi->clock, answer, spi->bits / 8 + 1);
    memset(received, 0, (transaction->rxlength + 7) / 8);
    for (size_t bit = 0, at = spi->first_read; bit < transaction->rxlength; ++bit, ++at) {
      if (answer[at / 8] & mask_of(at, spi->lsb_first))
        received[bit / 8] |= mask_of(bit, device->config.flags & SPI_DEVICE_RXBIT_LSBFIRST);
    }
    free(answer);
  }
  if (device->config.post_cb) device->config.post_cb(transaction);
}

static void on_transaction_end(void* bus);

static void send_in_background(spi_device_handle_t device, spi_transaction_t* transaction) {
  struct spi_bus* const bus = device->bus;
  bus->sending = device;
  bus->transaction = transaction;
  uint8_t* const bits = begin_transaction(device, transaction, &bus->spi);
  const int64_t end = bus->spi.bits > 0 ? vfdsim_start_transfer(bus->spi, bits) : vfdsim_now();
  free(bits);
  bus->end = (struct vfdsim_timer){on_transaction_end, bus, VFDSIM_IN_INTERRUPT};
  vfdsim_start_timer(&bus->end, end - vfdsim_now(), 0);
}

static void send_next(struct spi_bus* bus) {
  for (struct spi_device_t* device = bus->devices; device && !bus->sending; device = device->next) {
    if (size_of(&device->waiting) > 0)
      send_in_background(device, device->waiting.items[device->waiting.taken++ % MOST_QUEUED]);
  }
}

static void on_transaction_end(void* argument) {
  struct spi_bus* const bus = argument;
  struct spi_device_t* const device = bus->sending;
  if (device->config.post_cb) vfdsim_send(VFDSIM_SPI_SEEN, bus->spi.clock, 0);
  end_transaction(device, bus->transaction, &bus->spi);
  if (!bus->is_polled) device->done.items[device->done.added++ % MOST_QUEUED] = bus->transaction;
  bus->sending = NULL;
  bus->is_polled = false;
  vfdsim_wake_waiters();
  send_next(bus);
}

static void wait_for_bus(const struct spi_bus* bus) { WAIT_UNTIL(!bus->sending, portMAX_DELAY); }

static esp_err_t check_transaction(spi_device_handle_t device, spi_transaction_t* transaction) {
  if (!device || !transaction) return ESP_ERR_INVALID_ARG;
  const char* const fault = fault_in(device, transaction);
  return fault ? refuse(fault) : ESP_OK;
}

esp_err_t spi_device_transmit(spi_device_handle_t device, spi_transaction_t* transaction) {
  const esp_err_t error = check_transaction(device, transaction);
  if (error != ESP_OK) return error;
  wait_for_bus(device->bus);
  struct vfdsim_spi spi;
  uint8_t* const bits = begin_transaction(device, transaction, &spi);
  if (spi.bits > 0) vfdsim_transfer(spi, bits, spi.reads ? bits : NULL);
  free(bits);
  end_transaction(device, transaction, &spi);
  return ESP_OK;
}

esp_err_t spi_device_queue_trans(spi_device_handle_t device, spi_transaction_t* transaction, TickType_t ticks) {
  const esp_err_t error = check_transaction(device, transaction);
  if (error != ESP_OK) return error;
  const int wanted = device->config.queue_size;
  const unsigned room = wanted < 1 ? 1 : wanted < MOST_QUEUED ? wanted : MOST_QUEUED;
  WAIT_UNTIL(size_of(&device->waiting) < room, ticks);
  if (size_of(&device->waiting) == room) return ESP_ERR_TIMEOUT;
  device->waiting.items[device->waiting.added++ % MOST_QUEUED] = transaction;
  send_next(device->bus);
  return ESP_OK;
}

esp_err_t spi_device_get_trans_result(spi_device_handle_t device, spi_transaction_t** transaction, TickType_t ticks) {
  WAIT_UNTIL(size_of(&device->done) > 0, ticks);
  if (size_of(&device->done) == 0) return ESP_ERR_TIMEOUT;
  *transaction = device->done.items[device->done.taken++ % MOST_QUEUED];
  if (!device->bus->sending && size_of(&device->done) == 0) vfdsim_send(VFDSIM_SPI_SEEN, device->spi.clock, 0);
  return ESP_OK;
}

esp_err_t spi_device_polling_start(spi_device_handle_t device, spi_transaction_t* transaction, TickType_t ticks) {
  if (ticks != portMAX_DELAY) return refuse("a polling transaction can be started with portMAX_DELAY alone");
  const esp_err_t error = check_transaction(device, transaction);
  if (error != ESP_OK) return error;
  wait_for_bus(device->bus);
  device->bus->is_polled = true;
  send_in_background(device, transaction);
  return ESP_OK;
}

esp_err_t spi_device_polling_end(spi_device_handle_t device, TickType_t ticks) {
  WAIT_UNTIL(!device->bus->is_polled, ticks);
  if (device->bus->is_polled) return ESP_ERR_TIMEOUT;
  vfdsim_send(VFDSIM_SPI_SEEN, device->spi.clock, 0);
  return ESP_OK;
}

esp_err_t spi_device_acquire_bus(spi_device_handle_t device, TickType_t ticks) {
  if (ticks != portMAX_DELAY) return refuse("the bus can be acquired with portMAX_DELAY alone");
  if (!device->bus->holder_lock) device->bus->holder_lock = xSemaphoreCreateRecursiveMutex();
  xSemaphoreTakeRecursive(device->bus->holder_lock, ticks);
  device->holds_bus = true;
  return ESP_OK;
}

void spi_device_release_bus(spi_device_handle_t device) {
  device->holds_bus = false;
  if (device->bus->holder_lock) xSemaphoreGiveRecursive(device->bus->holder_lock);
}

esp_err_t spi_bus_remove_device(spi_device_handle_t device) {
  return device->bus->sending == device || size_of(&device->waiting) > 0 ? ESP_ERR_INVALID_STATE : ESP_OK;
}
