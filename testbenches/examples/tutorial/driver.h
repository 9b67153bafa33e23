#pragma once

void vfd_start(void);
/// Up to 16 characters, GR1 first.
void vfd_show(const char* text);
