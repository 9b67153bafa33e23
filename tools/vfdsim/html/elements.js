// Strings only ever become text nodes, so nothing from a trace can become markup.
function fill(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}
const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS(byId("glass").namespaceURI, tag), attributes, children);
const byId = (id) => document.getElementById(id);

function formatTime(picoseconds) {
  const [scale, unit] = [[1e12, "s"], [1e9, "ms"], [1e6, "us"]].find(([s]) => Math.abs(picoseconds) >= s) ?? [1e3, "ns"];
  return `${Number((picoseconds / scale).toFixed(6))} ${unit}`;
}
