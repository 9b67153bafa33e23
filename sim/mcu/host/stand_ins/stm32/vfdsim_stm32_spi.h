/* The SPI: its registers as the F1 and F4 have them, and the HAL's and the LL's calls. */
#pragma once

/* clang-format off */
typedef VFDSIM_REGISTERS { volatile uint32_t CR1, CR2, SR, DR; } SPI_TypeDef;
extern SPI_TypeDef vfdsim_spis[3];
enum {
  SPI_CR1_CPHA = 1, SPI_CR1_CPOL = 2, SPI_CR1_MSTR = 4, SPI_CR1_BR_Pos = 3, SPI_CR1_BR_0 = 8, SPI_CR1_BR_1 = 0x10,
  SPI_CR1_BR_2 = 0x20, SPI_CR1_BR = 0x38, SPI_CR1_SPE = 0x40, SPI_CR1_LSBFIRST = 0x80, SPI_CR1_SSI = 0x100,
  SPI_CR1_SSM = 0x200, SPI_CR1_RXONLY = 0x400, SPI_CR1_DFF = 0x800, SPI_CR1_BIDIOE = 0x4000, SPI_CR1_BIDIMODE = 0x8000,
  SPI_SR_RXNE = 1, SPI_SR_TXE = 2, SPI_SR_OVR = 0x40, SPI_SR_BSY = 0x80,
  SPI_FLAG_RXNE = SPI_SR_RXNE, SPI_FLAG_TXE = SPI_SR_TXE, SPI_FLAG_BSY = SPI_SR_BSY
};
enum {
  SPI_MODE_SLAVE = 0, SPI_MODE_MASTER = SPI_CR1_MSTR | SPI_CR1_SSI, SPI_DIRECTION_2LINES = 0,
  SPI_DIRECTION_2LINES_TXONLY = 0, SPI_DIRECTION_2LINES_RXONLY = SPI_CR1_RXONLY, SPI_DIRECTION_1LINE = SPI_CR1_BIDIMODE,
  SPI_DATASIZE_8BIT = 0, SPI_DATASIZE_16BIT = SPI_CR1_DFF, SPI_POLARITY_LOW = 0, SPI_POLARITY_HIGH = SPI_CR1_CPOL,
  SPI_PHASE_1EDGE = 0, SPI_PHASE_2EDGE = SPI_CR1_CPHA, SPI_NSS_HARD_INPUT = 0, SPI_NSS_HARD_OUTPUT,
  SPI_NSS_SOFT = SPI_CR1_SSM,
  SPI_FIRSTBIT_MSB = 0, SPI_FIRSTBIT_LSB = SPI_CR1_LSBFIRST, SPI_TIMODE_DISABLE = 0, SPI_CRCCALCULATION_DISABLE = 0,
  SPI_CRC_LENGTH_DATASIZE = 0, SPI_NSS_PULSE_DISABLE = 0, SPI_NSS_PULSE_ENABLE,
  SPI_BAUDRATEPRESCALER_2 = 0, SPI_BAUDRATEPRESCALER_4 = 8, SPI_BAUDRATEPRESCALER_8 = 16,
  SPI_BAUDRATEPRESCALER_16 = 24, SPI_BAUDRATEPRESCALER_32 = 32, SPI_BAUDRATEPRESCALER_64 = 40,
  SPI_BAUDRATEPRESCALER_128 = 48, SPI_BAUDRATEPRESCALER_256 = 56
};
typedef enum {
  HAL_SPI_STATE_RESET, HAL_SPI_STATE_READY, HAL_SPI_STATE_BUSY, HAL_SPI_STATE_BUSY_TX, HAL_SPI_STATE_BUSY_RX,
  HAL_SPI_STATE_BUSY_TX_RX
} HAL_SPI_StateTypeDef;
typedef struct {
  uint32_t Mode, Direction, DataSize, CLKPolarity, CLKPhase, NSS, BaudRatePrescaler, FirstBit, TIMode, CRCCalculation,
      CRCPolynomial, CRCLength, NSSPMode;
} SPI_InitTypeDef;
typedef struct __SPI_HandleTypeDef {
  SPI_TypeDef* Instance;
  SPI_InitTypeDef Init;
  volatile HAL_SPI_StateTypeDef State;
  DMA_HandleTypeDef *hdmatx, *hdmarx;
} SPI_HandleTypeDef;

