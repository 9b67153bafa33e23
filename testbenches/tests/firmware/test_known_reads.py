"""A program goes on without asking for a level that it can know. It must still read what the pin has."""
from firmware_support import FirmwareTest, serial
from support import findings

# `exchange` reads DOUT at every clock, also while it only sends.
SKETCH = """
const int STB = 16, CLK = 17, DIN = 18, DOUT = 19;
int exchange(int byte) {
  int answer = 0;
  for (int bit = 0; bit < 8; ++bit) {
    digitalWrite(CLK, LOW); digitalWrite(DIN, byte >> bit & 1); delayMicroseconds(1);
    digitalWrite(CLK, HIGH); answer |= digitalRead(DOUT) << bit; delayMicroseconds(1);
  }
  return answer;
}
int frame(int command, int more) {
  digitalWrite(STB, LOW);
  int answer = exchange(command);
  while (more--) answer = exchange(0);
  digitalWrite(STB, HIGH); delayMicroseconds(1);
  return answer;
}
int highs(int pin) {
  int count = 0;
  for (int read = 0; read < 3000; ++read) { digitalWrite(4, read & 1); count += digitalRead(pin); }
  return count;
}
void setup() {
  for (int pin : {STB, CLK, DIN}) digitalWrite(pin, HIGH);
  for (int pin : {STB, CLK, DIN, 4}) pinMode(pin, OUTPUT);
  pinMode(DOUT, INPUT_PULLUP);
  frame(0x40, 0); frame(0xC0, 22); frame(0x8F, 0);
  %s
}
void loop() { delay(100); }
"""


class KnownReads(FirmwareTest):
    def printed_by(self, body, *options):
        self.source("a/a.ino", SKETCH % body)
        return serial(self.firmware("a", "--mcu", "esp32", "--for", "100ms", *options, chip="pt6312"))

    def test_an_output_reads_as_written_and_an_input_as_pulled(self):
        self.assertEqual(self.printed_by("""
            Serial.println(highs(4));
            for (int mode : {INPUT_PULLUP, INPUT_PULLUP, INPUT_PULLDOWN}) pinMode(5, mode), Serial.println(highs(5));
            digitalWrite(5, HIGH); Serial.println(highs(5));
            pinMode(5, OUTPUT); Serial.println(highs(5));
            pinMode(5, INPUT); Serial.println(highs(5));"""), ["1500", "3000", "3000", "0", "0", "3000", "0"])

    def test_an_input_and_a_joined_pin_still_move(self):
        self.assertEqual(self.printed_by("""
            pinMode(5, INPUT_PULLUP); pinMode(21, INPUT);
            for (int turn = 0; turn < 3; ++turn) { Serial.println(highs(5)); delay(20); }
            Serial.println(highs(21));""", "--input", "5=0@15ms..35ms", "--join", "4=21"),
                         ["3000", "0", "3000", "1500"])

    def test_the_key_wire_is_found_after_many_frames_in_which_it_was_read(self):
        self.assertEqual(self.printed_by("for (int turn = 0; turn < 20; ++turn) frame(0xC0, 22);"
                                         "Serial.println(frame(0x42, 1));", "--press", "KS1:K2"), ["2"])

    def test_a_key_wire_that_was_polled_like_a_button_is_refused_and_not_misread(self):
        self.source("a/a.ino", SKETCH.replace("  frame(0x40, 0);", "  highs(DOUT); frame(0x40, 0);")
                    % "delay(20); Serial.println(frame(0x42, 1));")
        options = ["a", "--mcu", "esp32", "--for", "100ms", "--press", "KS1:K2"]
        self.assertIn("--map", self.refusal("firmware", *options, "--chip", "pt6312"))
        self.assertEqual(serial(self.firmware(*options, "--map", "STB=16,CLK=17,DIN=18,DOUT=19", chip="pt6312")), ["2"])

    def test_an_answer_that_is_read_on_a_low_output_is_a_warning(self):
        self.source("a/a.ino", SKETCH.replace("digitalRead(DOUT)", "digitalRead(DIN)")
                    % "delay(20); Serial.println(frame(0x42, 1));")
        report = self.firmware("a", "--mcu", "esp32", "--for", "100ms", "--press", "KS1:K2", "--map", "DOUT=18",
                               chip="pt6312")
        self.assertEqual(serial(report), ["0"])
        self.assertIn("18 drives low", findings(report)["shorted-answer"]["message"])

    def test_in_python(self):
        self.assertEqual(serial(self.firmware(self.on_bus("""
            show("Hi")
            led, button = Pin(4, Pin.OUT), Pin(5, Pin.IN, Pin.PULL_UP)
            def highs(pin):
                return sum(led.toggle() or pin.value() for _ in range(100))
            print(highs(led), highs(button))
            button.init(Pin.IN, Pin.PULL_DOWN)
            led.on()
            print(led.value(), highs(button))
            """))), ["50 100", "1 0"])
