// An Emscripten library: what sim/os/wasm/javascript.h declares, and two system calls that NODERAWFS gets wrong.
addToLibrary({
  $kept: { bytes: null },

  js_is_windows: () => process.platform === "win32",
  js_sleep: (milliseconds) => Module.host.sleep(milliseconds),
  js_catch_one_interrupt: () => Module.host.catchOneInterrupt(),
  js_was_interrupted: () => Module.host.wasInterrupted(),

  js_run_and_rewind__deps: ["$FS", "$kept", "$stackSave", "$stackRestore", "$wasmTable", "$UTF8ToString"],
  js_run_and_rewind: (work, closure, folder) => {
    const crashed = 134;
    const [memory, stack, cwd, streams] = [HEAPU8.slice(0, _sbrk(0) >>> 0), stackSave(), FS.cwd(), [...FS.streams]];
    kept.bytes = new Uint8Array();
    try {
      FS.chdir(UTF8ToString(folder));
      wasmTable.get(work)(closure);
      return 0;
    } catch (error) {
      err(`vfdsim: ${error}`);
      ABORT = false;
      return crashed;
    } finally {
      for (const stream of FS.streams) if (stream && !streams.includes(stream)) FS.close(stream);
      FS.chdir(cwd);
      stackRestore(stack);
      HEAPU8.set(memory);
    }
  },
  js_keep__deps: ["$kept"],
  js_keep: (bytes, count) => { kept.bytes = HEAPU8.slice(bytes, bytes + count); },
  js_kept_count: () => kept.bytes.length,
  js_take_kept: (bytes) => HEAPU8.set(kept.bytes, bytes),

  // By descriptor, since a pipe or a deleted file has no path.
  __syscall_fstat64: (descriptor, result) => {
    try {
      return SYSCALLS.doStat(FS.fstat, SYSCALLS.getStreamFromFD(descriptor), result);
    } catch (error) {
      if (error.name !== "ErrnoError") throw error;
      return -error.errno;
    }
  },
  // Node cannot look into a pipe. So nothing has ever arrived yet, and whoever is willing to wait does so in the read.
  __syscall_poll: (requests, count, milliseconds) => (milliseconds === 0 ? 0 : count),
});
