// A disc player's front panel on a PT6312. On an Uno: STB=D8, CLK=D9, DIN and DOUT=D10, and the motor on D13.
//
// It greets for half a second. Then it shows the track, and either StOP or the time, which blinks in a pause.
// PLAY starts and pauses, STOP returns to the start of the track, NEXT and BACK go round the tracks, SKIP jumps 20 s,
// REPEAT plays the disc again after its last track, and DIM steps through three levels of brightness.

const uint8_t kStb = 8, kClk = 9, kData = 10, kMotor = 13;
const uint8_t kDigits = 6;
const uint8_t kTracks = 3;
const unsigned long kTrackLength[kTracks] = {3000, 65000, 2000};  // ms
const uint8_t kDimming[] = {7, 3, 1};
const uint8_t kNumerals[] = {0x3F, 0x06, 0x5B, 0x4F, 0x66, 0x6D, 0x7D, 0x07, 0x7F, 0x6F};
const uint8_t kHello[kDigits] = {0x76, 0x79, 0x38, 0x38, 0x3F, 0x00};
const uint8_t kStop[] = {0x6D, 0x78, 0x3F, 0x73};
const uint8_t kColon = 0x80;

enum Key { kPlayKey = 1, kStopKey = 2, kNextKey = 4, kBackKey = 8, kSkipKey = 16, kRepeatKey = 32, kDimKey = 64 };
enum Icon { kPlayIcon = 1, kPauseIcon = 2, kRepeatIcon = 4 };
enum Led { kPowerLed = 1, kRunLed = 2 };
enum Mode { kStopped, kPlaying, kPaused };

Mode mode = kStopped;
uint8_t track = 0;
uint8_t dimming = 0;
uint8_t heldKeys = 0;
bool repeats = false;
unsigned long position = 0;  // ms
unsigned long pausedAt = 0;
unsigned long lastTick = 0;

void send(uint8_t value) {
  for (uint8_t place = 0; place < 8; ++place) {
    digitalWrite(kClk, LOW);
    digitalWrite(kData, bitRead(value, place));
    digitalWrite(kClk, HIGH);
  }
}

void beginFrame(uint8_t command) {
  digitalWrite(kStb, LOW);
  send(command);
}

void endFrame() { digitalWrite(kStb, HIGH); }

void command(uint8_t value) {
  beginFrame(value);
  endFrame();
}

uint8_t readKeys() {
  beginFrame(0x42);
  pinMode(kData, INPUT_PULLUP);
  uint8_t keys = 0;
  for (uint8_t place = 0; place < 8; ++place) {
    digitalWrite(kClk, LOW);
    digitalWrite(kClk, HIGH);
    keys |= digitalRead(kData) << place;
  }
  endFrame();
  pinMode(kData, OUTPUT);
  return keys;
}

void showDigits(const uint8_t* digits, uint8_t icons) {
  command(0x40);
  beginFrame(0xC0);
  for (uint8_t grid = 0; grid <= kDigits; ++grid) {
    send(grid < kDigits ? digits[grid] : icons);
    send(0);
  }
  endFrame();
}

void showLeds(uint8_t leds) {
  beginFrame(0x41);
  send(~leds);  // a 0 lights an LED
  endFrame();
}

void setMode(uint8_t next) {
  mode = static_cast<Mode>(next);
  pausedAt = millis();
  digitalWrite(kMotor, mode != kStopped);
  Serial.println(mode == kPlaying ? "playing" : mode == kPaused ? "paused" : "stopped");
}

void setTrack(uint8_t next) {
  track = next % kTracks;
  position = 0;
  Serial.print("track ");
  Serial.println(track + 1);
}

void obey(uint8_t keys) {
  if (keys & kPlayKey) setMode(mode == kPlaying ? kPaused : kPlaying);
  if (keys & kStopKey) {
    position = 0;
    setMode(kStopped);
  }
  if (keys & kNextKey) setTrack(track + 1);
  if (keys & kBackKey) setTrack(track + kTracks - 1);
  if ((keys & kSkipKey) && mode == kPlaying) position += 20000;
  if (keys & kRepeatKey) repeats = !repeats;
  if (keys & kDimKey) dimming = (dimming + 1) % sizeof kDimming;
}

void play(unsigned long elapsed) {
  position += elapsed;
  if (position < kTrackLength[track]) return;
  setTrack(track + 1);
  if (track == 0 && !repeats) setMode(kStopped);
}

void draw() {
  uint8_t digits[kDigits] = {kNumerals[track + 1]};
  const unsigned seconds = position / 1000;
  if (mode == kStopped) {
    memcpy(digits + 2, kStop, sizeof kStop);
  } else if (mode == kPlaying || (millis() - pausedAt) % 1000 < 500) {
    digits[3] = kNumerals[seconds / 60] | kColon;
    digits[4] = kNumerals[seconds % 60 / 10];
    digits[5] = kNumerals[seconds % 10];
  }
  showDigits(digits,
             (mode == kPlaying ? kPlayIcon : 0) | (mode == kPaused ? kPauseIcon : 0) | (repeats ? kRepeatIcon : 0));
  showLeds(kPowerLed | (mode == kPlaying ? kRunLed : 0));
  command(0x88 | kDimming[dimming]);
}

void setup() {
  Serial.begin(115200);
  digitalWrite(kStb, HIGH);
  digitalWrite(kClk, HIGH);
  for (uint8_t pin = kStb; pin <= kData; ++pin) pinMode(pin, OUTPUT);
  pinMode(kMotor, OUTPUT);
  command(0x03);  // seven grids
  showDigits(kHello, 0);
  showLeds(kPowerLed);
  command(0x8F);
  delay(500);
  Serial.println("ready");
  lastTick = millis();
}

void loop() {
  const uint8_t keys = readKeys();
  obey(keys & ~heldKeys);
  heldKeys = keys;
  const unsigned long now = millis();
  if (mode == kPlaying) play(now - lastTick);
  lastTick = now;
  draw();
  delay(10);
}
