// @ts-check
// Lets a reader make a decision. It follows gamma.Judgement.Decide and valuation.DecisionPoint, and reads each
// model's dollars from the patches that the program made. document/weigher.go describes the data.

/** @typedef {{id: string, name: string, value: ?number, weight: number}} Figure */
/** @typedef {{distributions: Figure[], thetas: Figure[], retained: number, round: number, gamma: ?number}} Choice */
/** @typedef {{thetas: number[], gammas: number[], values: number[][]}} Patch */
/** @typedef {{name: string, measure: string, parties: (?number)[], distribution: ?number, patches: Patch[]}} Model */
/** @typedef {{name: string, gamma: number}} Party */
/** @typedef {{title: string, notes: string[], start: Choice, parties: Party[], models: Model[]}} Weigher */
/** @typedef {{f?: number, theta?: number, unrounded: number, gamma: number, valuedTheta?: number}} Decision */

/** @param {string} name @param {number} value */
function fraction(name, value) {
  if (!(value >= 0 && value <= 1)) throw new RangeError(`${name} must be a number from 0 to 1.`);
  return value;
}

/** @param {Figure[]} figures */
function totalWeight(figures) {
  return figures.reduce((sum, figure) => sum + figure.weight, 0);
}

/** @param {string} of @param {Figure[]} figures */
function weightedMean(of, figures) {
  const bad = figures.find(figure => !(figure.weight >= 0));
  if (bad) throw new RangeError(`The weight of “${bad.name}” must be a number, zero or more.`);
  const total = totalWeight(figures);
  if (total === 0) throw new RangeError(`The weights on ${of} add to 0; give one a weight above zero.`);
  if (total === Infinity) throw new RangeError(`The weights on ${of} are too large to add.`);
  let mean = 0;
  for (const figure of figures.filter(figure => figure.weight > 0)) {
    const value = figure.value ?? NaN;
    mean += figure.weight / total * (figure.id ? value : fraction(`The stated ${of}`, value));
  }
  return mean;
}

/** A half goes up, even where binary fractions leave it a hair short. @param {number} value @param {number} multiple */
function roundHalfUp(value, multiple) {
  if (fraction("The rounding", multiple) === 0) return value;
  return Math.round(Math.floor(value / multiple + 0.5 + 1e-9) * multiple * 1e12) / 1e12;
}

/** Throws a RangeError that says why there is no γ. @param {Choice} choice @returns {Decision} */
function decide(choice) {
  if (choice.gamma !== null && [...choice.distributions, ...choice.thetas].every(figure => figure.weight === 0)) {
    return { unrounded: fraction("γ alone", choice.gamma), gamma: roundHalfUp(choice.gamma, choice.round) };
  }
  const f = weightedMean("F", choice.distributions);
  const theta = weightedMean("θ", choice.thetas);
  const kept = (1 - f) * fraction("The value of a retained credit", choice.retained);
  const unrounded = f * theta + kept;
  const gamma = roundHalfUp(unrounded, choice.round);
  if (gamma === unrounded) return { f, theta, unrounded, gamma, valuedTheta: theta };
  return { f, theta, unrounded, gamma, valuedTheta: f > 0 ? (gamma - kept) / f : undefined };
}

/** @param {number[]} nodes @param {number[]} values @param {number} x */
function interpolate(nodes, values, x) {
  if (nodes.includes(x)) return values[nodes.indexOf(x)];
  let sum = 0;
  let total = 0;
  nodes.forEach((node, i) => {
    const weight = (i % 2 ? -1 : 1) / (x - node) / (i === 0 || i === nodes.length - 1 ? 2 : 1);
    sum += weight * values[i];
    total += weight;
  });
  return sum / total;
}

/** Never extrapolates: outside the patches there is no value. @param {Model} model @param {Decision} decision */
function valueAt(model, decision) {
  const theta = model.distribution === null ? 0 : decision.valuedTheta ?? decision.gamma / model.distribution;
  const patch = model.patches.find(p => p.thetas[0] <= theta && theta <= p.thetas[p.thetas.length - 1]);
  if (!patch || decision.gamma < 0 || decision.gamma > 1) return null;
  return interpolate(patch.thetas, patch.values.map(row => interpolate(patch.gammas, row, decision.gamma)), theta);
}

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

/** Drops the last digits that binary fractions leave on a mean. @param {number} value */
function tidy(value) {
  return Number(value.toPrecision(14));
}

/** A study cannot weigh a number against ids, so such a mix is written as its mean.
 * @param {string} key @param {Figure[]} figures @param {number} mean */
function setting(key, figures, mean) {
  const used = figures.filter(figure => figure.weight > 0);
  if (used.some(figure => !figure.id)) {
    return `${key} = ${tidy(mean)}` + (used.length > 1 ? " # the weighted mean of a stated number and the evidence" : "");
  }
  if (used.length === 1) return `${key} = ${JSON.stringify(used[0].id)}`;
  const name = (/** @type {string} */ id) => /^[\w-]+$/.test(id) ? id : JSON.stringify(id);
  return `${key} = { ${used.map(figure => `${name(figure.id)} = ${figure.weight}`).join(", ")} }`;
}

/** @param {Choice} choice @param {Decision} decision */
function toml(choice, decision) {
  const lines = ["[decision]"];
  if (decision.f === undefined || decision.theta === undefined) {
    lines.push(`gamma = ${decision.unrounded}`);
  } else {
    lines.push(setting("distribution", choice.distributions, decision.f), setting("theta", choice.thetas, decision.theta));
    if (choice.retained !== 0) lines.push(`retained_theta = ${choice.retained}`);
  }
  if (choice.round !== 0) lines.push(`round = ${choice.round}`);
  return lines.join("\n") + "\n";
}

