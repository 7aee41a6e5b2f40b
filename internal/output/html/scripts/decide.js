// @ts-check
// The arithmetic of "Try other weights". It follows gamma.Judgement.Decide and valuation.DecisionPoint, and reads each
// model's dollars from the patches that the program made. document/weigher.go describes the data.
// A function that cannot give an answer throws a RangeError, whose message is shown to the reader.

/** @typedef {{id: string, name: string, value: ?number, weight: number, must_be_named?: boolean}} Figure */
/** @typedef {{stated: ?number, figures: Figure[], round: number}} Factor F or θ: a stated number, or else weights */
/** @typedef {{f: Factor, theta: Factor, retained: number, round: number, gamma: ?number}} Judgement */
/** @typedef {{f?: number, theta?: number, product: number, gamma: number, valuedTheta?: number}} Decision */
/** @typedef {{thetas: number[], gammas: number[], values: number[][]}} Patch */
/** @typedef {{name: string, measure: string, in_total: boolean, parties: (?number)[], distribution: ?number, patches: Patch[]}} Model */

/** Reads a decimal, a percentage or a fraction. Gives null for an empty box, and NaN for anything else: a comma
 * could be a decimal point or a separator of thousands, so it is never guessed at. @param {string} text */
function readNumber(text) {
  const entry = text.trim().replace("−", "-");
  if (entry === "") return null;
  const decimal = String.raw`(?:\d+\.?\d*|\.\d+)`;
  if (new RegExp(`^[+-]?${decimal}(e[+-]?\\d+)?$`, "i").test(entry)) return Number(entry);
  const percentage = entry.match(`^([+-]?${decimal}) *%$`);
  if (percentage) return Number(percentage[1] + "e-2");
  const fraction = entry.match(`^([+-]?${decimal}) */ *(${decimal})$`);
  return fraction ? Number(fraction[1]) / Number(fraction[2]) : NaN;
}

/** @param {Figure[]} figures */
function totalWeight(figures) {
  return figures.reduce((sum, figure) => sum + figure.weight, 0);
}

/** The stated number, or the weighted mean. @param {string} name @param {Factor} factor */
function meanOf(name, factor) {
  if (factor.stated !== null) return factor.stated;
  const total = totalWeight(factor.figures);
  if (total === 0) throw new RangeError(`The weights on ${name} add to 0. Give one a weight above zero, or state ${name}.`);
  if (total === Infinity) throw new RangeError(`The weights on ${name} are too large to add.`);
  return factor.figures.reduce((sum, figure) => sum + figure.weight / total * (figure.value ?? NaN), 0);
}

/** @param {number} value */
function withoutBinaryError(value) {
  return Math.round(value * 1e12) / 1e12;
}

/** A half goes up, even where binary fractions leave it just short.
 * @param {string} name @param {number} value @param {number} multiple */
function roundHalfUp(name, value, multiple) {
  if (multiple < 1e-12) return value;
  const rounded = withoutBinaryError(Math.floor(value / multiple + 0.5 + 1e-9) * multiple);
  if (rounded > 1 && value <= 1) {
    throw new RangeError(`Rounding to the nearest ${multiple} takes ${name} from ${ratio(value)} to ${rounded}, ` +
      "which is above 1. Use a step that divides 1, such as 0.05.");
  }
  return rounded;
}

/** @param {Judgement} judgement @returns {Decision} */
function decide(judgement) {
  if (judgement.gamma !== null) return { product: judgement.gamma, gamma: roundHalfUp("γ", judgement.gamma, judgement.round) };
  const f = roundHalfUp("F", meanOf("F", judgement.f), judgement.f.round);
  const theta = roundHalfUp("θ", meanOf("θ", judgement.theta), judgement.theta.round);
  const retained = (1 - f) * judgement.retained;
  const isRounded = judgement.f.round !== 0 || judgement.theta.round !== 0;
  const product = isRounded ? withoutBinaryError(f * theta + retained) : f * theta + retained;
  const gamma = roundHalfUp("γ", product, judgement.round);
  if (gamma === product) return { f, theta, product, gamma, valuedTheta: theta };
  return { f, theta, product, gamma, valuedTheta: f > 0 ? (gamma - retained) / f : undefined };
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

/** A sum with a missing part is missing. @param {(?number)[]} amounts */
function total(amounts) {
  return amounts.reduce((sum, amount) => sum === null || amount === null ? null : sum + amount, 0);
}

/** TOML has no integer as large as JavaScript will write. @param {number} value */
function tomlNumber(value) {
  return value >= 1e15 ? value.toExponential() : String(value);
}

/** JSON's escapes are TOML's, which must also escape DEL. @param {string} text */
function tomlString(text) {
  return JSON.stringify(text).replaceAll("\x7f", "\\u007f");
}

/** @param {Factor} factor */
function tomlFactor(factor) {
  if (factor.stated !== null) return tomlNumber(factor.stated);
  const used = factor.figures.filter(figure => figure.weight > 0 || figure.must_be_named);
  if (used.length === 1) return tomlString(used[0].id);
  const key = (/** @type {string} */ id) => /^[\w-]+$/.test(id) ? id : tomlString(id);
  return `{ ${used.map(figure => `${key(figure.id)} = ${tomlNumber(figure.weight)}`).join(", ")} }`;
}

/** Says which quoted figures must leave the study, because a stated number has replaced the weights that named them.
 * @param {Judgement} judgement @param {Figure[]} figures */
function unnamedFigures(judgement, figures) {
  const named = [...judgement.f.figures, ...judgement.theta.figures].map(figure => figure.id);
  const ids = figures.filter(figure => figure.must_be_named && !named.includes(figure.id)).map(figure => figure.id);
  return [...new Set(ids)].map(id => `# Also delete the [[gamma.quoted]] figure ${tomlString(id)}, which nothing else uses.`);
}

/** Writes the [decision] of a study file.
 * @param {Judgement} judgement @param {{name: string, reason: string, inForce: ?number, figures: Figure[]}} about */
function toml(judgement, about) {
  const lines = [...unnamedFigures(judgement, about.figures), "[decision]"];
  /** @param {string} key @param {number} value */
  const unlessZero = (key, value) => {
    if (value !== 0) lines.push(`${key} = ${tomlNumber(value)}`);
  };
  if (about.name) lines.push(`name = ${tomlString(about.name)}`);
  if (judgement.gamma !== null) {
    lines.push(`gamma = ${tomlNumber(judgement.gamma)}`);
  } else {
    lines.push(`distribution = ${tomlFactor(judgement.f)}`, `theta = ${tomlFactor(judgement.theta)}`);
    unlessZero("retained_theta", judgement.retained);
    unlessZero("round_distribution", judgement.f.round);
    unlessZero("round_theta", judgement.theta.round);
  }
  unlessZero("round", judgement.round);
  if (about.inForce !== null) lines.push(`in_force = ${tomlNumber(about.inForce)}`);
  if (about.reason.trim()) lines.push(`reason = ${tomlString(about.reason)}`);
  return lines.join("\n") + "\n";
}
