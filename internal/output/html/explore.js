// @ts-check
// Lets a reader explore the page. Every figure shown was worked out beforehand; this only picks among them.
"use strict";

/** @typedef {{value: number, low: ?number, high: ?number, choices: string[]}} Item */
/** @typedef {{names: string[], quantity: string, span: number, items: Item[]}} Choices */
/** @typedef {{title: string, slider: boolean, start: number, columns: string[], numeric: boolean[], notes: string[], words: string[], rows: number[][]}} Explorer */

/** Adds an element. Text is only ever set as text.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Element} parent @param {Tag} tag @param {Partial<HTMLElementTagNameMap[Tag]>} [properties] */
function add(parent, tag, properties) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

/** @param {number[]} values */
function span(values) {
  return `${Math.min(...values).toFixed(3)} to ${Math.max(...values).toFixed(3)}`;
}

/** Ticking choices keeps the chart's items that have them. @param {Element} box @param {Choices} data */
function choose(box, data) {
  const marks = box.closest("figure")?.querySelectorAll("g.item") ?? [];
  const result = add(box, "output");
  /** @type {Set<string>[]} */
  const refused = data.names.map(() => new Set());
  const update = () => {
    const kept = data.items.filter(item => item.choices.every((choice, i) => !refused[i].has(choice)));
    data.items.forEach((item, i) => {
      const rank = kept.indexOf(item);
      const move = data.span * ((rank + 0.5) / kept.length - (i + 0.5) / data.items.length);
      marks[i].setAttribute("display", rank < 0 ? "none" : "inline");
      marks[i].setAttribute("transform", `translate(${rank < 0 ? 0 : move})`);
    });
    const ends = kept.flatMap(item => [item.low ?? item.value, item.high ?? item.value]);
    result.textContent = kept.length === 0 ? "No specification has only those choices." :
      `With these choices, ${data.quantity} runs from ${span(kept.map(item => item.value))} in ${kept.length} of ` +
      `${data.items.length} specifications, or ${span(ends)} with sampling error.`;
  };
  data.names.forEach((name, i) => {
    const group = add(box, "fieldset");
    add(group, "legend", { textContent: name });
    for (const choice of [...new Set(data.items.map(item => item.choices[i]))].sort()) {
      const label = add(group, "label");
      const tick = add(label, "input", { type: "checkbox", checked: true });
      label.append(" " + choice);
      tick.addEventListener("change", () => {
        refused[i][tick.checked ? "delete" : "add"](choice);
        update();
      });
    }
  });
  update();
}

/** A slider picks one row. @param {Element} box @param {Explorer} data @param {string[][]} rows */
function slide(box, data, rows) {
  const label = add(box, "label", { textContent: data.columns[0] + " " });
  const slider = add(label, "input", { type: "range", min: "0", max: String(rows.length - 1), value: String(data.start) });
  const result = add(box, "output");
  const update = () => {
    const row = rows[slider.valueAsNumber];
    slider.setAttribute("aria-valuetext", row[0]);
    result.textContent = data.columns.map((name, i) => `${name}: ${row[i]}`).join(" · ");
  };
  slider.addEventListener("input", update);
  update();
}

/** Searches and sorts the rows, some at a time. @param {Element} box @param {Explorer} data @param {string[][]} rows */
function browse(box, data, rows) {
  const pageSize = 20;
  const search = add(add(box, "label", { textContent: "Search " }), "input", { type: "search" });
  const result = add(box, "output");
  const table = add(add(box, "div", { className: "scroll", tabIndex: 0 }), "table");
  const headings = add(add(table, "thead"), "tr");
  const body = add(table, "tbody");
  const more = add(box, "button", { textContent: "Show more" });
  let shown = pageSize;
  const update = () => {
    const words = search.value.toLowerCase().split(" ");
    const found = rows.filter(row => words.every(word => row.join(" ").toLowerCase().includes(word)));
    body.replaceChildren();
    for (const row of found.slice(0, shown)) {
      const line = add(body, "tr");
      row.forEach((text, i) => add(line, "td", { textContent: text, className: data.numeric[i] ? "number" : text.length > 22 ? "prose" : "" }));
    }
    result.textContent = `Showing ${Math.min(shown, found.length)} of ${found.length} rows.`;
    more.hidden = shown >= found.length;
  };
  data.columns.forEach((name, i) => {
    const heading = add(headings, "th", { scope: "col", className: data.numeric[i] ? "number" : "" });
    /** @param {string[]} row */
    const number = row => parseFloat(row[i].replace(/[$,]/g, ""));
    add(heading, "button", { textContent: name }).addEventListener("click", () => {
      const sign = heading.ariaSort === "ascending" ? -1 : 1;
      for (const other of headings.children) other.removeAttribute("aria-sort");
      heading.ariaSort = sign > 0 ? "ascending" : "descending";
      rows.sort((a, b) => !data.numeric[i] ? sign * a[i].localeCompare(b[i]) :
        Number(isNaN(number(a))) - Number(isNaN(number(b))) || sign * (number(a) - number(b)) || 0);
      update();
    });
  });
  search.addEventListener("input", () => { shown = pageSize; update(); });
  more.addEventListener("click", () => { shown += 5 * pageSize; update(); });
  update();
}

/** Names the point under the pointer, or the one that the arrow keys reach. @param {Element} figure */
function point(figure) {
  const drawing = figure.querySelector("svg");
  const marks = [...figure.querySelectorAll("svg :is(circle, path):has(title)")];
  if (!drawing || marks.length === 0) return;
  const result = document.createElement("output");
  result.textContent = "Point at a mark, or use the arrow keys, to see what it is.";
  drawing.after(result);
  drawing.tabIndex = 0;
  let at = -1;
  /** @param {number} index */
  const show = index => {
    if (!marks[index]) return;
    marks[at]?.classList.remove("chosen");
    at = index;
    marks[at].classList.add("chosen");
    result.textContent = marks[at].textContent;
  };
  drawing.addEventListener("pointerover", event => show(marks.indexOf(/** @type {Element} */ (event.target))));
  drawing.addEventListener("keydown", event => {
    if (event.key === "ArrowRight") show(at + 1);
    if (event.key === "ArrowLeft") show(at - 1);
  });
}

for (const source of document.querySelectorAll("script[type='application/json']")) {
  const box = /** @type {HTMLElement} */ (source.parentElement);
  const data = JSON.parse(source.textContent ?? "");
  box.hidden = false;
  if (data.items) {
    choose(box, data);
    continue;
  }
  if (data.models) {
    weigh(box, data);
    continue;
  }
  add(box, "h3", { textContent: data.title });
  const rows = data.rows.map((/** @type {number[]} */ row) => row.map(word => data.words[word]));
  (data.slider ? slide : browse)(box, data, rows);
  for (const note of data.notes) add(box, "p", { textContent: note, className: "notes" });
}
document.querySelectorAll("figure").forEach(point);
