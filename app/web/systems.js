// The sizes of one system at a glance, and the set of each.

import { answerAbout } from "./answer.js";
import { call, post } from "./api.js";
import { byId, card, el, fill, hint, plural, sentence, verdict } from "./dom.js";

const VERDICTS = { exists: ["yes", "exists"], impossible: ["no", "is impossible"], open: ["maybe", "is open"] };
const KINDS = { exists: "exists", approximate: "exists within a tolerance", impossible: "impossible", open: "open" };
const SIGNS = { exists: "●", approximate: "≈", impossible: "×", open: "?" };

const kindOf = ({ existence, exact }) => (exact === false ? "approximate" : existence);
let held = { system: null, table: null };

export async function showSystem(system, asked) {
  if (held.system !== system) held = { system, table: call(`existence/${encodeURIComponent(system)}`) };
  const { table } = held;
  table.catch(() => (held = { system: null }));
  const chosen = (sizes) => sizes[Number(asked) - 1] ?? sizes.find((size) => size.existence === "exists");
  fill(byId("atlas-result"), (signal) => table.then(({ sizes }) => report(system, chosen(sizes), sizes.length, signal), () => null));
  const hadFocus = byId("atlas-system").contains(document.activeElement);
  await fill(byId("atlas-system"), async () => strip(system, (await table).sizes, chosen((await table).sizes)));
  if (hadFocus) byId("atlas-system").querySelector("[aria-current]")?.focus({ preventScroll: true });
}

function strip(system, sizes, chosen) {
  const cell = (size) => el("a", {
    href: `#atlas/${system}/${size.rows}`,
    class: `size ${kindOf(size)}`,
    "aria-label": `${size.rows} ${KINDS[kindOf(size)]}`,
    "aria-current": size === chosen && "true",
  }, size.rows, el("small", {}, SIGNS[kindOf(size)]));
  const used = Object.keys(KINDS).filter((kind) => sizes.some((size) => kindOf(size) === kind));
  return [
    el("p", { class: "legend" }, used.map((kind) => el("span", {}, el("b", { class: `cell ${kind}` }, SIGNS[kind]), ` ${KINDS[kind]}`))),
    el("div", { class: "sizes scroll" }, sizes.map(cell)),
    hint("Each box is a number of vectors. The last is a complete basis."),
  ];
}

async function report(system, { rows, existence, reason }, dimension, signal) {
  const [kind, words] = VERDICTS[existence];
  const set = el("div", { class: "result" });
  if (existence === "exists") {
    fill(set, async () => {
      const { integers, vectors } = await post("build", { system, size: rows }, signal);
      return answerAbout(JSON.stringify({ vectors: integers ?? vectors }), signal);
    });
  }
  const what = rows === dimension ? "A complete basis" : "A UPB";
  return [card(verdict(kind, `${what} of ${plural(rows, "vector")} on ${system} ${words}`), el("p", {}, sentence(reason))), set];
}
