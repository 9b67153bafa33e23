// Runs a script in the real MicroPython: node run.mjs BUILD-FOLDER SCRIPT
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [build, script] = process.argv.slice(2);
const module = `${build}/micropython/node_modules/@micropython/micropython-webassembly-pyscript/micropython.mjs`;
const { loadMicroPython } = await import(pathToFileURL(module));
(await loadMicroPython()).runPython(readFileSync(script, "utf8"));
