// Draws one moment of the display into #glass, and its text into #text.
function drawGlass(layout, { dots, light, text }) {
  const cells = dots.trim().split(" ");
  const layers = Object.fromEntries(["unlit", "print", "unknown", "lit", "led"].map((name) => [name, svg("g", { class: name })]));
  layout.placements.forEach(([number, x, y], place) => {
    const figure = layout.figures[number];
    const [lit, unknown = 0n] = cells[place].split("/").map((hex) => BigInt("0x" + hex));
    const paths = { unlit: "", print: "", unknown: "", lit: "", led: "" };
    for (const [mask, path] of figure.parts) {
      paths[figure.print ? "print" : unknown & BigInt(mask) ? "unknown" : "unlit"] += path;
      if (lit & BigInt(mask)) paths[figure.led ? "led" : "lit"] += path;
    }
    for (const [layer, d] of Object.entries(paths)) {
      if (d) layers[layer].append(svg("path", { d, transform: `translate(${x} ${y})` }));
    }
  });
  // Opacity mixes gamma-encoded colours, while light goes with the pulse width.
  layers.lit.style.opacity = (light / 100) ** (1 / 2.2);
  layers.lit.style.filter = "drop-shadow(0 0 70px #2fd8b0)";
  byId("glass").setAttribute("viewBox", `0 0 ${layout.width} ${layout.height}`);
  byId("glass").replaceChildren(...Object.values(layers));
  byId("text").textContent = text.map((line) => `"${line}"`).join("\n");
}
