// The filter of the atlas's table of orbits. Each reader turns an entry into a test of rows.
"use strict";

const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const LOWERED = "₀₁₂₃₄₅₆₇₈₉";

class NotUnderstood extends Error {}

function plain(text) {
  const digits = (run, from) => [...run].map((c) => from.indexOf(c)).join("");
  return text.replace(/[⁰¹²³⁴⁵⁶⁷⁸⁹]+/g, (run) => `^${digits(run, RAISED)} `)
    .replace(/[₀₁₂₃₄₅₆₇₈₉]+/g, (run) => digits(run, LOWERED))
    .replace(/[−–]/g, "-").replace(/\*\*/g, "^").toLowerCase().trim();
}

// The weights of each color, in a form that does not depend on how they were written.
function sides(text) {
  const bare = plain(text).replace(/\]\s*,\s*\[/g, "|").replace(/[{}]/g, "")
    .replace(/\s*\^\s*/g, "^").replace(/;/g, "|");
  // An underscore parts the colors in the LMFDB's notation, which has no spaces.
  const parted = /^[\d._]+$/.test(bare) ? bare.replace(/_/g, "|") : bare;
  const parts = parted.includes("|") ? parted.split("|") : parted.replace("-", "|").split("|");
  if (/[^\d\s^|,.()[\]-]/.test(parted) || parts.length > 2) {
    throw new NotUnderstood("give the black and the white weights, as in 4 2 1 | 3 2^2");
  }
  return parts.map((part) => {
    const counts = new Map();
    for (const [, weight, power] of part.matchAll(/(\d+)(?:\^(\d+))?/g)) {
      counts.set(+weight, (counts.get(+weight) || 0) + +(power || 1));
    }
    const sorted = [...counts].filter(([, count]) => count).sort((a, b) => a[0] - b[0]);
    return {key: sorted.join(" "), total: sorted.reduce((sum, [w, count]) => sum + w * count, 0)};
  }).filter((side) => side.key);
}

function readPassport(text, known) {
  const wanted = sides(text);
  if (!wanted.length) throw new NotUnderstood("it has no weights");
  if (wanted.some((side) => side.total !== wanted[0].total)) {
    throw new NotUnderstood("its black and its white weights have different sums");
  }
  if (wanted[0].total > known.weight) {
    throw new NotUnderstood(`the atlas ends at total weight ${known.weight}`);
  }
  // One color alone finds the passports that have it on either side.
  const keys = wanted.map((side) => side.key).sort();
  return {test: (row) => keys[1] ? `${row.sides}` === `${keys}` : row.sides.includes(keys[0])};
}

function groupName(text) {
  return plain(text).replace(/\\?gamma|γ/g, "γ").replace(/≀|\\wr/g, "wr").replace(/[\s{}$]/g, "")
    .replace(/^l(?=[_(\d])/, "psl").replace(/^([a-zγ]+)_?(\d+)\((\d+)\)$/, "$1($2,$3)")
    .replace(/_/g, "").replace(/^([csadm])\((\d+)\)$/, "$1$2");
}

function readGroup(text, known) {
  const label = plain(text).match(/^(\d+)t(\d+)$/);
  if (label) {
    const [degree, number] = [+label[1], +label[2]];
    if (degree > known.weight) throw new NotUnderstood(`the atlas ends at degree ${known.weight}`);
    if (!(number >= 1 && number <= known.labels[degree])) {
      throw new NotUnderstood("no transitive group has this label");
    }
    return {test: (row) => row.group === `${degree}T${number}`};
  }
  const name = Object.keys(known.names).find((each) => groupName(each) === groupName(text));
  if (!name) throw new NotUnderstood("give a label such as 7T5, or a name such as A7 or PSL(3,2)");
  return {test: (row) => known.names[name].includes(row.group)};
}

function readSize(text) {
  const bare = plain(text).replace(/≥/g, ">=").replace(/≤/g, "<=").replace(/(?<=\d),(?=\d{3}\b)/g, "");
  const [, relation, bound] = bare.match(/^([<>]=?|=?)\s*(\d+)$/) || [];
  const [, least, most] = bare.match(/^(\d+)\s*(?:-|\.\.|to)\s*(\d+)$/) || [];
  if (!bound && !least) throw new NotUnderstood("give a number, or a range such as >100 or 2-5");
  const ranges = {">": [+bound + 1, Infinity], ">=": [+bound, Infinity], "<": [0, bound - 1], "<=": [0, +bound]};
  const [low, high] = least ? [+least, +most] : ranges[relation] || [+bound, +bound];
  return {test: (row) => low <= row.size && row.size <= high};
}

// The integer coefficients of a polynomial in one letter, from the constant term on.
function coefficients(text) {
  const bare = text.replace(/[\s{}]/g, "").replace(/·/g, "*");
  const terms = bare.split(/(?=[-+])/).map((x) => x.match(/^([-+]?)(\d*)(?:\*?([a-z])(?:\^(\d{1,4}))?)?$/));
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

function readField(text, known) {
  const name = plain(text).replace(/\\?sqrt/g, "√").replace(/\\mathbb|[\s(){}[\]$]/g, "")
    .replace(/^(qq?|ℚ)/, "").replace(/^i$/, "√-1");
  const root = name.match(/^√(-?\d+)$/);
  let f = !name ? [0n, 1n] : root ? [-BigInt(root[1]), 0n, 1n] : coefficients(plain(text));
  if (root && isSquare(discriminant(f))) f = [0n, 1n];
  const degree = f.length - 1;
  if (degree < 1) throw new NotUnderstood("it is a constant");
  if (degree > known.degree) throw new NotUnderstood(`the atlas has the fields up to degree ${known.degree}`);
  if (degree === 1) return {test: (row) => row.size === 1};
  if (degree === 2) {
    if (isSquare(discriminant(f))) throw new NotUnderstood("the polynomial is reducible");
    return {test: (row) => row.size === 2 && isSquare(discriminant(f) * discriminant(row.polynomial))};
  }
  const counts = PRIMES.map((p) => [p, rootCount(f, p)]).filter(([, count]) => count !== null);
  // An irreducible polynomial has no root at all modulo at least one prime in every `degree`.
  if (counts.every(([, count]) => count > 0)) {
    throw new NotUnderstood("the polynomial has a root modulo each small prime, so it seems to be reducible");
  }
  const isLike = (g) => counts.every(([p, count]) => [count, null].includes(rootCount(g, p)));
  return {
    test: (row) => row.size === degree && isLike(row.polynomial),
    remark: "The fields were compared by their roots modulo the primes under 1,000. That misses no "
      + `orbit, but it proves no isomorphism; atlas_orbits(field=${JSON.stringify(text)}) decides it.`,
  };
}

const READERS = {
  passport: [readPassport, 'atlas_orbits(passport), or past the atlas LWBPTrees(passport).galois_orbits()'],
  group: [readGroup, "atlas_orbits(group=G) with a permutation group, or trees_with_monodromy(G)"],
  size: [readSize, "atlas_orbits(size=n)"],
  field: [readField, "atlas_orbits(field=K) with a number field or a polynomial"],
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
    for (const [name, [read, call]] of Object.entries(READERS)) {
      const text = form.elements[name].value.trim();
      try {
        if (text) filters.push(read(text, known));
      } catch (error) {
        if (!(error instanceof NotUnderstood)) throw error;
        complaints.push(`The ${name} “${text}” was not understood: ${error.message}. In Sage, call ${call}.`);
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
  update();
}
