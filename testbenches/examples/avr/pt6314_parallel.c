// Writes a line on a PT6314's 8-bit M68 bus, reads it back, and copies it in capitals to the second line.
// RS=PB0, RW=PB1, E=PB2, DB=PORTD.
#include <avr/io.h>
#include <ctype.h>
#include <util/delay.h>

enum { kInstruction = 0, kData = _BV(PB0), kRead = _BV(PB1), kEnable = _BV(PB2) };

static uint8_t strobe(uint8_t control) {
  PORTB = control;
  PORTB |= kEnable;
  _delay_us(0.25);  // PWEH, and the chip's output delay
  const uint8_t answer = PIND;
  PORTB &= ~kEnable;
  _delay_us(0.25);  // PWEL
  return answer;
}

static void write(uint8_t control, uint8_t byte) {
  PORTD = byte;
  DDRD = 0xFF;
  strobe(control);
}

static uint8_t read_data(void) {
  DDRD = 0;
  return strobe(kData | kRead);
}

int main(void) {
  static const char kText[] = "Read me back";
  DDRB = kData | kRead | kEnable;
  write(kInstruction, 0x38);  // 8 bits, two lines
  write(kInstruction, 0x01);  // clear
  write(kInstruction, 0x0C);  // on
  for (uint8_t column = 0; kText[column] != '\0'; ++column) write(kData, kText[column]);
  for (uint8_t column = 0; kText[column] != '\0'; ++column) {
    write(kInstruction, 0x80 | column);
    const uint8_t character = read_data();
    write(kInstruction, 0xC0 | column);
    write(kData, toupper(character));
  }
  return 0;
}
