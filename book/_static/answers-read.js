// Read typed mathematics into a tree, which can be typeset or given a value.
// The text is never run as code, and where it has two readings neither is chosen.

window.typedMaths = (() => {
  const LONGEST = 200;
  const GREEK = {
    α: "alpha", β: "beta", γ: "gamma", δ: "delta", ε: "epsilon", ζ: "zeta", η: "eta",
    θ: "theta", κ: "kappa", λ: "lambda", μ: "mu", ν: "nu", ξ: "xi", π: "pi", ρ: "rho",
    σ: "sigma", τ: "tau", φ: "phi", χ: "chi", ψ: "psi", ω: "omega", Γ: "Gamma",
    Δ: "Delta", Θ: "Theta", Λ: "Lambda", Π: "Pi", Σ: "Sigma", Φ: "Phi", Ω: "Omega",
    "∂": "partial", "∞": "oo",
  };
  const CLOSERS = new Map([["(", ")"], ["[", "]"], ["{", "}"]]);
  const { N, N_prime } = window.answerTools;

  const bracket = (inside) => `\\left(${inside}\\right)`;
  const called = (name) => (...parts) => `${name}\\!${bracket(parts.join(", "))}`;
  // Each has its spellings, its value, its TeX and its number of arguments.
  const FUNCTIONS = new Map([
    [["exp"], Math.exp, (a) => `e^{${a}}`],
    [["ln", "log"], Math.log, called("\\ln")],
    [["sqrt"], Math.sqrt, (a) => `\\sqrt{${a}}`],
    [["abs", "Abs"], Math.abs, (a) => `\\left|${a}\\right|`],
    [["N", "Phi"], N, called("N")],
    [["N'", "Nprime", "phi"], N_prime, called("N'")],
    [["erf"], (z) => 2 * N(Math.SQRT2 * z) - 1, called("\\operatorname{erf}")],
    [["erfc"], (z) => 2 * N(-Math.SQRT2 * z), called("\\operatorname{erfc}")],
    [["max", "Max"], Math.max, called("\\max"), 2],
    [["min", "Min"], Math.min, called("\\min"), 2],
    [["Rational", "frac"], (a, b) => a / b, (a, b) => `\\frac{${a}}{${b}}`, 2],
  ].flatMap(([names, apply, tex, count = 1]) => names.map((n) => [n, { apply, tex, count }])));
  const CONSTANTS = new Map([
    ["e", [Math.E, "e"]], ["pi", [Math.PI, "\\pi"]], ["half", [0.5, "\\tfrac{1}{2}"]],
  ]);

  class Unreadable extends Error {}
  function refuse(why) { throw new Unreadable(why); }

  // The same text in plain ASCII, but for the root sign.
  function plain(text) {
    if (text.length > LONGEST) refuse(`That is too long: the limit is ${LONGEST} characters.`);
    return text
      .replace(/[⁺⁻]?[⁰¹²³⁴-⁹]+/g, (power) => `^(${power})`)
      .replace(/[₀-₉]+/g, (index) => `_${index}`)
      .replace(/(\d\s*)?([¼-¾⅐-⅞])/g, (_, whole, part) =>
        whole ? refuse("Write a mixed number as one fraction.") : `(${part})`)
      .normalize("NFKC")
      .replace(/[\u200b-\u200d\u2061\u2062$]/g, "")
      .replace(/\\(left|right|text|mathrm)\b|\\[,;! ]|\b(sp|sympy|np|math)\./g, " ")
      .replace(/\\[td]?(?=frac)|\\(?!cdot|times)/g, " ")
      .replace(/[×·⋅∗]|\\cdot|\\times/g, "*")
      .replace(/[‐-―−]/g, "-").replace(/[÷⁄∕]/g, "/").replace(/[′’]/g, "'").replace(/≈/g, "=")
      .replace(/\*\*/g, "^")
      .replace(/./g, (letter) => GREEK[letter] ?? letter)
      .replace(/_\{\s*(\w+)\s*\}/g, "_$1")
      .trim();
  }

  // As `spelling` in market.py.
  const spelling = (text) => text.replace(/[\s_{}()]/g, "");

  // "rtau" is r times tau: the reading with the fewest names, if there is only one.
  function split(word, known) {
    const best = [[[]]]; // the shortest readings of each beginning of the word
    for (let end = 1; end <= word.length; end++) {
      const found = [];
      for (let start = 0; start < end; start++) {
        const piece = word.slice(start, end);
        if (/^_|_$/.test(piece) || !known(spelling(piece))) continue;
        found.push(...best[start].map((before) => [...before, spelling(piece)]));
      }
      const fewest = Math.min(...found.map((reading) => reading.length));
      best[end] = found.filter((reading) => reading.length === fewest).slice(0, 2);
    }
    const [first, second] = best[word.length];
    if (second) refuse(`“${word}” could be ${first.join("*")} or ${second.join("*")}.`);
    return first;
  }

  function tokens(text, names, offered) {
    const known = (name) => names.has(name) || FUNCTIONS.has(name) || CONSTANTS.has(name);
    const joined = (both, a, b) => (names.has(a + b) ? a + b : both);
    text = text.replace(/([dD]elta)\s+([A-Za-z])\b/g, joined).replace(/([A-Za-z])\(([0tT])\)/g, joined);
    const pattern = /(\s*)(?:((?:\d+(?:_\d+)*\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)|([A-Za-z][\w']*)|(\S))/gu;
    return [...text.matchAll(pattern)].flatMap(([, gap, number, word, sign]) => {
      if (number?.includes("E")) {
        refuse(`“${number}” could hold the strike E or a power of ten. Use * or a small e.`);
      }
      if (number) return { kind: "number", text: number.replaceAll("_", ""), gap };
      if (sign === "√") return { kind: "word", text: "sqrt", gap };
      if (sign) return { kind: sign, text: sign, gap };
      const pieces = split(word, known) ?? refuse(`“${word}” is not a name here. ${offered}`.trim());
      return pieces.map((piece, i) => ({ kind: "word", text: piece, gap: i ? "" : gap }));
    });
  }

  // A node has `value(lookUp)`, `tex`, and `loose` if it needs brackets under a power.
  const constant = (number, tex) => ({ value: () => number, tex });
  const bare = (node) => node.inside ?? node;
  const node = (parts, apply, tex, loose = true) => ({
    value: (lookUp) => apply(...parts.map((part) => part.value(lookUp))), tex, loose,
  });
  const call = (f, parts) => node(parts, f.apply, f.tex(...parts.map((p) => bare(p).tex)));
  const grouped = (inside) => ({ ...inside, inside, tex: bracket(inside.tex), loose: false });

  // `names` maps each spelling to its TeX. `offered` tells the reader which to use.
  function parse(text, names, { offered, percent }) {
    const queue = tokens(text, names, offered);
    const used = new Set();
    let bars = 0;
    const peek = (ahead = 0) => queue[ahead]?.kind;
    const take = (...kinds) => kinds.includes(peek()) && queue.shift();
    const factorFollows = () =>
      peek() === "word" || CLOSERS.has(peek()) || (peek() === "|" && !bars);

    function unexpected() {
      if (!queue.length) refuse("It stops too soon: a term or a closing bracket is missing.");
      if (peek() === ",") refuse("A comma could mean thousands or decimals. Write 20000, or 5.17.");
      if (peek() === "number") refuse(`Put a sign such as * or ^ before “${queue[0].text}”.`);
      refuse(`“${queue[0].text}” was not expected there.`);
    }

    function sum() {
      let left = product();
      for (let sign; (sign = take("+", "-")); ) {
        const right = product();
        const apply = sign.kind === "+" ? (a, b) => a + b : (a, b) => a - b;
        left = node([left, right], apply, `${left.tex} ${sign.kind} ${right.tex}`);
      }
      return left;
    }

    function product() {
      let left = signed();
      while (peek() === "*" || peek() === "/" || factorFollows()) {
        const sign = take("*", "/");
        const right = signed();
        if (sign.kind === "/") {
          if (factorFollows()) refuse("a/b c could be a/(b c) or (a/b) c. Add brackets.");
          left = call(FUNCTIONS.get("frac"), [left, right]);
        } else {
          const shown = /^[-+]/.test(right.tex) ? bracket(right.tex) : right.tex;
          const dot = /^\{*(\d|\\t?frac)/.test(shown) ? "\\cdot" : "\\,";
          left = node([left, right], (a, b) => a * b, `${left.tex} ${dot} ${shown}`);
        }
      }
      return left;
    }

    function signed(then = power) {
      const sign = take("+", "-");
      if (!sign) return then();
      const part = signed(then);
      return node([part], (a) => (sign.kind === "-" ? -a : a), sign.kind + part.tex);
    }

    function power() {
      const base = atom();
      if (!take("^")) return base;
      const first = queue[0];
      const exponent = signed(atom);
      // σ^2 τ and σ^2/2 have one reading. e^-r τ, e^2r and τ^1/2 have two.
      const simple = first.kind === "number" && base.tex !== "e" && first.text !== "1";
      const divides = peek() === "*" || peek() === "/";
      const runsOn = factorFollows() || (divides && (first.kind === "-" || first.text === "1"));
      if (peek() === "^" || (!exponent.inside && !simple && runsOn)) {
        refuse("It is not clear where the power ends. Put it in brackets, as in e^(-r tau).");
      }
      const below = base.loose ? bracket(base.tex) : base.tex;
      return node([base, exponent], Math.pow, `{${below}}^{${bare(exponent).tex}}`);
    }

    function list() {
      const closer = CLOSERS.get(queue.shift().kind);
      const outer = bars;
      bars = 0;
      const parts = [sum()];
      while (take(",")) parts.push(sum());
      bars = outer;
      return take(closer) ? parts : unexpected();
    }

    function atom() {
      if (CLOSERS.has(peek())) {
        const [inside, more] = list();
        return more ? refuse("A comma is only for max and min. Decimals take a point.") : grouped(inside);
      }
      if (take("|")) {
        bars++;
        const inside = sum();
        bars--;
        return take("|") ? call(FUNCTIONS.get("abs"), [inside]) : unexpected();
      }
      const { kind, text } = take("number", "word") || unexpected();
      if (kind === "number") return number(text);
      if (names.has(text)) return name(text);
      return CONSTANTS.has(text) ? constant(...CONSTANTS.get(text)) : application(text);
    }

    function number(text) {
      const [digits, tens] = text.replace(/^\./, "0.").split("e");
      const tex = tens ? `${digits} \\times 10^{${Number(tens)}}` : digits;
      if (!take("%")) return { ...constant(Number(text), tex), loose: Boolean(tens) };
      return { ...constant(Number(text) / (percent ? 1 : 100), `${tex}\\%`), loose: true };
    }

    function name(text) {
      if (peek() === "(" && peek(2) === ")" && /^[0tT]$/.test(queue[1].text)) {
        refuse(`“${text}(${queue[1].text})” is not a name here. For a product, use *.`);
      }
      used.add(text);
      return { value: (lookUp) => lookUp(text), tex: `{${names.get(text)}}` };
    }

    function application(text) {
      const f = FUNCTIONS.get(text);
      if (text === "sqrt" && !CLOSERS.has(peek())) {
        const root = call(f, [atom()]);
        if (peek() === "^" || (factorFollows() && !queue[0].gap)) {
          refuse("It is not clear where the root ends. Put what is under it in brackets.");
        }
        return root;
      }
      if (!CLOSERS.has(peek())) refuse(`Put brackets after ${text}, as in ${text}(x).`);
      const parts = list();
      if (text === "frac" && peek() === "{") parts.push(...list());
      if (parts.length !== f.count) {
        refuse(`${text} takes ${f.count === 1 ? "one argument" : "two arguments"}.`);
      }
      return call(f, parts);
    }

    const { value, tex } = sum();
    return queue.length ? unexpected() : { value, tex, used };
  }

  // "c = 2r" and "Eq(c, 2r)" have a label, and "2r" has none.
  function sides(text) {
    const [, inside] = text.match(/^Eq\((.*)\)$/) ?? [];
    let depth = 0;
    const equation = inside?.replace(/[(),]/g, (sign) => {
      depth += { "(": 1, ")": -1 }[sign] ?? 0;
      return sign === "," && !depth ? "=" : sign;
    });
    const parts = (equation ?? text).split("=").map((part) => part.trim());
    if (parts.length > 2) refuse("There is more than one = sign. Give the last form alone.");
    return { label: parts.at(-2), formula: parts.at(-1) };
  }

  return { Unreadable, GREEK, refuse, plain, spelling, sides, parse };
})();
