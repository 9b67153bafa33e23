/* The GPIO registers of an ESP32 and an ESP8266. */
#pragma once

#include "vfdsim_link.h"

__BEGIN_DECLS

/* clang-format off */
/* The newer parts give every register a `val`. */
#if defined(CONFIG_IDF_TARGET_ESP32C3) || defined(CONFIG_IDF_TARGET_ESP32C6)
typedef union { uint32_t val, data; } vfdsim_low_register;
#else
typedef uint32_t vfdsim_low_register;
#endif
typedef VFDSIM_REGISTERS {
  volatile vfdsim_low_register out, out_w1ts, out_w1tc, enable_w1ts, enable_w1tc, in;
  volatile union { uint32_t val, data; } out1, out1_w1ts, out1_w1tc, enable1_w1ts, enable1_w1tc, in1;
} gpio_dev_t;
gpio_dev_t* vfdsim_gpio_registers(void);
#define VFDSIM_GPIO_REGISTER(name) (*(volatile uint32_t*)&vfdsim_gpio_registers()->name)

#ifdef ESP8266
#define GPO VFDSIM_GPIO_REGISTER(out)
#define GPOS VFDSIM_GPIO_REGISTER(out_w1ts)
#define GPOC VFDSIM_GPIO_REGISTER(out_w1tc)
#define GPES VFDSIM_GPIO_REGISTER(enable_w1ts)
#define GPEC VFDSIM_GPIO_REGISTER(enable_w1tc)
#define GPI VFDSIM_GPIO_REGISTER(in)
#define GPIP(pin) (GPI >> ((pin) & 0xF) & 1)
#define GPIO_OUT_ADDRESS (&GPO)
#define GPIO_OUT_W1TS_ADDRESS (&GPOS)
#define GPIO_OUT_W1TC_ADDRESS (&GPOC)
#define GPIO_IN_ADDRESS (&GPI)
#define GPIO_REG_WRITE(address, value) (*(address) = (value))
#define GPIO_REG_READ(address) (*(address))
#else
#define GPIO (*vfdsim_gpio_registers())
#define GPIO_OUT_REG (&VFDSIM_GPIO_REGISTER(out))
#define GPIO_OUT_W1TS_REG (&VFDSIM_GPIO_REGISTER(out_w1ts))
#define GPIO_OUT_W1TC_REG (&VFDSIM_GPIO_REGISTER(out_w1tc))
#define GPIO_OUT1_W1TS_REG (&VFDSIM_GPIO_REGISTER(out1_w1ts))
#define GPIO_OUT1_W1TC_REG (&VFDSIM_GPIO_REGISTER(out1_w1tc))
#define GPIO_ENABLE_W1TS_REG (&VFDSIM_GPIO_REGISTER(enable_w1ts))
#define GPIO_ENABLE_W1TC_REG (&VFDSIM_GPIO_REGISTER(enable_w1tc))
#define GPIO_IN_REG (&VFDSIM_GPIO_REGISTER(in))
#define GPIO_IN1_REG (&VFDSIM_GPIO_REGISTER(in1))
#define REG_WRITE(address, value) (*(volatile uint32_t*)(address) = (value))
#define REG_READ(address) (*(volatile uint32_t*)(address))
#define WRITE_PERI_REG REG_WRITE
#define READ_PERI_REG REG_READ
#endif
/* clang-format on */

__END_DECLS
