// The command `vfdsim` under Node. The program runs in a worker, so that this thread is free to hear Ctrl-C.
const { Worker, isMainThread, parentPort, workerData } = require("worker_threads");

const nothingJudged = 2;
const [IDLE, CATCHING, INTERRUPTED] = [0, 1, 2];

function superviseProgram() {
  const { isatty } = require("tty");
  const interrupt = new Int32Array(new SharedArrayBuffer(4));
  const streamOf = (file) => (file === 1 ? process.stdout : process.stderr);
  const terminals = [0, 1, 2].map((file) => file > 0 && isatty(file) && [streamOf(file).rows, streamOf(file).columns]);
  const temporaries = [];
  const worker = new Worker(__filename, {
    workerData: { words: process.argv.slice(2), interrupt, terminals, umask: process.umask() },
    // Node would otherwise open these streams, and make pipes that it shares with other programs non-blocking.
    stdout: true,
    stderr: true,
  });
  const tidyUp = () => temporaries.forEach((path) => require("fs").rmSync(path, { force: true, recursive: true }));

  process.exitCode = nothingJudged;
  worker.on("message", ({ temporary, file, bytes, exitCode }) => {
    if (temporary) temporaries.push(temporary);
    if (bytes) streamOf(file).write(bytes);
    if (exitCode !== undefined) process.exitCode = exitCode;
  });
  worker.on("error", (error) => console.error(`vfdsim: error: ${error?.message ?? error}`));
  worker.on("exit", tidyUp);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(signal, () => {
      if (signal === "SIGINT" && Atomics.compareExchange(interrupt, 0, CATCHING, INTERRUPTED) === CATCHING) return;
      tidyUp();
      process.removeAllListeners(signal);
      process.kill(process.pid, process.platform === "win32" ? "SIGINT" : signal);
    });
  }
}

async function runProgram({ words, interrupt, terminals, umask }) {
  const never = new Int32Array(new SharedArrayBuffer(4));
  const host = {
    terminals,
    sleep: (milliseconds) => { Atomics.wait(never, 0, 0, milliseconds); },
    catchOneInterrupt: () => { Atomics.compareExchange(interrupt, 0, IDLE, CATCHING); },
    wasInterrupted: () => Atomics.load(interrupt, 0) === INTERRUPTED,
    noteTemporary: (temporary) => parentPort.postMessage({ temporary }),
    // Windows' console takes UTF-8 only through Node's own stream.
    print(file, bytes) {
      parentPort.postMessage({ file, bytes: Uint8Array.from(bytes) });
      return bytes.length;
    },
  };
  const printErr = (line) => require("fs").writeSync(2, `${line}\n`);
  const program = await createVfdsim({ host, printErr, thisProgram: "vfdsim" });
  program._umask(umask);
  const exitCode = program.callMain(words);
  parentPort.postMessage({ exitCode: program._fflush(0) === 0 ? exitCode : nothingJudged });
}

if (isMainThread) superviseProgram();
else runProgram(workerData);
