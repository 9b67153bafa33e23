// Counts tenths of a second on a PT6314's serial bus. On an Uno: STB=D10, SI=D11, SCK=D13.
#include <SPI.h>

class Vfd : public Print {
 public:
  void begin() {
    digitalWrite(kStb, HIGH);
    pinMode(kStb, OUTPUT);
    SPI.begin();
    SPI.beginTransaction(SPISettings(1000000, MSBFIRST, SPI_MODE3));
    frame(kInstruction, 0x38);  // two lines
    frame(kInstruction, 0x01);  // clear
    frame(kInstruction, 0x0C);  // on
  }

  void setCursor(uint8_t column, uint8_t line) { frame(kInstruction, 0x80 | line << 6 | column); }

  size_t write(uint8_t character) override {
    frame(kData, character);
    return 1;
  }

 private:
  enum { kStb = 10, kInstruction = 0xF8, kData = 0xFA };

  void frame(uint8_t start, uint8_t value) {
    digitalWrite(kStb, LOW);
    SPI.transfer(start);
    SPI.transfer(value);
    digitalWrite(kStb, HIGH);
  }
};

Vfd vfd;

void setup() {
  Serial.begin(115200);
  Serial.println("Starting");
  vfd.begin();
  vfd.print("Hello, Arduino");
}

void loop() {
  vfd.setCursor(0, 1);
  vfd.print(millis() / 1000.0, 1);
  vfd.print(" s");
  delay(100);
}
