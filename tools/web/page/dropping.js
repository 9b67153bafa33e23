// Files that are dropped or chosen, as { name, data }.
const dropping = (() => {
  // Files may come while the page is still starting.
  let early = null;
  let onFiles = (files) => { early = files; };

  function take(transfer) {
    // Chromium lets no page that was opened from a disk look into a folder.
    if ([...transfer.items].some((item) => item.webkitGetAsEntry()?.isDirectory)) {
      work.showError("That is a folder, and was not opened. Drop the capture's files, or the HEX or ELF file, from inside it.");
      return;
    }
    // A file that was dropped on the report belongs to its frame, and could not be read once that is gone.
    onFiles([...transfer.files].map((file) => ({ name: file.name, data: new Blob([file]) })));
  }

  function watch(target) {
    const holdsFiles = (event) => event.dataTransfer.types.includes("Files");
    target.addEventListener("dragover", (event) => holdsFiles(event) && event.preventDefault());
    target.addEventListener("drop", (event) => {
      if (!holdsFiles(event)) return;
      event.preventDefault();
      take(event.dataTransfer);
    });
  }

  watch(document);
  byId("file").addEventListener("change", ({ target }) => {
    if (target.files.length > 0) onFiles([...target.files].map((data) => ({ name: data.name, data })));
    // So that the same file can be chosen again once it has been saved anew.
    target.value = "";
  });

  function listen(listener) {
    onFiles = listener;
    if (early) listener(early);
  }

  return { watch, listen };
})();
