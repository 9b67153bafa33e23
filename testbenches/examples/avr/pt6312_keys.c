// Shows the key that is down on a PT6312's 7-segment glass: "4- 2" for KS4:K2, and "----" for none.
#include "three_wire.h"

enum { kDash = 0x40, kBlank = 0x00, kKeys = 24 };

static const uint8_t kFigures[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D};

static void show(uint8_t first, uint8_t second, uint8_t third, uint8_t fourth) {
  const uint8_t digits[] = {first, second, third, fourth};
  command(0x40);      // write to the display
  begin_frame(0xC0);  // from address 0
  for (unsigned digit = 0; digit < sizeof digits; ++digit) {
    send(digits[digit]);
    send(0);
  }
  end_frame();
}

int main(void) {
  bus_start();
  show(kDash, kDash, kDash, kDash);
  command(0x00);  // 4 digits
  command(0x8F);  // on, at full brightness
  for (;;) {
    _delay_ms(20);
    const uint32_t keys = read_keys(3);
    uint8_t key = 0;
    while (key < kKeys && !((keys >> key) & 1)) ++key;
    if (key < kKeys) {
      show(kFigures[key / 4 + 1], kDash, kBlank, kFigures[key % 4 + 1]);
    } else {
      show(kDash, kDash, kDash, kDash);
    }
  }
}
