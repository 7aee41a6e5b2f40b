// @ts-check
// Lets a reader explore the page. Every figure shown was worked out beforehand; this only picks among them.
"use strict";

/** @typedef {{value: number, low: ?number, high: ?number, choices: string[]}} Item */
/** @typedef {{names: string[], quantity: string, span: number, items: Item[]}} Choices */
/** @typedef {{title: string, slider: boolean, start: number, stops: {name: string, row: number}[],
 *   columns: string[], numeric: boolean[], notes: string[], words: string[], rows: number[][]}} Explorer */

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

/** Ticking choices keeps the chart's items that have them.
 * @param {Element} box @param {Choices} data @returns {() => void} a function that shows the results again */
function choose(box, data) {
  const marks = box.closest("figure")?.querySelectorAll("g.item") ?? [];
  const ticks = data.names.map((name, i) => {
    const group = add(box, "fieldset");
    add(group, "legend", { textContent: name });
    const choices = [...new Set(data.items.map(item => item.choices[i]))].sort();
    return new Map(choices.map(choice => {
      const label = add(group, "label");
      const tick = add(label, "input", { type: "checkbox", defaultChecked: true });
      label.append(" " + choice);
      return [choice, tick];
    }));
  });
  const result = add(box, "output");
  const update = () => {
    const kept = data.items.filter(item => item.choices.every((choice, i) => ticks[i].get(choice)?.checked));
    data.items.forEach((item, i) => {
      const rank = kept.indexOf(item);
      const move = data.span * ((rank + 0.5) / kept.length - (i + 0.5) / data.items.length);
      marks[i].setAttribute("display", rank < 0 ? "none" : "inline");
      marks[i].setAttribute("transform", `translate(${rank < 0 ? 0 : move})`);
    });
    const ends = kept.flatMap(item => [item.low ?? item.value, item.high ?? item.value]);
    const withError = kept.some(item => item.low !== null) ? `, or ${span(ends)} with sampling error` : "";
    result.textContent = kept.length === 0 ? "No specification has only those choices." :
      `With these choices, ${data.quantity} runs from ${span(kept.map(item => item.value))} in ${kept.length} of ` +
      `${data.items.length} specifications${withError}.`;
  };
  box.addEventListener("change", update);
  return update;
}

/** A slider picks one row, and a button moves it to each row that has a name.
 * @param {Element} box @param {Explorer} data @param {string[][]} rows @returns {() => void} as for choose */
function slide(box, data, rows) {
  const label = add(box, "label", { textContent: data.columns[0] + " " });
  const slider = add(label, "input", { type: "range", min: "0", max: String(rows.length - 1), defaultValue: String(data.start) });
  const stops = add(box, "div");
  const buttons = data.stops.map(stop => add(stops, "button", { textContent: stop.name }));
  const result = add(box, "output");
  const update = () => {
    const row = rows[slider.valueAsNumber];
    const names = data.stops.filter(stop => stop.row === slider.valueAsNumber).map(stop => stop.name);
    buttons.forEach((button, i) => button.ariaPressed = String(data.stops[i].row === slider.valueAsNumber));
    slider.setAttribute("aria-valuetext", [row[0], ...names].join(", "));
    result.textContent = [...names, ...data.columns.map((name, i) => `${name}: ${row[i]}`)].join(" · ");
  };
  buttons.forEach((button, i) => button.addEventListener("click", () => {
    slider.valueAsNumber = data.stops[i].row;
    update();
  }));
  slider.addEventListener("input", update);
  return update;
}

/** Names the mark under the pointer, or the one that the arrow keys reach. @param {Element} frame */
function point(frame) {
  const drawing = frame.querySelector("svg");
  const marks = [...frame.querySelectorAll("svg :is(circle, path):has(title)")];
  if (!drawing || marks.length === 0) return;
  const hint = "Point at a mark, or use the arrow keys, to see what it is.";
  const result = add(frame, "output", { textContent: hint });
  drawing.tabIndex = 0;
  /** @type {Element | undefined} */
  let chosen;
  /** @param {Element | undefined} mark */
  const show = mark => {
    chosen?.classList.remove("chosen");
    chosen = mark;
    chosen?.classList.add("chosen");
    result.textContent = chosen?.textContent ?? hint;
  };
  drawing.addEventListener("pointerover", event => show(marks.find(mark => mark === event.target) ?? chosen));
  drawing.addEventListener("keydown", event => {
    const step = { ArrowRight: 1, ArrowLeft: -1 }[event.key];
    if (!step || event.altKey) return;
    event.preventDefault();
    const visible = marks.filter(mark => !mark.closest("[display=none]"));
    show(visible[visible.findIndex(mark => mark === chosen) + step] ?? chosen);
  });
  frame.closest("figure")?.addEventListener("change", () => show(undefined));
}
