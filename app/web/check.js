// Check: whether one matrix or product set is valid and new; for a file of many, a report.

import { post } from "./api.js";
import { beside, byId, card, clear, code, copyButton, doubts, el, facts, fill, hint, onSubmit, row, sentence, verdict } from "./dom.js";
import { hasAddress, optionsIn, read, source, writeAddress } from "./inputs.js";
import { copyAsLatex, entryLink, featureList, shown, statusOf } from "./matrix.js";
import { report } from "./report.js";
import { sections } from "./sections.js";

const result = byId("check-result");
const options = optionsIn(byId("check-options"));
const input = source(byId("check-text"), "text", submit, byId("check-file"));
onSubmit(byId("check-form"), submit);
// A verdict must never stand beside other input.
byId("check-form").addEventListener("input", () => clear(result, hint("Press Check to see the verdict on this input.")));

export function show(_, parameters) {
  if (parameters.size) [input, options].forEach((part) => part.fromAddress(parameters));
  return parameters.size || !result.querySelector("h3") ? check() : null;
}

function submit() {
  writeAddress("check", [input, options]);
  return check();
}

function open(pick) {
  options.set("pick", pick);
  return submit();
}

function check() {
  clear(result);
  return fill(result, async (signal) => {
    const body = { matrix: input.value(), options: options.values() };
    const reading = await read(input, options, signal);
    const isOne = reading.items.length + reading.skipped.length === 1;
    const answer = isOne
      ? await one(body, reading.items[0], signal)
      : report(await post("classify", { matrices: body.matrix, options: body.options }, signal), reading.items, open);
    const back = "pick" in body.options && row(el("button", { type: "button", click: () => open("") }, "Report on the whole file"));
    return [answer, hint(`Read as ${reading.read_as}.`), back];
  });
}

async function one(body, item, signal) {
  const [found, form] = await Promise.all(["verify", "canonical"].map((path) => post(path, body, signal)));
  const [kind, words] = statusOf(found.status, item);
  const novelty = el("div", { class: "result" });
  if (kind === "yes") fill(novelty, async () => isItNew(await post("check", body, signal)));
  return card(
    verdict(found.doubts.length && kind === "yes" ? "maybe" : kind, `${words} (${item.size})`),
    doubts(found.doubts),
    novelty,
    beside(
      shown(item, { notes: offenders(found.non_orthogonal_pairs), extension: found.extension }),
      facts({
        "Pairs of rows that are not orthogonal": found.non_orthogonal_count,
        "A row that extends it": found.extension_as_written && code(found.extension_as_written),
        Tolerance: !found.exact && `${found.tolerance}. The least quantity taken for not zero is ${found.margin}.`,
        Certificate: code(form.certificate),
        Automorphisms: form.automorphism_count,
        "Column features": item.matrix && item.matrix[0].length <= 16 && item.matrix.length <= 64 && featureList(form.column_features),
      })),
    item.matrix && hint("Within a column, mates (orthogonal states) share a colour, and the second is underlined."),
    row(item.matrix && copyAsLatex(item.matrix), hasAddress() && copyButton("Copy link", () => location.href)),
    sections(body, item, form, kind === "yes"));
}

// Catalog ids become links.
function isItNew({ summary }) {
  const linked = (text) => text.split(/(?<![\w-])(\d+x\d+-\d+)(?![\w-])/).map((part, k) => (k % 2 ? entryLink(part) : part));
  return el("p", {}, sentence(summary).map((part) => (typeof part === "string" ? linked(part) : part)));
}

function offenders(pairs) {
  const others = new Map();
  for (const [i, k] of pairs.flatMap(([a, b]) => [[a, b], [b, a]])) {
    if (!others.has(i)) others.set(i, []);
    others.get(i).push(k);
  }
  const note = (rows) => `not ⊥ row ${rows.slice(0, 6).join(", ")}${rows.length > 6 ? ", …" : ""}`;
  return new Map([...others].map(([i, rows]) => [i, note(rows)]));
}
