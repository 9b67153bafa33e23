/* Lights a digit of a PT6312 and reads a key.
 *
 *   cc keypad.c $(vfdsim config --cflags --libs) -o keypad && ./keypad
 */
#include <stdio.h>
#include <stdlib.h>
#include <vfdsim/vfdsim.h>

static const int64_t kMicrosecond = 1000000;
static vfdsim_chip* chip;
static int64_t now;

static void check(int succeeded) {
  if (succeeded) return;
  fprintf(stderr, "%s\n", vfdsim_error());
  exit(2);
}

static void set(const char* pin, char level) {
  check(vfdsim_chip_set(chip, now, vfdsim_chip_pin(chip, pin), level) == 0);
  now += 2 * kMicrosecond;
}

static void frame(const char* out, size_t out_count, uint8_t* in, size_t in_count) {
  set("STB", '0');
  check(vfdsim_chip_spi(chip, &now, 2 * kMicrosecond, 0, (const uint8_t*)out, NULL, out_count) == 0);
  check(vfdsim_chip_spi(chip, &now, 2 * kMicrosecond, 0, NULL, in, in_count) == 0);
  set("STB", '1');
}

int main(void) {
  uint8_t keys[3];
  int failed = 0;
  chip = vfdsim_chip_open("pt6312", "--strict");
  check(chip != NULL && vfdsim_chip_listen(chip) == 0 && vfdsim_chip_press(chip, now, "KS1:K2", 1) == 0);
  set("STB", '1');
  set("CLK", '1');

  frame("\x00", 1, NULL, 0);                   /* four digits */
  frame("\x40", 1, NULL, 0);                   /* write to the display */
  frame("\xC0\x3F\0\0\0\0\0\0\0", 9, NULL, 0); /* a 0 on the first */
  frame("\x8F", 1, NULL, 0);                   /* on, which also starts the key scan */
  now += 10000 * kMicrosecond;
  frame("\x42", 1, keys, sizeof keys);

  check(vfdsim_chip_finish(chip, now) == 0);
  for (const vfdsim_event* event; (event = vfdsim_chip_event(chip)) != NULL;) {
    printf("%s\n", event->text);
    failed |= event->kind == VFDSIM_ERROR;
  }
  printf("keys: %02X %02X %02X\n", keys[0], keys[1], keys[2]);
  vfdsim_chip_close(chip);
  return failed || keys[0] != 0x02;
}
