// Files that are dropped or chosen, as { name, data }.
const dropping = (() => {
  let onFiles = () => {};

  const fileOf = (entry) => new Promise((resolve, reject) => entry.file(resolve, reject));

  // Logic 2 exports a folder of files. Folders within it are left out.
  async function filesIn(folder) {
    const [reader, files] = [folder.createReader(), []];
    for (;;) {
      const entries = await new Promise((resolve, reject) => reader.readEntries(resolve, reject));
      if (entries.length === 0) return files;
      for (const entry of entries.filter(({ isFile }) => isFile)) {
        files.push({ name: `${folder.name}/${entry.name}`, data: await fileOf(entry) });
      }
    }
  }

  async function take(transfer) {
    const items = [...transfer.items].filter(({ kind }) => kind === "file").map((item) => [item.webkitGetAsEntry(), item.getAsFile()]);
    const files = [];
    for (const [entry, data] of items) files.push(...(entry?.isDirectory ? await filesIn(entry) : [{ name: data.name, data }]));
    if (files.length === 0) throw new Error("That folder holds no file.");
    // A file that was dropped on the report belongs to its frame, and could not be read once that is gone.
    onFiles(files.map(({ name, data }) => ({ name, data: new Blob([data]) })));
  }

  function watch(target) {
    const holdsFiles = (event) => event.dataTransfer.types.includes("Files");
    target.addEventListener("dragover", (event) => holdsFiles(event) && event.preventDefault());
    target.addEventListener("drop", (event) => {
      if (!holdsFiles(event)) return;
      event.preventDefault();
      take(event.dataTransfer).catch((error) => work.showError(error.message));
    });
  }

  watch(document);
  byId("file").addEventListener("change", ({ target }) => {
    if (target.files.length > 0) onFiles([...target.files].map((data) => ({ name: data.name, data })));
    // So that the same file can be chosen again once it has been saved anew.
    target.value = "";
  });
  return { watch, listen: (listener) => { onFiles = listener; } };
})();
