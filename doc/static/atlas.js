// The filter of the atlas's table of orbits. Each reader turns an entry into a test of rows.
// What they take, atlas_orbits takes with the same meaning; tests/atlas compares the two.
"use strict";

const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const LOWERED = "₀₁₂₃₄₅₆₇₈₉";

class Refusal extends Error {}
class NotUnderstood extends Refusal { verdict = "was not understood"; }
class TooHeavy extends Refusal { verdict = "is too heavy"; }
class TooLarge extends Refusal { verdict = "has too large a degree"; }
class PastTheAtlas extends Refusal { verdict = "lies past the atlas"; }
class Reducible extends Refusal { verdict = "is reducible"; }
class Labeled extends Refusal { verdict = "has labels"; }

function plain(text) {
  const digits = (run, from) => [...run].map((c) => from.indexOf(c)).join("");
  return text.replace(/[⁰¹²³⁴⁵⁶⁷⁸⁹]+/g, (run) => `^${digits(run, RAISED)} `)
    .replace(/[₀₁₂₃₄₅₆₇₈₉]+/g, (run) => digits(run, LOWERED))
    .replace(/[−–]/g, "-").replace(/\*\*/g, "^").toLowerCase().trim();
}

// The text of each color, as Passport would part it; none if a dot may be a decimal point.
function colorTexts(bare) {
  if (bare.includes(".")) {
    // An underscore parts the colors in the LMFDB's notation.
    const parts = bare.replace(/^[([]|[)\]]$/g, "").split(/[_|,]/).map((part) => part.trim());
    const isDotted = parts.some((part) => /\..*\.|\^\d+\./.test(part)) && !/\s/.test(parts.join(""));
    return isDotted ? parts.map((part) => part.replace(/\./g, " ")) : [];
  }
  if (bare.includes("|")) return bare.split("|");
  const white = /-\s*(\d+(?:\^\d+)?)/g;
  if (bare.includes("-")) return [bare.replace(white, " "), [...bare.matchAll(white)].map((x) => x[1]).join(" ")];
  const bracketed = bare.split(/[)\]]\s*,?\s*[([]/);
  if (bracketed.length > 1) return bracketed;
  // A list such as [3, 3] is one color.
  if (/^[([].*[)\]]$/.test(bare) && !/\d\s+\d/.test(bare)) return [bare];
  // One comma parts the colors, and two part them from the faces, unless they part lone numbers.
  const parts = bare.split(",");
  return parts.length === 2 || (parts.length === 3 && /\d\s+\d|\^/.test(bare)) ? parts : [bare];
}

function hasPairedBrackets(text) {
  const rest = text.replace(/\([^()[\]]*\)|\[[^()[\]]*\]/g, "");
  return rest === text ? !/[()[\]]/.test(text) : hasPairedBrackets(rest);
}

// The weights of each color, in a form that does not depend on how they were written.
function sides(text) {
  const bare = plain(text).replace(/\$/g, "").replace(/\s*\^\s*/g, "^").replace(/\^\{(\d+)\}/g, "^$1 ")
    .replace(/ \./g, ".").replace(/\{/g, "[").replace(/\}/g, "]").replace(/;/g, "|").trim();
  const parts = colorTexts(bare);
  const isList = (part) => /^[\s([]*[\sw,]*[\s)\]]*$/.test(part.replace(/[1-9]\d*(?:\^[1-9]\d*)?/g, "w"));
  if (![1, 2].includes(parts.length) || /w/.test(bare) || !parts.every(isList) || !hasPairedBrackets(bare)) {
    throw new NotUnderstood("give the black and the white weights, as in 4 2 1 | 3 2^2");
  }
  return parts.map((part) => {
    const counts = new Map();
    for (const [, weight, power] of part.matchAll(/(\d+)(?:\^(\d+))?/g)) {
      counts.set(+weight, (counts.get(+weight) || 0) + +(power || 1));
    }
    const sorted = [...counts].sort((a, b) => a[0] - b[0]);
    return {key: sorted.join(" "), total: sorted.reduce((sum, [w, count]) => sum + w * count, 0)};
  }).filter((side) => side.key);
}

