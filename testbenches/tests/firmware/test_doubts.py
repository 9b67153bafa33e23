"""A program that would hang, raise or behave otherwise on its board gets a doubt at its line, and its mended twin none.

Each compiled program holds many cases, and --serial-in chooses one, so that it is compiled only once.
"""
import re

from firmware_support import FirmwareTest, c_program, serial
from support import findings

HAL_HELPERS = """
    #include "cmsis_os.h"
    TIM_HandleTypeDef timer = {TIM2, {.Prescaler = 7999, .Period = 9}};
    void (*on_update)(void);
    osMutexId_t mutex;
    void HAL_TIM_PeriodElapsedCallback(TIM_HandleTypeDef* source) { on_update(); }
    void HAL_TIM_Base_MspInit(TIM_HandleTypeDef* source) { __HAL_RCC_TIM2_CLK_ENABLE(); }
    void start_timer(void (*run)(void)) { on_update = run, HAL_TIM_Base_Init(&timer), HAL_TIM_Base_Start_IT(&timer); }
    void sleeps(void) { HAL_Delay(1); }
    void stamps(void) { HAL_GetTick(); }
    void polls(void) { for (uint32_t start = HAL_GetTick(); HAL_GetTick() - start < 3;) {} }
    void counts(void) { for (TIM2->CNT = 0; TIM2->CNT < 9;) {} }
    void locks_twice(void* unused) { for (;; osDelay(99)) osMutexAcquire(mutex, ~0), osMutexAcquire(mutex, ~0); }
    void keeps_lock(void* unused) { osMutexAcquire(mutex, ~0), osDelay(~0); }
    void busy(void* unused) { for (;;) HAL_Delay(50); }
    void idle(void* unused) { for (;;) osDelay(50); }
    void run(osThreadFunc_t first, osThreadFunc_t second, uint32_t kind) {
      mutex = osMutexNew(&(osMutexAttr_t){.attr_bits = kind});
      osThreadNew(first, NULL, &(osThreadAttr_t){.priority = osPriorityHigh}), osThreadNew(second, NULL, NULL);
      osKernelStart();
    }
    void pulse(volatile uint32_t* set) { for (int n = 0; n < 2; ++n) *set = 2 << 16 * n; }
    #define OUTPUT(port, pin) HAL_GPIO_Init(port, &(GPIO_InitTypeDef){pin, GPIO_MODE_OUTPUT_PP})
    #define ENABLED(call) HAL_NVIC_EnableIRQ(TIM2_IRQn), call"""
# Each is a statement, and words from its doubt if it has one.
HAL_CASES = [
    ("ENABLED(start_timer(stamps))", None),
    ("ENABLED(start_timer(sleeps))", "HAL_Delay waits in an interrupt's handler"),
    ("ENABLED(start_timer(polls))", "a loop on HAL_GetTick"),
    ("start_timer(stamps)", "interrupt that is not enabled"),
    ("__disable_irq(), HAL_Delay(1)", "with interrupts off"),
    ("HAL_SYSTICK_Config(SystemCoreClock / 1000), HAL_Delay(1)", None),
    ("HAL_SYSTICK_Config(SystemCoreClock / 9000), HAL_Delay(1)", "SysTick"),
    ("HAL_TIM_Base_Init(&timer), HAL_TIM_Base_Start(&timer), counts()", None),
    ("HAL_TIM_Base_Init(&timer), counts()", "TIM2 is stopped"),
    ("HAL_TIM_Base_Init(&timer), HAL_TIM_Base_Start(&timer), TIM2->PSC = 7, counts()", "old prescaler"),
    ("DWT->CTRL = 0; for (DWT->CYCCNT = 0; DWT->CYCCNT < 99;) {}", "CYCCNT is off"),
    ("OUTPUT(GPIOB, 1)", "__HAL_RCC_GPIOB_CLK_ENABLE"),
    ("OUTPUT(GPIOA, GPIO_PIN_15)", "JTAG"),
    ("__HAL_AFIO_REMAP_SWJ_NOJTAG(), OUTPUT(GPIOA, GPIO_PIN_15)", None),
    ("for (int n = 0; n < 4; ++n) GPIOA->BSRR = 2 << n % 2 * 16, GPIOA->ODR ^= 1", None),
    ("pulse(&GPIOA->BSRR)", "through a pointer"),
    ("HAL_SPI_Transmit(&spi, frame, 8, 0)", "timeout of 0 ms"),
    ("dma.Init.MemInc = 0, HAL_SPI_Transmit_DMA(&spi, frame, 8)", "DMA"),
    ("osDelay(1)", "before the kernel has started"),
    ("run(locks_twice, idle, osMutexRecursive)", None),
    ("run(locks_twice, idle, 0)", "that it already holds"),
    ("run(keeps_lock, keeps_lock, 0)", "that another holds"),
    ("run(idle, busy, 0)", None),
    ("run(busy, idle, 0)", "starves"),
]
ON_THE_HAL = ("--mcu", "stm32", "--map", "STB=PA4,CLK=PA5,DIN=PA7")
SEND_A_BYTE = "select(0), HAL_SPI_Transmit(&spi, frame, 1, 9), HAL_Delay(1), select(1), HAL_Delay(1);"

