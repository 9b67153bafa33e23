// What the user reads on glass that no board file describes yet, for `vfdsim board`.
const glassForm = (() => {
  let readings = [];
  let now = 0;

  function exactTime(picoseconds) {
    const [scale, unit] = [[1e12, "s"], [1e9, "ms"], [1e6, "us"], [1e3, "ns"], [1, "ps"]].find(([size]) => picoseconds % size === 0);
    return `${picoseconds / scale}${unit}`;
  }

  function showReadings() {
    byId("readings").replaceChildren(...readings.map((reading) => {
      const remove = html("button", { type: "button", "aria-label": `Remove ${reading.text}` }, "Remove");
      remove.addEventListener("click", () => {
        readings = readings.filter((other) => other !== reading);
        showReadings();
        byId("reads").focus();
      });
      return html("li", {}, html("code", {}, reading.text), ` at ${formatTime(reading.time)} `, remove);
    }));
  }

  function takeReading() {
    if (byId("reads").value.trim() === "") return;
    readings = [...readings.filter(({ time }) => time !== now), { text: byId("reads").value, time: now }];
    byId("reads").value = "";
    showReadings();
  }

  byId("reads").addEventListener("focus", () => [panel, reportFrame].forEach((view) => view.pause()));
  byId("glass-form").addEventListener("submit", (event) => {
    event.preventDefault();
    takeReading();
  });

  return {
    lookAt(time) {
      now = Math.floor(time);
      byId("reading-time").textContent = formatTime(now);
    },
    clear() {
      readings = [];
      showReadings();
    },
    hasReadings: () => readings.length > 0,
    options() {
      takeReading();
      return [["--type", byId("glass-type").value], ...readings.map(({ text, time }) => [`--shows=${text}@${exactTime(time)}`])];
    },
  };
})();
