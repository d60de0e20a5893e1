// The live explorer. _html.py wraps this file in a function and ends it with a call of
// mount(element, plan), whose formulas use N, N_prime, W and sum.

function N_prime(z) {
  if (Math.abs(z) > 40) return 0;
  // The coarse part has an exact square, so the exponent loses nothing in the tails.
  const coarse = Math.round(16 * z) / 16;
  const rest = Math.exp((-(z - coarse) * (z + coarse)) / 2) / Math.sqrt(2 * Math.PI);
  return Math.exp((-coarse * coarse) / 2) * rest;
}

function N(z) {
  const size = Math.abs(z);
  if (size < 0.75) {
    let series = 1; // 1 + z²/3 + z⁴/(3·5) + ...
    for (let k = 31; k > 1; k -= 2) series = 1 + (series * z * z) / k;
    return 0.5 + N_prime(z) * z * series;
  }
  let fraction = size; // Laplace's continued fraction for the tail
  for (let k = Math.ceil(16 + 400 / (z * z)); k > 0; k--) fraction = size + k / fraction;
  const tail = N_prime(z) / fraction;
  return z < 0 ? tail : 1 - tail;
}

// A running sum carries on from its last call, so that its curve takes linear time.
// `inputs` are the values of the term's variables, other than its index.
let running = {};

function sum(term, inputs, first, last) {
  const key = `${term} ${inputs} ${first}`;
  const resume = running.key === key && running.next - 1 <= last;
  let [next, total] = resume ? [running.next, running.total] : [first, 0];
  while (next <= last) total += term(next++);
  running = { key, next, total };
  return total;
}

// The same paths as _wiener.py.
const STEPS = 4096;
const LONGEST = 64;
const paths = [];

function uniform(index) {
  let bits = Math.imul(index + 1, 0x9e3779b9);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (((bits ^ (bits >>> 16)) >>> 0) + 0.5) / 2 ** 32;
}

function W(time, number) {
  if (!(time >= 0 && time <= LONGEST)) return NaN;
  const path = (paths[number | 0] ??= [0]);
  const i = Math.floor(time * STEPS);
  while (path.length < i + 2) {
    const index = 2 * (STEPS * LONGEST * (number | 0) + path.length - 1);
    const radius = Math.sqrt(-2 * Math.log(uniform(index)));
    const normal = radius * Math.cos(2 * Math.PI * uniform(index + 1));
    path.push(path[path.length - 1] + normal / Math.sqrt(STEPS));
  }
  return path[i] + (time * STEPS - i) * (path[i + 1] - path[i]);
}

function add(parent, tag, attributes = {}, text = "") {
  const node =
    tag === "svg" || parent instanceof SVGElement
      ? document.createElementNS("http://www.w3.org/2000/svg", tag)
      : document.createElement(tag);
  node.textContent = text;
  return parent.appendChild(set(node, attributes));
}

function set(node, attributes) {
  for (const name in attributes) node.setAttribute(name, attributes[name]);
  return node;
}

function amount(value, { places, unit }) {
  if (!Number.isFinite(value)) return "undefined";
  const digits = Math.abs(unit === "%" ? 100 * value : value).toFixed(places);
  const sign = value < 0 && Number(digits) > 0 ? "−" : "";
  return sign + digits + (unit === "%" || unit === "" ? unit : " " + unit);
}

function fraction({ low, high, log }, value) {
  if (!log) return (value - low) / (high - low);
  return value <= 0 ? -1 : Math.log(value / low) / Math.log(high / low);
}

function along({ low, high, log }, part) {
  return log ? low * (high / low) ** part : low + (high - low) * part;
}

function pen(line) {
  return {
    class: line.at ? "bs-marker" : line.each.length > 1 ? "bs-family" : "bs-curve",
    style: `--colour: ${line.colour}`,
    "stroke-dasharray": line.dashes.map((dash) => 2 * dash).join(" ") || "none",
  };
}

