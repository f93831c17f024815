// What a UPB is used for: merged parties, nonlocality, its entangled state, its Bell inequality.

import { post, postForFile } from "./api.js";
import { code, copyButton, downloadButton, el, facts, fill, hint, row, sentence } from "./dom.js";
import { term } from "./terms.js";

const MOST_GROUPINGS = 60;
const ANSWERS = new Map([[true, "Yes"], [false, "No"], [null, "Not decided"]]);

export function uses(body, onQubits, signal) {
  const part = (title, path, show) => {
    const target = el("div", { class: "result" });
    fill(target, async () => show(await post(path, body, signal), body));
    return [el("h4", {}, title), target];
  };
  return [
    part("Merging parties", "merge", merging),
    part("Nonlocality and entanglement", "analyze", analysis),
    onQubits && part("Its Bell inequality", "bell", bell),
  ];
}

function figure(value, { kind, reason }) {
  return [kind === "not_decided" ? "Not decided" : `${value} (${kind.replace("_", " ")})`, hint(sentence(reason))];
}

const nearZero = (value) => (Math.abs(value) < 1e-12 ? "0" : value.toPrecision(2));

function merging({ groupings, genuinely_unextendible: genuine, notes, unmerged_vectors: [first] }) {
  if (first.length < 3) return el("p", {}, "It has no more than two parties, so there are none to merge.");
  const kept = groupings.filter((each) => each.status === "upb");
  const names = kept.slice(0, MOST_GROUPINGS).map((each) => each.groups.map((group) => group.join(",")).join("|"));
  return [
    facts({
      "Genuinely unextendible, so a UPB in every split into two groups": ANSWERS.get(genuine),
      "Groupings of the parties under which it stays a UPB": groupings.length > 0
        && [`${kept.length} of ${groupings.length}. `, kept.length > 0 && code(names.join("   ") + (kept.length > names.length ? " …" : ""))],
    }),
    notes.map((note) => hint(sentence(note))),
  ];
}

function analysis(found, body) {
  const { certainty, partial_transposes: cuts } = found;
  const answer = (field) => figure(ANSWERS.get(found[field]), certainty[field]);
  const isProved = found.least_overlap_lower !== null;
  const name = (operator, format) => `${operator === "witness" && !isProved ? "unproved-" : ""}${operator}.${format}`;
  const file = (operator, format) => downloadButton(name(operator, format), name(operator, format), () => postForFile("analyze", { ...body, operator, format }));
  return [
    hint(sentence(`This is about ${found.about}`)),
    facts({
      "Locally stable": answer("locally_stable"),
      "Locally irreducible": answer("locally_irreducible"),
      "Strongly nonlocal": answer("strongly_nonlocal"),
      "Told apart by a separable measurement": answer("separably_distinguishable"),
      "Rank of its bound entangled state": figure(found.rank, certainty.rank),
      "Dimension of its face": figure(found.face_dimension, certainty.face_dimension),
      "Least eigenvalue of a partial transpose": figure(cuts && nearZero(Math.min(...cuts.map((cut) => cut.least_eigenvalue))), certainty.partial_transposes),
      "Least overlap with a product state": figure(`At most ${found.least_overlap?.toPrecision(7)}`, certainty.least_overlap),
      "A proved lower bound on it": figure(`At least ${found.least_overlap_lower}`, certainty.least_overlap_lower),
    }),
    found.least_overlap !== null && [
      el("p", {}, "Download its entangled state, or ", isProved ? ["a proved ", term("witness", "witness"), " with its proof."] : "an operator that is not proved to be a witness."),
      row(["state", "witness"].map((operator) => ["npy", "mat"].map((format) => file(operator, format))),
        isProved && downloadButton("proof.npz", "proof.npz", () => postForFile("analyze", { ...body, format: "proof" }))),
    ],
  ];
}

function bell(found) {
  const { certainty } = found;
  return [
    el("p", {}, code(found.text.slice(0, 4000)), found.text.length > 4000 && " …"),
    hint("Each basis of a column is a setting, and each term is p(outcomes|settings)."),
    facts({
      "Classical value": figure(found.classical, certainty.classical),
      "No-signalling value": figure(found.no_signalling_fraction ?? found.no_signalling?.toPrecision(7), certainty.no_signalling),
      Tight: figure(ANSWERS.get(found.tight), certainty.tight),
    }),
    row(copyButton("Copy the inequality as LaTeX", () => found.latex)),
  ];
}
