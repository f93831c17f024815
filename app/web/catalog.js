// Catalogs. The address holds the size, the filters and the place, so every view can be cited.

import { call, query, request } from "./api.js";
import { beside, byId, card, code, el, facts, fill, folded, hint, onSubmit, plural, row, scroller, setTitle } from "./dom.js";
import { entryPage, evidence, traits } from "./entry.js";
import { order } from "./family.js";
import { describe, entryAddress, entryLink, table } from "./matrix.js";
import { plot } from "./plot.js";
import { term } from "./terms.js";

const [CARDS, LINES] = [10, 50]; // on one page
const MOST_DRAWN = 150;
const FORMATS = ["table", "json", "csv", "latex", "kets", "matlab"];
const FILTERS = ["features", "column_feature", "automorphism_count", "min_automorphisms", "max_automorphisms", "family", "sort", "layout"];

const form = byId("catalog-form");
const fields = form.elements;
const filters = () => Object.fromEntries(FILTERS.map((name) => [name, fields[name].value.trim()]));
const address = (size, values) => `#catalog/${size}?${query(values)}`;

onSubmit(form, () => (location.hash = address(fields.size.value, filters())));
fields.size.addEventListener("change", () => (location.hash = address(fields.size.value, {})));
for (const name of ["family", "sort", "layout"]) fields[name].addEventListener("change", () => form.requestSubmit());

export function show([size = "8x5", id], parameters) {
  setTitle(id ?? `The catalog of ${size}`);
  return fill(byId("catalog-result"), async (signal) => {
    const { catalogs } = await call("catalog", { signal });
    if (!fields.size.options.length) fields.size.append(...catalogs.map((c) => el("option", { value: c.size }, `${c.size} (${c.count})`)));
    fields.size.value = size;
    form.hidden = Boolean(id);
    for (const name of FILTERS) fields[name].value = parameters.get(name) ?? "";
    if (id) return entryPage(size, id, catalogs.find((c) => c.size === size), signal);
    byId("catalog-more").open ||= ["features", "column_feature", "min_automorphisms", "max_automorphisms"].some((name) => parameters.has(name));
    return page(`catalog/${encodeURIComponent(size)}`, Math.max(0, Number(parameters.get("offset")) || 0), signal);
  });
}

async function page(path, offset, signal) {
  const chosen = filters();
  const { family, layout, ...plain } = chosen;
  const limit = layout === "table" ? LINES : CARDS;
  const asked = family ? { ...plain, [family.replace("not-", "")]: String(!family.startsWith("not-")) } : plain;
  const answer = await call(`${path}?${query({ ...asked, offset, limit, distribution: "true" })}`, { signal });
  const { size, count, total, entries } = answer;
  const go = (to) => address(size, { ...chosen, offset: to });
  return [
    el("p", {}, el("b", {}, `${size} has ${plural(total, "class", "classes")}. `), evidence(answer)),
    count > 1 && beside(
      plot("Classes by their automorphisms", answer.distribution.automorphisms, (value) => address(size, { ...chosen, automorphism_count: value })),
      plot("Classes by their number of bases", answer.distribution.bases)),
    total > 1 && total <= MOST_DRAWN && folded("The order of families", async () => order(await request(`${path}?format=order`))),
    count > 0 && hint(`Download ${count === total ? "all" : `these ${count}`} as `, FORMATS.map((format, k) =>
      [k ? " · " : "", el("a", { href: `${path}?${query({ ...asked, format })}` }, format)])),
    pager("top", answer, offset, limit, go),
    layout === "table" ? compact(entries) : el("div", { class: "entries" }, entries.map(entry)),
    entries.length > 2 && pager("bottom", answer, offset, limit, go),
  ];
}

// A link that leads nowhere stays in its place, so that it can keep the focus.
function pager(where, { size, count, entries }, offset, limit, go) {
  const link = (text, to, works) =>
    el("a", { href: works ? go(to) : null, role: "link", tabindex: 0, "aria-disabled": works ? null : "true", "data-focus": `${where} ${text}` }, text);
  const place = el("input", { size: 11, placeholder: "place or id", "aria-label": "Go to a place or an id", required: "", "data-focus": `${where} place` });
  const jump = el("form", {}, place, " ", el("button", { "data-focus": `${where} go` }, "Go"));
  onSubmit(jump, () => {
    const text = place.value.trim().replaceAll(",", "");
    if (/^\d+$/.test(text)) location.hash = go(Math.max(0, Math.min(Number(text), count) - 1));
    else location.hash = /^\d+x\d+-\d+$/.test(text) ? entryAddress(text) : `#catalog/${size}/${encodeURIComponent(text)}`;
  });
  const [before, after] = [offset > 0, offset + limit < count];
  return row(
    link("First", 0, before),
    link("← Previous", Math.max(0, offset - limit), before),
    el("span", { role: "status" }, entries.length ? `${offset + 1} to ${offset + entries.length} of ${count}` : "No entries."),
    link("Next →", offset + limit, after),
    link("Last", Math.floor((count - 1) / limit) * limit, after),
    jump);
}

const heads = () => [term("automorphisms", "Automorphisms"), term("family", "Family"), term("features", "Features")];
const cells = (found) => [found.automorphism_count, traits(found), code(describe(found.column_features))];
const named = ({ id, names }) => [entryLink(id), names.length > 0 && ` ${names[0]}`];

function entry(found) {
  return card(el("h3", {}, named(found)), beside(table(found.matrix), facts(heads().map((head, k) => [head, cells(found)[k]]))));
}

function compact(entries) {
  return scroller("The classes", el("table", { class: "list" },
    el("tr", {}, [term("id", "Id"), ...heads()].map((head) => el("th", { scope: "col" }, head))),
    entries.map((found) => el("tr", {}, el("th", { scope: "row" }, named(found)), cells(found).map((cell) => el("td", {}, cell))))));
}
