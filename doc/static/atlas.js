// The filter of the atlas's table of orbits.
"use strict";

const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";

function plain(text) {
  const lowered = (digits) => "^" + [...digits].map((c) => RAISED.indexOf(c)).join("") + " ";
  return text.replace(/[⁰¹²³⁴⁵⁶⁷⁸⁹]+/g, lowered).replace(/[−–]/g, "-").toLowerCase();
}

// The weights of each color, in a form that does not depend on how they were written.
function sides(text) {
  const bare = plain(text).replace(/\]\s*,\s*\[/g, "|").replace(/[{}]/g, "").replace(/[;_]/g, "|");
  const parts = bare.includes("|") ? bare.split("|") : bare.replace("-", "|").split("|");
  return parts.slice(0, 2).map((part) => {
    const counts = new Map();
    for (const [, weight, power] of part.matchAll(/(\d+)(?:\^(\d+))?/g)) {
      counts.set(+weight, (counts.get(+weight) || 0) + +(power || 1));
    }
    return [...counts].sort((a, b) => a[0] - b[0]).join(" ");
  }).filter(Boolean);
}

function fieldName(text) {
  return plain(text).replace(/\\?sqrt/g, "√").replace(/[\s(){}*]/g, "")
    .replace(/^(qq?|ℚ)(?=.)(?!q)/, "").replace(/^(qq|ℚ)$/, "q").replace(/^i$/, "√-1");
}

const atlas = document.getElementById("atlas-orbits");
if (atlas) {
  const form = atlas.querySelector("form");
  const rows = [...atlas.querySelectorAll("tbody tr")].map((element) => ({
    element,
    sides: sides(element.cells[0].textContent),
    size: element.cells[1].textContent,
    group: plain(element.cells[2].textContent),
    fields: (element.dataset.fields || "").split(" ").map(fieldName),
  }));
  const update = () => {
    const value = (name) => form.elements[name].value.trim();
    const wanted = sides(value("passport"));
    const [group, size, field] = [plain(value("group")), value("size"), fieldName(value("field"))];
    // One color alone finds the passports that have it on either side.
    const fits = (own) => wanted.length < 2
      ? own.includes(wanted[0])
      : [...own].sort().join("|") === [...wanted].sort().join("|");
    let shown = 0;
    for (const row of rows) {
      const isShown = (!value("passport") || fits(row.sides)) && (!group || row.group === group)
        && (!size || row.size === size) && (!field || row.fields.includes(field));
      row.element.hidden = !isShown;
      shown += isShown;
    }
    atlas.querySelector("output").textContent =
      `${shown.toLocaleString("en")} of ${rows.length.toLocaleString("en")} orbits`;
  };
  form.addEventListener("input", update);
  form.addEventListener("submit", (event) => event.preventDefault());
  update();
}
