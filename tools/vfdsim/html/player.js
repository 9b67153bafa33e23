// The glass and its timeline.
const player = (() => {
  const { layouts, moments } = report.playback;
  const timeline = byId("timeline");
  const duration = Math.max(report.end - report.start, 1);
  let now = report.end;
  let shown = null;
  let animation = null;
  let blinkTimer = null;

  function draw(moment, dots) {
    if (moment === shown?.moment && dots === shown.dots) return;
    shown = { moment, dots };
    drawGlass(layouts[moment.layout], { ...moment, dots });
  }

  // The blink has the phase that the chip's had. While time stands still, it goes on at its true rate.
  function drawAndBlink(moment, time) {
    clearTimeout(blinkTimer);
    const { blink } = moment;
    const halves = blink ? Math.max(Math.floor((time - blink.from) / blink.half), 0) : 0;
    draw(moment, halves % 2 === 1 ? blink.dots : moment.dots);
    if (blink) blinkTimer = setTimeout(() => drawAndBlink(moment, time + blink.half), blink.half / 1e9);
  }

  function seek(time) {
    now = Math.min(Math.max(time, report.start), report.end);
    timeline.value = ((now - report.start) / duration) * timeline.max;
    byId("time").value = formatTime(Math.round(now));
    const moment = moments.findLast((candidate) => candidate.time <= now) ?? moments[0];
    drawAndBlink(moment, now);
    document.dispatchEvent(new CustomEvent("seek", { detail: now }));
  }

  function pause() {
    cancelAnimationFrame(animation);
    animation = null;
    byId("play").textContent = "Play";
  }

  function play() {
    // In real time, unless that would be over in a blink or outlast anyone's patience.
    const milliseconds = Math.min(Math.max(duration / 1e9, 4000), 60000);
    const from = now >= report.end ? report.start : now;
    const began = performance.now();
    const step = () => {
      seek(from + ((performance.now() - began) / milliseconds) * duration);
      if (now < report.end) animation = requestAnimationFrame(step);
      else pause();
    };
    byId("play").textContent = "Pause";
    step();
  }

  function jump(time) {
    pause();
    seek(time);
  }

  timeline.addEventListener("input", () => jump(report.start + (timeline.value / timeline.max) * duration));
  byId("play").addEventListener("click", () => (animation === null ? play() : pause()));
  byId("previous").addEventListener("click", () => jump(moments.findLast((m) => m.time < now)?.time ?? report.start));
  byId("next").addEventListener("click", () => jump(moments.find((m) => m.time > now)?.time ?? report.end));
  byId("playback-note").textContent = report.playback.note;

  function mark(time, kind) {
    byId("marks").append(html("i", { class: kind, style: `left: ${((time - report.start) / duration) * 100}%` }));
  }

  return { jump, mark };
})();
