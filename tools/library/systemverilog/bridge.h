/* What vfdsim.sv calls: directly by DPI, or through vpi.c. It is private, and changes together with those two. */
#ifndef VFDSIM_BRIDGE_H
#define VFDSIM_BRIDGE_H

#ifdef __cplusplus
extern "C" {
#endif

/* Four-state bits, laid out as svLogicVecVal and s_vpi_vecval are. */
struct HdlVector {
  unsigned aval, bval;
};

/* `pins` names the bits of `wires`, highest first. The handle is never 0. */
void vfdsim_hdl_open(const char* scope, const char* chip, const char* options, const char* pins, long long* handle);
/* Bit n of `enables` says that the chip drives wire n, and bit n of `unknowns` that it drives x. In `levels`, such a
 * bit is the opposite of the coming answer. `delay` is the time after which to call again, unless it is 0. */
void vfdsim_hdl_step(long long handle, long long time, const struct HdlVector* wires, int* enables, int* levels,
                     int* unknowns, long long* delay);
void vfdsim_hdl_press(long long handle, long long time, const char* key, int down);
void vfdsim_hdl_text(long long handle, long long time, int whole_report, const char** text);
void vfdsim_hdl_finish(long long handle, long long time);
/* `kind` gets 0 if none is waiting; or 1 to 4, for $display, $warning, $error and $fatal. */
void vfdsim_hdl_message(long long handle, int* kind, const char** text);

#ifdef __cplusplus
}
#endif

#endif
