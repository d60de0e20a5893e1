// The answer boxes: a preview while typing, a verdict on Enter, and a memory of both.
// docs/exercises.md gives the stored format.

(() => {
  const VERSION = 1;
  const PAUSE = 250; // milliseconds without a key, before the preview is drawn

  // Storage can be forbidden or full. An answer then lasts as long as the page.
  function remember(key, text, marked) {
    try {
      if (text) localStorage.setItem(key, JSON.stringify({ version: VERSION, text, marked }));
      else localStorage.removeItem(key);
    } catch {}
  }

  function recall(key) {
    try {
      const stored = JSON.parse(localStorage.getItem(key));
      return stored.version === VERSION && typeof stored.text === "string" ? stored : null;
    } catch {
      return null;
    }
  }

  function mount(form) {
    const key = `black-scholes-book:answer:${form.dataset.exercise}`;
    const [input, reading, verdict] = ["input", ".reading", ".verdict"].map((part) => form.querySelector(part));
    const plan = form.plan(answerTools);
    let timer, latest;

    async function preview(tex, otherwise = "") {
      clearTimeout(timer);
      const line = (latest = document.createElement("span"));
      // The TeX is the parser's own. None of it is typed text.
      line.textContent = tex ? `Read as \\(\\displaystyle ${tex}\\)` : otherwise;
      if (tex) await book.typeset(line);
      if (line !== latest) return;
      reading.replaceChildren(line);
      if (reading.scrollWidth > reading.clientWidth) reading.tabIndex = 0; // to scroll by key
      else reading.removeAttribute("tabindex");
    }

    function draft() {
      const { kind, message, tex } = markAnswer(plan, input.value);
      preview(tex, kind === "unreadable" && input.value.trim() ? message : "");
    }

    function mark() {
      const { kind, message, tex } = markAnswer(plan, input.value);
      preview(tex);
      form.dataset.reply = kind;
      form.dataset.verdict = kind === "correct" || kind === "unreadable" ? kind : "wrong";
      input.setAttribute("aria-invalid", kind !== "correct");
      verdict.textContent = message;
    }

    input.addEventListener("input", () => {
      delete form.dataset.verdict;
      delete form.dataset.reply;
      input.removeAttribute("aria-invalid");
      verdict.textContent = "";
      remember(key, input.value, false);
      clearTimeout(timer);
      timer = setTimeout(draft, PAUSE);
    });
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      mark();
      if (input.value) remember(key, input.value, true);
    });

    const stored = recall(key);
    if (stored) {
      input.value = stored.text;
      (stored.marked === true ? mark : draft)();
    }
    verdict.setAttribute("role", "status"); // last, so that old verdicts are not read out
    form.hidden = false;
  }

  addEventListener("DOMContentLoaded", () => document.querySelectorAll("form.answer").forEach(mount));
})();
