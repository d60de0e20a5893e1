// Lets the reader edit a step and run it. The book's own code and equation never change.
(() => {
  "use strict";
  if (location.protocol === "file:" || !window.WebAssembly) return; // no worker would start
  const { src, dataset: { bytes } } = document.currentScript;
  const plan = document.getElementById("live-plan").textContent;
  const VERDICTS = { held: "no check failed", refuted: "refuted", undecided: "undecided", error: "error" };
  let worker;
  let stopRun; // set while a cell is running

  function make(tag, className, ...children) {
    const node = Object.assign(document.createElement(tag), { className });
    node.append(...children);
    return node;
  }
  const button = (name, onclick) => Object.assign(make("button", "", name), { type: "button", onclick });

  // Resolves with the worker's last message. Only ending the worker can stop Python.
  function python(index, source, onProgress) {
    return new Promise((resolve) => {
      function finish(message) {
        if (!message.result) {
          worker.terminate();
          worker.onmessage = worker.onerror = null;
          worker = null;
        }
        stopRun = null;
        resolve(message);
      }
      stopRun = () => finish({ stopped: true });
      worker ??= new Worker(new URL("worker.js", src), { type: "module" });
      worker.onerror = () => finish({ failure: "Python could not be started." });
      worker.onmessage = ({ data }) => (data.stage ? onProgress(data) : finish(data));
      worker.postMessage({ plan, index, source });
    });
  }

  function output({ text, latex, status, note }) {
    if (!latex) return make("pre", "", text);
    const step = make("div", "live-step", make("div", "math", `\\[${latex}\\]`));
    if (status) step.append(make("span", `status ${status}`, status));
    if (note) step.append(make("p", "math", note.replace(/\$(.+?)\$/gs, "\\($1\\)")));
    return step;
  }

  // The checker's report is a sentence, then lines such as "  residual:  2*x".
  function report(message, edited) {
    if (edited) message = message.replace(/^Equation /, "Your version of ");
    return make("div", "live-report", ...message.split("\n").flatMap((line) => {
      const [, name, value] = line.match(/^ {2}([a-z ]+): +(.*)/) ?? [];
      return name ? [make("span", "", name), make("code", "", value)] : [make("pre", "", line)];
    }));
  }

  function openEditor(pre, opener) {
    const original = pre.textContent.trim();
    const index = Number(pre.dataset.live);
    const code = Object.assign(make("textarea", ""), { value: original, spellcheck: false });
    for (const name of ["autocapitalize", "autocorrect"]) code.setAttribute(name, "off");
    code.setAttribute("aria-label", "The code of this step");
    const [runButton, stopButton] = [button("Run", run), button("Stop", () => stopRun())];
    const undoButton = button("", close);
    const state = make("span", "live-state", "Change a sign or a factor, then run it.");
    const bar = make("progress", "");
    bar.setAttribute("aria-label", "Progress");
    const result = make("div", "live-result");
    for (const region of [state, result]) region.setAttribute("role", "status");
    const editor = make("div", "live", code, make("div", "live-tools", runButton, stopButton, undoButton, state, bar), result);
    let running;

    function setRunning(value) {
      const focused = [runButton, stopButton].includes(document.activeElement);
      running = runButton.hidden = code.readOnly = value;
      stopButton.hidden = bar.hidden = !value;
      if (focused) (value ? stopButton : runButton).focus();
    }

    function fit() {
      undoButton.textContent = code.value === original ? "Close" : "Undo my edit";
      code.style.height = 0;
      code.style.height = `${code.scrollHeight + 2}px`;
    }

    function progress({ stage, done }) {
      const [text, total] = {
        download: [`Downloading Python, ${Math.round(bytes / 1e6)} MB.`, bytes],
        start: ["Starting SymPy."],
        above: ["Running the steps above.", index],
        run: ["Checking."],
      }[stage];
      if (state.textContent !== text) state.textContent = text;
      if (total) bar.value = done / total;
      else bar.removeAttribute("value");
    }

    function clear() {
      result.replaceChildren();
      delete editor.dataset.verdict;
    }

    async function run() {
      if (stopRun) {
        if (!running) state.textContent = "Another step is running. Wait for it, or stop it.";
        return;
      }
      clear();
      setRunning(true);
      progress({ stage: worker ? "run" : "download", done: 0 });
      const { result: answer, failure } = await python(index, code.value, progress);
      state.textContent = answer ? "" : `${failure ?? "Stopped."} Run starts it afresh.`;
      if (answer) {
        const edited = code.value !== original;
        const whose = edited ? "Your version, not the book’s" : "The book’s code, run in your browser";
        result.append(make("p", "live-whose", `${whose}: `, make("strong", "", VERDICTS[answer.verdict])));
        result.append(...answer.shown.map(output));
        if (answer.message) result.append(report(answer.message, edited));
        // TeX that the reader spoilt stays as text.
        await Promise.allSettled([...result.querySelectorAll(".math")].map(book.typeset));
      }
      setRunning(false);
      editor.dataset.verdict = answer?.verdict ?? (failure ? "failed" : "stopped");
    }

    function close() {
      if (running) stopRun?.();
      removeEventListener("resize", fit);
      editor.remove();
      opener.parentNode.classList.remove("live-editing");
      opener.focus();
    }

    code.oninput = () => {
      fit();
      // A verdict belongs to the code that earned it.
      if (editor.dataset.verdict) state.textContent = "Edited since it was run.";
      clear();
    };
    code.onkeydown = (event) => {
      if (event.key !== "Enter" || !(event.shiftKey || event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      run();
    };
    opener.parentNode.classList.add("live-editing");
    opener.after(editor);
    setRunning(false);
    fit();
    addEventListener("resize", fit);
    code.focus({ preventScroll: true });
  }

  for (const pre of document.querySelectorAll("pre[data-live]")) {
    const fold = pre.closest("details");
    const opener = button("Edit and run", () => openEditor(pre, opener));
    opener.className = "live-open";
    fold.append(opener);
    const summary = fold.querySelector("summary");
    if (summary.textContent === "code") summary.textContent = "edit code";
  }
})();
