// The form, and the options that it stands for. An option is its name with its value, if it has one.
const settings = (() => {
  const form = byId("settings");
  const fields = form.elements;
  const ownFiles = { board: null, rom: null };
  let choices = null;
  let kind = null;
  let found = {};
  let assumption = null;

  function offer(select, firstLabel, values) {
    const chosen = select.value;
    select.replaceChildren(html("option", { value: "" }, firstLabel), ...values.map((value) => html("option", { value }, value)));
    select.value = values.includes(chosen) ? chosen : "";
  }

  const pinFields = () => [...byId("pins").querySelectorAll("input")];
  const chip = () => choices.chips[fields.chip.value || found.chip];
  const withOwnFile = (name, values) => (ownFiles[name] ? [...values, ownFiles[name].name] : values);

  function showPins() {
    const buses = chip()?.buses ?? {};
    const names = buses[fields.bus.value] ?? buses[found.bus] ?? buses.serial ?? [];
    // The fields are kept where they can be, and with them what was typed and the focus.
    if (names.join() !== pinFields().map((field) => field.dataset.pin).join()) {
      byId("pins").replaceChildren(...names.map((name) =>
        html("label", {}, name, html("input", { "data-pin": name, list: "channels", autocomplete: "off" }))));
    }
    for (const field of pinFields()) field.placeholder = found.pins?.[field.dataset.pin] ?? "";
    byId("pin-settings").hidden = names.length === 0 || kind === "stimulus";
  }

  function refresh() {
    if (!choices) return;
    const automatic = (value) => (value ? `As found (${value})` : "Find it");
    const buses = Object.keys(chip()?.buses ?? {});
    offer(fields.chip, automatic(fields.chip.value ? "" : found.chip), Object.keys(choices.chips));
    offer(fields.bus, automatic(fields.bus.value ? "" : found.bus), buses.length > 1 ? buses : []);
    offer(fields.board, "None", withOwnFile("board", choices.boards));
    offer(fields.rom, "The part's usual one", withOwnFile("rom", chip()?.roms ?? []));
    offer(fields.mcu, "As the file says", choices.mcus);
    for (const label of form.querySelectorAll("[data-for]")) label.hidden = label.dataset.for !== kind;
    fields.bus.parentElement.hidden = buses.length < 2;
    byId("rom-settings").hidden = chip()?.drives_segments ?? false;
    showPins();
  }

  function otherOptions() {
    const options = [];
    for (const [quoted] of fields.others.value.matchAll(/(?:"[^"]*"|'[^']*'|\S)+/g)) {
      if (quoted.startsWith("--") || options.length === 0) options.push([]);
      options.at(-1).push(quoted.replace(/"([^"]*)"|'([^']*)'/g, "$1$2"));
    }
    return options;
  }

  function options() {
    const named = [...form.querySelectorAll("[data-option]")].filter((field) => field.value.trim() && !field.closest("[hidden]"));
    const map = pinFields().filter((field) => field.value.trim()).map((field) => `${field.dataset.pin}=${field.value.trim()}`);
    return [...named.map((field) => [`--${field.name}`, asArgument(field.value.trim())]),
      ...(map.length > 0 ? [["--map", map.join(",")]] : []), ...otherOptions()];
  }

  function useFile(name, file) {
    ownFiles[name] = file;
    refresh();
    fields[name].value = file.name;
  }

  // For a new file. `preset` gives fields their values by name.
  function reset(preset) {
    form.reset();
    byId("pins").replaceChildren();
    Object.assign(ownFiles, { board: null, rom: null });
    [found, assumption] = [{}, null];
    refresh();
    for (const [name, value] of Object.entries(preset)) fields[name].value = value;
  }

  // A built program does not say how fast it runs, and a HEX file not even on what.
  function assumeArduino(isElf) {
    if (fields.mcu.value || fields.clock.value) return;
    const [field, value] = isElf ? [fields.clock, "16MHz"] : [fields.mcu, "uno"];
    field.value = value;
    assumption = {
      holds: () => field.value === value && !(isElf && fields.mcu.value),
      text: `The file does not say ${isElf ? "how fast the CPU runs, so 16 MHz" : "which MCU it is for, so an Uno at 16 MHz"} ` +
        "is assumed. Every time in the report depends on that; correct it in the settings.",
    };
  }

  for (const name of Object.keys(ownFiles)) {
    byId(`${name}-file`).addEventListener("change", ({ target }) => {
      if (target.files.length > 0) useFile(name, { name: target.files[0].name, data: target.files[0] });
    });
  }
  form.addEventListener("change", refresh);

  return {
    options, useFile, reset, assumeArduino, chip,
    files: () => Object.values(ownFiles).filter(Boolean),
    hasBoard: () => fields.board.value !== "",
    assumed: () => (assumption?.holds() ? assumption.text : ""),
    // Those that `vfdsim board` takes too.
    ofTraffic: (all) => all.filter(([name]) => choices.traffic_options.includes(name.split("=")[0])),
    async learnChoices(engine) {
      choices ??= await engine.ask("choices");
      refresh();
    },
    showFile(description) {
      kind = description.kind;
      byId("channels").replaceChildren(...(description.channels ?? []).slice(0, 200).map((value) => html("option", { value })));
      refresh();
    },
    showFound(result) {
      found = result;
      refresh();
    },
  };
})();
