// Run by build.py, with a folder that holds Pyodide, sources.zip and chapters.json.
// It leaves library.zip and trials.json there.
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const folder = process.argv[2];
const { loadPyodide } = await import(pathToFileURL(join(folder, "node_modules/pyodide/pyodide.mjs")));
const pyodide = await loadPyodide();
pyodide.mountNodeFS("/folder", folder);
try {
  // Bytecode starts twice as fast as source, and only Pyodide's own Python can write it.
  pyodide.runPython(`
import json, marshal, os, sys, zipfile
from importlib.util import MAGIC_NUMBER

os.chdir("/folder")
with zipfile.ZipFile("sources.zip") as sources, zipfile.ZipFile("library.zip", "w") as library:
    for name in sources.namelist():
        code = marshal.dumps(compile(sources.read(name), name, "exec"))
        entry = zipfile.ZipInfo(name + "c")
        library.writestr(entry, MAGIC_NUMBER + bytes(12) + code, zipfile.ZIP_DEFLATED)

sys.path.insert(0, "/folder/library.zip")
from bslib._live.trial import trial

with open("chapters.json") as chapters, open("trials.json", "w") as trials:
    json.dump({page: trial(cells) for page, cells in json.load(chapters).items()}, trials)
`);
} catch (error) {
  console.error(error.message); // or Node prints all of Pyodide's source with it
  process.exitCode = 1;
}
