"""Registers, timers, RTOS calls and printing, against the platforms' manuals and sources."""
from firmware_support import FirmwareTest, c_program, serial

SKETCH = """
    #include <Arduino.h>
    %s
    void put(int pin, int level) { %s; delayMicroseconds(2); }
    void setup() {
      for (int pin : {4, 5, 13}) pinMode(pin, OUTPUT), put(pin, 1);
      put(4, 0);
      for (int bit = 0; bit < 8; ++bit) put(5, 0), put(13, 0x8B >> bit & 1), put(5, 1);
      put(4, 1);
      %s
    }
    void loop() {}"""


class OrdinaryCalls(FirmwareTest):
    def sketch(self, mcu, body, before="", write="digitalWrite(pin, level)"):
        report = self.firmware(self.source("main.cpp", SKETCH % (before, write, body)), "--mcu", mcu, "--map",
                               "STB=4,CLK=5,DIN=13", "--for", "1s", chip="pt6312")
        self.assertEqual(self.written(), [[0x8B]])
        return serial(report)

    def on_the_hal(self, body, before=""):
        text = c_program("select(0), HAL_SPI_Transmit(&spi, frame, 1, 9), HAL_Delay(1), select(1), HAL_Delay(1);\n"
                         + body, before)
        return serial(self.firmware(self.source("main.c", text), "--mcu", "stm32", "--map", "STB=PA4,CLK=PA5,DIN=PA7",
                                    "--for", "1s", chip="pt6312"))

    def test_an_esp8266(self):
        printed = self.sketch("esp8266", """
            char text[4];
            Serial.print(strlcpy(text, "abcdef", sizeof text)), Serial.println(String(text) + GPIP(4));
            Serial.println(String(21.25, 1) + String(5.0, 0) + "|" + map(2, 0, 3, 0, 10));
            Serial.printf("%ld %lu %lld %" PRId64 " 100%%ld\\n", int32_t{-5}, -1L, -7LL, int64_t{1} << 40);
            Serial.println(0.125), Serial.println(5e9);
            ets_delay_us(1);
            static Ticker ticker;
            ticker.attach_ms(400, [](int word) { Serial.println(word + millis()); }, 1000);""",
                              "#include <Ticker.h>", "(level ? GPOS : GPOC) = 1 << pin")
        self.assertEqual(printed, ["6abc1", "21.3 5|7", f"-5 4294967295 -7 {2**40} 100%ld", "0.13", "ovf",
                                   "1400", "1800"])

    def test_an_esp32(self):
        printed = self.sketch("esp32", """
            hw_timer_t* timer = timerBegin(0, 80, true);
            timerAttachInterrupt(timer, [] { count = count + 1; }, true);
            timerAlarmWrite(timer, 1000, true), timerAlarmEnable(timer);
            const unsigned long start = micros();
            while (count < 3) {}
            Serial.println((micros() - start + 5) / 10);
            timerEnd(timer);
            tm parts;
            Serial.println(getLocalTime(&parts, 0));
            configTime(-5400, 0, "server");
            getLocalTime(&parts), Serial.println(parts.tm_hour * 100 + parts.tm_min);
            static EventGroupHandle_t events = xEventGroupCreate();
            static TaskHandle_t waiting = xTaskGetCurrentTaskHandle();
            xTimerStart(xTimerCreate("", 100, pdTRUE, nullptr, [](TimerHandle_t) {
              xEventGroupSetBits(events, millis() < 150 ? BIT0 : BIT1), xTaskNotifyGive(waiting);
            }), 0);
            Serial.println(xEventGroupWaitBits(events, BIT0 | BIT1, pdTRUE, pdTRUE, portMAX_DELAY));
            Serial.println(ulTaskNotifyTake(pdTRUE, 0) * 1000 + millis());""", "volatile int count;",
                              "if (level) GPIO.out_w1ts = 1 << pin; else REG_WRITE(GPIO_OUT_W1TC_REG, BIT(pin))")
        self.assertEqual(printed, ["300", "0", "1030", "3", "2203"])

    def test_an_rp2040s_fast_write(self):
        self.sketch("rp2040", "", write="digitalWriteFast(pin, level)")

    def test_an_stm32s_registers(self):
        printed = self.on_the_hal("""
            GPIOB->MODER |= GPIO_MODER_MODER1_0;
            GPIOB->CRH = GPIO_CRH_MODE8;
            GPIOB->BSRR = GPIO_BSRR_BS1;
            LL_GPIO_SetOutputPin(GPIOB, LL_GPIO_PIN_8 | LL_GPIO_PIN_9);
            printf("%x\\n", GPIOB->IDR);
            HAL_RCC_OscConfig(&(RCC_OscInitTypeDef){.MSIState = RCC_MSI_ON, .MSIClockRange = RCC_MSIRANGE_8});
            HAL_RCC_ClockConfig(&(RCC_ClkInitTypeDef){RCC_CLOCKTYPE_SYSCLK, RCC_SYSCLKSOURCE_MSI}, 0);
            uint32_t start = HAL_GetTick();
            TIM2->PSC = 15999, TIM2->EGR = TIM_EGR_UG, TIM2->CR1 = TIM_CR1_CEN;
            while (TIM2->CNT < 20) {}
            printf("%lu %lu\\n", SysTick->LOAD, HAL_GetTick() - start);
            SysTick->LOAD = 2000 * 30, SysTick->VAL = 0, SysTick->CTRL = SysTick_CTRL_ENABLE_Msk;
            while (!(SysTick->CTRL & SysTick_CTRL_COUNTFLAG_Msk)) {}
            printf("%lu\\n", (HAL_GetTick() - start) / 5 * 5);""")
        self.assertEqual(printed, ["102", "15999 20", "50"])

    def test_cmsis_rtos_starts_its_threads_with_the_kernel(self):
        printed = self.on_the_hal("""
            osThreadDef(sender, send, osPriorityNormal, 0, 128);
            osThreadCreate(osThread(sender), NULL);
            osThreadNew(receive, NULL, &(osThreadAttr_t){.name = "receiver", .stack_size = 512});
            queue = osMessageQueueNew(1, sizeof(int), NULL);
            HAL_Delay(98);
            osKernelStart();
            puts("never");""", """
            #include "cmsis_os.h"
            osMessageQueueId_t queue;
            void send(void const* unused) {
              for (int n = 0;; ++n) osDelay(400), osMessageQueuePut(queue, &n, 0, osWaitForever);
            }
            void receive(void* unused) {
              for (int n; osMessageQueueGet(queue, &n, NULL, osWaitForever) == osOK;)
                printf("%d %lu\\n", n, HAL_GetTick());
            }""")
        self.assertEqual(printed, ["0 500", "1 900"])

    def test_a_pi_waits_for_an_edge(self):
        report = self.firmware(self.on_bus("""
            import RPi.GPIO as GPIO
            show("Hi")
            GPIO.setmode(GPIO.BCM); GPIO.setup(9, GPIO.IN, GPIO.PUD_UP)
            print(GPIO.wait_for_edge(9, GPIO.RISING, timeout=100), GPIO.wait_for_edge(9, GPIO.RISING),
                  time.ticks_ms())"""), "--input", "9=0@50ms..300ms")
        self.assertEqual(serial(report), ["None 9 300"])
