// @ts-check
// Builds the page's controls, and keeps them and the navigation in step with the reader.

/** Builds one control from its data. @param {Element} source @returns {() => void} a function that shows its results */
function build(source) {
  const box = /** @type {HTMLElement} */ (source.parentElement);
  const data = JSON.parse(source.textContent ?? "");
  box.hidden = false;
  if (data.items) return choose(box, data);
  if (data.models) return weigh(box, data);
  add(box, "h3", { textContent: data.title });
  const rows = data.rows.map((/** @type {number[]} */ row) => row.map(word => data.words[word]));
  const update = (data.slider ? slide : browse)(box, data, rows);
  for (const note of data.notes) add(box, "p", { textContent: note, className: "notes" });
  return update;
}

/** Keeps the reader's entries when they leave the page and come back. A browser's own restoring is turned off,
 * because it fills the boxes without telling the script, which would leave the results as they first were. */
function rememberEntries() {
  const controls = /** @type {HTMLInputElement[]} */ ([...document.querySelectorAll("input, textarea")]);
  for (const control of controls) control.autocomplete = "off";
  const entry = (/** @type {HTMLInputElement} */ control) => control.type === "checkbox" ? "checked" : "value";
  const key = `entries ${location.pathname} ${document.lastModified}`;
  const [navigation] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
  try {
    const storage = sessionStorage;
    addEventListener("pagehide", () => storage.setItem(key, JSON.stringify(controls.map(control => control[entry(control)]))));
    const saved = JSON.parse(storage.getItem(key) ?? "[]");
    if (navigation?.type !== "back_forward" || saved.length !== controls.length) return;
    controls.forEach((control, i) => Object.assign(control, { [entry(control)]: saved[i] }));
  } catch {
    // Storage is forbidden, so the boxes and the results start afresh together.
  }
}

/** Brings a focused control into view, with any chart that it changes, and clear of what sticks to the window's top.
 * @param {Element} control */
function uncover(control) {
  if (!control.matches(".explore :focus-visible")) return;
  control.closest(".choosing")?.querySelector(".drawing")?.scrollIntoView({ block: "nearest" });
  control.scrollIntoView({ block: "nearest" });
  const own = control.getBoundingClientRect();
  const bars = [
    document.querySelector(".bar"),
    control.closest(".weigh")?.querySelector("output"),
    control.closest(".choosing")?.querySelector(".drawing"),
  ];
  const bottoms = bars.map(bar => bar?.getBoundingClientRect()).map(bar => bar && bar.right > own.left ? bar.bottom : 0);
  const overlap = Math.max(...bottoms) + 8 - own.top;
  if (overlap > 0) scrollBy(0, -overlap);
}

/** Underlines the link to the chapter that is being read. */
function markChapter() {
  const passed = [...document.querySelectorAll("section")].filter(s => s.getBoundingClientRect().top < innerHeight / 3);
  const current = "#" + (passed.at(-1)?.id ?? "top");
  for (const link of document.querySelectorAll(".bar a")) link.ariaCurrent = link.getAttribute("href") === current ? "true" : null;
}

const updates = [...document.querySelectorAll("script[type='application/json']")].map(build);
const updateAll = () => updates.forEach(update => update());
document.querySelectorAll(".drawing").forEach(point);
document.querySelectorAll(".tool").forEach(link => link.removeAttribute("hidden"));
rememberEntries();
updateAll();
addEventListener("pageshow", updateAll);
for (const type of ["focusin", "input"]) {
  addEventListener(type, event => requestAnimationFrame(() => event.target instanceof Element && uncover(event.target)));
}
addEventListener("scroll", markChapter, { passive: true });
