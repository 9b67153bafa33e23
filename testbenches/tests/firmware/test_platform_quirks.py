"""Where platforms give one call different meanings. The values are from each one's own headers and sources."""
from firmware_support import FirmwareTest, serial
from support import findings

SKETCH = """
    #include <SPI.h>
    void frame(uint8_t value) {
      digitalWrite(4, LOW), delayMicroseconds(9), SPI.transfer(value), delayMicroseconds(9);
      digitalWrite(4, HIGH), delayMicroseconds(9);
    }
    void setup() {
      pinMode(4, OUTPUT), digitalWrite(4, HIGH), delayMicroseconds(9);
      SPI.setBitOrder(LSBFIRST);
      SPI.begin();
      SPI.setDataMode(SPI_MODE3), SPI.setClockDivider(SPI_CLOCK_DIV128);
      frame(0x83);
      Serial.printf("%d %d %d %x %x %d\\n", INPUT, OUTPUT, INPUT_PULLUP, SPI_MODE3, SPI_CLOCK_DIV128,
                    SPISettings()._bitOrder);
      pinMode(2, INPUT_PULLUP), digitalWrite(2, LOW);
      Serial.println(digitalRead(2));
      pinMode(0, OUTPUT);
      Serial.println(shiftIn(0, 0, MSBFIRST));  // the clock is its own data
      delayMicroseconds(2600 - micros());
      delay(1);
      Serial.println(micros() / 100);
    }
    void loop() {}"""
# The byte as a chip that takes the lowest bit first sees it, the clock's low time, and what the sketch prints.
CORES = {
    "esp32": ("STB=4,CLK=18,DIN=23", 0xC1, 4000, ["1 3 5 3 4fc1001 1", "1", "0", "30"]),
    "esp8266": ("STB=4,CLK=14,DIN=13", 0xC1, 4000, ["0 1 2 11 4fc1001 0", "1", "255", "36"]),
    "rp2040": ("STB=4,CLK=18,DIN=19", 0x83, 125, ["0 1 2 3 80 1", "0", "255", "36"]),
    "stm32": ("STB=4,CLK=PA5,DIN=PA7", 0xC1, 889, ["0 1 2 3 80 1", "1", "255", "30"]),
}


