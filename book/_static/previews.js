// Shows an equation where the prose cites it. The build leaves a <template> for each.
(() => {
  "use strict";
  const LINGER = 250; // milliseconds in which the pointer may cross to the preview
  const HEADER = 64; // pixels that the theme's bar covers
  const box = Object.assign(document.createElement("div"), { id: "equation-preview", hidden: true });
  box.setAttribute("role", "tooltip");
  let owner = null; // the number whose equation is shown
  let timer, tapped;

  const numberAt = (event) => event.target.closest?.("a.eqref");
  const templateOf = (link) => document.querySelector(`template[data-equation="${link.textContent}"]`);

  function hide() {
    clearTimeout(timer);
    owner?.removeAttribute("aria-describedby");
    owner = null;
    box.hidden = true;
  }

  async function show(link) {
    clearTimeout(timer);
    if (link === owner || !templateOf(link)) return;
    hide();
    owner = link;
    const copy = document.createElement("div");
    copy.append(templateOf(link).content.cloneNode(true));
    await book.typeset(copy);
    if (link !== owner) return;
    box.replaceChildren(...copy.children);
    link.closest(".bd-article").append(box);
    link.setAttribute("aria-describedby", box.id);
    box.hidden = false;
    place();
  }

  // Clear of the equation at hand, if there is room: above a sentence, and below a note.
  function place() {
    if (box.hidden) return;
    const [number, column] = [owner, box.parentNode].map((node) => node.getBoundingClientRect());
    const { offsetWidth: width, offsetHeight: height } = box;
    const centred = (number.left + number.right - width) / 2 - column.left;
    const roomAbove = number.top - height > Math.max(HEADER, column.top + 6);
    const roomBelow = number.bottom + height + 16 < Math.min(innerHeight, column.bottom);
    const below = !roomAbove || (roomBelow && owner.closest(".step-note"));
    box.style.left = `${Math.max(8, Math.min(centred, column.width - width - 8))}px`;
    box.style.top = `${(below ? number.bottom + 6 : number.top - height - 6) - column.top}px`;
  }
  // A font that arrives late changes its size.
  new ResizeObserver(() => requestAnimationFrame(place)).observe(box);

  addEventListener("pointerover", (event) => {
    if (event.pointerType === "touch") return;
    if (numberAt(event)) show(numberAt(event));
    else if (box.contains(event.target)) clearTimeout(timer);
    else if (owner && owner !== document.activeElement) {
      clearTimeout(timer);
      timer = setTimeout(hide, LINGER);
    }
  });
  addEventListener("focusin", (event) => {
    if (numberAt(event)?.matches(":focus-visible")) show(numberAt(event));
    else if (!numberAt(event) && !box.contains(event.target)) hide();
  });
  addEventListener("keydown", (event) => {
    tapped = null;
    if (event.key === "Escape") hide();
  });

  // A finger cannot point. Its first tap shows the equation, and a second goes there.
  addEventListener("pointerdown", (event) => {
    const link = numberAt(event);
    tapped = event.pointerType === "touch" && link !== owner ? link : null;
    if (link !== owner && !box.contains(event.target)) hide();
  });
  addEventListener("click", (event) => {
    const link = numberAt(event);
    if (link && link === tapped && templateOf(link)) {
      event.preventDefault();
      show(link);
    } else if (event.target.closest?.("a")) hide();
    tapped = null;
  });
})();
