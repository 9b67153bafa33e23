/* Icarus has no DPI, so this gives it each function of bridge.h as a system task with the same arguments. */
#include <stdlib.h>
#include <string.h>
#include <vpi_user.h>

#include "tools/library/systemverilog/bridge.h"

enum { kMostArguments = 7 };

static void find_arguments(vpiHandle* arguments) {
  vpiHandle all = vpi_iterate(vpiArgument, vpi_handle(vpiSysTfCall, NULL));
  /* The scan that returns nothing frees the iterator. */
  for (int at = 0; at <= kMostArguments && (arguments[at] = vpi_scan(all)) != NULL; ++at) {
  }
}

static s_vpi_value get(vpiHandle argument, int format) {
  s_vpi_value value = {.format = format};
  vpi_get_value(argument, &value);
  return value;
}

static long long get_long(vpiHandle argument) {
  const s_vpi_vecval* words = get(argument, vpiVectorVal).value.vector;
  return (long long)((unsigned long long)(unsigned)words[1].aval << 32 | (unsigned)words[0].aval);
}

/* A copy, since the simulator has one buffer for all values. */
static char* get_text(vpiHandle argument) { return strdup(get(argument, vpiStringVal).value.str); }

static void put(vpiHandle argument, s_vpi_value value) { vpi_put_value(argument, &value, NULL, vpiNoDelay); }
static void put_int(vpiHandle argument, int number) { put(argument, (s_vpi_value){vpiIntVal, {.integer = number}}); }
static void put_text(vpiHandle argument, const char* text) {
  put(argument, (s_vpi_value){vpiStringVal, {.str = (char*)text}});
}
static void put_long(vpiHandle argument, long long number) {
  s_vpi_vecval words[2] = {{(int)number, 0}, {(int)(number >> 32), 0}};
  put(argument, (s_vpi_value){vpiVectorVal, {.vector = words}});
}

static void call_open(vpiHandle* arguments) {
  char* texts[4];
  long long handle = 0;
  for (int at = 0; at < 4; ++at) texts[at] = get_text(arguments[at]);
  vfdsim_hdl_open(texts[0], texts[1], texts[2], texts[3], &handle);
  for (int at = 0; at < 4; ++at) free(texts[at]);
  put_long(arguments[4], handle);
}

static void call_step(vpiHandle* arguments) {
  const s_vpi_vecval bits = *get(arguments[2], vpiVectorVal).value.vector;
  const struct HdlVector wires = {(unsigned)bits.aval, (unsigned)bits.bval};
  int answer[3];
  long long delay = 0;
  vfdsim_hdl_step(get_long(arguments[0]), get_long(arguments[1]), &wires, &answer[0], &answer[1], &answer[2], &delay);
  for (int at = 0; at < 3; ++at) put_int(arguments[3 + at], answer[at]);
  put_long(arguments[6], delay);
}

static void call_press(vpiHandle* arguments) {
  char* key = get_text(arguments[2]);
  vfdsim_hdl_press(get_long(arguments[0]), get_long(arguments[1]), key, get(arguments[3], vpiIntVal).value.integer);
  free(key);
}

static void call_text(vpiHandle* arguments) {
  const char* text = NULL;
  vfdsim_hdl_text(get_long(arguments[0]), get_long(arguments[1]), get(arguments[2], vpiIntVal).value.integer, &text);
  put_text(arguments[3], text);
}

static void call_finish(vpiHandle* arguments) { vfdsim_hdl_finish(get_long(arguments[0]), get_long(arguments[1])); }

static void call_message(vpiHandle* arguments) {
  int kind = 0;
  const char* text = NULL;
  vfdsim_hdl_message(get_long(arguments[0]), &kind, &text);
  put_int(arguments[1], kind);
  if (kind != 0) put_text(arguments[2], text);
}

static struct Task {
  const char* name;
  void (*call)(vpiHandle* arguments);
} tasks[] = {{"$vfdsim_hdl_open", call_open},     {"$vfdsim_hdl_step", call_step},
             {"$vfdsim_hdl_press", call_press},   {"$vfdsim_hdl_text", call_text},
             {"$vfdsim_hdl_finish", call_finish}, {"$vfdsim_hdl_message", call_message}};

static PLI_INT32 run_task(PLI_BYTE8* task) {
  vpiHandle arguments[kMostArguments + 1] = {NULL};
  find_arguments(arguments);
  ((struct Task*)task)->call(arguments);
  return 0;
}

static void register_tasks(void) {
  for (size_t at = 0; at < sizeof tasks / sizeof *tasks; ++at) {
    s_vpi_systf_data data = {
        .type = vpiSysTask, .tfname = tasks[at].name, .calltf = run_task, .user_data = (PLI_BYTE8*)&tasks[at]};
    vpi_register_systf(&data);
  }
}

void (*vlog_startup_routines[])(void) = {register_tasks, NULL};
