// @ts-check
// The controls of "Try other weights". The boxes are the only state: every result is worked out afresh from them.

/** @typedef {{distributions: Figure[], thetas: Figure[], retained: number, round: number, round_distribution: number,
 *   round_theta: number, gamma: ?number}} Choice */
/** @typedef {{name: string, gamma: number}} Party */
/** @typedef {{title: string, notes: string[], start: Choice, name: string, reason: string, in_force: ?number,
 *   parties: Party[], models: Model[]}} Weigher */
/** @typedef {{name: string, measure: string, yours: ?number, parties: (?number)[]}} Valued */

/** Three places. An exact half, which is an odd sixteenth, goes to the even digit as in the report.
 * @param {number} value */
function ratio(value) {
  const isHalf = Math.abs(value * 16) % 2 === 1;
  return (isHalf ? Math.round(value * 500) / 500 : value).toFixed(3).replace(/^-(?=[0.]+$)/, "");
}

/** @param {?number} amount @param {?number} [scale] the amount that decides how many places are shown */
function dollars(amount, scale = amount) {
  if (amount === null || scale === null) return "–";
  const places = Math.abs(scale) < 1000 ? 3 : 0;
  const digits = Math.abs(amount).toLocaleString("en-AU", { minimumFractionDigits: places, maximumFractionDigits: places });
  return (amount < 0 && /[1-9]/.test(digits) ? "-$" : "$") + digits;
}

/** Adds a table whose columns after the first are numbers, and returns its body.
 * @param {Element} parent @param {string[]} headings */
function tableOf(parent, headings) {
  const table = add(parent, "table");
  const row = add(add(table, "thead"), "tr");
  headings.forEach((textContent, i) => add(row, "th", { textContent, scope: "col", className: i ? "number" : "" }));
  return add(table, "tbody");
}

/** Adds a box for a number. It is a text box, because a browser's number box drops the characters that it does not
 * expect, and changes its value with the wheel. @param {Element} parent @param {string} name @param {?number} value */
function numberBox(parent, name, value) {
  return add(parent, "input", { type: "text", inputMode: "decimal", spellcheck: false, defaultValue: String(value ?? ""), ariaLabel: name });
}

/** @param {Element} parent @param {string} name @param {?number} value */
function labelledBox(parent, name, value) {
  return numberBox(add(parent, "label", { textContent: name }), name, value);
}

/** Reads a number from 0 to most, or null from an empty box. @param {HTMLInputElement} box */
function readBox(box, most = 1) {
  const value = readNumber(box.value);
  if (value === null || (Number.isFinite(value) && value >= 0 && value <= most)) return value;
  box.ariaInvalid = "true";
  const entry = `${box.ariaLabel}: “${box.value.trim()}”`;
  if (!Number.isFinite(value)) throw new RangeError(`${entry} cannot be read as a number. Write it like 0.5, 50% or 1/2, with no comma.`);
  throw new RangeError(`${entry} must be ${most === 1 ? "from 0 to 1, or 0% to 100%" : "zero or more"}.`);
}

/** Adds the boxes for F or θ. A study has either weights or a stated number, so the one typed last is used.
 * @param {Element} parent @param {string} name @param {Figure[]} options @param {number} round */
