// Mark a typed answer by comparing its values with the key's. The plan comes from
// bslib/symbolic/_steps/marking, whose rules and names these follow.

window.markAnswer = (() => {
  const { ADVICE, FACTORS, NEAR, TINY } = window.answerTools;
  const { Unreadable, GREEK, refuse, plain, spelling, sides, parse } = window.typedMaths;
  const LETTERS = new Map(Object.entries(GREEK).map(([letter, name]) => [name, letter]));

  const close = (a, b, within = NEAR) =>
    Math.abs(a - b) <= within * Math.min(Math.abs(a), Math.abs(b)) + TINY;
  const valueOf = (formula, point) => formula.js(...formula.uses.map((i) => point[i]));

  // A name in plain text, which a screen reader can say.
  const inWords = (tex) => tex
    .replace(/\\(text|math[a-z]+)/g, "")
    .replace(/\\([A-Za-z]+) ?/g, (_, name) => LETTERS.get(name) ?? name)
    .replace(/[{}]/g, "")
    .replace(/_(\d)$/, (_, digit) => "₀₁₂₃₄₅₆₇₈₉"[digit]);

  function slipOfFormula(yours, right) {
    const sizes = right.map(Math.abs);
    const largest = sizes.indexOf(Math.max(...sizes));
    const ratio = yours[largest] / right[largest];
    if (!ratio || !yours.every((a, i) => close(a, ratio * right[i]))) return "wrong";
    if (close(ratio, -1)) return "sign";
    if (close(ratio, 100) || close(ratio, 1 / 100)) return "percent";
    if (close(ratio, 1, 0.01)) return "digits";
    const varies = !right.every((b) => close(b, right[0]));
    const usual = FACTORS.some((f) => close(ratio, f) || close(ratio, 1 / f));
    return varies || usual ? "factor" : "wrong";
  }

  function slipOfNumber(yours, right, places) {
    const fits = (factor) => Math.abs(yours - factor * right) <= Math.min(
      (Math.max(1, Math.abs(factor)) * 0.5) / 10 ** places, Math.abs(factor * right) / 50);
    if (fits(-1)) return "sign";
    if (fits(100) || fits(1 / 100)) return "percent";
    for (let fewer = 0; fewer < places; fewer++) {
      const shifted = yours * 10 ** fewer;
      const whole = yours && close(shifted, Math.round(shifted));
      if (whole && Math.abs(yours - right) <= 0.5 / 10 ** fewer) return "digits";
    }
    return FACTORS.some((f) => fits(f) || fits(1 / f)) ? "factor" : "wrong";
  }

  const notYet = (kind, evidence, name) => ({
    kind, message: `Not yet: ${evidence}. ${(ADVICE[kind] ?? "").replace("{}", name)}`.trim(),
  });

  // Whether a function of the market changes with the symbol at one place in it.
  function moves(f, place, points) {
    return points.slice(0, 8).some((point, i) => {
      const other = point.map((held, j) => (j === place ? points.at(-1 - i)[j] : held));
      const both = [f(point), f(other)];
      return both.every(Number.isFinite) && !close(...both);
    });
  }

  function asNumber(plan, yours, [right]) {
    if (!yours.every((a) => close(a, yours[0]))) refuse("The answer is a number, not a formula.");
    const error = yours[0] - right;
    const slack = 4 * Number.EPSILON * Math.abs(right); // for a key that ends on a half
    if (Math.abs(error) <= 0.5 / 10 ** plan.places + slack) return { kind: "correct", message: "Correct." };
    const places = `${plan.places} decimal place${plan.places === 1 ? "" : "s"}`;
    const slip = slipOfNumber(yours[0], right, plan.places);
    return notYet(slip, `too ${error > 0 ? "high" : "low"}, at ${places}`);
  }

  function asFormula(plan, yours, right, { spare, culprit }) {
    const apart = [...yours.keys()].filter((i) => !close(yours[i], right[i]));
    if (!apart.length) {
      const how = ` Its value matches in all ${yours.length} sample markets.`;
      return { kind: "correct", message: `Correct.${plan.needs.length ? how : ""}` };
    }
    const i = apart.find((i) => Number.isFinite(yours[i])) ?? apart[0];
    const place = plan.symbols
      .map((tex, j) => `${inWords(tex)}\u00a0=\u00a0${plan.points[i][j]}`)
      .filter((_, j) => plan.needs.includes(j) || spare.includes(j))
      .join(", ");
    const digits = yours[i].toPrecision(5) === right[i].toPrecision(5) ? 12 : 5;
    const [a, b] = [yours[i], right[i]].map((number) => Number(number.toPrecision(digits)));
    let evidence = `at ${place} yours gives ${a}, and the answer ${b}`;
    if (!plan.needs.length) evidence = `at ${place} yours differs from the answer`;
    if (!Number.isFinite(a)) evidence = `at ${place} yours has no real value`;
    if (!place) evidence = "that is a different number";
    return notYet(culprit ? "name" : slipOfFormula(yours, right), evidence, culprit);
  }

  function read(plan, text) {
    const { label, formula } = sides(plain(text));
    const asked = (side) => plan.asked.includes(spelling(side));
    if (label !== undefined && !asked(label)) {
      const alone = /^([dD]elta )?[A-Za-z][\w']*(\([\w\s,]*\))?$/.test(label);
      if (!alone || plan.taken.includes(spelling(label))) {
        refuse("The left side is not what was asked for. Give the answer alone.");
      }
    }
    if (asked(formula)) return { repeats: true };
    const names = new Map(Object.entries(plan.names).map(([name, { latex }]) => [name, latex]));
    const needed = plan.needs.map((i) => inWords(plan.symbols[i]));
    const offered = needed.length ? `The answer can be written in ${needed.join(", ")}.` : "";
    return parse(formula, names, { offered, percent: plan.percent });
  }

  function judge(plan, answer) {
    const repeats = { kind: "repeats", message: `Not yet. ${ADVICE.repeats}` };
    if (answer.repeats) return repeats;
    const { points, names } = plan;
    const tied = (point) => point.map((free, i) => {
      const tie = plan.ties.find(({ symbol }) => symbol === i);
      return tie ? valueOf(tie, point) : free;
    });
    const untied = (point) => answer.value((name) => valueOf(names[name], point));
    const at = (point) => untied(tied(point));
    const yours = points.map(at);
    // A formula that is only real in other markets is wrong, and can be read.
    if (!yours.some(Number.isFinite) && !(answer.used.size && yours.some(Number.isNaN))) {
      refuse("That has no real value: look for a division by zero, a root or a logarithm.");
    }

    const spare = [...plan.symbols.keys()].filter((i) => !plan.needs.includes(i) && moves(at, i, points));
    const blamed = [...answer.used].find((name) =>
      spare.some((i) => moves((point) => valueOf(names[name], tied(point)), i, points)));
    const culprit = blamed && inWords(names[blamed].latex);
    const replies = plan.keys.map((key) => {
      const right = points.map((point) => valueOf(key, point));
      return plan.places === null
        ? asFormula(plan, yours, right, { spare, culprit })
        : asNumber(plan, yours, right);
    });
    const correct = replies.find(({ kind }) => kind === "correct");
    if (!correct) return replies.find(({ kind }) => kind !== "wrong") ?? replies[0];
    const general = plan.general && points.every((p) => close(untied(p), valueOf(plan.general, p)));
    return general ? repeats : correct;
  }

  // The `kind` of reply and its `message`, with the `tex` of the answer if it was read.
  return (plan, text) => {
    let answer;
    try {
      if (!text.trim()) refuse("Not answered yet.");
      answer = read(plan, text);
      return { ...judge(plan, answer), tex: answer.tex };
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      return { kind: "unreadable", message: error.message, tex: answer?.tex };
    }
  };
})();