/** Adds a box for a number. It passes on null when empty, and NaN for what is no number.
 * @param {Element} parent @param {string} name @param {?number} value @param {(value: ?number) => void} set */
function numberBox(parent, name, value, set) {
  const box = add(parent, "input", { type: "number", step: "any", min: "0", defaultValue: String(value ?? ""), ariaLabel: name });
  box.addEventListener("input", () => set(box.value === "" && !box.validity.badInput ? null : box.valueAsNumber));
}

/** Adds a table whose columns after the first are numbers, and returns its body.
 * @param {Element} parent @param {string[]} headings */
function tableOf(parent, headings) {
  const table = add(parent, "table");
  const row = add(add(table, "thead"), "tr");
  headings.forEach((textContent, i) => add(row, "th", { textContent, scope: "col", className: i ? "number" : "" }));
  return add(table, "tbody");
}

/** Adds the boxes of some weights, and returns a function that shows their shares.
 * @param {Element} parent @param {string} of @param {Figure[]} figures */
function weightBoxes(parent, of, figures) {
  const body = tableOf(parent, [`${of} from`, of, "Weight", "Share"]);
  const shares = figures.map(figure => {
    const row = add(body, "tr");
    add(row, "td", { textContent: figure.name });
    const cell = () => add(row, "td", { className: "number" });
    if (figure.id) cell().textContent = ratio(figure.value ?? NaN);
    else numberBox(cell(), `Stated ${of}`, figure.value, value => figure.value = value);
    numberBox(cell(), `Weight on ${of}: ${figure.name}`, figure.weight, value => figure.weight = value ?? 0);
    return cell();
  });
  return () => figures.forEach((figure, i) => {
    const hasShare = figure.weight > 0 && figures.every(other => other.weight >= 0);
    shares[i].textContent = hasShare ? ratio(figure.weight / totalWeight(figures)) : "";
  });
}

/** @param {Element} parent @param {Weigher} data @param {Decision} decision */
function showDollars(parent, data, decision) {
  for (const model of data.models) {
    const value = valueAt(model, decision);
    add(parent, "h4", { textContent: `${model.name}: ${model.measure}` });
    const body = tableOf(parent, ["Whose", "γ", "Value", "Less yours"]);
    const rows = data.parties.map((party, i) => {
      const theirs = model.parties[i];
      const gap = theirs === null || value === null ? null : theirs - value;
      return [party.name, ratio(party.gamma), dollars(theirs), dollars(gap, value)];
    });
    for (const cells of [["Yours", ratio(decision.gamma), dollars(value), ""], ...rows]) {
      const row = add(body, "tr");
      cells.forEach((textContent, i) => add(row, "td", { textContent, className: i ? "number" : "" }));
    }
    if (value !== null) continue;
    const textContent = decision.gamma < 0 || decision.gamma > 1 ? "γ is outside 0 to 1, so no model is valued at it." :
      "This page does not hold the model's value there. A study with the decision below would work it out.";
    add(parent, "p", { textContent, className: "notes" });
  }
}

/** @param {Weigher} data @param {Decision} decision */
function summarise(data, decision) {
  let said = `γ = ${ratio(decision.gamma)}`;
  if (decision.gamma !== decision.unrounded) said += `, rounded from ${ratio(decision.unrounded)}`;
  if (decision.f !== undefined && decision.theta !== undefined) said += `\nF = ${ratio(decision.f)} · θ = ${ratio(decision.theta)}`;
  const [lead] = data.models;
  return lead ? `${said}\n${lead.name}: ${dollars(valueAt(lead, decision))}` : said;
}

/** @param {Element} box @param {Weigher} data */
function weigh(box, data) {
  const choice = data.start;
  add(box, "h3", { textContent: data.title });
  const result = add(box, "output");
  const columns = add(box, "div", { className: "figures" });
  const inputs = add(columns, "div");
  const showShares = [weightBoxes(inputs, "F", choice.distributions), weightBoxes(inputs, "θ", choice.thetas)];
  const outputs = add(columns, "div");
  /** @param {string} name @param {?number} value @param {(value: ?number) => void} set */
  const labelled = (name, value, set) => numberBox(add(outputs, "label", { textContent: name }), name, value, set);
  labelled("Round γ to the nearest", choice.round, value => choice.round = value ?? 0);
  labelled("Value of a retained credit", choice.retained, value => choice.retained = value ?? 0);
  labelled("γ alone, while every weight is 0", choice.gamma, value => choice.gamma = value);
  const values = add(outputs, "div");
  add(outputs, "h4", { textContent: "This decision, as a study states it" });
  const text = add(outputs, "textarea", { readOnly: true, rows: 7, ariaLabel: "This decision, as a study states it" });
  const copy = add(outputs, "button");
  for (const note of data.notes) add(outputs, "p", { textContent: note, className: "notes" });
  copy.addEventListener("click", async () => {
    text.select();
    try {
      await navigator.clipboard.writeText(text.value);
      copy.textContent = "Copied";
    } catch {
      copy.textContent = "Selected: now copy it";
    }
  });
  const update = () => {
    showShares.forEach(show => show());
    values.replaceChildren();
    text.value = "";
    copy.textContent = "Copy";
    try {
      const decision = decide(choice);
      result.textContent = summarise(data, decision);
      showDollars(values, data, decision);
      text.value = toml(choice, decision);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      result.textContent = error.message;
    }
    copy.disabled = text.value === "";
  };
  box.addEventListener("input", update);
  update();
}