HAL_StatusTypeDef HAL_SPI_Init(SPI_HandleTypeDef* spi);
HAL_SPI_StateTypeDef HAL_SPI_GetState(const SPI_HandleTypeDef* spi);
HAL_StatusTypeDef HAL_SPI_TransmitReceive(SPI_HandleTypeDef* spi, const uint8_t* sent, uint8_t* received,
                                          uint16_t count, uint32_t timeout);
HAL_StatusTypeDef vfdsim_start_spi(SPI_HandleTypeDef* spi, const uint8_t* sent, uint8_t* received, uint16_t count,
                                   bool by_dma);
void HAL_SPI_MspInit(SPI_HandleTypeDef* spi);
void HAL_SPI_TxCpltCallback(SPI_HandleTypeDef* spi);
void HAL_SPI_RxCpltCallback(SPI_HandleTypeDef* spi);
void HAL_SPI_TxRxCpltCallback(SPI_HandleTypeDef* spi);
static inline HAL_StatusTypeDef HAL_SPI_Transmit(SPI_HandleTypeDef* spi, const uint8_t* sent, uint16_t count,
                                                 uint32_t timeout) {
  return HAL_SPI_TransmitReceive(spi, sent, NULL, count, timeout);
}
static inline HAL_StatusTypeDef HAL_SPI_Receive(SPI_HandleTypeDef* spi, uint8_t* received, uint16_t count,
                                                uint32_t timeout) {
  return HAL_SPI_TransmitReceive(spi, NULL, received, count, timeout);
}
#define VFDSIM_BACKGROUND_CALLS(how, by_dma) \
  static inline HAL_StatusTypeDef HAL_SPI_Transmit_##how(SPI_HandleTypeDef* spi, const uint8_t* sent, uint16_t count) { \
    return vfdsim_start_spi(spi, sent, NULL, count, by_dma); \
  } \
  static inline HAL_StatusTypeDef HAL_SPI_Receive_##how(SPI_HandleTypeDef* spi, uint8_t* received, uint16_t count) { \
    return vfdsim_start_spi(spi, NULL, received, count, by_dma); \
  } \
  static inline HAL_StatusTypeDef HAL_SPI_TransmitReceive_##how(SPI_HandleTypeDef* spi, const uint8_t* sent, \
                                                                uint8_t* received, uint16_t count) { \
    return vfdsim_start_spi(spi, sent, received, count, by_dma); \
  }
VFDSIM_BACKGROUND_CALLS(IT, false)
VFDSIM_BACKGROUND_CALLS(DMA, true)
void HAL_SPI_MspDeInit(SPI_HandleTypeDef* spi);
#define HAL_SPI_DeInit(spi) (HAL_SPI_MspDeInit(spi), (spi)->State = HAL_SPI_STATE_RESET, HAL_OK)
#define __HAL_SPI_GET_FLAG(spi, flag) (((spi)->Instance->SR & (flag)) != 0)
#define __HAL_SPI_ENABLE(spi) LL_SPI_Enable((spi)->Instance)
#define __HAL_SPI_DISABLE(spi) LL_SPI_Disable((spi)->Instance)

static inline void LL_SPI_Enable(SPI_TypeDef* spi) { spi->CR1 |= SPI_CR1_SPE; }
static inline void LL_SPI_Disable(SPI_TypeDef* spi) { spi->CR1 &= ~SPI_CR1_SPE; }
static inline void LL_SPI_TransmitData8(SPI_TypeDef* spi, uint8_t word) { *(volatile uint8_t*)&spi->DR = word; }
static inline void LL_SPI_TransmitData16(SPI_TypeDef* spi, uint16_t word) { spi->DR = word; }
static inline uint8_t LL_SPI_ReceiveData8(SPI_TypeDef* spi) { return spi->DR; }
static inline uint32_t LL_SPI_IsActiveFlag_TXE(SPI_TypeDef* spi) { return (spi->SR & SPI_SR_TXE) != 0; }
static inline uint32_t LL_SPI_IsActiveFlag_RXNE(SPI_TypeDef* spi) { return (spi->SR & SPI_SR_RXNE) != 0; }
static inline uint32_t LL_SPI_IsActiveFlag_BSY(SPI_TypeDef* spi) { return (spi->SR & SPI_SR_BSY) != 0; }
/* clang-format on */