function readPassport(text, known) {
  // Beside dots, an underscore parts the colors and is no subscript.
  const unlabeled = text.replace(text.includes(".") ? /[₀-₉]+/g : /(?<=\d)_(?:\d+|\{\d+\})|[₀-₉]+/g, " ");
  const wanted = sides(unlabeled);
  if (!wanted.length) throw new NotUnderstood("it has no weights");
  if (wanted.length === 1 && /[-−–]/.test(text)) throw new NotUnderstood("it has no black weights");
  if (wanted.some((side) => side.total !== wanted[0].total)) {
    throw new NotUnderstood("its black and its white weights have different sums");
  }
  if (wanted[0].total > known.weight) {
    throw new TooHeavy(`its total weight is ${wanted[0].total}, and the atlas ends at ${known.weight}`);
  }
  if (unlabeled !== text) {
    if (wanted.length === 1) throw new NotUnderstood("give the weights without subscripts");
    throw new Labeled("the trees of the atlas have no labels but their weights, so leave out the subscripts");
  }
  // One color alone finds the passports that have it on either side.
  const keys = wanted.map((side) => side.key).sort();
  return {test: (row) => keys[1] ? `${row.sides}` === `${keys}` : row.sides.includes(keys[0])};
}

// What the spellings of a name share, such as psl2,7 for PSL_2(7).
function groupName(text) {
  return plain(text).replace(/γ/g, "gamma").replace(/≀/g, "wr").replace(/ℤ/g, "z")
    .replace(/(?:\\math(?:bb|rm)|[\s\\_{}(),$])+/g, " ").replace(/(?<=\d) (?=\d)/g, ",").replace(/ /g, "");
}

function isPrimePower(q) {
  let p = 2;
  while (q % p && p < q) p++;
  while (q > 1 && q % p === 0) q /= p;
  return q === 1;
}

// A lower bound for the degree of a transitive group with this name; 0 if the name is of no usual series.
function leastDegree(name) {
  const [, n] = name.match(/^(?:[acdsz]|alt|sym|z\/|m(?=2[234]$))([1-9]\d{0,5})(?:(?<=\/\d+)z)?$/) || [];
  const [, q] = name.match(/^(?:(?:psl|pgl|l)2|agl1),([1-9]\d{0,5})$/) || [];
  const [, a, b] = name.match(/^s([1-9]\d{0,2})wrs([1-9]\d{0,2})$/) || [];
  return n ? +n : q && isPrimePower(+q) ? +q : a > 1 && b > 1 ? a * b : 0;
}

function readGroup(text, known) {
  const label = text.match(/^([1-9]\d*)t(\d+)$/i);
  if (label) {
    const [degree, number] = [+label[1], +label[2]];
    if (degree > known.weight) throw new TooLarge(`the atlas ends at degree ${known.weight}`);
    if (!(number >= 1 && number <= known.labels[degree])) {
      throw new NotUnderstood("no transitive group has this label");
    }
    return {test: (row) => row.group === `${degree}T${number}`};
  }
  const name = Object.keys(known.names).find((each) => groupName(each) === groupName(text));
  if (!name && leastDegree(groupName(text)) > known.weight) {
    throw new PastTheAtlas(`no tree of total weight at most ${known.weight} has this group`);
  }
  if (!name) {
    throw new NotUnderstood("the atlas knows no group by this name; give a label such as 7T5, or a name such as A7");
  }
  return {test: (row) => known.names[name].includes(row.group)};
}

function readSize(text) {
  const bare = plain(text).replace(/≥/g, ">=").replace(/≤/g, "<=").replace(/(?<=\d),(?=\d{3}\b)/g, "");
  const [, relation, bound] = bare.match(/^([<>]=?|=?)\s*(\d+)$/) || [];
  const [, least, most] = bare.match(/^(\d+)\s*(?:-|\.\.|to)\s*(\d+)$/) || [];
  if (!bound && !least) throw new NotUnderstood("give a number, or a range such as >100 or 2-5");
  const ranges = {">": [+bound + 1, Infinity], ">=": [+bound, Infinity], "<": [0, bound - 1], "<=": [0, +bound]};
  const [low, high] = least ? [+least, +most] : ranges[relation] || [+bound, +bound];
  if (high < Math.max(low, 1)) throw new NotUnderstood("no positive size fits it");
  return {test: (row) => low <= row.size && row.size <= high};
}

// The integer coefficients of a polynomial in one letter other than i, from the constant term on.
function coefficients(text) {
  const bare = text.replace(/[\s{}]/g, "").replace(/·/g, "*");
  const terms = bare.split(/(?=[-+])/).map((x) => x.match(/^([-+]?)(\d*)(?:\*?([a-hj-z])(?:\^(\d{1,4}))?)?$/));
  const letters = new Set(terms.map((term) => term?.[3]).filter(Boolean));
  if (/\d\s+\d/.test(text) || letters.size !== 1 || terms.some((term) => !(term?.[2] || term?.[3]))) {
    throw new NotUnderstood("give Q, a root such as sqrt(21), or a sum of integers times powers of x");
  }
  const found = [];
  for (const [, sign, number, letter, power] of terms) {
    const k = letter ? +(power || 1) : 0;
    found[k] = (found[k] || 0n) + BigInt(sign + (number || "1"));
  }
  while (found.length && !found.at(-1)) found.pop();
  return Array.from(found, (c) => c || 0n);
}

