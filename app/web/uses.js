// What a UPB is used for: merged parties, nonlocality, its entangled state, its Bell inequality.

import { post, postForFile } from "./api.js";
import { code, copyButton, downloadButton, el, facts, hint, later, plural, row, sentence } from "./dom.js";
import { complex } from "./matrix.js";
import { term } from "./terms.js";

const [MOST_GROUPINGS, MOST_PRODUCTS] = [60, 24];
/** @type {Map<boolean | null, string>} */
const ANSWERS = new Map([
  [true, "Yes"],
  [false, "No"],
  [null, "Not decided"],
]);
const STATE = "state,overlap,face,genuine";

/** @param {Subject} body @param {boolean} onQubits @param {AbortSignal} signal */
export function uses(body, onQubits, signal) {
  return [
    el("h4", {}, "Merging parties"),
    later(async () => merging(await post("/merge", body, signal))),
    el("h4", {}, "Nonlocality"),
    later(async () => nonlocality(await post("/analyze", { ...body, only: "nonlocality,separable" }, signal), body)),
    el("h4", {}, "Its entangled state"),
    later(async () => analysis(await post("/analyze", { ...body, only: STATE }, signal), { ...body, only: STATE })),
    onQubits && [el("h4", {}, "Its Bell inequality"), later(async () => bell(await post("/bell", body, signal)))],
  ];
}

/** @param {unknown} value @param {Api["Certainty"]} more */
function figure(value, { kind, reason }) {
  return [kind === "not_decided" ? "Not decided" : `${value} (${kind.replace("_", " ")})`, hint(sentence(reason))];
}

/** @param {number} value */
const nearZero = (value) => (Math.abs(value) < 1e-12 ? "0" : value.toPrecision(2));

/** @param {Api["Merging"]} given */
function merging({ groupings, genuinely_unextendible: genuine, notes, unmerged_vectors: [first] }) {
  if (first.length < 3) return el("p", {}, "It has no more than two parties, so there are none to merge.");
  const kept = groupings.filter((each) => each.status === "upb");
  const names = kept.slice(0, MOST_GROUPINGS).map((each) => each.groups.map((group) => group.join(",")).join("|"));
  return [
    facts({
      "Genuinely unextendible, so a UPB in every split into two groups": ANSWERS.get(genuine),
      "Groupings of the parties under which it stays a UPB": groupings.length > 0 && [
        `${kept.length} of ${groupings.length}. `,
        kept.length > 0 && code(names.join("   ") + (kept.length > names.length ? " …" : "")),
      ],
    }),
    notes.map((note) => hint(sentence(note))),
  ];
}

/** @param {string} label @param {string} name @param {object} body What is to be proved. */
export const proofButton = (label, name, body) =>
  downloadButton(label, name, async () => {
    const { proof, status, reason } = await post("/prove", body);
    if (proof === null) throw new Error(`No proof was written, since ${reason ?? `the verdict was ${status}`}.`);
    return new Response(proof);
  });

/** @param {boolean | null} value @param {Api["Certainty"]} certainty @param {Subject} body @param {string} claim */
const provable = (value, certainty, body, claim) => [
  figure(ANSWERS.get(value), certainty),
  value === true &&
    row(proofButton(`Download a proof that it is ${claim.replace("-", " ")}`, `${claim}.py`, { ...body, claim })),
];

/** @param {Api["Analysis"]} found @param {Subject} body */
function nonlocality(found, body) {
  const { certainty, reduction, operator_dimensions: spaces } = found;
  return [
    hint(sentence(`This is about ${found.about}`)),
    facts([
      [term("stable", "Locally stable"), provable(found.locally_stable, certainty.locally_stable, body, "stable")],
      [
        "Dimensions of the operators that keep the vectors orthogonal",
        spaces.map(({ parties, dimension }) => `${dimension ?? "?"} on ${parties.join(",")}`).join("; "),
      ],
      ["Locally irreducible", figure(ANSWERS.get(found.locally_irreducible), certainty.locally_irreducible)],
      [
        "A measurement that reduces it",
        reduction && [
          `On the parties ${reduction.parties.join(",")}, this operator rules out the vectors ${reduction.removed.join(", ")}.`,
          el(
            "table",
            { class: "numbers" },
            reduction.operator.map((line) =>
              el(
                "tr",
                {},
                line.map((z) => el("td", {}, complex(z))),
              ),
            ),
          ),
        ],
      ],
      ["Strongly nonlocal", provable(found.strongly_nonlocal, certainty.strongly_nonlocal, body, "strongly-nonlocal")],
      [
        "Told apart by a separable measurement",
        figure(ANSWERS.get(found.separably_distinguishable), certainty.separably_distinguishable),
      ],
    ]),
  ];
}

