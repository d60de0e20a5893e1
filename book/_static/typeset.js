// Typesets what is on the screen first, and the rest of the page in the reader's pauses.
// `await book.typeset(node)` sets each \(…\) and \[…\] in the text of a node.
(() => {
  "use strict";
  const TEX = /\\\((.+?)\\\)|\\\[(.+?)\\\]/s;
  const SLICE = 40; // milliseconds of work between chances to scroll or click
  const BATCH = 60; // formulas put in together, since each batch costs a layout
  const root = document.documentElement;
  const parsed = new Promise((resolve) => addEventListener("DOMContentLoaded", resolve));
  const loaded = new Promise((resolve) => addEventListener("load", resolve));
  const ready = parsed.then(() => MathJax.startup.promise);

  // Builds the formulas off the page, which needs no layout. Returns what puts them in.
  async function prepare(node) {
    const walker = document.createTreeWalker(node, NodeFilter.SHOW_TEXT);
    const texts = [];
    while (walker.nextNode()) if (TEX.test(walker.currentNode.data)) texts.push(walker.currentNode);
    const swaps = [];
    for (const text of texts) {
      const parts = [];
      for (const [i, part] of text.data.split(TEX).entries()) {
        if (part) parts.push(i % 3 ? await MathJax.tex2chtmlPromise(part, { display: i % 3 === 2 }) : part);
      }
      swaps.push([text, parts]);
    }
    return () => {
      for (const [text, parts] of swaps) text.replaceWith(...parts);
      for (const math of [node, ...node.querySelectorAll(".math")]) math.classList.add("typeset");
    };
  }

  function insert(prepared) {
    for (const put of prepared) put();
    const styles = MathJax.chtmlStylesheet(); // gains a rule for each new glyph
    if (!styles.isConnected) document.head.append(styles);
  }

  async function typeset(node) {
    await ready;
    insert([await prepare(node)]);
  }

  const target = () => document.getElementById(location.hash.slice(1));
  let readerMoved = performance.getEntriesByType("navigation")[0]?.type !== "navigate";
  for (const type of ["wheel", "touchmove", "keydown", "pointerdown"]) {
    addEventListener(type, () => { readerMoved = true; }, { once: true, passive: true });
  }

  // Makes a change of heights, and scrolls so that what the reader sees stays still.
  function keepPlace(change) {
    const top = (block) => block.getBoundingClientRect().top;
    const blocks = document.querySelectorAll(".bd-article :is(p, h1, h2, h3, .step)");
    const inView = (block) => block && distance(block) === 0 && top(block) > 0;
    const mark = [target(), ...blocks].find(inView);
    const before = mark && top(mark);
    change();
    const moved = mark ? top(mark) - before : 0;
    if (Math.abs(moved) >= 1) scrollBy({ top: moved, behavior: "instant" });
  }

  // Pixels from the window: none for what is in it, and many for what is folded.
  function distance(node) {
    if (node.closest("details:not([open])")) return Number.MAX_VALUE;
    // Ask the block first: to look inside one that the style sheet skips would lay it out.
    for (const box of [node.closest("section, .ledger > .step") ?? node, node]) {
      const { top, bottom } = box.getBoundingClientRect();
      if (top > innerHeight || bottom < 0) return Math.max(top - innerHeight, -bottom);
    }
    return 0;
  }

  const waiting = () => [...document.querySelectorAll(".math:not(.typeset)")]
    .map((node) => ({ node, far: distance(node) }))
    .sort((a, b) => a.far - b.far);
  // Not a timer, which a hidden tab would hold back for a second or more.
  const pause = () => new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = resolve;
    port2.postMessage(0);
  });
  // A hidden tab draws no frames.
  const drawn = () => new Promise((resolve) => document.hidden ? resolve() : requestAnimationFrame(resolve)).then(pause);
  const land = () => readerMoved || target()?.scrollIntoView({ behavior: "instant" });

  async function typesetInView() {
    const prepared = [];
    for (const { node, far } of waiting()) if (far === 0) prepared.push(await prepare(node));
    keepPlace(() => insert(prepared));
  }

  // A scroll ends the batch early, because other formulas are then nearest.
  async function typesetBatch(formulas) {
    const prepared = [];
    const place = scrollY;
    let rested = performance.now();
    for (const { node } of formulas.slice(0, BATCH)) {
      prepared.push(await prepare(node));
      if (performance.now() - rested < SLICE) continue;
      await pause();
      rested = performance.now();
      if (scrollY !== place) break;
    }
    keepPlace(() => insert(prepared));
  }

  async function typesetPage() {
    await ready;
    // Formulas take less room than their TeX, so each round may bring more into view.
    do {
      land();
      await typesetInView();
      await drawn();
      await document.fonts.ready;
    } while (waiting()[0]?.far === 0);
    await drawn();
    for (let formulas; (formulas = waiting()).length; await pause()) {
      await (formulas[0].far === 0 ? typesetInView() : typesetBatch(formulas));
    }
    await loaded; // a figure has no height before this
  }

  // Fonts that come after the first layout would cause a second.
  for (const face of document.fonts) if (face.family.includes("Source Serif")) face.load().catch(() => {});

  // Meanwhile the style sheet hides raw TeX, which shows again if MathJax fails.
  root.classList.add("typesetting");
  const typesetAll = typesetPage().finally(async () => {
    keepPlace(() => root.classList.remove("typesetting"));
    await document.fonts.ready;
    land();
  });
  window.book = { ...window.book, typeset, typesetAll, keepPlace };
})();
