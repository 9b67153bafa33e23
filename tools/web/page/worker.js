// One instance of the program, which can simulate once. The page ends it by terminating this worker.
const CHUNK_BYTES = 1 << 21;

// Standard output can be a long waveform, so it is gathered in blobs, which a browser may keep on disk.
class Gatherer {
  blobs = [];
  pieces = [];
  size = 0;

  add(bytes) {
    this.pieces.push(bytes);
    this.size += bytes.length;
    if (this.size > CHUNK_BYTES) this.settle();
  }

  settle() {
    this.blobs.push(new Blob(this.pieces.splice(0)));
    this.size = 0;
    return new Blob(this.blobs);
  }
}

let program = null;
let errors = "";
const output = new Gatherer();

// The program takes this stream for a terminal, and so reports its progress there, after a carriage return.
function takeErrors(text) {
  if (!text.startsWith("\r")) errors += text;
  else if (text.trim()) postMessage({ progress: text.trim() });
}

function redirect(file, isTerminal, take) {
  const stream = program.FS.getStream(file);
  stream.tty = isTerminal && { ops: {} };
  stream.stream_ops = {
    write(_stream, memory, start, count) {
      take(new Uint8Array(memory.buffer, start, count).slice());
      return count;
    },
  };
}

// Each slice of a file that a browser reads costs it a millisecond, however short it is.
function readInChunks(operations) {
  const reader = new FileReaderSync();
  operations.read = (stream, memory, start, count, position) => {
    let { chunk } = stream;
    if (!chunk || position < chunk.position || position >= chunk.position + chunk.bytes.length) {
      const bytes = new Uint8Array(reader.readAsArrayBuffer(stream.node.contents.slice(position, position + CHUNK_BYTES)));
      chunk = stream.chunk = { position, bytes };
    }
    const bytes = chunk.bytes.subarray(position - chunk.position, position - chunk.position + count);
    memory.set(bytes, start);
    return bytes.length;
  };
}

const calls = {
  async open({ compiled, files }) {
    program = await createVfdsim({
      thisProgram: "vfdsim",
      instantiateWasm: (imports, done) => { WebAssembly.instantiate(compiled, imports).then(done); },
      preRun: ({ ENV }) => Object.assign(ENV, { NO_COLOR: "1", SYSTEMC_DISABLE_COPYRIGHT_MESSAGE: "1" }),
      printErr: (line) => takeErrors(`${line}\n`),
    });
    const { FS, WORKERFS } = program;
    const decoder = new TextDecoder();
    redirect(1, false, (bytes) => output.add(bytes));
    redirect(2, true, (bytes) => takeErrors(decoder.decode(bytes, { stream: true })));
    FS.mkdir("/out");
    FS.mkdir("/in");
    readInChunks(WORKERFS.stream_ops);
    FS.mount(WORKERFS, { blobs: files }, "/in");
    FS.chdir("/in");
  },

  run(words) {
    const exitCode = program.callMain([...words]);
    program._fflush(0);
    const names = program.FS.readdir("/out").filter((name) => !name.startsWith("."));
    const files = Object.fromEntries(names.map((name) => [name, new Blob([program.FS.readFile(`/out/${name}`)])]));
    return { exitCode, errors, output: output.settle(), files };
  },

  ask({ question, detail = null }) {
    const { answer, error } = JSON.parse(program.ccall("ask", "string", ["string", "string"], [question, JSON.stringify(detail)]));
    if (error !== undefined) throw new Error(`vfdsim: error: ${error}`);
    return answer;
  },

  startPanel(words) {
    if (calls.ask({ question: "start panel", detail: words }) !== 0) throw new Error(errors);
  },
};

onmessage = async ({ data: { id, call, detail } }) => {
  try {
    postMessage({ id, result: await calls[call](detail) });
  } catch (error) {
    postMessage({ id, error: error.message ?? String(error) });
  }
};