/** @param {Api["Complement"]} found @param {Subject} body */
export function complement(found, body) {
  const { certainty, products } = found;
  const factors = products
    ?.slice(0, MOST_PRODUCTS)
    .map((product) =>
      el(
        "li",
        {},
        code(
          product.factors
            .map(
              (space) =>
                `${space.length > 1 ? "span " : ""}${space.map((vector) => `(${vector.map(complex).join(", ")})`).join(", ")}`,
            )
            .join(" ⊗ "),
        ),
      ),
    );
  return [
    hint("The ", term("complement", "complement"), ` of ${found.about}.`),
    facts({
      Dimension: figure(found.dimension, certainty.dimension),
      "Dimension that its product vectors span": figure(found.product_span, certainty.product_span),
      "Completely entangled": figure(ANSWERS.get(found.completely_entangled), certainty.completely_entangled),
      "Genuinely entangled": provable(
        found.genuinely_entangled,
        certainty.genuinely_entangled,
        body,
        "genuinely-entangled",
      ),
      "The set cannot be completed to a product basis": figure(
        ANSWERS.get(found.uncompletable),
        certainty.uncompletable,
      ),
      "Nor across any cut":
        found.cuts.length > 1 &&
        figure(ANSWERS.get(found.uncompletable_in_every_cut), certainty.uncompletable_in_every_cut),
    }),
    row(downloadButton("Download a basis", "basis.npy", () => postForFile("/complement", { ...body, format: "npy" }))),
    products !== null &&
      products.length > 0 && [
        el(
          "p",
          {},
          `It holds ${plural(products.length, "largest product")} of subspaces${products.length > MOST_PRODUCTS ? `, of which these are the first ${MOST_PRODUCTS}` : ""}:`,
        ),
        el("ol", { start: 0 }, factors),
      ],
  ];
}

/** @param {Api["Analysis"]} found @param {object} body */
function analysis(found, body) {
  const { certainty, partial_transposes: cuts } = found;
  const isProved = found.least_overlap_lower !== null;
  /** @param {string} operator @param {string} format */
  const name = (operator, format) => `${operator === "witness" && !isProved ? "unproved-" : ""}${operator}.${format}`;
  /** @param {string} operator @param {string} format */
  const file = (operator, format) =>
    downloadButton(name(operator, format), name(operator, format), () =>
      postForFile("/analyze", { ...body, operator, format }),
    );
  return [
    hint(sentence(`This is about ${found.about}`)),
    facts({
      "Rank of its bound entangled state": figure(found.rank, certainty.rank),
      "Dimension of its face": figure(found.face_dimension, certainty.face_dimension),
      "Least eigenvalue of a partial transpose": figure(
        cuts && nearZero(Math.min(...cuts.map((cut) => cut.least_eigenvalue))),
        certainty.partial_transposes,
      ),
      "Least overlap with a product state": figure(
        `At most ${found.least_overlap?.toPrecision(7)}`,
        certainty.least_overlap,
      ),
      "A proved lower bound on it": figure(`At least ${found.least_overlap_lower}`, certainty.least_overlap_lower),
      "Share of white noise up to which the state stays entangled": figure(
        `At least ${found.white_noise}`,
        certainty.white_noise,
      ),
      "The same for products across any cut": figure(
        `At least ${found.biproduct_overlap_lower}`,
        certainty.biproduct_overlap_lower,
      ),
    }),
    found.least_overlap !== null && [
      el(
        "p",
        {},
        "Download its entangled state, or ",
        isProved
          ? ["a proved ", term("witness", "witness"), " with its proof."]
          : "an operator that is not proved to be a witness.",
      ),
      row(
        ["state", "witness"].map((operator) => ["npy", "mat"].map((format) => file(operator, format))),
        isProved &&
          downloadButton("proof.npz", "proof.npz", () => postForFile("/analyze", { ...body, format: "proof" })),
      ),
    ],
  ];
}

/** @param {Api["BellInequality"]} found */
function bell(found) {
  const { certainty } = found;
  return [
    el("p", {}, code(found.text.slice(0, 4000)), found.text.length > 4000 && " …"),
    hint("Each basis of a column is a setting, and each term is p(outcomes|settings)."),
    facts({
      "Classical value": figure(found.classical, certainty.classical),
      "No-signalling value": figure(
        found.no_signalling_fraction ?? found.no_signalling?.toPrecision(7),
        certainty.no_signalling,
      ),
      Tight: figure(ANSWERS.get(found.tight), certainty.tight),
    }),
    row(copyButton("Copy the inequality as LaTeX", () => found.latex)),
  ];
}
