#!/usr/bin/env python3
"""Puts what tools/web/compile has made together, as the page, the script for Node and the npm package."""
import base64
import gzip
import json
import re
import shutil
import subprocess
import tempfile
import tomllib
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
OUT = ROOT / "build/web"
COMPILED = OUT / "cmake"
REPORT = ROOT / "tools/vfdsim/html"
SCRIPTS = [REPORT / "elements.js", REPORT / "glass.js", *(HERE / f"page/{name}.js" for name in (
    "engine", "work", "dropping", "settings", "keypad", "glass_form", "panel", "report_frame", "main"))]


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def in_base64(data: bytes) -> str:
    return base64.b64encode(data).decode()


def gather_licences() -> str:
    files = {"vfdsim": ROOT / "LICENSE", **{path.name: path for path in sorted((OUT / "libraries/licences").iterdir())},
             "avr-libc (in the example firmware)": Path("/usr/share/doc/avr-libc/copyright")}
    return "\n".join(f"==== {name} ====\n\n{read(path)}" for name, path in files.items())


def example_file(path: Path) -> tuple[str, bytes]:
    if path.suffix != ".c":
        return path.name, path.read_bytes()
    with tempfile.TemporaryDirectory() as folder:
        for command in (["avr-gcc", "-mmcu=atmega328p", "-DF_CPU=16000000", "-Os", "-std=gnu99", str(path), "-o",
                         "elf"],
                        ["avr-objcopy", "-O", "ihex", "elf", "hex"]):
            subprocess.run(command, cwd=folder, check=True)
        return f"{path.stem}.hex", Path(folder, "hex").read_bytes()


def gather_examples() -> list[dict[str, Any]]:
    examples: list[dict[str, Any]] = tomllib.loads(read(HERE / "page/examples.toml"))["example"]
    for example in examples:
        files = (example_file(ROOT / path) for path in example["files"])
        example["files"] = {name: in_base64(data) for name, data in files}
    return examples


def write_page(licences: str) -> None:
    parts = {"worker": read(COMPILED / "vfdsim_worker.js") + read(HERE / "page/worker.js"),
             "wasm": in_base64(gzip.compress((COMPILED / "vfdsim_worker.wasm").read_bytes(), mtime=0)),
             "examples": gather_examples(),
             "licences": licences}
    values = {"report.css": read(REPORT / "page.css"),
              "page.css": read(HERE / "page/page.css"),
              # No text can end the script element if it holds no "<".
              "parts": json.dumps(parts).replace("<", "\\u003c"),
              "scripts": "\n".join(map(read, SCRIPTS))}
    page = re.sub(r"\{\{(.+?)\}\}", lambda name: values[name[1]], read(HERE / "page/page.html"))
    (OUT / "vfdsim.html").write_text(page, encoding="utf-8")


def write_script() -> Path:
    script = OUT / "vfdsim.js"
    script.write_text("#!/usr/bin/env node\n" + read(COMPILED / "vfdsim_node.js") + read(HERE / "node/launch.js"),
                      encoding="utf-8")
    script.chmod(0o755)
    return script


def pack(script: Path, licences: str) -> None:
    version = subprocess.check_output(["node", script, "--version"], text=True).split()[1]
    with tempfile.TemporaryDirectory() as folder:
        package = Path(folder)
        shutil.copy(script, package)
        shutil.copy(HERE / "node/README.md", package)
        (package / "LICENSE").write_text(licences, encoding="utf-8")
        description = {**json.loads(read(HERE / "node/package.json")), "version": version}
        (package / "package.json").write_text(json.dumps(description, indent=2) + "\n")
        for old in OUT.glob("vfdsim-*.tgz"):
            old.unlink()
        subprocess.run(["npm", "pack", "--silent", "--pack-destination", OUT], cwd=package, check=True,
                       stdout=subprocess.DEVNULL)


def main() -> None:
    licences = gather_licences()
    (OUT / "LICENSES.txt").write_text(licences, encoding="utf-8")
    write_page(licences)
    pack(write_script(), licences)
    for made in sorted(OUT.glob("vfdsim*")):
        print(f"{made.relative_to(ROOT)}: {made.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
