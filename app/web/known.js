// Known UPBs: the registry, and a page for each of its sets.

import { answerAbout } from "./answer.js";
import { call } from "./api.js";
import { byId, card, code, el, facts, fill, hint, onSubmit, row, scroller, setTitle } from "./dom.js";
import { term } from "./terms.js";

export function show([asked]) {
  setTitle("Known UPBs");
  return fill(byId("known-result"), async (signal) => {
    const { sets } = await call("registry", { signal });
    if (!asked) return list(sets);
    const [name, parameters = ""] = decodeURIComponent(asked).split(":");
    const found = sets.find((each) => each.name === name);
    if (!found) throw new Error(`No known set is named ${name}`);
    setTitle(parameters ? `${name}:${parameters}` : found.title);
    return page(found, parameters);
  });
}

function list(sets) {
  const line = ({ name, title, system, references, reconstruction }) => el("tr", {},
    el("th", { scope: "row" }, el("a", { href: `#known/${name}`, "data-focus": name }, title)),
    el("td", {}, system),
    el("td", {}, reconstruction && "our reconstruction; compare ", references.map((each) => each.credit).join("; ")));
  return [
    hint("These are the sets that have names. Check recognises each of them, in any order of the vectors and any local bases."),
    scroller("Known UPBs", el("table", { class: "list" },
      el("tr", {}, ["Name", term("system", "System"), "Source"].map((head) => el("th", { scope: "col" }, head))), sets.map(line))),
  ];
}

function reference({ authors, title, year, arxiv, doi }) {
  return el("div", {}, authors.map((name) => `${name}, `), Boolean(title) && [el("i", {}, title), ", "], `${year}. `,
    arxiv && [el("a", { href: `https://arxiv.org/abs/${arxiv}` }, `arXiv:${arxiv}`), " "],
    doi && el("a", { href: `https://doi.org/${doi}` }, `doi:${doi}`));
}

function page({ name, title, system, parameters: wanted, references, note, certificate, reconstruction }, parameters) {
  const given = el("input", { size: 16, value: parameters, placeholder: wanted });
  const form = el("form", { class: "row" }, el("label", {}, `Choose a member by its ${wanted} `, given), el("button", {}, "Show"));
  onSubmit(form, () => (location.hash = `#known/${[name, given.value.replace(/\s/g, "")].filter(Boolean).join(":")}`));
  const set = el("div", { class: "result" });
  if (!certificate) fill(set, (signal) => answerAbout(parameters ? `${name}:${parameters}` : name, signal));
  return [
    card(
      el("h3", {}, title),
      facts([
        [term("system", "System"), system],
        [reconstruction ? "Our reconstruction, to be compared with" : "Source", references.map(reference)],
        ["Note", note],
        [term("certificate", "Certificate"), certificate && [code(certificate), hint("canon holds only this, and not the vectors.")]],
        ["Its name as input", !certificate && code([name, wanted].filter(Boolean).join(":"))],
      ]),
      Boolean(wanted) && form),
    set,
    row(el("a", { href: "#known" }, "All known UPBs")),
  ];
}
