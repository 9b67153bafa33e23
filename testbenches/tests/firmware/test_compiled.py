"""The Arduino, ESP-IDF and STM32 stand-ins, against their platforms' manuals."""
from firmware_support import FirmwareTest, place, serial, shown
from support import findings


class Arduino(FirmwareTest):
    def test_a_sketch_with_tabs_and_a_library(self):
        self.source("libraries/Panel/src/Panel.h", """
            #include <SPI.h>
            struct Panel : Print { void put(byte start, byte value); size_t write(uint8_t code) override; };""")
        self.source("libraries/Panel/src/Panel.cpp", """
            #include "Panel.h"
            size_t Panel::write(uint8_t code) { return put(0xFA, code), 1; }
            void Panel::put(byte start, byte value) {
              SPI.beginTransaction(SPISettings(1000000, MSBFIRST, SPI_MODE3));
              digitalWrite(SS, LOW);
              SPI.transfer16(word(start, value));
              digitalWrite(SS, HIGH);
            }""")
        self.source("libraries/Unused/Unused.h", "")
        self.source("libraries/Unused/Unused.cpp", "#error")
        self.source("My Clock/words.ino", """
            struct Later { int number; };
            #if 0
            void never(Missing thing) {}
            #endif
            static String words(const char* brace) { return brace + String(twice({21})); }
            int twice(Later later) { return 2 * later.number; }
            void show() { panel.print(words("{")); }""")
        self.source("My Clock/My Clock.ino", """
            #include <EEPROM.h>
            #include <Panel.h>
            #include <Wire.h>
            Panel panel;
            const byte kSetup[] PROGMEM = {B00111000, 0x0C};
            volatile int presses;
            void IRAM_ATTR count() { ++presses; }
            void setup() {
              Serial.begin(9600);
              digitalWrite(SS, HIGH);
              pinMode(SS, OUTPUT);
              SPI.begin();
              for (const byte& code : kSetup) panel.put(0xF8, pgm_read_byte(&code));
              show();
              Serial.println(-1, HEX);
              Serial.println(byte(200));
              Serial.println(2.345678, 3);
              Serial.println(F("flash"));
              String text = Serial.readStringUntil(',');
              text.trim(), text.toUpperCase(), text.replace("B", "bb");
              Serial.println(text.substring(1) + 'x' + 1.5 + text.indexOf('C') + (text == "AbbC"));
              Serial.printf("%ld %d %d\\n", Serial.parseInt(), EEPROM.read(9), Wire.endTransmission());
              pinMode(2, INPUT_PULLUP);
              attachInterrupt(digitalPinToInterrupt(2), count, FALLING);
            }
            void loop() {
              static unsigned long last;
              if (millis() - last >= 400) Serial.println(String(last = millis()) + " " + presses);
            }""")
        arguments = ["My Clock", "--lib", "libraries", "--serial-in", " abc ,x-12;", "--input", "2=0@500ms..600ms",
                     "--write-cost", "100ns"]
        for mcu, pins in [("esp8266", "STB=15,SI=13,SCK=14"), ("stm32", "STB=PA4,SI=PA7,SCK=PA5")]:
            report = self.firmware(*arguments, "--mcu", mcu, chip="pt6314", exit_code=1)
            self.assertEqual((shown(report), report["trace"]["map"]), ("{42", pins))
            self.assertEqual(place(findings(report)["tDKSTB"]), ("libraries/Panel/src/Panel.cpp", 7))
            self.assertEqual(serial(report),
                             ["FFFFFFFF", "200", "2.346", "flash", "bbCx1.5031", "-12 255 2", "400 0", "800 1"])

    def test_a_finding_in_shift_out_names_its_caller(self):
        report = self.firmware(self.source("main.cpp", """
            #include <Arduino.h>
            void setup() {
              digitalWrite(4, HIGH);
              for (int pin : {4, 5, 6}) pinMode(pin, OUTPUT);
              digitalWrite(4, LOW);
              shiftOut(6, 5, LSBFIRST, 0x8B);
              digitalWrite(4, HIGH);
            }
            void loop() {}"""), "--mcu", "esp32", "--write-cost", "200ns", chip="pt6312", exit_code=1)
        self.assertEqual((self.written(), place(findings(report)["PWCLK"])), ([[0x8B]], ("main.cpp", 6)))


