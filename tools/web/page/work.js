// One piece of work at a time, with its progress, its Cancel button and its error.
const work = (() => {
  const nothingJudged = 2;
  let current = null;

  function showProgress(text) {
    const percent = text.match(/(\d+) %/)?.[1];
    if (percent) byId("progress").value = percent;
    else byId("progress").removeAttribute("value");
    byId("progress-text").textContent = text;
  }

  function showError(text) {
    byId("error").textContent = text.trim();
    byId("error").hidden = text === "";
    // The options that a message names are fields there.
    if (text.includes("--")) byId("settings-box").open = true;
  }

  // Calls `task` with an engine that sees `files`, in place of any work under way.
  async function start(label, files, task) {
    current?.close();
    const engine = (current = new Engine(files, showProgress));
    showError("");
    showProgress(label);
    byId("busy").hidden = false;
    try {
      await task(engine);
    } catch (error) {
      if (current === engine) showError(error instanceof Cancelled ? "Cancelled." : error.message);
    } finally {
      engine.close();
      if (current === engine) byId("busy").hidden = true;
    }
  }

  async function run(engine, words) {
    const result = await engine.call("run", words);
    if (result.exitCode === nothingJudged) throw new Error(result.errors);
    return result;
  }

  byId("cancel").addEventListener("click", () => current.close());
  return { start, run, showError };
})();

function save(name, blob) {
  const address = URL.createObjectURL(blob);
  html("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

// A name that the program will not take for an option.
const asArgument = (name) => (name.startsWith("-") ? `./${name}` : name);
