// AVR firmware, live: the glass, the keys, Serial and the findings so far.
const panel = (() => {
  const FRAME_MS = 30;
  const LONGEST_STEP_MS = 100;
  let engine = null;
  let latest = null;
  let drawn = null;
  let wake = null;
  let isPaused = false;

  function setText(id, text) {
    // Setting it again would end the reader's selection.
    if (byId(id).textContent === text) return false;
    byId(id).textContent = text;
    return true;
  }

  function show(view) {
    const picture = JSON.stringify([view.layout, view.moment]);
    if (picture !== drawn) drawGlass(view.layout, view.moment);
    if (JSON.stringify(view.findings) !== JSON.stringify(latest?.findings)) {
      const items = view.findings.map(({ severity, rule, count, first }) =>
        html("li", {}, html("span", { class: severity }, severity), ` ${rule}, ${count === 1 ? "once" : `${count} times`}. First at ${first}`));
      byId("live-findings").replaceChildren(...(items.length > 0 ? items : [html("li", { class: "note" }, "None so far.")]));
    }
    byId("live-errors").hidden = !view.findings.some(({ severity }) => severity === "error");
    [latest, drawn] = [view, picture];
    setText("live-time", `${(view.time / 1e12).toFixed(2)} s${view.has_ended ? ", ended" : ""}`);
    if (setText("serial-text", view.serial)) byId("serial-text").scrollTop = byId("serial-text").scrollHeight;
    byId("live-serial").hidden = view.serial === "";
    glassForm.lookAt(view.time);
  }

  function pause(pauses) {
    isPaused = pauses;
    byId("pause").textContent = pauses ? "Resume" : "Pause";
    if (!pauses) wake?.();
  }

  async function keepTime(running) {
    let simulatedUpTo = performance.now() - FRAME_MS;
    let lostBefore = 0;
    do {
      const began = performance.now();
      const owed = Math.max(Math.floor(began - simulatedUpTo), 1);
      const view = await running.ask("advance", Math.min(owed, LONGEST_STEP_MS));
      show(view);
      // Time that a slow computer has lost is not made up by rushing.
      simulatedUpTo += owed;
      lostBefore = owed > LONGEST_STEP_MS ? lostBefore + 1 : 0;
      byId("slow").hidden = lostBefore < 3;
      await new Promise((resolve) => setTimeout(resolve, began + FRAME_MS - performance.now()));
      if (isPaused && running === engine) {
        await new Promise((resolve) => { wake = resolve; });
        simulatedUpTo = performance.now() - FRAME_MS;
      }
    } while (running === engine && !latest.has_ended);
  }

  function stop() {
    engine?.close();
    [engine, latest] = [null, null];
    pause(false);
    byId("panel").hidden = true;
  }

  // `words` are those after `vfdsim firmware`.
  async function start(files, words, keys) {
    stop();
    const running = (engine = new Engine(files));
    const fail = (error) => error instanceof Cancelled || work.showError(error.message);
    try {
      await running.call("startPanel", words);
      keypad.show({ ...keys, names: await running.ask("key names", null) }, (name, closes) => running.ask("move contact", { name, closes }).catch(fail));
      byId("panel").hidden = false;
      await keepTime(running);
    } catch (error) {
      fail(error);
    }
  }

  byId("pause").addEventListener("click", () => pause(!isPaused));
  return { start, stop, pause: () => engine && pause(true), replay: () => latest?.replay ?? [] };
})();
