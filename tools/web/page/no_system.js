// An Emscripten library: sim/os/wasm/javascript.h in the web page, which runs no suite and keeps its own time.
addToLibrary({ js_is_windows: () => false });
for (const name of ["sleep", "catch_one_interrupt", "was_interrupted", "run_and_rewind", "keep", "kept_count", "take_kept"]) {
  addToLibrary({ [`js_${name}`]: () => abort("this works only on the command line") });
}
