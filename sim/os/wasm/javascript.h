// What WebAssembly takes from JavaScript. tools/web/node/system.js gives it; the web page calls none of it.
#pragma once

#include <cstddef>

extern "C" {
bool js_is_windows();
void js_sleep(double milliseconds);
void js_catch_one_interrupt();
bool js_was_interrupted();

/// Calls `work` in `folder`, and then puts memory back as it was. Returns 0, or 128 and above if it crashed.
int js_run_and_rewind(void (*work)(const void* closure), const void* closure, const char* folder);
/// Bytes that outlast the rewinding.
void js_keep(const char* bytes, std::size_t count);
std::size_t js_kept_count();
void js_take_kept(char* bytes);
}