function factorBoxes(parent, name, options, round) {
  const group = add(parent, "div");
  add(group, "h4", { textContent: name === "F" ? "Distribution rate (F)" : "Utilisation rate (θ)" });
  const figures = options.filter(option => option.id);
  const body = tableOf(group, ["Evidence", name, "Weight", "Share"]);
  const rows = figures.map(figure => {
    const row = add(body, "tr");
    add(row, "td", { textContent: figure.name });
    add(row, "td", { textContent: ratio(figure.value ?? NaN), className: "number" });
    const weight = numberBox(add(row, "td", { className: "number" }), `Weight on ${name}: ${figure.name}`, figure.weight || null);
    return { figure, weight, share: add(row, "td", { className: "number" }) };
  });
  const stated = labelledBox(group, `Or state ${name} directly`, options.find(option => !option.id)?.value ?? null);
  const rounding = labelledBox(group, `Round ${name} to the nearest`, round || null);
  body.addEventListener("input", () => stated.value = "");
  return {
    clear() {
      rows.forEach(row => row.share.textContent = "");
      body.classList.toggle("unused", stated.value.trim() !== "");
    },
    /** Reads the boxes, and shows each weight's share. @returns {Factor} */
    read() {
      const factor = { stated: readBox(stated), figures: /** @type {Figure[]} */ ([]), round: readBox(rounding) ?? 0 };
      if (factor.stated !== null) return factor;
      factor.figures = rows.map(row => ({ ...row.figure, weight: readBox(row.weight, Infinity) ?? 0 }));
      factor.figures.forEach((figure, i) => {
        if (figure.weight > 0) rows[i].share.textContent = (100 * (figure.weight / totalWeight(factor.figures))).toFixed(1) + "%";
      });
      return factor;
    },
  };
}

/** Values each model, after the total of the networks if there is one.
 * @param {Weigher} data @param {Decision} decision @returns {Valued[]} */
function valueModels(data, decision) {
  const valued = data.models.map(model => ({ ...model, yours: valueAt(model, decision) }));
  const networks = valued.filter(model => model.in_total);
  if (networks.length < 2) return valued;
  const sum = {
    name: `Total of ${networks.length} networks`,
    measure: [...new Set(networks.map(model => model.measure))].join("; "),
    yours: total(networks.map(model => model.yours)),
    parties: data.parties.map((_, i) => total(networks.map(model => model.parties[i]))),
  };
  return [sum, ...valued];
}

/** @param {Element} parent @param {Party[]} parties @param {Decision} decision @param {Valued} model */
function showDollars(parent, parties, decision, model) {
  add(parent, "h4", { textContent: `${model.name}: ${model.measure}` });
  const body = tableOf(parent, ["", "γ", "Value", "Change from yours"]);
  const rows = parties.map((party, i) => {
    const theirs = model.parties[i];
    const gap = theirs === null || model.yours === null ? null : theirs - model.yours;
    return [party.name, ratio(party.gamma), dollars(theirs), dollars(gap, model.yours)];
  });
  for (const cells of [["Yours", ratio(decision.gamma), dollars(model.yours), ""], ...rows]) {
    const row = add(body, "tr");
    cells.forEach((textContent, i) => add(row, "td", { textContent, className: i ? "number" : "" }));
  }
  body.rows[0].className = "strong";
  if (model.yours !== null) return;
  const textContent = decision.gamma < 0 || decision.gamma > 1 ? "γ is outside 0 to 1, so no model is valued at it." :
    "This page cannot value the model at these figures. Run a study with the decision below to get its value.";
  add(parent, "p", { textContent, className: "notes" });
}

/** @param {Decision} decision @param {Valued} [lead] */
function summarise(decision, lead) {
  let text = `γ = ${ratio(decision.gamma)}`;
  if (ratio(decision.gamma) !== ratio(decision.product)) text += `, rounded from ${ratio(decision.product)}`;
  const details = decision.f === undefined || decision.theta === undefined ? ["γ is stated directly"] :
    [`F = ${ratio(decision.f)}`, `θ = ${ratio(decision.theta)}`];
  if (lead) details.push(`${lead.name}: ${dollars(lead.yours)}`);
  return `${text}\n${details.join(" · ")}`;
}

/** Adds a button that copies a box's text, or selects it where the browser will not copy.
 * @param {Element} parent @param {HTMLTextAreaElement} box */
function copyButton(parent, box) {
  const button = add(parent, "button");
  button.addEventListener("click", async () => {
    box.select();
    try {
      await navigator.clipboard.writeText(box.value);
      button.textContent = "Copied";
    } catch {
      button.textContent = "Selected: now copy it";
    }
  });
  return button;
}