function isSquare(n) {
  let root = n;
  while (root > 1n && root * root > n) root = (root + n / root) / 2n;
  return n >= 0n && root * root === n;
}

const discriminant = ([c, b, a]) => b * b - 4n * a * c;
const PRIMES = [...Array(1000).keys()].filter((n) => n > 1 && [...Array(n).keys()].every((d) => d < 2 || n % d));

// The number of roots modulo p, which is that in the p-adic numbers; null if they are not all simple.
function rootCount(f, p) {
  const falling = f.map((c) => Number(c % BigInt(p))).reverse();
  let count = 0;
  for (let x = 0; x < p; x++) {
    let [value, slope] = [0, 0];
    for (const c of falling) [value, slope] = [(value * x + c) % p, (slope * x + value) % p];
    if (!value && !slope) return null;
    count += !value;
  }
  return falling[0] ? count : null;
}

// Polynomials are lists of coefficients, from the constant term on, with no zero at the end.
function times(f, g) {
  const product = Array(f.length && g.length && f.length + g.length - 1).fill(0n);
  f.forEach((a, i) => g.forEach((b, j) => { product[i + j] += a * b; }));
  return product;
}

// The monic irreducible factors of f modulo the large prime p, each as often as it divides.
// They are parted by their degrees, and those of one degree by the method of Cantor and Zassenhaus.
function factorsModulo(f, p) {
  const residue = (c) => (c % p + p) % p;
  const reduced = (g) => g.map(residue).slice(0, g.findLastIndex(residue) + 1);
  const inverse = (c, m) => c === 1n ? 1n : (1n + m * (c - inverse(m % c, c))) / c;
  const monic = (g) => reduced(times(g, [inverse(g.at(-1), p)]));
  const lessPower = (g, k) => reduced(Array.from({length: g.length + k + 1}, (_, i) => (g[i] || 0n) - BigInt(i === k)));
  // The quotient and the remainder of g by the monic h.
  const divided = (g, h) => {
    const [quotient, rest] = [[], [...g]];
    for (let k = g.length - h.length; k >= 0; k--) {
      quotient[k] = residue(rest[k + h.length - 1]);
      h.forEach((c, i) => { rest[k + i] -= quotient[k] * c; });
    }
    return [quotient, reduced(rest)];
  };
  const gcd = (g, h) => h.length ? gcd(monic(h), divided(g, monic(h))[1]) : g;
  const power = (g, exponent, h) => [...exponent.toString(2)].reduce(
    (found, bit) => divided(times(times(found, found), +bit ? g : [1n]), h)[1], [1n]);
  const parted = (g, degree) => {
    if (g.length <= degree + 1) return g.length > 1 ? [g] : [];
    for (let c = 1n; ; c++) {
      const h = gcd(g, lessPower(power([c, 1n], (p ** BigInt(degree) - 1n) / 2n, g), 0));
      if (h.length > 1 && h.length < g.length) return [h, divided(g, h)[0]].flatMap((x) => parted(x, degree));
    }
  };
  const factors = [];
  let [rest, frobenius] = [monic(reduced(f)), [0n, 1n]];
  for (let degree = 1; 2 * degree < rest.length; degree++) {
    frobenius = power(frobenius, p, rest);
    for (const g of parted(gcd(rest, lessPower(frobenius, 1)), degree)) {
      for (; !divided(rest, g)[1].length; rest = divided(rest, g)[0]) factors.push(g);
    }
  }
  return rest.length > 1 ? [...factors, rest] : factors;
}

const MERSENNE_PRIMES = [31n, 61n, 89n, 127n, 521n].map((k) => 2n ** k - 1n);

// Whether f is reducible over the rationals. By Mignotte's bound, a factor that is given the leading
// coefficient of f has coefficients under p/2, so it can be read from a product of factors modulo p.
function isReducible(f) {
  const bound = f.reduce((sum, c) => sum + (c < 0n ? -c : c), 0n) << BigInt(f.length);
  const p = MERSENNE_PRIMES.find((prime) => prime > bound);
  if (!p) throw new NotUnderstood("its coefficients are too long for this page");
  const [factors, leading] = [factorsModulo(f, p), [f.at(-1)]];
  const lifted = (subset) => factors.filter((_, i) => subset >> i & 1).reduce(times, leading)
    .map((c) => (c % p + p + p / 2n) % p - p / 2n);
  for (let subset = 1; subset < 2 ** (factors.length - 1); subset++) {
    if (`${times(lifted(subset), lifted(~subset))}` === `${times(f, leading)}`) return true;
  }
  return false;
}

