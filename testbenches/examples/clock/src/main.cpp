// A WiFi clock on a PT6302. Its driver raises the select too soon.
#include <Arduino.h>
#include <Tube.h>
#include <WiFi.h>

void setup() {
  tubeBegin();
  tubePrint("Connecting");
  WiFi.begin("network", "password");
  while (WiFi.status() != WL_CONNECTED) delay(100);
  configTime(0, 0, "time.example");
}

void loop() {
  struct tm now;
  char text[17];
  if (getLocalTime(&now) && strftime(text, sizeof text, "%H:%M:%S", &now)) tubePrint(text);
  delay(1000);
}
