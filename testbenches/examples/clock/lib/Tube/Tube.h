#pragma once

void tubeBegin();
void tubePrint(const char* text);
