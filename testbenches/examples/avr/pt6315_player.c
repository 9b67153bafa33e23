// Shows "PLAY 2" and the DVD icon on the glass of waveforms/boards/player.toml, then sleeps.
#include <avr/pgmspace.h>
#include <avr/sleep.h>

#include "three_wire.h"

// GR1, the rightmost digit, comes first; GR7 holds the icons.
static const uint16_t kGrids[] PROGMEM = {0x00DB, 0x0000, 0x1500, 0x00F7, 0x0038, 0x00F3, 0x0001};

int main(void) {
  bus_start();
  command(0x40);      // write to the display
  begin_frame(0xC0);  // from address 0
  for (unsigned grid = 0; grid < sizeof kGrids / sizeof *kGrids; ++grid) {
    const uint16_t segments = pgm_read_word(&kGrids[grid]);
    send(segments & 0xFF);
    send(segments >> 8);
    send(0);
  }
  end_frame();
  command(0x03);  // 7 digits
  command(0x8C);  // on, at 11/16

  set_sleep_mode(SLEEP_MODE_PWR_DOWN);
  for (;;) sleep_mode();
}