SKETCH = """
    #include <SPI.h>
    #include <Ticker.h>
    Ticker first, second;
    int timezone, daylight;
    void put(int pin, int level) { digitalWrite(pin, level), delayMicroseconds(2); }
    void bits(int count) { for (int bit = 0; bit < count; ++bit) put(5, 0), put(13, 0x8B >> bit %% 4 & 1), put(5, 1); }
    void frame() { put(4, 0), bits(8), put(4, 1); }
    void slow_frame() { put(4, 0), bits(4), delay(20), bits(4), put(4, 1); }
    void repeat(void (*draw)()) { for (int n = 0; n < 9; ++n) draw(), delay(7); }
    void serialEvent() { Serial.println(Serial.read()); }
    void setup() {
      for (int pin : {4, 5, 13}) pinMode(pin, OUTPUT), put(pin, 1);
      frame(), Serial.begin(9600);
      %s
    }
    void loop() {}"""


def switch(choice, cases):
    return f"switch ({choice}) {{\n" + "".join(f"case {65 + at}: {code}; break;\n"
                                               for at, (code, _) in enumerate(cases)) + "}"


class DoubtTest(FirmwareTest):
    def assert_doubt(self, report, words):
        if words is None:
            return self.assertEqual(report["doubts"], [])
        self.assertNotEqual(report["verdict"], "pass")
        self.assertTrue(report["doubts"])
        for doubt in report["doubts"]:
            self.assertIn(words, doubt["message"])
            self.assertGreater(doubt["source"]["line"], 0)

    def try_cases(self, cases, *arguments):
        for at, (code, words) in enumerate(cases):
            with self.subTest(code):
                self.assert_doubt(self.firmware(*arguments, "--serial-in", chr(65 + at), "--for", "400ms",
                                                chip="pt6312", exit_code=None), words)


class Stm32(DoubtTest):
    def test_what_the_board_would_do_otherwise(self):
        body = (SEND_A_BYTE + "uint8_t choice; HAL_UART_Receive(NULL, &choice, 1, 0);\n" + switch("choice", HAL_CASES)
                + "for (;;) __WFI();")
        self.try_cases(HAL_CASES, self.source("main.c", c_program(body, HAL_HELPERS)), *ON_THE_HAL)

    def test_a_handler_that_is_never_called(self):
        text = c_program(SEND_A_BYTE, """
            int count;
            static void draw(void) { select(0); }
            void SysTick_Handler(void) { HAL_IncTick(); }
            void SPI1_IRQHandler(void) { HAL_SPI_IRQHandler(&spi); }
            void HardFault_Handler(void) { draw(); }
            void USART1_IRQHandler(void) { ++count; }
            void HAL_SPI_TxCpltCallback(SPI_HandleTypeDef* handle) { ++count; }
            void TIM3_IRQHandler(void) { ++count; } // doubt
            void USART2_IRQHandler(void) { draw(); } // doubt
            void HAL_UART_RxCpltCallback(UART_HandleTypeDef* uart) { GPIOA->BSRR = 1; } // doubt""")
        report = self.firmware(self.source("main.c", text), *ON_THE_HAL, chip="pt6312")
        self.assertEqual({(doubt["source"]["line"], re.search(r"calls (\w+)", doubt["message"])[1])
                          for doubt in report["doubts"]},
                         {(number, re.search(r"void (\w+)", line)[1])
                          for number, line in enumerate(text.splitlines(), 1) if line.endswith("// doubt")})

    def test_the_projects_tick_rate_and_its_own_time_base(self):
        self.source("FreeRTOSConfig.h", "#define configTICK_RATE_HZ ((TickType_t)100)")
        text = c_program(SEND_A_BYTE + "xTaskCreate(wait, 0, 0, 0, 0, 0), vTaskStartScheduler();", """
            #include "task.h"
            uint32_t HAL_GetTick(void) { return DWT->CYCCNT / 4000; }
            void wait(void* unused) {
              vTaskDelay(pdMS_TO_TICKS(25)), HAL_Delay(99);
              printf("%d %d\\n", HAL_GetTick() / 10, xTaskGetTickCount());
              vTaskDelete(NULL);
            }""")
        report = self.firmware(self.source("main.c", text), *ON_THE_HAL, chip="pt6312")
        self.assertEqual((serial(report), report["doubts"]), (["14 7"], []))  # 20 ms, and then 100 half-milliseconds

    def test_each_familys_internal_oscillator(self):
        for family, part, megahertz, words in [("f0", "STM32F072xB", 48, None), ("f0", "STM32F051x8", 24, None),
                                               ("f0", "UNNAMED", 24, "halve HSI"), ("c0", "STM32C031xx", 48, None)]:
            source = "RCC_SYSCLKSOURCE_" + ("HSI" if family == "c0" else "PLLCLK")
            text = c_program(SEND_A_BYTE + f"""
                HAL_RCC_OscConfig(&(RCC_OscInitTypeDef){{RCC_OSCILLATORTYPE_HSI, .PLL = {{RCC_PLL_ON, .PLLMUL = 6}}}});
                HAL_RCC_ClockConfig(&(RCC_ClkInitTypeDef){{RCC_CLOCKTYPE_SYSCLK, {source}}}, FLASH_LATENCY_1);
                printf("%d\\n", SystemCoreClock / 1000000);""").replace("stm32f1", "stm32" + family)
            report = self.firmware(self.source("main.c", text), *ON_THE_HAL, "--define", part, chip="pt6312")
            self.assertEqual(serial(report), [str(megahertz)])
            self.assert_doubt(report, words)


