/* The STM32 HAL: GPIO, SPI, delays and the UART's output. Every family's headers lead here. */
#pragma once

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "vfdsim_link.h"
#include "vfdsim_stm32_names.h" /* the builder writes it */

__BEGIN_DECLS

/* clang-format off */
#define __IO volatile
#define __weak __attribute__((weak))
#define __STATIC_INLINE static inline
#define __NOP() VFDSIM_NOP()
#define __nop __NOP
#define __WFI() vfdsim_yield()
#define __disable_irq() vfdsim_mask_interrupts(true)
#define __enable_irq() vfdsim_mask_interrupts(false)
#define __get_PRIMASK() ((uint32_t)vfdsim_interrupts_are_masked())
#define __set_PRIMASK(mask) vfdsim_mask_interrupts(mask)
#define NVIC_SystemReset() vfdsim_restart()
#define HAL_NVIC_SystemReset() vfdsim_restart()
#define UNUSED(x) ((void)(x))
#define SET_BIT(word, bits) ((word) |= (bits))
#define CLEAR_BIT(word, bits) ((word) &= ~(bits))
#define READ_BIT(word, bits) ((word) & (bits))
#define WRITE_REG(word, value) ((word) = (value))
#define READ_REG(word) (word)
#define MODIFY_REG(word, cleared, set) ((word) = ((word) & ~(cleared)) | (set))
#define HAL_MAX_DELAY 0xFFFFFFFFU

typedef enum { HAL_OK, HAL_ERROR, HAL_BUSY, HAL_TIMEOUT } HAL_StatusTypeDef;
typedef enum { RESET, SET } FlagStatus, ITStatus;
typedef enum { DISABLE, ENABLE } FunctionalState;

void HAL_Delay(uint32_t milliseconds);
uint32_t HAL_GetTick(void);
void LL_mDelay(uint32_t milliseconds);

/* A register's name expands to an array's element whose index is a call. That call tells vfdsim of the access. */
typedef struct {
  uint32_t bsrr_[1], brr_[1], odr_[1], idr_[1], moder_[1], otyper_[1], pupdr_[1], crl_[1], crh_[1];
  uint32_t OSPEEDR, AFR[2];
  uint32_t known_moder_, known_otyper_, known_pupdr_, known_crl_, known_crh_;
  uint16_t outputs_, inputs_, spi_pins_, latches_;
} GPIO_TypeDef;
int vfdsim_before_port_write(void);
int vfdsim_before_port_read(void);
#define BSRR bsrr_[vfdsim_before_port_write()]
#define BRR brr_[vfdsim_before_port_write()]
#define ODR odr_[vfdsim_before_port_write()]
#define MODER moder_[vfdsim_before_port_write()]
#define OTYPER otyper_[vfdsim_before_port_write()]
#define PUPDR pupdr_[vfdsim_before_port_write()]
#define CRL crl_[vfdsim_before_port_write()]
#define CRH crh_[vfdsim_before_port_write()]
#define IDR idr_[vfdsim_before_port_read()]
extern struct vfdsim_cycle_counter { uint32_t CTRL, LAR, DEMCR, cyccnt_[1]; } vfdsim_cycle_counter;
int vfdsim_count_cycles(void);
#define DWT (&vfdsim_cycle_counter)
#define CoreDebug DWT
#define CYCCNT cyccnt_[vfdsim_count_cycles()]
enum { DWT_CTRL_CYCCNTENA_Msk = 1, CoreDebug_DEMCR_TRCENA_Msk = 1 << 24 };

extern GPIO_TypeDef vfdsim_ports[11];
#define GPIO_PIN_All ((uint16_t)0xFFFF)
typedef enum { GPIO_PIN_RESET, GPIO_PIN_SET } GPIO_PinState;
enum {
  GPIO_MODE_INPUT, GPIO_MODE_OUTPUT_PP, GPIO_MODE_OUTPUT_OD, GPIO_MODE_AF_PP, GPIO_MODE_AF_OD, GPIO_MODE_ANALOG,
  GPIO_MODE_IT_RISING = 0x11, GPIO_MODE_IT_FALLING, GPIO_MODE_IT_RISING_FALLING, GPIO_MODE_EVT_RISING = 0x20,
  GPIO_MODE_AF_INPUT = GPIO_MODE_INPUT, GPIO_NOPULL = 0, GPIO_PULLUP, GPIO_PULLDOWN,
  GPIO_SPEED_FREQ_LOW = 0, GPIO_SPEED_FREQ_MEDIUM, GPIO_SPEED_FREQ_HIGH, GPIO_SPEED_FREQ_VERY_HIGH, GPIO_SPEED_LOW,
  GPIO_SPEED_HIGH, GPIO_AF0_SPI1, GPIO_AF0_SPI2, GPIO_AF1_SPI2, GPIO_AF5_SPI1, GPIO_AF5_SPI2, GPIO_AF5_SPI3,
  GPIO_AF6_SPI3, VFDSIM_FIRST_OTHER_FUNCTION, GPIO_AF0_USART1, GPIO_AF1_USART1, GPIO_AF1_USART2, GPIO_AF4_USART1,
  GPIO_AF4_USART2, GPIO_AF7_USART1, GPIO_AF7_USART2, GPIO_AF7_USART3, GPIO_AF1_TIM1, GPIO_AF1_TIM2, GPIO_AF1_TIM3,
  GPIO_AF2_TIM1, GPIO_AF2_TIM2, GPIO_AF2_TIM3, GPIO_AF2_TIM4, GPIO_AF1_I2C1, GPIO_AF4_I2C1, GPIO_AF4_I2C2, GPIO_AF6_I2C1
};
typedef struct { uint32_t Pin, Mode, Pull, Speed, Alternate; } GPIO_InitTypeDef;
void HAL_GPIO_Init(GPIO_TypeDef* port, const GPIO_InitTypeDef* setup);
void HAL_GPIO_DeInit(GPIO_TypeDef* port, uint32_t pins);
void HAL_GPIO_WritePin(GPIO_TypeDef* port, uint16_t pins, GPIO_PinState level);
void HAL_GPIO_TogglePin(GPIO_TypeDef* port, uint16_t pins);
GPIO_PinState HAL_GPIO_ReadPin(GPIO_TypeDef* port, uint16_t pins);
void HAL_GPIO_EXTI_Callback(uint16_t pin);

