"""An SPI runs beside the program, and moves only the pins that are its own."""
from firmware_support import FirmwareTest, c_program, serial
from support import findings

FRAME = [0xC0, 1, 2, 3, 4, 5, 6, 7]
ON_AN_STM32 = ("--mcu", "stm32", "--map", "STB=PA4,CLK=PA5,DIN=PA7")
QUEUE = """
    #include "driver/spi_master.h"
    void app_main(void) {
      spi_device_handle_t chip;
      spi_transaction_t first = {.length = 32, .tx_buffer = "\\xC0\\1\\2\\3"}, *done;
      spi_transaction_t second = {.length = 32, .tx_buffer = "\\4\\5\\6\\7"};
      gpio_set_level(5, 1), gpio_set_direction(5, GPIO_MODE_OUTPUT);
      spi_bus_initialize(SPI2_HOST, &(spi_bus_config_t){23, -1, 18}, 0);
      spi_bus_add_device(SPI2_HOST, &(spi_device_interface_config_t){.mode = 3, .clock_speed_hz = 100000,
          .spics_io_num = -1, .queue_size = 2, .flags = SPI_DEVICE_BIT_LSBFIRST}, &chip);
      gpio_set_level(5, 0);
      spi_device_queue_trans(chip, &first, 0), spi_device_queue_trans(chip, &second, 0);
      printf("%%d\\n", spi_device_get_trans_result(chip, &done, 0) == ESP_ERR_TIMEOUT);
      for (int n = 0; n < %d; ++n)
        spi_device_get_trans_result(chip, &done, portMAX_DELAY), printf("%%d\\n", done == &first);
      esp_rom_delay_us(20), gpio_set_level(5, 1);
    }"""


class Background(FirmwareTest):
    def on_the_hal(self, body, before="", exit_code=0):
        return self.firmware(self.source("main.c", c_program(body, before)), *ON_AN_STM32, chip="pt6312",
                             exit_code=exit_code)

    def test_each_way_of_waiting_gives_a_whole_frame(self):
        report = self.on_the_hal("""
            select(0), HAL_SPI_Transmit_IT(&spi, frame, 8);
            printf("%d\\n", HAL_SPI_Transmit_IT(&spi, frame, 8) == HAL_BUSY);
            while (HAL_SPI_GetState(&spi) != HAL_SPI_STATE_READY) {}
            finish(), select(0), HAL_SPI_Transmit_DMA(&spi, frame, 8);
            while (spi.State != HAL_SPI_STATE_READY) {}
            finish(), select(0);
            for (int at = 0; at < 8; ++at) {
              while (!(SPI1->SR & SPI_SR_TXE)) {}
              *(volatile uint8_t*)&SPI1->DR = frame[at];
            }
            while (SPI1->SR & SPI_SR_BSY) {}
            finish();""", "void finish(void) { HAL_Delay(1), select(1), HAL_Delay(1); }")
        self.assertEqual((self.written(), serial(report), report["verdict"]), ([FRAME] * 3, ["1"], "pass"))

    def test_the_callback_comes_at_the_end_even_in_an_endless_loop(self):
        report = self.on_the_hal("select(0), HAL_SPI_Transmit_DMA(&spi, frame, 8);\nfor (;;) {}",
                                 "void HAL_SPI_TxCpltCallback(SPI_HandleTypeDef* handle) { select(1); }")
        self.assertEqual((self.written(), report["timing"]["tCLK_STB"]["min_ns"]), ([FRAME], 20))

    def test_a_select_that_rises_early_cuts_the_frame(self):
        report = self.on_the_hal("select(0), HAL_SPI_Transmit_DMA(&spi, frame, 8);\n"
                                 "for (DWT->CYCCNT = 0; DWT->CYCCNT < 8 * 35;) {}\nselect(1);", exit_code=1)
        self.assertEqual(self.written(), [FRAME[:2]])
        self.assertIn("still sending when pin PA4 rose", findings(report)["spi-still-sending"]["message"])

    def test_a_wait_that_is_only_just_long_enough_is_undecided(self):
        report = self.on_the_hal("select(0), HAL_SPI_Transmit_IT(&spi, frame, 8);\n"
                                 "for (DWT->CYCCNT = 0; DWT->CYCCNT < 8 * 135;) {}\nselect(1);")
        self.assertEqual((self.written(), report["verdict"]), ([FRAME], "undecided"))
        self.assertIn("spi-may-be-sending", findings(report))

    def test_a_buffer_that_changes_under_way(self):
        report = self.on_the_hal("select(0), HAL_SPI_Transmit_DMA(&spi, frame, 8);\n"
                                 "frame[7] = 9, HAL_Delay(1), select(1);")
        self.assertIn("buffer changed", findings(report)["spi-may-be-sending"]["message"])

    def test_esp_idf_only_queues(self):
        arguments = ("main.c", "--mcu", "esp32", "--map", "STB=5,CLK=18,DIN=23")
        self.source("main.c", QUEUE % 2)
        report = self.firmware(*arguments, chip="pt6312")
        self.assertEqual((self.written(), serial(report), report["verdict"]), ([FRAME], ["1", "1", "0"], "pass"))
        self.source("main.c", QUEUE % 1)
        self.assertIn("spi-still-sending", findings(self.firmware(*arguments, chip="pt6312", exit_code=1)))


class PinSetup(FirmwareTest):
    def refused(self, text, *arguments, name="main.cpp"):
        return self.refusal("firmware", self.source(name, text), "--chip", "pt6312", *arguments)

    def test_a_pin_that_is_not_the_spis_does_not_move(self):
        self.assertRegex(self.refused(c_program("HAL_GPIO_DeInit(GPIOA, GPIO_PIN_5);\nselect(0), "
                                                "HAL_SPI_Transmit(&spi, frame, 8, 9), select(1);"), *ON_AN_STM32,
                                      name="main.c"), "(?s)pin PA5 was the SPI's clock.*HAL_GPIO_DeInit")
        sketch = "#include <SPI.h>\nvoid setup() { %s; SPI.transfer(1); }\nvoid loop() {}"
        self.assertIn("pinMode", self.refused(sketch % "SPI.begin(); pinMode(MOSI, OUTPUT)", "--mcu", "esp8266"))
        self.assertIn("panics", self.refused(sketch % "SPI.setSCK(10); SPI.begin()", "--mcu", "rp2040"))

    def test_an_esp32s_inputs(self):
        sketch = "#include <Arduino.h>\nvoid setup() { pinMode(35, OUTPUT); }\nvoid loop() {}"
        self.assertIn("GPIO35 of an original ESP32 is an input only", self.refused(sketch, "--mcu", "esp32"))
        self.assertNotIn("input only", self.refused(sketch, "--mcu", "esp32", "--define", "CONFIG_IDF_TARGET_ESP32S3"))

    def test_micropython_raises_what_the_port_does(self):
        for call, mcu, words in [("Pin(34, Pin.OUT)", "esp32", "pin can only be input"),
                                 ("SoftSPI(sck=Pin(2), mosi=Pin(3))", "esp32", "must specify all"),
                                 ("SPI(0, sck=Pin(10))", "rp2040", "bad SCK pin"),
                                 ("print(Pin('D1')); Pin('nothing')", "esp8266", "Pin(5)")]:
            self.assertIn(words, self.refused("from machine import *\n" + call, "--mcu", mcu, name="main.py"))
