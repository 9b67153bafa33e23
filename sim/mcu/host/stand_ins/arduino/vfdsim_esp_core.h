// What the cores of the ESP32 and the ESP8266 add to Arduino.h.
#pragma once

#include <sys/time.h>

#include "vfdsim_esp_registers.h"

#ifdef ESP8266
typedef uint8_t uint8, u8;
typedef uint16_t uint16, u16;
typedef uint32_t uint32, u32;
typedef int8_t int8, sint8, s8;
typedef int16_t int16, sint16, s16;
typedef int32_t int32, sint32, s32;
#define ICACHE_FLASH_ATTR
#define ICACHE_RODATA_ATTR
static inline void ets_delay_us(uint32_t microseconds) { vfdsim_delay(microseconds * VFDSIM_US); }
#define os_delay_us ets_delay_us
#define optimistic_yield(microseconds) vfdsim_yield()
#else
#define NOP() VFDSIM_NOP()
static inline uint32_t ledcSetup(int channel, uint32_t hertz, int bits) { return hertz; }
static inline bool ledcAttach(int pin, uint32_t hertz, int bits) { return vfdsim_give_pin_away(pin), true; }
static inline void ledcAttachPin(int pin, int channel) { vfdsim_give_pin_away(pin); }
static inline void ledcWrite(int channel, uint32_t duty) {}
static inline uint32_t ledcWriteTone(int channel, uint32_t hertz) { return hertz; }
static inline bool ledcDetach(int pin) { return digitalWrite(pin, LOW), true; }
#define ledcDetachPin ledcDetach
static inline bool setCpuFrequencyMhz(uint32_t megahertz) {
  if (megahertz < 80) vfdsim_lacks("below 80 MHz the calls and the SPI are slower than is simulated");
  return true;
}
#endif

#ifdef __cplusplus
inline struct EspClass {
  void restart() { vfdsim_restart(); }
  void reset() { vfdsim_restart(); }
  void deepSleep(uint64_t microseconds, int radio = 0) { vfdsim_restart(); }
  uint32_t getFreeHeap() { return 40000; }
  uint32_t getChipId() { return 0x123456; }
  uint64_t getEfuseMac() { return 0x563412C40A24; }
  uint32_t getCpuFreqMHz() { return clockCyclesPerMicrosecond(); }
  uint32_t getCycleCount() { return vfdsim_ticks(VFDSIM_SECOND / F_CPU + 1); }
  void wdtFeed() {}
  void wdtEnable(uint32_t milliseconds) {}
  void wdtDisable() {}
} ESP;

/// The time server answers at once: it was noon on 1 January 2025 when the run began.
inline void configTzTime(const char* zone, const char* server, const char* second = nullptr,
                         const char* third = nullptr) {
  constexpr time_t kNoon = 1735732800;
  const int64_t microseconds = vfdsim_now() / VFDSIM_US;
  const timeval now{kNoon + microseconds / 1000000, microseconds % 1000000};
  settimeofday(&now, nullptr);
  setenv("TZ", zone, 1);
  tzset();
}
inline void configTime(const char* zone, const char* server, const char* second = nullptr,
                       const char* third = nullptr) {
  configTzTime(zone, server, second, third);
}
/// An ESP32 takes the summer's offset only in summer, and an ESP8266 always.
inline void configTime(long offset, int summer_offset, const char* server, const char* second = nullptr,
                       const char* third = nullptr) {
#ifdef ESP8266
  offset += summer_offset;
#endif
  char zone[40];
  snprintf(zone, sizeof zone, "UTC%c%ld:%ld", offset > 0 ? '-' : '+', labs(offset) / 3600, labs(offset) / 60 % 60);
  configTzTime(zone, server, second, third);
}

inline bool getLocalTime(tm* parts, uint32_t milliseconds = 5000) {
  constexpr int kLastUnsetYear = 2016 - 1900;
  const time_t now = time(nullptr);
  if (localtime_r(&now, parts)->tm_year > kLastUnsetYear) return true;
  return delay(milliseconds), false;
}

#ifdef ESP32
/// The hardware timers, with the calls of both version 2 and version 3 of the core.
struct hw_timer_t {
  void start() {
    const int64_t span = static_cast<int64_t>(1e12 * count / hertz);
    vfdsim_start_timer(&timer, span, repeats ? span : 0);
  }

  double hertz;
  vfdsim_timer timer{.context = VFDSIM_IN_INTERRUPT};
  int64_t zero = vfdsim_now();
  uint64_t count = 0;
  bool repeats = false;
  bool has_alarm = false;
};

inline hw_timer_t* timerBegin(uint32_t hertz) { return new hw_timer_t{static_cast<double>(hertz)}; }
inline hw_timer_t* timerBegin(uint8_t number, uint16_t divider, bool counts_up) {
  if (!counts_up) vfdsim_lacks("a timer that counts down is simulated as counting up");
  return new hw_timer_t{80e6 / divider};
}
inline void timerAttachInterrupt(hw_timer_t* timer, void (*handler)(), bool on_edge = true) {
  timer->timer.run = reinterpret_cast<void (*)(void*)>(handler);
}
inline void timerAlarmWrite(hw_timer_t* timer, uint64_t count, bool repeats) {
  timer->count = count;
  timer->repeats = repeats;
  if (timer->timer.is_armed) timer->start();
}
inline void timerStart(hw_timer_t* timer) {
  if (timer->has_alarm) timer->start();
}
inline void timerStop(hw_timer_t* timer) { vfdsim_stop_timer(&timer->timer); }
inline void timerAlarmEnable(hw_timer_t* timer) { timer->has_alarm = true, timer->start(); }
inline void timerAlarmDisable(hw_timer_t* timer) { timer->has_alarm = false, timerStop(timer); }
inline void timerAlarm(hw_timer_t* timer, uint64_t count, bool repeats, uint64_t reload) {
  if (reload != 0) vfdsim_lacks("a timer is simulated as starting again from 0, whatever its reload count");
  timerAlarmWrite(timer, count, repeats), timerAlarmEnable(timer);
}
inline void timerDetachInterrupt(hw_timer_t* timer) { timer->timer.run = nullptr; }
inline void timerEnd(hw_timer_t* timer) { timerAlarmDisable(timer); }
inline void timerRestart(hw_timer_t* timer) { timer->zero = vfdsim_now(), timerStart(timer); }
inline void timerWrite(hw_timer_t* timer, uint64_t count) {
  timerRestart(timer);
  timer->zero -= static_cast<int64_t>(1e12 * count / timer->hertz);
}
inline uint64_t timerRead(hw_timer_t* timer) {
  const int64_t tick = static_cast<int64_t>(ceil(1e12 / timer->hertz));
  const uint64_t count = vfdsim_ticks(tick) - timer->zero / tick;
  return timer->repeats && timer->count > 0 ? count % timer->count : count;
}
#endif
#endif
