// The page that --html writes, in a frame as tall as itself.
const reportFrame = (() => {
  function hide() {
    byId("result").hidden = true;
    byId("report").replaceChildren();
  }

  // Gives the report's own data once it stands. `onSeek` hears of the times to which its reader goes.
  function show(page, onSeek) {
    const frame = html("iframe", { title: "The report" });
    frame.srcdoc = page;
    byId("report").replaceChildren(frame);
    byId("result").hidden = false;
    return new Promise((resolve) => frame.addEventListener("load", () => {
      const inner = frame.contentDocument;
      Object.assign(inner.body.style, { margin: 0, padding: 0, maxWidth: "none", display: "flow-root" });
      new frame.contentWindow.ResizeObserver(() => { frame.style.height = `${inner.body.offsetHeight + 20}px`; }).observe(inner.body);
      inner.addEventListener("seek", ({ detail: time }) => onSeek(time));
      dropping.watch(inner);
      resolve(JSON.parse(inner.getElementById("data").textContent));
    }));
  }

  function pause() {
    const play = byId("report").firstChild?.contentDocument.getElementById("play");
    if (play?.textContent === "Pause") play.click();
  }

  return { show, hide, pause };
})();