function readField(text, known) {
  const bare = plain(text).replace(/\\mathbb|[\s{}$]/g, "").replace(/\[/g, "(").replace(/\]/g, ")");
  const [, q, i, n] = bare.match(/^(qq?|ℚ)?\(?(?:(i)|(?:\\?sqrt|√)\(?(-?\d+)\)?)?\)?$/) || [];
  const square = i ? -1n : BigInt(n || 1);
  const f = !(q || i || n) ? coefficients(plain(text)) : isSquare(square) ? [0n, 1n] : [-square, 0n, 1n];
  const degree = f.length - 1;
  if (degree < 1) throw new NotUnderstood("it is a constant");
  // A name such as R reads as a multiple of a variable, whose field is the rationals.
  if (!(q || i || n) && degree === 1 && !f[0] && !/[txyzTXY]/.test(text)) {
    throw new NotUnderstood("it names no number field");
  }
  if (degree > known.degree) throw new TooLarge(`the atlas has the fields up to degree ${known.degree}`);
  if (degree === 1) return {test: (row) => row.size === 1};
  if (degree === 2 ? isSquare(discriminant(f)) : isReducible(f)) {
    throw new Reducible("such a polynomial defines no field");
  }
  if (degree === 2) {
    return {test: (row) => row.size === 2 && isSquare(discriminant(f) * discriminant(row.polynomial))};
  }
  const counts = PRIMES.map((p) => [p, rootCount(f, p)]).filter(([, count]) => count !== null);
  const isLike = (g) => counts.every(([p, count]) => [count, null].includes(rootCount(g, p)));
  return {
    test: (row) => row.size === degree && isLike(row.polynomial),
    remark: "The fields were compared by their roots modulo the primes under 1,000. That misses no "
      + `orbit, but it proves no isomorphism; atlas_orbits(field=${JSON.stringify(text)}) decides it.`,
  };
}

// Each reader, with the call that takes more spellings and the call that goes past the atlas.
const READERS = {
  passport: [readPassport, "atlas_orbits(passport)", "LWBPTrees(passport).galois_orbits()"],
  group: [readGroup, "atlas_orbits(group=G) with a permutation group", "trees_with_monodromy(G)"],
  size: [readSize, "atlas_orbits(size=range(a, b))"],
  field: [readField, "atlas_orbits(field=K) with a number field or a polynomial",
    "moduli_field() on the trees of the orbits of that size"],
};

const atlas = document.getElementById("atlas-orbits");
if (atlas) {
  const form = atlas.querySelector("form");
  const known = JSON.parse(atlas.dataset.known);
  const rows = [...atlas.querySelectorAll("tbody tr")].map((element) => ({
    element,
    sides: sides(element.cells[0].textContent).map((side) => side.key).sort(),
    size: +element.cells[1].textContent,
    group: element.dataset.group,
    polynomial: element.dataset.polynomial && coefficients(element.dataset.polynomial),
  }));
  const update = () => {
    const [filters, complaints] = [[], []];
    for (const [name, [read, within, beyond]] of Object.entries(READERS)) {
      const text = form.elements[name].value.trim();
      try {
        if (text) filters.push(read(text, known));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        const call = error instanceof NotUnderstood ? within : beyond;
        const advice = error instanceof Reducible ? "Give one of its factors." : `In Sage, call ${call}.`;
        complaints.push(`The ${name} “${text}” ${error.verdict}: ${error.message}. ${advice}`);
      }
    }
    let shown = 0;
    for (const row of rows) {
      row.element.hidden = complaints.length > 0 || !filters.every((filter) => filter.test(row));
      shown += !row.element.hidden;
    }
    const count = `${shown.toLocaleString("en")} of ${rows.length.toLocaleString("en")} orbits.`;
    const remarks = filters.map((filter) => filter.remark || "");
    atlas.querySelector("output").textContent = (complaints.length ? complaints : [count, ...remarks]).join(" ").trim();
  };
  form.addEventListener("input", update);
  form.addEventListener("submit", (event) => event.preventDefault());
  // On going back to the page, a browser restores the entries after this script, with no input event.
  window.addEventListener("pageshow", () => setTimeout(update));
  update();
}