class EspIdf(FirmwareTest):
    def test_tasks_and_a_three_wire_spi(self):
        report = self.firmware(self.source("main.c", """
            #include "driver/spi_master.h"
            #include "esp_log.h"
            #include "freertos/task.h"
            static spi_device_handle_t chip;
            static QueueHandle_t queue;
            static void read_keys(void* unused) {
              vTaskDelay(pdMS_TO_TICKS(255));
              spi_transaction_t read = {.cmd = 0x42, .rxlength = 24, .flags = SPI_TRANS_USE_RXDATA};
              ESP_ERROR_CHECK(spi_device_polling_transmit(chip, &read));
              xQueueSend(queue, &read.rx_data[1], 0);
              vTaskDelete(NULL);
            }
            void app_main(void) {
              spi_bus_config_t bus = {.mosi_io_num = 23, .miso_io_num = -1, .sclk_io_num = 18};
              spi_device_interface_config_t device = {
                  .command_bits = 8, .mode = 3, .clock_speed_hz = 250000, .spics_io_num = 5, .cs_ena_posttrans = 2,
                  .flags = SPI_DEVICE_BIT_LSBFIRST | SPI_DEVICE_3WIRE | SPI_DEVICE_HALFDUPLEX};
              spi_bus_initialize(SPI2_HOST, &bus, SPI_DMA_CH_AUTO);
              spi_bus_add_device(SPI2_HOST, &device, &chip);
              spi_device_transmit(chip, &(spi_transaction_t){.cmd = 0x80});
              queue = xQueueCreate(1, 1);
              xTaskCreate(read_keys, "keys", 2048, NULL, 1, NULL);
              uint8_t keys;
              xQueueReceive(queue, &keys, portMAX_DELAY);
              ESP_LOGI("keys", "%02X at %d", keys, (int)(esp_timer_get_time() / 1000));
              esp_rom_delay_us(1);
              spi_device_transmit(chip, &(spi_transaction_t){.cmd = 0xC0, .length = 8, .tx_buffer = &keys});
              ESP_ERROR_CHECK(gpio_set_level(99, 1));
            }"""), "--mcu", "esp32", "--define", "CONFIG_IDF_TARGET_ESP32", "--press", "KS4:K2", chip="pt6312",
                               exit_code=1)
        self.assertEqual((serial(report), self.written()), (["I keys: 20 at 250"], [[0x80], [0x42], [0xC0, 0x20]]))
        self.assertEqual(report["timing"]["tCLK_STB"]["min_ns"], 2000 + 2 * 4000)
        self.assertEqual([rule for rule, found in findings(report).items() if found["severity"] == "error"],
                         ["firmware-crash"])
        self.assertIn("ESP_ERR_INVALID_ARG", findings(report)["firmware-crash"]["message"])


class Stm32(FirmwareTest):
    def test_the_clock_tree_sets_the_spis_rate_and_registers_move_pins(self):
        self.source("Core/Inc/stm32f4xx_hal_conf.h", "#define HSE_VALUE    ((uint32_t)25000000U)")
        self.source("Core/Src/main.c", """
            #include "stm32f4xx_hal.h"
            SPI_HandleTypeDef spi = {SPI1, {.Mode = SPI_MODE_MASTER, .DataSize = SPI_DATASIZE_16BIT,
                                            .CLKPolarity = SPI_POLARITY_HIGH, .CLKPhase = SPI_PHASE_2EDGE,
                                            .BaudRatePrescaler = SPI_BAUDRATEPRESCALER_64}};
            void HAL_SPI_MspInit(SPI_HandleTypeDef* handle) {
              HAL_GPIO_Init(GPIOB, &(GPIO_InitTypeDef){.Pin = GPIO_PIN_3 | GPIO_PIN_5, .Mode = GPIO_MODE_AF_PP});
            }
            static void put(uint16_t word) {
              GPIOC->ODR &= ~GPIO_PIN_13;
              HAL_SPI_Transmit(&spi, (uint8_t*)&word, 1, HAL_MAX_DELAY);
              GPIOC->BSRR = GPIO_PIN_13;
              TIM_HandleTypeDef timer = {TIM2, {.Prescaler = 31, .Period = 999}};
              HAL_TIM_Base_Init(&timer), HAL_TIM_Base_Start(&timer);
              for (__HAL_TIM_SET_COUNTER(&timer, 0); __HAL_TIM_GET_COUNTER(&timer) < 20;) {}
              for (DWT->CYCCNT = 0; DWT->CYCCNT < SystemCoreClock / 100000;) {}
            }
            int main(void) {
              HAL_Init();
              HAL_RCC_OscConfig(&(RCC_OscInitTypeDef){.PLL = {RCC_PLL_ON, RCC_PLLSOURCE_HSE, .PLLM = 25, .PLLN = 256,
                                                              .PLLP = RCC_PLLP_DIV4, .PLLR = 2}});
              HAL_RCC_ClockConfig(&(RCC_ClkInitTypeDef){15, RCC_SYSCLKSOURCE_PLLCLK, RCC_SYSCLK_DIV1, RCC_HCLK_DIV4,
                                                        RCC_HCLK_DIV2}, FLASH_LATENCY_2);
              HAL_GPIO_TogglePin(GPIOC, GPIO_PIN_13);
              HAL_GPIO_Init(GPIOC, &(GPIO_InitTypeDef){.Pin = GPIO_PIN_13, .Mode = GPIO_MODE_OUTPUT_PP});
              HAL_SPI_Init(&spi);
              put(0xF838), put(0xF80C), put(0xFA00 | 'S');
              while (1) {}
            }""")
        arguments = ["Core/Src/main.c", "--mcu", "stm32", "--write-cost", "100ns"]
        report = self.firmware(*arguments, chip="pt6314", exit_code=1)
        self.assertEqual((shown(report), report["trace"]["map"]), ("S", "STB=PC13,SI=PB5,SCK=PB3"))
        self.assertEqual(report["timing"]["tCYK"]["min_ns"], 64 / 32e6 * 1e9)
        self.assertAlmostEqual(report["timing"]["tWSTB"]["min_ns"], 29_600, delta=700)
        self.assertEqual(place(findings(report)["tDKSTB"]), ("Core/Src/main.c", 11))
        self.assertIn("loops for good", findings(report)["firmware-stopped"]["message"])
        report = self.firmware(*arguments, "--clock", "64MHz", chip="pt6314", exit_code=1)
        self.assertEqual(report["timing"]["tCYK"]["min_ns"], 1000)