/* The LL's calls are inline, and so as fast as a register. */
enum {
  LL_GPIO_MODE_INPUT, LL_GPIO_MODE_OUTPUT, LL_GPIO_MODE_ALTERNATE, LL_GPIO_MODE_ANALOG, LL_GPIO_MODE_FLOATING = 0,
  LL_GPIO_OUTPUT_PUSHPULL = 0, LL_GPIO_OUTPUT_OPENDRAIN, LL_GPIO_PULL_NO = 0, LL_GPIO_PULL_UP, LL_GPIO_PULL_DOWN,
  LL_GPIO_SPEED_FREQ_LOW = 0, LL_GPIO_SPEED_FREQ_MEDIUM, LL_GPIO_SPEED_FREQ_HIGH, LL_GPIO_SPEED_FREQ_VERY_HIGH,
  LL_GPIO_AF_0 = 0, LL_GPIO_AF_5 = GPIO_AF5_SPI1, LL_GPIO_AF_6 = GPIO_AF6_SPI3
};
typedef struct { uint32_t Pin, Mode, Speed, OutputType, Pull, Alternate; } LL_GPIO_InitTypeDef;
void vfdsim_set_pin_field(uint32_t* field, int width, uint32_t pins, uint32_t value);
int LL_GPIO_Init(GPIO_TypeDef* port, const LL_GPIO_InitTypeDef* setup);
#define LL_GPIO_SetPinMode(port, pins, mode) vfdsim_set_pin_field(&(port)->MODER, 2, pins, mode)
#define LL_GPIO_SetPinPull(port, pins, pull) vfdsim_set_pin_field(&(port)->PUPDR, 2, pins, pull)
#define LL_GPIO_SetPinOutputType(port, pins, type) vfdsim_set_pin_field(&(port)->OTYPER, 1, pins, type)
#define LL_GPIO_SetOutputPin(port, pins) ((void)((port)->BSRR = (pins)))
#define LL_GPIO_ResetOutputPin(port, pins) ((void)((port)->BRR = (pins)))
#define LL_GPIO_TogglePin HAL_GPIO_TogglePin
#define LL_GPIO_IsInputPinSet HAL_GPIO_ReadPin

typedef struct { int unused; } USART_TypeDef, I2C_HandleTypeDef;
typedef struct {
  void* Instance;
  struct {
    uint32_t Channel, Request, Direction, PeriphInc, MemInc, PeriphDataAlignment, MemDataAlignment, Mode, Priority, FIFOMode;
  } Init;
} DMA_HandleTypeDef;
enum {
  DMA_PERIPH_TO_MEMORY, DMA_MEMORY_TO_PERIPH, DMA_PINC_DISABLE = 0, DMA_MINC_ENABLE, DMA_PDATAALIGN_BYTE = 0,
  DMA_PDATAALIGN_HALFWORD, DMA_MDATAALIGN_BYTE = 0, DMA_MDATAALIGN_HALFWORD, DMA_NORMAL = 0, DMA_CIRCULAR, DMA_PRIORITY_LOW,
  DMA_PRIORITY_MEDIUM, DMA_PRIORITY_HIGH, DMA_PRIORITY_VERY_HIGH, DMA_FIFOMODE_DISABLE, DMA_REQUEST_1,
  DMA_REQUEST_SPI1_TX, DMA_REQUEST_SPI1_RX, DMA_REQUEST_SPI2_TX, DMA_REQUEST_SPI2_RX
};
void vfdsim_link_dma(void* handle, const char* field, DMA_HandleTypeDef* dma);
#define __HAL_LINKDMA(handle, field, dma) vfdsim_link_dma(handle, #field, &(dma))

extern USART_TypeDef vfdsim_usarts[3];
enum {
  UART_WORDLENGTH_8B, UART_STOPBITS_1, UART_PARITY_NONE, UART_MODE_TX, UART_MODE_TX_RX, UART_HWCONTROL_NONE,
  UART_OVERSAMPLING_16, UART_ONE_BIT_SAMPLE_DISABLE, UART_PRESCALER_DIV1, UART_ADVFEATURE_NO_INIT
};
typedef struct {
  USART_TypeDef* Instance;
  struct {
    uint32_t BaudRate, WordLength, StopBits, Parity, Mode, HwFlowCtl, OverSampling, OneBitSampling, ClockPrescaler;
  } Init;
  struct { uint32_t AdvFeatureInit; } AdvancedInit;
} UART_HandleTypeDef;
HAL_StatusTypeDef HAL_UART_Transmit(UART_HandleTypeDef* uart, const uint8_t* bytes, uint16_t size, uint32_t timeout);
HAL_StatusTypeDef HAL_UART_Receive(UART_HandleTypeDef* uart, uint8_t* bytes, uint16_t size, uint32_t timeout);
/* clang-format on */

#include "vfdsim_stm32_clocks.h"
#include "vfdsim_stm32_spi.h"
#include "vfdsim_stm32_timers.h"

__END_DECLS
