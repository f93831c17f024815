// Compare: two matrices or product sets, with the witness or the reason.

import { post } from "./api.js";
import { beside, byId, card, clear, code, copyButton, doubts, el, facts, fill, hint, onSubmit, row, verdict } from "./dom.js";
import { hasAddress, optionsIn, read, source, writeAddress } from "./inputs.js";
import { complex, shown, statusOf, table } from "./matrix.js";

const result = byId("compare-result");
const choices = { method: byId("compare-method"), up_to: byId("compare-up-to") };
const sides = ["a", "b"].map((name) => ({
  name,
  input: source(byId(`compare-${name}`), name, submit),
  options: optionsIn(byId(`compare-options-${name}`), `${name}.`),
}));
const parts = sides.flatMap((side) => [side.input, side.options]);
const chosen = () => ({ method: choices.method.value, up_to: choices.up_to.value });
onSubmit(byId("compare-form"), submit);
// A verdict must never stand beside other input.
byId("compare-form").addEventListener("input", () => clear(result, hint("Press Compare to see the verdict on this input.")));

export function show(_, parameters) {
  if (parameters.size) {
    parts.forEach((part) => part.fromAddress(parameters));
    for (const [name, select] of Object.entries(choices)) select.value = parameters.get(name) ?? select.options[0].value;
  }
  return parameters.size || !result.querySelector("h3") ? compare() : null;
}

function submit() {
  writeAddress("compare", parts, chosen());
  return compare();
}

async function one({ name, input, options }, signal) {
  const reading = await read(input, options, signal).catch((error) => {
    throw new Error(`Matrix ${name}: ${error.message}`);
  });
  const count = reading.items.length + reading.skipped.length;
  if (count === 1) return { ...reading.items[0], readAs: reading.read_as };
  const advice = "Set the option pick to a number from 0, or line to the line where one starts.";
  options.openIfAdvised(advice);
  throw new Error(`Matrix ${name}: there are ${count} matrices where one is needed. ${advice}`);
}

function compare() {
  clear(result);
  return fill(result, async (signal) => {
    const body = chosen();
    for (const { name, input, options } of sides) Object.assign(body, { [name]: input.value(), [`options_${name}`]: options.values() });
    const [a, b] = await Promise.all(sides.map((side) => one(side, signal)));
    const answer = await post("equivalent", body, signal);
    const yes = body.up_to === "unitaries" ? "Equivalent up to local unitaries" : "Equivalent";
    return card(
      answer.equivalent ? verdict("yes", yes) : verdict("no", `Not equivalent: ${answer.reason}`),
      doubts(answer.doubts),
      beside(shown(a, { caption: "a" }), answer.witness && steps(a, answer.witness), shown(b, { caption: "b" })),
      hint(`a: ${statusOf(answer.status_a, a)[1]}. Read as ${a.readAs}.`),
      hint(`b: ${statusOf(answer.status_b, b)[1]}. Read as ${b.readAs}.`),
      hasAddress() && row(copyButton("Copy link", () => location.href)));
  });
}

function steps(a, witness) {
  const { row_order: rows, column_order: columns, unitaries } = witness;
  const orders = { "→ take the rows of a in the order": rows.slice(0, 300).join(" "), "and its columns in the order": columns.join(" ") };
  if (unitaries) {
    const turn = (unitary) => el("table", { class: "numbers" }, unitary.map((line) => el("tr", {}, line.map((z) => el("td", {}, complex(z))))));
    return facts({ ...orders, "then apply these unitaries →": el("div", { class: "scroll" }, unitaries.map(turn)) });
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
