// avr_terminate frees only part of an MCU, and under AddressSanitizer those leaks would hide ours.
#if defined(__SANITIZE_ADDRESS__)
extern "C" {
const char* __lsan_default_suppressions() { return "leak:libsimavr"; }
const char* __lsan_default_options() { return "print_suppressions=0"; }
}
#endif