/** @param {Element} box @param {Weigher} data @returns {() => void} a function that shows the results again */
function weigh(box, data) {
  const start = data.start;
  const heading = add(box, "div", { className: "heading" });
  add(heading, "h3", { textContent: data.title });
  const reset = add(heading, "button", { textContent: "Reset" });
  const result = add(box, "output");
  const columns = add(box, "div", { className: "figures" });

  const inputs = add(columns, "div");
  const factors = add(inputs, "div");
  const f = factorBoxes(factors, "F", start.distributions, start.round_distribution);
  const theta = factorBoxes(factors, "θ", start.thetas, start.round_theta);
  add(inputs, "h4", { textContent: "Value of imputation credits (γ)" });
  const retained = labelledBox(inputs, "Value of a retained credit", start.retained || null);
  const gamma = labelledBox(inputs, "Or state γ directly", start.gamma);
  const round = labelledBox(inputs, "Round γ to the nearest", start.round || null);
  for (const source of [factors, retained]) source.addEventListener("input", () => gamma.value = "");

  const outputs = add(columns, "div");
  const leadTable = add(outputs, "div");
  const others = add(outputs, "details");
  add(others, "summary", { textContent: "Each model" });
  const otherTables = add(others, "div");
  add(outputs, "h4", { textContent: "Your reason" });
  const reason = add(outputs, "textarea", { rows: 3, defaultValue: data.reason, ariaLabel: "Your reason" });
  const staleReason = add(outputs, "p", { className: "notes", textContent: "This is still the report's reason. Check that it fits your figures." });
  add(outputs, "h4", { textContent: "Your decision, to paste into a study file" });
  const text = add(outputs, "textarea", { readOnly: true, rows: 8, ariaLabel: "Your decision, to paste into a study file" });
  const copy = copyButton(outputs, text);
  for (const note of data.notes) add(outputs, "p", { textContent: note, className: "notes" });

  const numberBoxes = [...box.querySelectorAll("input")];
  /** @returns {Judgement} */
  const read = () => {
    const unused = { stated: null, figures: [], round: 0 };
    const stated = { f: unused, theta: unused, retained: 0, round: readBox(round) ?? 0, gamma: readBox(gamma) };
    return stated.gamma !== null ? stated : { ...stated, f: f.read(), theta: theta.read(), retained: readBox(retained) ?? 0 };
  };
  const clear = () => {
    for (const input of numberBoxes) input.removeAttribute("aria-invalid");
    for (const part of [factors, retained.parentElement]) part?.classList.toggle("unused", gamma.value.trim() !== "");
    f.clear();
    theta.clear();
    leadTable.replaceChildren();
    otherTables.replaceChildren();
    text.value = "";
    copy.textContent = "Copy";
  };
  const update = () => {
    clear();
    try {
      const judgement = read();
      const decision = decide(judgement);
      const models = valueModels(data, decision);
      result.textContent = summarise(decision, models[0]);
      models.forEach((model, i) => showDollars(i === 0 ? leadTable : otherTables, data.parties, decision, model));
      const figures = [...start.distributions, ...start.thetas];
      text.value = toml(judgement, { name: data.name, reason: reason.value, inForce: data.in_force, figures });
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      result.textContent = error.message;
    }
    copy.disabled = text.value === "";
    result.classList.toggle("refused", copy.disabled);
    others.hidden = !otherTables.hasChildNodes();
    const changed = numberBoxes.some(input => input.value !== input.defaultValue);
    staleReason.hidden = !changed || !data.reason || reason.value !== reason.defaultValue;
  };
  reset.addEventListener("click", () => {
    for (const input of [...numberBoxes, reason]) input.value = input.defaultValue;
    update();
  });
  box.addEventListener("input", update);
  return update;
}