// Draws the axes at the size of the box, so that text is never scaled, and returns
// the function that draws the lines.
function plot(box, panel) {
  const [left, right, top, bottom] = [58, 14, 8, 44];
  const width = Math.max(box.clientWidth, 200) - left - right;
  const height = Math.round(Math.min(Math.max(0.6 * width, 150), 260));
  const pixel = (place) => Math.round(100 * Math.min(Math.max(place, -1e4), 1e4)) / 100;
  const across = (x) => pixel(width * fraction(panel.x, x));
  const down = (y) => pixel(height * (1 - fraction(panel.y, y)));

  box.replaceChildren();
  const names = panel.lines.map((line) => line.label).join("; ");
  const svg = add(box, "svg", {
    height: top + height + bottom,
    role: "img",
    "aria-label": `${panel.y.label} against ${panel.x.label}: ${names}`,
  });
  const frame = add(svg, "g", { transform: `translate(${left + 0.5} ${top + 0.5})` });
  const rule = (d, kind) => add(frame, "path", { d, class: kind });
  const write = (text, x, y, more) => add(frame, "text", { x, y, ...more }, text);
  for (const [x, text] of panel.x.ticks) {
    rule(`M${Math.round(across(x))} 0V${height}`, x ? "bs-grid" : "bs-zero");
    write(text, across(x), height + 17);
  }
  for (const [y, text] of panel.y.ticks) {
    rule(`M0 ${Math.round(down(y))}H${width}`, y ? "bs-grid" : "bs-zero");
    write(text, -6, down(y) + 4, { class: "bs-end" });
  }
  rule(`M0 0V${height}H${width}`, "bs-axis");
  write(panel.x.label, width / 2, height + 37, { class: "bs-name" });
  write(panel.y.label, -height / 2, 12 - left, { class: "bs-name", transform: "rotate(-90)" });

  // An inner svg clips the lines, and unlike a clipPath it needs no unique id.
  const clip = { x: -1, y: -1, width: width + 2, height: height + 2 };
  const inside = add(frame, "svg", { ...clip, viewBox: Object.values(clip).join(" ") });
  const strokes = panel.lines.map((line) => add(inside, "path", pen(line)));
  const dots = add(frame, "g");

  function trace(line, values) {
    if (line.at) {
      const x = across(line.at(...values));
      return Number.isNaN(x) ? "" : `M${x} 0L${x} ${height}`;
    }
    const steps = Math.round(line.steps(...values));
    let d = "";
    for (const member of line.each) {
      let move = "M";
      for (let i = 0; i <= steps; i++) {
        const x = along(panel.x, i / steps);
        const y = line.formula(...values, member, x);
        if (Number.isFinite(y)) d += `${move}${across(x)} ${down(y)}`;
        move = Number.isFinite(y) ? "L" : "M";
      }
    }
    return d;
  }

  return (values) => {
    panel.lines.forEach((line, i) => set(strokes[i], { d: trace(line, values) }));
    dots.replaceChildren();
    for (const marker of panel.lines.filter((line) => line.at)) {
      for (const line of panel.lines.filter((line) => line.each?.length === 1)) {
        const x = marker.at(...values);
        const [cx, cy] = [across(x), down(line.formula(...values, line.each[0], x))];
        if (cx >= 0 && cx <= width && cy >= 0 && cy <= height) {
          add(dots, "circle", { cx, cy, r: 4, style: pen(line).style });
        }
      }
    }
  };
}

function addPanel(parent, panel, titled) {
  const element = add(parent, "div", { class: "bs-panel" });
  if (titled) add(element, "div", { class: "bs-title" }, panel.title);
  const legend = add(element, "div", { class: "bs-legend" });
  for (const line of panel.lines) {
    const entry = add(legend, "span");
    const key = add(entry, "svg", { width: 28, height: 10, "aria-hidden": true });
    add(key, "path", { d: "M0 5H28", ...pen(line) });
    entry.append(line.label);
  }
  const box = add(element, "div", { class: "bs-plot" });
  let width, draw;
  return (values, hidden) => {
    element.hidden = hidden;
    if (hidden) return;
    if (width !== box.clientWidth) [width, draw] = [box.clientWidth, plot(box, panel)];
    draw(values);
  };
}

function addSlider(parent, slider) {
  const label = add(parent, "label", { class: "bs-slider" });
  add(label, "span", {}, slider.label);
  const shown = add(label, "span", { class: "bs-value", "aria-hidden": true });
  const range = { type: "range", min: 0, max: slider.stops.length - 1, value: slider.start };
  const input = add(label, "input", { ...range, "data-symbol": slider.symbol });
  return () => {
    const value = slider.stops[input.value];
    shown.textContent = amount(value, slider);
    set(input, { "aria-valuetext": shown.textContent });
    return value;
  };
}

function addReadout(parent, readout) {
  const entry = add(parent, "div");
  add(entry, "dt", {}, readout.label);
  const shown = add(entry, "dd");
  return (values) => (shown.textContent = amount(readout.formula(...values), readout));
}

function addChoice(parent, panels) {
  const role = { role: "radiogroup", "aria-label": "What to plot" };
  const group = add(parent, "div", { class: "bs-choice", ...role });
  return panels.map((panel, i) => {
    const label = add(group, "label");
    const input = add(label, "input", { type: "radio", name: "panel" });
    input.defaultChecked = i === 0;
    label.append(panel.title);
    return input;
  });
}

function mount(root, plan) {
  root.querySelector("form")?.remove(); // a page saved from the browser has one already
  // A form keeps its radio buttons apart from those of other explorers, and can reset.
  const form = add(root, "form", { autocomplete: "off" });
  const choices = plan.choose ? addChoice(form, plan.panels) : null;
  const plots = add(form, "div", { class: "bs-panels" });
  const panels = plan.panels.map((panel) => addPanel(plots, panel, !plan.choose));
  const controls = add(form, "div", { class: "bs-controls" });
  const sliders = plan.sliders.map((slider) => addSlider(controls, slider));
  const reset = add(controls, "button", { type: "button" }, "Reset");
  const list = plan.readouts.length ? add(form, "dl", { class: "bs-readouts" }) : null;
  const readouts = plan.readouts.map((readout) => addReadout(list, readout));

  function update() {
    const values = sliders.map((read) => read());
    const hidden = panels.map((_, i) => plan.choose && !choices[i].checked);
    // Hide first, so that the panel that stays is measured at its final width.
    panels.forEach((draw, i) => hidden[i] && draw(values, true));
    panels.forEach((draw, i) => hidden[i] || draw(values, false));
    readouts.forEach((show) => show(values));
  }

  // Without this, JupyterLab takes the arrow keys to move between cells.
  for (const control of form.elements) set(control, { "data-lm-suppress-shortcuts": true });
  form.addEventListener("input", update);
  form.addEventListener("submit", (event) => event.preventDefault());
  reset.addEventListener("click", () => (form.reset(), update()));
  // Redrawing changes the height, which an observer may not do within its own call.
  new ResizeObserver(() => requestAnimationFrame(update)).observe(plots);
  update();
  root.querySelector(".bs-still").hidden = true;
}
