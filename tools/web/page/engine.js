// The program, in workers.
const parts = JSON.parse(byId("parts").textContent);

class Cancelled extends Error {}

class Engine {
  static #workerAddress = URL.createObjectURL(new Blob([parts.worker], { type: "text/javascript" }));
  static #compiled = null;

  static async #compile() {
    const text = atob(parts.wasm);
    const packed = new Uint8Array(text.length);
    for (let at = 0; at < text.length; ++at) packed[at] = text.charCodeAt(at);
    const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
    return WebAssembly.compile(await new Response(unpacked).arrayBuffer());
  }

  #worker = new Worker(Engine.#workerAddress);
  #waiting = new Map();
  #nextId = 0;
  #isClosed = false;
  #opened;

  // `files` are { name, data }, where the data is a blob.
  constructor(files, onProgress = () => {}) {
    this.#worker.onmessage = ({ data: { id, result, error, progress } }) => {
      if (progress) return onProgress(progress);
      const call = this.#waiting.get(id);
      this.#waiting.delete(id);
      return error === undefined ? call?.resolve(result) : call?.reject(new Error(error));
    };
    this.#worker.onerror = ({ message }) => this.close(new Error(message ?? "This browser could not start the simulator."));
    Engine.#compiled ??= Engine.#compile();
    this.#opened = Engine.#compiled.then((compiled) => this.#send("open", { compiled, files }));
  }

  #send(call, detail) {
    return new Promise((resolve, reject) => {
      if (this.#isClosed) throw new Cancelled();
      this.#waiting.set(this.#nextId, { resolve, reject });
      this.#worker.postMessage({ id: this.#nextId++, call, detail });
    });
  }

  // One of the calls in worker.js.
  async call(call, detail) {
    await this.#opened;
    return this.#send(call, detail);
  }

  // One of the questions in exports.cpp.
  ask(question, detail) {
    return this.call("ask", { question, detail });
  }

  close(reason = new Cancelled()) {
    this.#isClosed = true;
    this.#worker.terminate();
    for (const { reject } of this.#waiting.values()) reject(reason);
    this.#waiting.clear();
  }
}
