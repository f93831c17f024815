// Compare: two matrices or product sets, with the witness or the reason.

import { post } from "./api.js";
import { beside, byId, card, clear, code, el, facts, fill, hint, onSubmit, row, scroller, setTitle, verdict } from "./dom.js";
import { keepTyped, read, source, writeAddress } from "./inputs.js";
import { complex, shown, statusOf, table } from "./matrix.js";
import { doubts, optionsIn, refusal } from "./options.js";
import { copyLink, textOf } from "./sharing.js";

const HEADLINES = {
  pattern: "Equivalent as patterns: the same states are equal, and the same are orthogonal",
  unitaries: "Equivalent up to local unitaries",
  tiling: "Equivalent as tilings: the bases inside the tiles were not compared",
};

const MOST_OFFERED = 6;

const result = byId("compare-result");
const choices = { method: byId("compare-method"), up_to: byId("compare-up-to") };
const sides = ["a", "b"].map((name) => {
  const options = optionsIn(byId(`compare-options-${name}`), `${name}.`);
  return { name, options, input: source(byId(`compare-${name}`), name, options, submit) };
});
const parts = sides.flatMap((side) => [side.input, side.options]);
const chosen = () => ({ method: choices.method.value, up_to: choices.up_to.value });
onSubmit(byId("compare-form"), submit);
// A verdict must never stand beside other input.
byId("compare-form").addEventListener("input", () => clear(result, hint("Press Compare to see the verdict on this input.")));
const keep = keepTyped(byId("compare-form"), (how) => writeAddress("compare", parts, chosen(), how));

export function show(_, parameters) {
  setTitle("Compare two sets");
  if (parameters.size) {
    parts.forEach((part) => part.fromAddress(parameters));
    for (const [name, select] of Object.entries(choices)) select.value = parameters.get(name) ?? select.options[0].value;
  } else keep();
  return parameters.size || !result.querySelector("h3") ? compare() : null;
}

function submit() {
  writeAddress("compare", parts, chosen());
  return compare();
}

const applyTo = (side) => (remedy) => (side.options.apply(remedy), submit());

async function one(side, signal) {
  const refuse = (message, remedies) => Promise.reject(Object.assign(new Error(`Set ${side.name}: ${message}`), { side, remedies }));
  const reading = await read(side.input, side.options, signal).catch((error) => refuse(error.plainly ?? error.message, error.remedies));
  const count = reading.items.length + reading.skipped.length;
  if (count === 1) return { ...reading.items[0], readAs: reading.read_as };
  return refuse(`there are ${count} sets where one is needed`, reading.items.slice(0, MOST_OFFERED).map((_, pick) => ({ pick })));
}

function compare() {
  clear(result);
  return fill(result, (signal) => comparison(signal).catch((error) => (error.side ? refusal(error, applyTo(error.side)) : Promise.reject(error))));
}

async function comparison(signal) {
  const body = chosen();
  for (const { name, input, options } of sides) Object.assign(body, { [name]: input.value(), [`options_${name}`]: options.values() });
  const [a, b] = await Promise.all(sides.map((side) => one(side, signal)));
  const answer = await post("equivalent", body, signal);
  return card(
    answer.equivalent ? verdict(answer.doubts.length ? "maybe" : "yes", HEADLINES[answer.up_to]) : verdict("no", `Not equivalent: ${answer.reason}`),
    [a, b].map((item, k) => doubts(item, applyTo(sides[k]), `Set ${sides[k].name}: `)),
    beside(shown(a, { caption: "a" }), answer.witness && steps(a, answer.witness), shown(b, { caption: "b" })),
    hint(`a: ${statusOf(answer.status_a)[1]}. Read as ${a.readAs}.`),
    hint(`b: ${statusOf(answer.status_b)[1]}. Read as ${b.readAs}.`),
    row(copyLink("compare", async () => ({
      a: await textOf({ matrix: body.a, options: body.options_a }, a),
      b: await textOf({ matrix: body.b, options: body.options_b }, b),
      ...chosen(),
    }))));
}

function steps(a, witness) {
  if (witness.level_orders) {
    return facts(witness.column_order.map((old, j) => [`Party ${j} of b is party ${old} of a, with its levels in the order`, witness.level_orders[j].join(" ")]));
  }
  const { row_order: rows, column_order: columns, unitaries } = witness;
  const orders = { "→ take the rows of a in the order": rows.slice(0, 300).join(" "), "and its columns in the order": columns.join(" ") };
  if (unitaries) {
    const turn = (unitary) => el("table", { class: "numbers" }, unitary.map((line) => el("tr", {}, line.map((z) => el("td", {}, complex(z))))));
    return facts({ ...orders, "then apply these unitaries →": scroller("The unitaries", unitaries.map(turn)) });
  }
  if (!a.matrix) return facts(orders);
  const reordered = rows.map((i) => columns.map((j) => a.matrix[i][j]));
  const names = (witness.renaming_as_written ?? witness.renaming).slice(0, 80).map((map, j) =>
    el("div", {}, code(`${columns[j]}: ${Object.entries(map).slice(0, 40).map((pair) => pair.join("→")).join(" ")}`)));
  return [
    table(reordered, { caption: "→ reorder a", rows, columns, names: a.names && columns.map((j) => a.names[j]) }),
    el("div", {}, el("b", {}, "→ rename →"), facts({ "in each column": names })),
  ];
}
