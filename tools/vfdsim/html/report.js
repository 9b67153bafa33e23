// The heading, the findings and the two tables.
function showOccurrence(occurrence) {
  const details = html("details", {}, html("summary", {}, occurrence.title,
    ...(occurrence.source ? [html("br", {}), html("code", {}, occurrence.source)] : [])));
  if (occurrence.command) details.append(html("p", { class: "note" }, `In command: ${occurrence.command}`));
  details.firstChild.addEventListener("click", () => player.jump(occurrence.time));
  details.addEventListener("toggle", () => {
    if (occurrence.diagram && !details.querySelector("svg")) details.append(drawDiagram(occurrence.diagram));
  });
  return details;
}

function showFinding(finding) {
  const kind = finding.waived ? "note" : finding.severity;
  const times = finding.count === 1 ? "once" : `${finding.count} times`;
  const section = html("section", {},
    html("h3", {}, html("span", { class: kind }, finding.waived ? "waived" : finding.severity), ` ${finding.rule}, ${times}`));
  if (finding.follows) section.append(html("p", { class: "note" }, finding.follows));
  if (finding.waived) section.append(html("p", {}, `Waived: ${finding.waived}`));
  const [first, ...others] = finding.occurrences.map(showOccurrence);
  section.append(first);
  if (finding.fix) section.append(html("p", { class: "fix" }, `Fix: ${finding.fix}`));
  if (finding === report.findings.find(({ occurrences, waived }) => occurrences[0].diagram && !waived)) first.open = true;
  const which = others.length + 1 < finding.count ? `The next ${others.length}` : `The other ${others.length}`;
  if (others.length > 0) section.append(html("details", { class: "others" }, html("summary", { class: "note" }, which), ...others));
  for (const occurrence of finding.occurrences) player.mark(occurrence.time, kind);
  return section;
}

function showRule({ cells, status, kind, ratio }) {
  // The limit stands at a quarter of the bar.
  const bar = ratio === undefined ? "" : html("div", { class: "bar" }, html("i", { style: `width: ${Math.min(25 * ratio, 100)}%` }));
  return html("tr", {}, ...cells.map((cell, column) => html("td", column > 1 ? { class: "number" } : {}, cell)),
    html("td", { class: kind }, bar), html("td", { class: kind }, status));
}

function showTransfers() {
  const all = [...report.first_transfers, ...report.last_transfers];
  const rows = all.map(([time, when, bytes, text]) => {
    const row = html("tr", {}, html("td", { class: "number" }, when), html("td", {}, text), html("td", { class: "note" }, bytes));
    row.addEventListener("click", () => player.jump(time));
    return row;
  });
  const gap = report.transfers_left_out === 0 ? [] : [html("tr", {},
    html("td", { colspan: 3, class: "warning" }, `${report.transfers_left_out} transfers are left out here; --transfers lists them all.`))];
  byId("transfers").tBodies[0].append(...rows.slice(0, report.first_transfers.length), ...gap, ...rows.slice(report.first_transfers.length));

  let current = null;
  document.addEventListener("seek", ({ detail: now }) => {
    current?.classList.remove("current");
    current = rows[all.findLastIndex(([time]) => time <= now)];
    current?.classList.add("current");
  });
}

function showSerial() {
  byId("serial").hidden = false;
  for (const [time, when, text] of report.serial) {
    const row = html("tr", {}, html("td", { class: "number" }, when), html("td", {}, html("code", {}, text)));
    row.addEventListener("click", () => player.jump(time));
    byId("serial").querySelector("tbody").append(row);
  }
}

fill(byId("verdict"), { class: report.verdict }, [report.verdict.toUpperCase()]);
byId("heading").textContent = report.heading;
byId("summary").textContent = report.summary[0].toUpperCase() + report.summary.slice(1);
byId("pins").textContent = "Pins: " + report.pins.map(([pin, channel]) => (pin === channel ? pin : `${pin} = ${channel}`)).join(", ");
byId("headroom").innerText = report.headroom;
byId("why-it-matters").textContent = report.why_it_matters;
byId("advice").textContent = report.advice ?? "";
byId("doubts").textContent = report.doubts;
byId("coverage").textContent = report.coverage?.trim() ?? "";
byId("findings").append(...(report.findings.length > 0 ? report.findings.map(showFinding) : [html("p", {}, "None.")]));
for (const { verdict, heading, text } of report.others ?? []) {
  byId("others").append(html("h2", {}, html("span", { class: verdict }, verdict.toUpperCase()), ` ${heading}`),
    html("div", { class: "scrolls" }, html("pre", {}, text)));
}
byId("rules").tBodies[0].append(...report.rules.map(showRule));
showTransfers();
if (report.serial) showSerial();
player.jump(report.opens_at);
