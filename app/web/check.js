// Check: whether one set is valid and new; for a file of many, a report.

import { answer } from "./answer.js";
import { post } from "./api.js";
import { button, byId, card, clear, fill, hint, onSubmit, row, setTitle } from "./dom.js";
import { keepTyped, read, source, writeAddress } from "./inputs.js";
import { optionsIn, refusal } from "./options.js";
import { bringIntoItsBox, markedText } from "./reading.js";
import { report } from "./report.js";

const EXAMPLES = {
  Shifts: byId("check-text").defaultValue,
  Tiles: "|0>(|0> - |1>)\n(|0> - |1>)|2>\n|2>(|1> - |2>)\n(|1> - |2>)|0>\n(|0> + |1> + |2>)(|0> + |1> + |2>)",
  "A family with indices": String.raw`Let $\omega = e^{2\pi i/3}$ and $k = 1, 2$.
\begin{align}
|a_k\rangle &= |0\rangle \sum_{j=0}^{2} \omega^{jk} |j\rangle, & |b_k\rangle &= \Big(\sum_{j=0}^{2} \omega^{jk} |j\rangle\Big) |3\rangle, \\
|c_k\rangle &= |3\rangle \sum_{j=0}^{2} \omega^{jk} |j+1\rangle, & |d_k\rangle &= \Big(\sum_{j=0}^{2} \omega^{jk} |j+1\rangle\Big) |0\rangle, \\
|e\rangle &= (|1\rangle - |2\rangle)(|1\rangle \pm |2\rangle), & |f\rangle &= (|1\rangle + |2\rangle)(|1\rangle - |2\rangle), \\
|S\rangle &= \Big(\sum_{j=0}^{3} |j\rangle\Big) \Big(\sum_{j=0}^{3} |j\rangle\Big).
\end{align}`,
  "A matrix": "a  a  a  a  a\na  a  a' b  b\na' b  b  c  c\na' b  b' d  d\nb  b' c  b' a'\nb  b' c' a' b'\nb' a' d  d' c'\nb' a' d' c' d'",
  "One that is extendible": "|0>(|0> - |1>)\n(|0> - |1>)|2>\n|2>(|1> - |2>)\n(|1> - |2>)|0>",
};

const result = byId("check-result");
const options = optionsIn(byId("check-options"));
const input = source(byId("check-text"), "text", options, submit, byId("check-file"));
onSubmit(byId("check-form"), submit);
byId("check-examples").append(...Object.entries(EXAMPLES).map(([name, text]) => button(name, () => replace(text), "link")));
// A verdict must never stand beside other input.
byId("check-form").addEventListener("input", () => clear(result, hint("Press Check to see the verdict on this input.")));
const keep = keepTyped(byId("check-form"), (how) => writeAddress("check", [input, options], {}, how));

export function show(_, parameters) {
  setTitle("Check a UPB");
  if (parameters.size) [input, options].forEach((part) => part.fromAddress(parameters));
  else keep();
  return parameters.size || !result.querySelector("h3") ? check() : null;
}

function submit() {
  writeAddress("check", [input, options]);
  return check();
}

function replace(text) {
  input.put(text);
  options.reset();
  return submit();
}

function apply(remedy) {
  options.apply(remedy);
  return submit();
}

function open(pick) {
  options.set({ pick });
  return submit();
}

function check() {
  clear(result);
  return fill(result, (signal) => verdictOn(signal).catch(refused));
}

async function verdictOn(signal) {
  const body = { matrix: input.value(), options: options.values() };
  const reading = await read(input, options, signal);
  if (reading.items.length + reading.skipped.length > 1) {
    const classes = await post("classify", { matrices: body.matrix, options: body.options }, signal);
    return [report(classes, reading.items, open, apply), hint(`Read as ${reading.read_as}.`)];
  }
  const back = "pick" in body.options && row(button("Report on the whole file", () => open("")));
  return [await answer(body, reading, { text: input.text(), apply, replace }, signal), back];
}

function refused(error) {
  const [start, end] = error.span ?? [];
  const place = error.span && input.text() && markedText(input.text(), [{ start, end, role: "unused" }]);
  requestAnimationFrame(() => setTimeout(() => bringIntoItsBox(result.querySelector("pre > mark"))));
  return [refusal(error, apply), place && card(place)];
}