class Quirks(FirmwareTest):
    def test_each_arduino_core(self):
        for mcu, (pins, byte, width, printed) in CORES.items():
            with self.subTest(mcu):
                report = self.firmware(self.source("main.cpp", SKETCH), "--mcu", mcu, "--map", pins, "--for", "9ms",
                                       *["--clock", "72MHz"] * (mcu == "stm32"),
                                       chip="pt6312", exit_code=int(width < 400))
                self.assertEqual((self.written(), serial(report)), ([[byte]], printed))
                self.assertAlmostEqual(report["timing"]["PWCLK"]["min_ns"], width, delta=1)

    def test_esp_idf_sends_nothing_of_a_transaction_that_it_refuses(self):
        report = self.firmware(self.source("main.c", """
            #include "driver/spi_master.h"
            static uint8_t bytes[65] = {0xC0, 0x11};
            static void send(spi_device_handle_t device, spi_transaction_t* transaction) {
              if (spi_device_transmit(device, transaction) == ESP_OK) puts("sent");
              esp_rom_delay_us(9);
            }
            void app_main(void) {
              spi_bus_config_t bus = {.mosi_io_num = 23, .miso_io_num = -1, .sclk_io_num = 18};
              spi_device_interface_config_t setup = {.mode = 3, .clock_speed_hz = 250000, .spics_io_num = 5,
                                                     .flags = SPI_DEVICE_BIT_LSBFIRST};
              spi_device_handle_t full, half;
              spi_bus_initialize(SPI2_HOST, &bus, SPI_DMA_DISABLED);
              spi_bus_initialize(SPI3_HOST, &bus, SPI_DMA_CH_AUTO);
              spi_bus_add_device(SPI2_HOST, &setup, &full);
              setup.command_bits = 8, setup.cs_ena_pretrans = 2;
              spi_bus_add_device(SPI3_HOST, &setup, &half);
              setup.flags |= SPI_DEVICE_HALFDUPLEX;
              spi_bus_add_device(SPI3_HOST, &setup, &half);
              spi_transaction_t reused = {.length = 16, .tx_buffer = bytes};
              send(full, &reused);
              reused.length = 8;
              send(full, &reused);
              send(full, &(spi_transaction_t){.length = 65 * 8, .tx_buffer = bytes});
              send(half, &(spi_transaction_t){.tx_buffer = bytes});
              send(half, &(spi_transaction_t){.length = 8, .rx_buffer = bytes});
              send(half, &(spi_transaction_t){.length = 8, .rxlength = 8, .tx_buffer = bytes, .rx_buffer = bytes});
              spi_transaction_t kept = {.flags = SPI_TRANS_CS_KEEP_ACTIVE, .cmd = 0xC1};
              send(half, &kept);
              spi_device_acquire_bus(half, portMAX_DELAY);
              send(half, &kept);
              send(half, &(spi_transaction_ext_t){{.flags = SPI_TRANS_VARIABLE_CMD, .cmd = 0x3322}, 16}.base);
            }"""), "--mcu", "esp32", "--map", "STB=5,CLK=18,DIN=23", chip="pt6312")
        self.assertEqual(self.written(), [[0xC0, 0x11], [0xC1, 0x22, 0x33]])
        expected = ["cs_ena_pretrans", "sent", "rxlength exceeds", "64 bytes", "length is 0", "needs its rxlength",
                    "with DMA", "acquire_bus", "sent", "sent"]
        self.assertEqual(len(serial(report)), len(expected))
        for words, line in zip(expected, serial(report)):
            self.assertIn(words, line)

    def test_an_stm32s_spi_on_an_open_drain_pin_never_drives_it_high(self):
        report = self.firmware(self.source("main.c", """
            #include "stm32f4xx_hal.h"
            SPI_HandleTypeDef spi = {SPI1, {.CLKPolarity = SPI_POLARITY_HIGH, .CLKPhase = SPI_PHASE_2EDGE,
                                            .BaudRatePrescaler = SPI_BAUDRATEPRESCALER_64,
                                            .FirstBit = SPI_FIRSTBIT_LSB}};
            int main(void) {
              GPIOA->BSRR = GPIO_PIN_4;
              HAL_GPIO_Init(GPIOA, &(GPIO_InitTypeDef){GPIO_PIN_4, GPIO_MODE_OUTPUT_PP});
              HAL_GPIO_Init(GPIOA, &(GPIO_InitTypeDef){GPIO_PIN_7, GPIO_MODE_AF_OD, .Pull = 1});
              HAL_GPIO_Init(GPIOA, &(GPIO_InitTypeDef){GPIO_PIN_5, GPIO_MODE_AF_PP});
              HAL_SPI_Init(&spi);
              uint8_t bytes[] = {0x42, 0xFF};
              HAL_GPIO_WritePin(GPIOA, GPIO_PIN_4, GPIO_PIN_RESET), HAL_Delay(1);
              HAL_SPI_Transmit(&spi, bytes, 1, 9), HAL_Delay(1);
              HAL_SPI_Transmit(&spi, bytes + 1, 1, 9), HAL_Delay(1);
              printf("%d", HAL_GPIO_ReadPin(GPIOA, GPIO_PIN_7));
              HAL_GPIO_WritePin(GPIOA, GPIO_PIN_4, GPIO_PIN_SET), HAL_Delay(1);
              printf("%d\\n", HAL_GPIO_ReadPin(GPIOA, GPIO_PIN_7));
            }"""), "--mcu", "stm32", "--map", "STB=PA4,CLK=PA5,DIN=PA7,DOUT=PA7", chip="pt6312")
        self.assertEqual(serial(report), ["01"])
        self.assertNotIn("shorted-answer", findings(report))
        self.assertIn("SPI_MODE_MASTER", self.printed)

    def test_each_micropython_port(self):
        self.source("main.py", """
            from machine import Pin, Signal, SoftSPI, SPI
            from time import sleep_us
            select = Signal(1, Pin.OUT, value=0, invert=True)
            print(Pin.OUT, Pin.PULL_UP, SPI.LSB, Pin(1).value(), Pin(7, Pin.IN, Pin.PULL_UP).value())
            def frame(spi):
                select.on(); sleep_us(9); spi.write(b"\\x83"); sleep_us(9); select.off(); sleep_us(9)
            wiring = dict(polarity=1, phase=1, sck=Pin(2), mosi=Pin(3), miso=Pin(4))
            frame(SoftSPI(400_000, firstbit=0, **wiring))
            frame(SPI(0 if SPI.LSB == 0 else 1, firstbit=SPI.LSB, **wiring))""")
        arguments = ["main.py", "--map", "STB=1,CLK=2,DIN=3", "--mcu"]
        report = self.firmware(*arguments, "esp32", chip="pt6312")
        self.assertEqual((serial(report), self.written()), (["3 2 1 1 1"], [[0xC1], [0x83]]))
        self.assertEqual(report["timing"]["PWCLK"]["min_ns"], 1000)
        report = self.firmware(*arguments, "rp2040", chip="pt6312", exit_code=1)
        self.assertEqual((serial(report), self.written()), (["1 1 0 1 1"], [[0x83]]))
        self.assertEqual(report["timing"]["PWCLK"]["min_ns"], 2000)
        self.assertIn("NotImplementedError: LSB", findings(report)["firmware-crash"]["message"])

    def test_spidev_overwrites_a_list_with_the_answer(self):
        report = self.firmware(self.source("main.py", """
            import spidev
            spi = spidev.SpiDev(0, 0)
            spi.mode, spi.max_speed_hz = 3, 100_000
            data = [0x01]
            print(spi.xfer3(data), data, spi.xfer2(data) is data, data)
            spi.xfer([])"""), "--map", "STB=8,CLK=11,DIN=10", chip="pt6312", exit_code=1)
        self.assertEqual((serial(report), self.written()), (["(0,) [0] True [0]"], [[0x80], [0x80]]))
        self.assertIn("TypeError", findings(report)["firmware-crash"]["message"])
