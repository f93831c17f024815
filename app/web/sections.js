// The folded sections under a verdict. Each asks the service once it is opened.

import { post, postForFile } from "./api.js";
import { beside, code, downloadButton, el, facts, folded, hint, plural, row } from "./dom.js";
import { family } from "./family.js";
import { copyAsLatex, table } from "./matrix.js";
import { uses } from "./uses.js";

const SWITCHES_SHOWN = 24;
const VECTOR_FILES = { json: "json", npy: "npy", mat: "mat", kets: "txt", latex: "tex" };

export function sections(body, item, form, isValid) {
  const onQubits = item.matrix !== null;
  return [
    folded(onQubits ? "Canonical matrix" : "Canonical pattern", async () => canonical(form)),
    folded("Drawing", (signal) => drawing(body, signal)),
    onQubits && isValid && folded("Family", (signal) => family(body, signal)),
    onQubits && isValid && folded("Switches", (signal) => switches(body, item, signal)),
    onQubits && folded("Vectors to download", async () => vectors(body)),
    isValid && folded("What it can be used for", async (signal) => uses(body, onQubits, signal)),
  ];
}

function canonical({ canonical_matrix: matrix, canonical_pattern: pattern, witness }) {
  const orders = facts({ "Your rows, in the order": witness.row_order.slice(0, 300).join(" "), "Your columns, in the order": witness.column_order.join(" ") });
  if (matrix) return [hint("Equivalent matrices have the same one."), beside(table(matrix), orders), row(copyAsLatex(matrix))];
  const parties = pattern.dimensions.map((d, j) => el("li", {}, `Dimension ${d}. Each row's ray: `, code(pattern.rays[j].join(" ")),
    ". Orthogonal rays: ", code(pattern.orthogonal[j].map((pair) => pair.join("–")).join(" "))));
  return [hint("Parallel vectors of a party are one ray."), el("ul", {}, parties), orders];
}

async function drawing(body, signal) {
  const src = URL.createObjectURL(await (await postForFile("draw", body, signal)).blob());
  return [
    hint("A line joins two rows that the column makes orthogonal. Rows that share a state are filled."),
    el("img", { src, alt: "The pairs of rows that each column makes orthogonal" }),
    row(el("a", { href: src, download: "graphs.svg" }, "Download as SVG")),
  ];
}

async function switches(body, item, signal) {
  const found = await post("switch", { ...body, limit: SWITCHES_SHOWN }, signal);
  return [
    hint("A switch swaps two rows within two columns, at a site where that gives a UOM again. ",
      found.complete ? `There ${found.switches.length === 1 ? "is" : "are"} ${plural(found.switches.length, "site")}.` : `These are the first ${SWITCHES_SHOWN} sites.`),
    beside(found.switches.map(({ rows, columns, matrix, equivalent_to_input: same }) =>
      table(matrix, { names: item.names, caption: `Rows ${rows.join(", ")}, columns ${columns.join(", ")}: ${same ? "the same" : "another"} class` }))),
  ];
}

function vectors(body) {
  return [
    hint("Random unit vectors with exactly this pattern."),
    row(Object.entries(VECTOR_FILES).map(([format, ending]) =>
      downloadButton(format, `vectors.${ending}`, () => postForFile("realize", { ...body, format })))),
  ];
}