class Arduino(DoubtTest):
    def arguments(self, mcu, cases):
        return (self.source("main.cpp", SKETCH % switch("Serial.read()", cases)), "--mcu", mcu,
                "--map", "STB=4,CLK=5,DIN=13")

    def test_an_esp32(self):
        cases = [("first.attach_ms(9, frame), second.attach_ms(7, frame)", None),
                 ("first.attach_ms(9, frame), repeat(frame)", "two tasks"),
                 ("ledcAttachPin(25, 0), ledcWriteTone(0, 440), ledcDetachPin(25)", None),
                 ("ledcAttachPin(13, 0)", "pin 13 is wired to the chip"),
                 ("pinMode(7, OUTPUT)", "flash"),
                 ("pinMode(30, OUTPUT)", "no GPIO30"),
                 ("attachInterrupt(2, frame, LOW)", "on a level"),
                 ("noInterrupts(), delay(1)", "with interrupts off"),
                 ("SPI.beginTransaction({}), SPI.beginTransaction({})", "second beginTransaction"),
                 ("{ volatile uint32_t *low = &GPIO.out_w1tc, *high = &GPIO.out_w1ts;"
                  "*low = 16, *low = 32, *high = 32, *high = 16; }", None)]
        arguments = self.arguments("esp32", cases)
        self.try_cases(cases, *arguments)
        # Each of the last case's four stores was seen, so the clock has one pulse of a single store's length.
        report = self.firmware(*arguments, "--serial-in", chr(64 + len(cases)) + "x", "--for", "9ms", chip="pt6312")
        self.assertEqual((report["timing"]["PWCLK"]["min_ns"], serial(report)), (12, [str(ord("x"))]))

    def test_an_esp8266s_tickers_run_only_where_the_sketch_yields(self):
        cases = [("first.attach_ms(9, frame), repeat(frame)", None),
                 ("first.attach_ms(9, frame), repeat(slow_frame)", None),
                 ("first.attach_ms(90, slow_frame)", "delay returns at once"),
                 ("first.attach_ms_scheduled(90, slow_frame)", None)]
        arguments = self.arguments("esp8266", cases)
        self.try_cases(cases, *arguments)
        for choice, is_race in [("A", False), ("B", True)]:
            report = self.firmware(*arguments, "--serial-in", choice, "--for", "400ms", chip="pt6312", exit_code=None)
            self.assertEqual("bus-race" in findings(report), is_race)


class Python(DoubtTest):
    def test_micropython(self):
        for code, words in [("machine.PWM(Pin(9)); Pin(8, Pin.OUT, drive=1); time.sleep(1e-6)", None),
                            ("machine.PWM(din)", "pin 3 is wired to the chip"),
                            ("Pin(8, Pin.OUT, hold=True)", "hold"),
                            ("time.ticks_cpu()", "ticks_cpu"),
                            ("'1'.zfill(2)", "zfill"),
                            ("lock = _thread.allocate_lock(); lock.acquire(); lock.acquire()", "already holds")]:
            with self.subTest(code):
                self.assert_doubt(self.firmware(self.on_bus(f"import machine, _thread\nshow('Hi')\n{code}")), words)

    def test_what_the_board_raises(self):
        circuit = "import board, busio, time\nfrom digitalio import *\nspi = board.SPI(); spi.try_lock()\n"
        for code, words in [
                (circuit + "spi.write([1])", "TypeError"),
                (circuit + "DigitalInOut(board.SCK)", "in use"),
                (circuit + "time.sleep_us(1)", "AttributeError"),
                (circuit + "spi.deinit(); DigitalInOut(board.SCK).deinit(); DigitalInOut(board.SCK); 1 / 0", "Zero"),
                ("from gpiozero import *\nfirst, second = LED(3), Button(3)", "in use"),
                ("from gpiozero import *\nLED(3).on(); LED(3).close(); LED(3); 1 / 0", "Zero"),
                ("import spidev\nspidev.SpiDev(0, 0).max_speed_hz = 5e5", "TypeError")]:
            with self.subTest(code):
                self.assertIn(words, self.refusal("firmware", self.source("main.py", code), "--chip", "pt6302"))

    def test_gpiozero_blinks_until_it_is_switched(self):
        report = self.firmware(self.on_bus("""
            from gpiozero import LED
            show("Hi")
            lamp = LED(17)
            lamp.blink(0.1, 0.2)
            for step in range(5):
                time.sleep(0.08); print(lamp.value)
            lamp.off(); time.sleep(0.25); print(lamp.value)"""))
        self.assertEqual(serial(report), list("100100"))
