// The classes above and below a UOM, in words and as a drawing.

import { post, postForFile } from "./api.js";
import { code, facts, hint, scroller } from "./dom.js";
import { entryAddress, entryLink } from "./matrix.js";

const MOST_NAMED = 40;

/** @param {Api["Relative"] | Api["Part"]} given */
const name = ({ catalog_id: id, certificate }) => (id ? entryLink(id) : code(certificate));

/** @param {Subject} body @param {AbortSignal} signal */
export async function family(body, signal) {
  const [found, drawn] = await Promise.all([
    post("/family", body, signal),
    postForFile("/draw", { ...body, what: "order" }, signal),
  ]);
  return [
    hint("Making two bases of a column equal gives a special case, if the result is still a UOM."),
    relatives(found),
    await order(drawn),
  ];
}

/** @param {Api["Family"]} found */
export function relatives(found) {
  /** @param {"above" | "below" | "maximal_classes"} field */
  const list = (field) => [
    found[field].slice(0, MOST_NAMED).map((each, k) => [k ? ", " : "", name(each)]),
    found[field].length > MOST_NAMED || found.cut_short.includes(field)
      ? " … (the list is cut short)"
      : found[field].length
        ? ""
        : "none",
  ];
  const made = found.made_of;
  return facts({
    "Bases in each column": found.bases.join(" "),
    "Directly above it": list("above"),
    "Directly below it": list("below"),
    "Maximal classes above it": found.maximal ? "It is maximal: a special case of no other." : list("maximal_classes"),
    "Made of": made && [
      made.kind === "stack" ? "A stack of " : [name(made.outer), " composed with "],
      made.blocks.slice(0, MOST_NAMED).map((each, k) => [k ? ", " : "", name(each)]),
    ],
  });
}

/**
 * The drawing is the service's own, and holds only ids and digests. Ids become links.
 * @param {Response} response
 */
export async function order(response) {
  const svg = new DOMParser().parseFromString(await response.text(), "image/svg+xml").documentElement;
  for (const text of svg.querySelectorAll("rect + text")) {
    const id = text.textContent ?? "";
    if (!/^\d+x\d+-\d+$/.test(id)) continue;
    const link = document.createElementNS(svg.namespaceURI, "a");
    link.setAttribute("href", entryAddress(id));
    link.setAttribute("tabindex", "-1");
    const box = text.previousElementSibling ?? "";
    text.after(link);
    link.append(box, text);
  }
  svg.setAttribute("role", "group"); // an image may hold no links
  return scroller("The classes, each above its special cases", svg);
}
