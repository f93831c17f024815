// The options for reading, and the doubts and refusals that advise them.

import { button, el, failure, row, sentence } from "./dom.js";
import { term } from "./terms.js";

const YES_OR_NO = { yes: "yes", no: "no" };
// By option, its label, and its choices or an example.
const OPTIONS = {
  vectors: ["Each vector is", { rows: "a row", columns: "a column" }],
  dimensions: ["The parties' dimensions", "3,4"],
  values: ["Values of free letters", "d=5"],
  levels: ["The first level is", { "from-0": "|0⟩", "from-1": "|1⟩" }],
  entries: ["Numbers are", { symbols: "names of states", amplitudes: "components" }],
  symbols: ["Orthogonal names are", { "from-1": "1 and 2", "from-0": "0 and 1", signed: "k and −k", offset: "k and k + s", capitals: "a and A" }],
  mates: ["Other orthogonal names", "u:d,l:r"],
  shorthand: ["|0-1⟩ means |0⟩ − |1⟩", YES_OR_NO],
  prose: ["A lone ket in a sentence is", { ignore: "no vector of the set", include: "a vector of the set" }],
  header: ["The first row is a header", YES_OR_NO],
  index: ["The first column numbers the rows", YES_OR_NO],
  unspaced: ["234 is three entries", YES_OR_NO],
  blank_lines: ["A blank line is", { ignore: "inside a set", separate: "between two sets" }],
  tolerance: ["Overlaps count as zero below", "1e-5"],
  pick: ["Take the set with the number, from 0", "0"],
  line: ["Take the set that starts at line", "12"],
};

const asText = (value) => (value === true ? "yes" : value === false ? "no" : String(value));

// The options in a folded section. `prefix` tells two sets of them apart in an address.
export function optionsIn(details, prefix = "") {
  const fields = Object.entries(OPTIONS).map(([name, [, choices]]) => typeof choices === "string"
    ? el("input", { name, size: 7, placeholder: choices })
    : el("select", { name }, Object.entries({ "": "let canon decide", ...choices }).map(([value, text]) => el("option", { value }, text))));
  details.append(el("div", { class: "options" }, fields.map((field) => el("label", {}, OPTIONS[field.name][0], field))));
  const values = () => Object.fromEntries(fields.filter((f) => f.value.trim()).map((f) => [f.name, f.value.trim()]));
  const forThisText = new Set(); // the fields that advice, a pick or an address has filled
  for (const field of fields) field.addEventListener("input", () => forThisText.delete(field));
  function set(chosen) {
    for (const field of fields.filter((each) => each.name in chosen)) {
      field.value = asText(chosen[field.name]);
      forThisText.add(field);
    }
  }
  return {
    values,
    set,
    // What was set stays in sight, so that no option acts unseen.
    apply: (remedy) => (set(remedy), (details.open = true)),
    reset: () => fields.forEach((field) => (field.value = "")),
    // Another text gets a fresh reading. What the user has just typed here was meant for it.
    forget() {
      for (const field of forThisText) field.value = "";
      forThisText.clear();
    },
    forAddress: () => Object.fromEntries(Object.entries(values()).map(([name, value]) => [prefix + name, value])),
    fromAddress(parameters) {
      set(Object.fromEntries(fields.map(({ name }) => [name, parameters.get(prefix + name) ?? ""])));
      details.open ||= Object.keys(values()).some((name) => name !== "pick");
    },
  };
}

function remedyButton(remedy, apply) {
  const words = Object.entries(remedy).map(([name, value]) => {
    const [label, choices] = OPTIONS[name];
    return typeof choices === "string" || choices === YES_OR_NO ? `${label}: ${asText(value)}` : `${label} ${choices[value]}`;
  });
  return button(`Read it so. ${words.join("; ")}`, () => apply(remedy));
}

// `apply` takes some options, and reads the input again.
export function doubts({ doubts: texts, remedies, causes }, apply = null, prefix = "") {
  return texts.map((text, k) => {
    const remedy = apply && Object.keys(remedies[k] ?? {}).length > 0 && remedies[k];
    return el("div", { class: "doubt", role: "alert" },
      el("strong", {}, term("doubt", "Doubt"), ". "), prefix, sentence(remedy ? causes[k] : text), remedy && row(remedyButton(remedy, apply)));
  });
}

export function refusal(error, apply) {
  if (!error.remedies?.length) return failure(error);
  return [failure({ message: error.plainly ?? error.message }), row(error.remedies.map((remedy) => remedyButton(remedy, apply)))];
}

export const unread = (words = []) => words.length > 0 && el("p", { class: "hint unread" }, `Not read: ${words.map((each) => each.text).join(" … ")}`);
