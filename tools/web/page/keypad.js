// The chip's keys and switches, for the mouse, a finger and the keyboard.
const keypad = (() => {
  // By their places on the keyboard, a row for each K input.
  const HOTKEYS = ["1234567890", "QWERTYUIOP", "ASDFGHJKL", "ZXCVBNM"];
  const byHotkey = new Map();
  let onMove = () => {};
  let labels = {};

  const isClosed = (button) => button.getAttribute("aria-pressed") === "true";

  function move(button, closes) {
    if (isClosed(button) === closes) return;
    button.setAttribute("aria-pressed", closes);
    onMove(button.dataset.name, closes);
  }

  function makeButton(name, ...more) {
    const label = labels[name] ?? name;
    return html("button", { type: "button", "data-name": name, "aria-label": label, "aria-pressed": false }, label, ...more);
  }

  function makeKey(strobe, input) {
    const letter = HOTKEYS[input - 1]?.[strobe - 1];
    const key = makeButton(`KS${strobe}:K${input}`, html("kbd", {}, letter ?? "\u00a0"));
    if (letter) {
      byHotkey.set(`${input === 1 ? "Digit" : "Key"}${letter}`, key);
      key.setAttribute("aria-keyshortcuts", letter);
    }
    key.addEventListener("pointerdown", (event) => {
      key.setPointerCapture(event.pointerId);
      move(key, true);
    });
    for (const end of ["pointerup", "pointercancel", "blur"]) key.addEventListener(end, () => move(key, false));
    for (const [type, closes] of [["keydown", true], ["keyup", false]]) {
      key.addEventListener(type, (event) => {
        if (event.key !== " " && event.key !== "Enter") return;
        event.preventDefault();
        move(key, closes);
      });
    }
    // A screen reader clicks with neither a pointer nor a key.
    key.addEventListener("click", ({ detail: clicks }) => {
      if (clicks === 0) [true, false].forEach((closes) => move(key, closes));
    });
    return key;
  }

  function makeSwitch(number) {
    const button = makeButton(`SW${number}`);
    button.addEventListener("click", () => move(button, !isClosed(button)));
    return button;
  }

  function show({ strobes, inputs, switches, names }, listener) {
    const upTo = (count, make) => Array.from({ length: count }, (_, at) => make(at + 1));
    byHotkey.clear();
    onMove = listener;
    labels = names;
    byId("keys").replaceChildren(
      ...upTo(inputs, (input) => html("div", {}, ...upTo(strobes, (strobe) => makeKey(strobe, input)))),
      html("div", {}, ...upTo(switches, makeSwitch)));
    byId("keypad").hidden = strobes === 0;
  }

  document.addEventListener("keydown", (event) => {
    const isTyping = event.target.matches("input:not([type=file]), textarea, select") || event.ctrlKey || event.metaKey || event.altKey;
    if (!isTyping && !byId("panel").hidden && byHotkey.has(event.code)) move(byHotkey.get(event.code), true);
  });
  document.addEventListener("keyup", ({ code }) => byHotkey.has(code) && move(byHotkey.get(code), false));
  window.addEventListener("blur", () => byHotkey.forEach((key) => move(key, false)));
  return { show };
})();
