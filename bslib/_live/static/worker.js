// Python runs here, away from the page, so that a cell that never ends can be stopped.
import { loadPyodide } from "./pyodide.mjs";

// Pyodide fetches its own files and reports nothing, so count the bytes as they pass.
let loaded = 0;
const plainFetch = fetch;
globalThis.fetch = async (...request) => {
  try {
    const response = await plainFetch(...request);
    if (!response.ok) throw new Error(`${response.url}: ${response.status}`);
    const copy = response.clone().body.getReader();
    for (let chunk; !(chunk = await copy.read()).done; ) {
      postMessage({ stage: "download", done: (loaded += chunk.value.length) });
    }
    return response;
  } catch (error) {
    postMessage({ failure: `Python could not be downloaded (${error.message}).` });
    throw error;
  }
};

async function start(plan) {
  const download = fetch("library.zip").then((response) => response.arrayBuffer());
  const [pyodide, library] = await Promise.all([loadPyodide(), download]);
  postMessage({ stage: "start" });
  pyodide.FS.writeFile("/library.zip", new Uint8Array(library));
  pyodide.runPython("import sys; sys.path.insert(0, '/library.zip')");
  return pyodide.pyimport("bslib._live.session").Chapter(plan);
}

let chapter;
onmessage = async ({ data: { plan, index, source } }) => {
  try {
    chapter ??= await start(plan);
    while (chapter.ready < index) {
      postMessage({ stage: "above", done: chapter.ready });
      chapter.advance();
    }
    postMessage({ stage: "run" });
    postMessage({ result: JSON.parse(chapter.run(index, source)) });
  } catch (error) {
    postMessage({ failure: `Python broke down (${error.message.trim().split("\n").pop()}).` });
  }
};
