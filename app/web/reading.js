// How the input was read: its text marked by role, beside the vectors as kets.

import { beside, el, hint, scroller } from "./dom.js";

const LONGEST_MARKED = 300_000; // characters
const MOST_KETS = 1000;
const ROLES = { vector: "vector", definition: "definition", range: "range of an index", label: "label", prose: "words", unused: "not used" };

export function typeset(ket) {
  const short = (number) => String(Number(Number(number).toPrecision(5)));
  return ket.replace(/\d*\.\d{6,}(e-?\d+)?/g, short).replaceAll(">", "⟩").replace(/ ?pi i/g, "πi").replaceAll(" - ", " − ").replaceAll("'", "′");
}

// `spans` and `origins` count Unicode characters, and JavaScript's own indices do not.
export function markedText(text, spans, origins = []) {
  const letters = [...text];
  if (!spans.length || letters.length > LONGEST_MARKED) return null;
  const cuts = new Set(origins.flatMap(({ start, end }) => [start, end]));
  const roles = new Array(letters.length).fill(null);
  for (const { start, end, role } of spans) roles.fill(role, start, end);
  const pre = el("pre", { class: "source" });
  for (let start = 0, end = 1, line = 1; start < letters.length; end++) {
    if (end < letters.length && roles[end] === roles[start] && !cuts.has(end) && letters[end - 1] !== "\n") continue;
    const role = roles[start];
    pre.append(el(role === "unused" ? "mark" : "span", { class: role, "data-start": start, "data-line": line }, letters.slice(start, end).join("")));
    line += letters[end - 1] === "\n";
    start = end;
  }
  const used = Object.keys(ROLES).filter((role) => spans.some((span) => span.role === role));
  return el("div", {}, scroller("Your text, marked by role", pre),
    el("p", { class: "legend source" }, used.map((role) => el(role === "unused" ? "mark" : "span", { class: role }, ROLES[role]))));
}

// `point` marks some rows, here and in their source.
export function readingOf(item, reading, text, table) {
  const isTheUsers = text !== undefined;
  const source = text ? markedText(text, reading.spans, item.origins) : null;
  const kets = item.kets && el("ol", { class: "kets", start: 0 }, item.kets.slice(0, MOST_KETS).map((ket, i) => {
    const { label, name, indices = {} } = item.origins[i] ?? {};
    const isNamed = label || Object.keys(indices).length > 0;
    return el("li", { mouseenter: () => point([i], false), mouseleave: () => point([]) }, typeset(ket), isNamed && el("small", {}, name));
  }));
  const node = el("div", {},
    el("h4", {}, isTheUsers ? "How it was read" : "The vectors"),
    beside(source, kets && scroller("The vectors", kets), table),
    item.kets?.length > MOST_KETS && hint(`Only the first ${MOST_KETS} vectors are shown.`),
    reading.set_aside.length > 0 && hint("Set aside: ", reading.set_aside.slice(0, 20).map(({ line, text: formula, reason }) => `line ${line}, ${formula} (${reason}). `)),
    isTheUsers && hint(`Read as ${reading.read_as}.`));

  function point(rows, scrollsKets = true) {
    node.querySelectorAll(".pointed").forEach((old) => old.classList.remove("pointed"));
    const origins = rows.map((i) => item.origins[i]).filter(Boolean);
    const isOf = ({ dataset }, { start, end, line }) => (end === null ? Number(dataset.line) === line : start <= dataset.start && dataset.start < end);
    const pieces = [...(source?.querySelectorAll("pre > *") ?? [])].filter((piece) => origins.some((origin) => isOf(piece, origin)));
    const lines = rows.flatMap((i) => [kets?.children[i], table?.querySelectorAll("tr")[i + 1]]).filter(Boolean);
    for (const each of [...pieces, ...lines]) each.classList.add("pointed");
    [pieces[0], scrollsKets && lines[0]].filter(Boolean).forEach(bringIntoItsBox);
  }
  requestAnimationFrame(() => setTimeout(() => bringIntoItsBox(source?.querySelector("pre > .vector"))));
  return { node, point };
}

// The page itself stays where it is, under the pointer.
export function bringIntoItsBox(node) {
  const box = node?.closest(".scroll");
  if (!box) return;
  const offset = node.getBoundingClientRect().top - box.getBoundingClientRect().top;
  if (offset < 0 || offset > box.clientHeight - 24) box.scrollTop += offset - box.clientHeight / 3;
}
