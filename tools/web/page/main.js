// From a file to its report.
const LONGEST_EDITED = 1 << 20;
const TYPING_PAUSE_MS = 500;

let input = null;   // { name, files, kind }
let judged = null;  // { words, files }, of the report that stands
let earlierPresses = [];  // those behind the readings of a saved board file, which later runs repeat

const allFiles = () => [...input.files, ...settings.files()].filter((file, at, all) => all.findLastIndex(({ name }) => name === file.name) === at);
const wordsFor = (command, options) => [command, asArgument(input.name), ...options.flat()];
const without = (name, options) => options.filter(([option]) => option.split("=")[0] !== name);
const optionsNow = () => [...settings.options(), ...earlierPresses];
const savedName = (extension) => input.name.replace(/(?<=.)[.][^.]*$/, "") + (input.name.endsWith(`.${extension}`) ? ".vfdsim." : ".") + extension;

async function describeInput(engine) {
  // A file that cannot be read gets its message from the run.
  const description = await engine.ask("file", asArgument(input.name)).catch((error) => {
    if (error instanceof Cancelled) throw error;
    return { kind: /[.]stim$/i.test(input.name) ? "stimulus" : "trace" };
  });
  const file = input.files.find(({ name }) => name === input.name).data;
  const isEditable = description.kind === "stimulus" && file.size <= LONGEST_EDITED;
  if (isEditable) byId("stimulus").value = await readText(file);
  if (description.kind === "program") settings.assumeArduino((await file.slice(0, 4).text()) === "\x7fELF");
  byId("editor").hidden = !isEditable;
  settings.showFile(description);
  return description.kind;
}

async function readText(file) {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { 0xfffe: "utf-16le", 0xfeff: "utf-16be" }[(bytes[0] << 8) | bytes[1]] ?? "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

async function showResult(engine, words, { files, output }) {
  // As after --help.
  if (!files.html) throw new Error(await output.text());
  const [page, json, text] = await Promise.all([files.html, files.json, output].map((blob) => blob.text()));
  const commandLine = await engine.ask("command line", words);
  const report = JSON.parse(json);
  judged = { words, files };
  byId("command").textContent = commandLine;
  byId("report-text").textContent = text;
  byId("assumed").textContent = settings.assumed();
  const shown = await reportFrame.show(page, (time) => input.kind === "program" || glassForm.lookAt(time));
  if (input.kind !== "program") glassForm.lookAt(shown.end);
  byId("status").replaceChildren(html("b", { class: shown.verdict }, shown.verdict.toUpperCase()), ` ${shown.heading}: ${shown.summary}`,
    input.kind === "program" ? ` This verdict is on the first ${formatTime(shown.end)} only.` : "");
  // Only the map names the pin on which firmware reads the chip's answer.
  const pins = [...report.trace.map.split(",").map((entry) => entry.split("=")), ...shown.pins];
  settings.showFound({ chip: report.chip, bus: report.bus, pins: Object.fromEntries(pins) });
  byId("unknown-glass").hidden = !settings.chip().drives_segments || (settings.hasBoard() && !glassForm.hasReadings());
  return report;
}

// `replay` is what happened on the live panel, which then stays as it is.
function judge(replay = null) {
  const judging = input;
  if (!replay) panel.stop();
  reportFrame.hide();
  byId("status").replaceChildren();
  byId("unknown-glass").hidden = true;
  return work.start("Judging", allFiles(), async (engine) => {
    judging.kind ??= await describeInput(engine);
    const options = replay ? [...without("--for", optionsNow()), ...replay] : optionsNow();
    const words = wordsFor(judging.kind === "program" ? "firmware" : "run", options);
    const outputs = ["html", "json", "png"].flatMap((kind) => [`--${kind}`, `/out/${kind}`]);
    const report = await showResult(engine, words, await work.run(engine, [...words, ...outputs]));
    if (judging.kind !== "program" || replay) return;
    const chip = options.some(([name]) => name.startsWith("--chip")) || settings.hasBoard() ? [] : [["--chip", report.chip]];
    panel.start(allFiles(), wordsFor("firmware", [...without("--for", options), ...chip]).slice(1), settings.chip().keys);
  });
}

// What the glass read in a live run depends on the keys that were pressed in it.
function startAfresh() {
  earlierPresses = [];
  if (input.kind !== "trace") glassForm.clear();
  judge();
}

function open(files, preset = {}) {
  const board = files.find(({ name }) => /[.]toml$/i.test(name));
  const others = files.filter((file) => file !== board);
  if (others.length > 0) {
    input = { name: others[0].name, files: others, kind: null };
    byId("file-name").textContent = input.name + (others.length > 1 ? `, with ${others.length - 1} more beside it` : "");
    byId("editor").hidden = true;
    settings.reset(preset);
  }
  if (board) settings.useFile("board", board);
  if (input) startAfresh();
}

function saveBoard() {
  const presses = without("--for", panel.replay());
  const options = [...without("--for", settings.ofTraffic(optionsNow())), ...presses, ...glassForm.options()];
  work.start("Working out the wiring", allFiles(), async (engine) => {
    const { output } = await work.run(engine, wordsFor("board", options));
    save("board.toml", output);
    settings.useFile("board", { name: "board.toml", data: output });
    earlierPresses.push(...presses);
    judge();
  });
}

function saveWaveform() {
  work.start("Writing the waveform", allFiles(), async (engine) => {
    save(savedName("vcd"), (await work.run(engine, [...judged.words, "--vcd", "-"])).output);
  });
}

function openExample({ files, preset }) {
  const decoded = (text) => new Blob([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))]);
  open(Object.entries(files).map(([name, text]) => ({ name, data: decoded(text) })), preset);
}

function listen() {
  const onClick = (id, action) => byId(id).addEventListener("click", action);
  let typing = null;
  byId("stimulus").addEventListener("input", ({ target }) => {
    input.files = input.files.map((file) => (file.name === input.name ? { name: file.name, data: new Blob([target.value]) } : file));
    clearTimeout(typing);
    typing = setTimeout(startAfresh, TYPING_PAUSE_MS);
  });
  byId("settings").addEventListener("change", startAfresh);
  byId("settings").addEventListener("submit", (event) => {
    event.preventDefault();
    startAfresh();
  });
  onClick("save-stimulus", () => save(input.name, new Blob([byId("stimulus").value])));
  onClick("restart", startAfresh);
  onClick("judge-live", () => {
    panel.pause();
    judge(panel.replay());
  });
  onClick("save-board", saveBoard);
  onClick("save-vcd", saveWaveform);
  for (const kind of ["html", "json", "png"]) onClick(`save-${kind}`, () => save(savedName(kind), judged.files[kind]));
  for (const example of parts.examples) {
    const button = html("button", { type: "button" }, example.label);
    button.addEventListener("click", () => openExample(example));
    byId("examples").append(button);
  }
}

byId("licences").textContent = parts.licences;
byId("settings-box").open = matchMedia("(min-width: 60rem)").matches;
work.start("Starting", [], async (engine) => {
  await settings.learnChoices(engine);
  listen();
  dropping.listen(open);
  if (!input) openExample(parts.examples[0]);
});
