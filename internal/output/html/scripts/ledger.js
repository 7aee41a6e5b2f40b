// @ts-check
// Searches and sorts the ledger of dividends.

/** Rewrites a search as the ledger writes things: "CBA.AX 20/08/2012" becomes "cba 2012-08-20". Days come before months.
 * @param {string} search */
function normalise(search) {
  const months = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"];
  const monthName = "(jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t|tember)?|" +
    "oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)";
  /** @param {string} year @param {string} month @param {string} [day] */
  const date = (year, month, day) => {
    const number = String(months.indexOf(month.slice(0, 3)) + 1 || month);
    const century = year.length > 2 ? "" : Number(year) < 70 ? "20" : "19";
    return `${century}${year}-${number.padStart(2, "0")}` + (day ? "-" + day.padStart(2, "0") : "");
  };
  return search.toLowerCase()
    .replace(/\b(?:asx|xasx): ?(?=\w)/g, "")
    .replace(/(\w)(?:\.(?:ax|asx|au)|:(?:au|asx)| au(?: equity)?(?= |$))\b/g, "$1")
    .replace(/\b(\d{4})([/.-])(\d\d?)\2(\d\d?)\b/g, (all, year, mark, month, day) => mark === "-" && month.length > 1 ? all : date(year, month, day))
    .replace(/\b((?:19|20)\d\d)([01]\d)([0-3]\d)\b/g, (_, year, month, day) => date(year, month, day))
    .replace(/\b(\d\d?)([/.-])(\d\d?)\2(\d{4}|\d\d)\b/g, (_, day, mark, month, year) => date(year, month, day))
    .replace(new RegExp(`\\b(\\d\\d?)(?:st|nd|rd|th)?[ -]${monthName}[ ,-]+(\\d{4}|\\d\\d)\\b`, "g"), (_, day, month, year) => date(year, month, day))
    .replace(new RegExp(`\\b${monthName} (\\d\\d?),? (\\d{4})\\b`, "g"), (_, month, day, year) => date(year, month, day))
    .replace(new RegExp(`\\b${monthName} (\\d{4})\\b`, "g"), (_, month, year) => date(year, month))
    .replace(/\b(\d\d?)\/(\d{4})\b/g, (_, month, year) => date(year, month));
}

/** Splits text into words, keeping numbers and dates whole. @param {string} text */
function wordsOf(text) {
  return text.toLowerCase().replace(/['’]/g, "").match(/\d[\d.,/-]*\d%?|[\p{L}\d]+%?/gu) ?? [];
}

/** Finds the rows in which every word of the search starts a word. Those whose code is one of the words come first.
 * @param {{cells: string[], words: string[]}[]} rows @param {string} search */
function findRows(rows, search) {
  const normalised = normalise(search);
  const optional = ["ltd", "limited"]; // files shorten them, or leave them out
  const all = wordsOf(normalised);
  const words = all.length > 1 ? all.filter(word => !optional.includes(word)) : all;
  const found = rows.filter(row => words.every(word => row.words.some(own => own.startsWith(word))));
  const typed = normalised.split(/[\s,]+/);
  const exact = new Set(found.filter(row => typed.includes(row.cells[0].toLowerCase())));
  return { rows: [...exact, ...found.filter(row => !exact.has(row))], exact: [...exact] };
}

/** Shows the rows a page at a time.
 * @param {Element} box @param {Explorer} data @param {string[][]} cells @returns {() => void} as for choose */
function browse(box, data, cells) {
  const pageSize = 20;
  const rows = cells.map(row => ({ cells: row, words: wordsOf(row.join(" ")) }));
  box.classList.add("ledger");
  const hasNames = data.columns.includes("Firm");
  const placeholder = hasNames ? "Code, firm, date or reason" : "Code, date or reason";
  const search = add(add(box, "label", { textContent: "Search " }), "input", { type: "search", placeholder });
  const result = add(box, "output");
  const table = add(add(box, "div", { className: "scroll", tabIndex: 0 }), "table");
  const headings = add(add(table, "thead"), "tr");
  const body = add(table, "tbody");
  const more = add(box, "button", { textContent: "Show more" });
  let shown = pageSize;
  const update = () => {
    const found = findRows(rows, search.value);
    body.replaceChildren();
    for (const row of found.rows.slice(0, shown)) {
      const line = add(body, "tr");
      row.cells.forEach((text, i) => add(line, "td", { textContent: text, className: data.numeric[i] ? "number" : text.length > 12 ? "prose" : "" }));
    }
    let text = `Showing ${Math.min(shown, found.rows.length)} of ${found.rows.length.toLocaleString("en-AU")} rows.`;
    if (found.exact.length > 0 && found.exact.length < found.rows.length) {
      text += ` The ${found.exact.length} with that exact code come first.`;
    }
    if (found.rows.length === 0) {
      text = `No dividend matches “${search.value.trim()}”. Try a code such as ${rows[0]?.cells[0]}, or an ex-date as day/month/year. ` +
        (hasNames ? "For a firm, try the first word of its name." : "Firms' names cannot be searched, because this run loaded no list of firms.");
    }
    result.textContent = text;
    more.hidden = shown >= found.rows.length;
  };
  data.columns.forEach((name, i) => {
    const heading = add(headings, "th", { scope: "col", className: data.numeric[i] ? "number" : "" });
    /** @param {{cells: string[]}} row */
    const number = row => parseFloat(row.cells[i].replace(/[$,]/g, ""));
    add(heading, "button", { textContent: name }).addEventListener("click", () => {
      const sign = heading.ariaSort === "ascending" ? -1 : 1;
      for (const other of headings.children) other.removeAttribute("aria-sort");
      heading.ariaSort = sign > 0 ? "ascending" : "descending";
      rows.sort((a, b) => !data.numeric[i] ? sign * a.cells[i].localeCompare(b.cells[i]) :
        Number(isNaN(number(a))) - Number(isNaN(number(b))) || sign * (number(a) - number(b)) || 0);
      update();
    });
  });
  search.addEventListener("input", () => {
    shown = pageSize;
    update();
  });
  more.addEventListener("click", () => {
    shown += 5 * pageSize;
    update();
  });
  return update;
}
