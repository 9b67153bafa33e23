"""What the tests of `vfdsim firmware` share."""
import json
import os
import sys
import textwrap

from support import ProgramTest

# The same Python for the programs, and no slow version manager in between.
os.environ["PATH"] = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]

# A bit-banged bus in MicroPython, within every chip's limits by its delays alone.
BUS = """\
import time
from machine import Pin
stb, clk, din = Pin(1, Pin.OUT, value=1), Pin(2, Pin.OUT, value=1), Pin(3, Pin.OUT)
def frame(*values, hold=20):
    stb.off()
    for value in values:
        for bit in range(8):
            time.sleep_us(10 if bit == 0 else 1)
            clk.off()
            din.value(value >> bit & 1)
            time.sleep_us(1)
            clk.on()
    time.sleep_us(hold)
    stb.on()
    time.sleep_us(1)
def show(text, **timing):
    frame(0x30, *bytes(16), **timing)
    frame(0x10, *f"{text:16}".encode(), **timing)
    frame(0x70, **timing)
"""
LINE_OF_DESELECT = 14


class FirmwareTest(ProgramTest):
    def source(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        return self.write(name, textwrap.dedent(text).lstrip("\n"))

    def on_bus(self, text):
        """A program that imports BUS, so that its own lines count from 2."""
        self.source("bus.py", BUS)
        return self.source("main.py", "from bus import *\n" + textwrap.dedent(text).lstrip("\n"))

    def firmware(self, *arguments, chip="pt6302", exit_code=0):
        """The JSON report. The run's transfers are left in `self.frames`, and its text in `self.printed`."""
        self.printed = self.vfdsim("firmware", *arguments, "--chip", chip, "--json", "report.json",
                                   "--transfers", "transfers.json", exit_code=exit_code).stdout
        self.frames = [json.loads(line) for line in self.read("transfers.json").splitlines()]
        return json.loads(self.read("report.json"))

    def written(self):
        return [frame["write"] for frame in self.frames]


def serial(report):
    return [line["text"] for line in report["serial"]]


def shown(report):
    return report["display"]["text"][0].rstrip()


def place(finding):
    source = finding["occurrences"][0]["source"]
    return source["file"], source["line"]


def c_program(body, before=""):
    """For the HAL, with `spi` in mode 3 at a sixteenth of the clock, a `frame` of 8 bytes, and `select` on PA4."""
    return """\
#include "stm32f1xx_hal.h"
SPI_HandleTypeDef spi = {SPI1, {.Mode = SPI_MODE_MASTER, .CLKPolarity = SPI_POLARITY_HIGH, .CLKPhase = SPI_PHASE_2EDGE,
                                .BaudRatePrescaler = SPI_BAUDRATEPRESCALER_16, .FirstBit = SPI_FIRSTBIT_LSB,
                                .NSS = SPI_NSS_SOFT}};
DMA_HandleTypeDef dma = {.Init = {.Direction = DMA_MEMORY_TO_PERIPH, .MemInc = DMA_MINC_ENABLE}};
uint8_t frame[] = {0xC0, 1, 2, 3, 4, 5, 6, 7};
#define select(level) HAL_GPIO_WritePin(GPIOA, GPIO_PIN_4, level)
%s
int main(void) {
  HAL_Init();
  __HAL_RCC_GPIOA_CLK_ENABLE(), __HAL_RCC_SPI1_CLK_ENABLE(), __HAL_LINKDMA(&spi, hdmatx, dma);
  HAL_NVIC_EnableIRQ(SPI1_IRQn), HAL_NVIC_EnableIRQ(DMA1_Channel3_IRQn);
  CoreDebug->DEMCR |= CoreDebug_DEMCR_TRCENA_Msk, DWT->CTRL |= DWT_CTRL_CYCCNTENA_Msk;
  select(1);
  HAL_GPIO_Init(GPIOA, &(GPIO_InitTypeDef){GPIO_PIN_4, GPIO_MODE_OUTPUT_PP});
  HAL_GPIO_Init(GPIOA, &(GPIO_InitTypeDef){GPIO_PIN_5 | GPIO_PIN_7, GPIO_MODE_AF_PP});
  HAL_SPI_Init(&spi);
  %s
}""" % (textwrap.dedent(before), textwrap.dedent(body))
