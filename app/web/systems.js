// The sizes of one system at a glance, and the set of each.

import { answerAbout } from "./answer.js";
import { get, postForText } from "./api.js";
import { byId, card, el, hint, later, plural, present, sentence, verdict } from "./dom.js";
import { EXISTENCE } from "./matrix.js";

const KINDS = {
  exists: ["●", "exists"],
  approximate: ["≈", "exists within a tolerance"],
  unproved: ["~", "is likely, but not proved"],
  basis: ["□", "is a complete basis"],
  impossible: ["×", "impossible"],
  open: ["?", "open"],
};

const strip = byId("atlas-system", HTMLElement);

/** @param {string} system @param {string | undefined} asked @param {number} attempt */
export async function drawSystem(system, asked, attempt) {
  /** @type {Promise<Api["SystemSizes"]> | undefined} */
  let table;
  async function sizes() {
    table ??= /** @type {Promise<Api["SystemSizes"]>} */ (get("/existence/{size}", { size: system }));
    const all = (await table).sizes;
    return { all, chosen: all[Number(asked) - 1] ?? all.find((size) => size.existence === "exists") };
  }
  const hadFocus = strip.contains(document.activeElement);
  await Promise.all([
    present(byId("atlas-result", HTMLElement), [system, asked, attempt], async (signal) =>
      report(system, await sizes(), signal),
    ),
    present(
      strip,
      [system, asked, attempt],
      () =>
        sizes().then(
          (found) => boxes(system, found),
          () => null,
        ),
      true,
    ),
  ]);
  const current = strip.querySelector("[aria-current]");
  if (hadFocus && current instanceof HTMLElement) current.focus({ preventScroll: true });
}

/** @typedef {{all: Api["SystemSize"][], chosen: Api["SystemSize"]}} Sizes */

/** @param {string} system @param {Sizes} sizes */
function boxes(system, { all, chosen }) {
  const kinds = all.map(({ rows, existence, exact, proved }) =>
    rows === all.length ? "basis" : exact !== false ? existence : proved ? "approximate" : "unproved",
  );
  const links = all.map((size, k) =>
    el(
      "a",
      {
        href: `#atlas/${system}/${size.rows}`,
        class: `size ${kinds[k]}`,
        "aria-label": `${size.rows} ${KINDS[kinds[k]][1]}`,
        "aria-current": size === chosen && "true",
      },
      size.rows,
      el("small", {}, KINDS[kinds[k]][0]),
    ),
  );
  const open = all.filter((size) => size.existence === "open").map((size) => size.rows);
  return [
    el(
      "p",
      { class: "legend" },
      [...new Set(kinds)].map((kind) =>
        el("span", {}, el("b", { class: `cell ${kind}` }, KINDS[kind][0]), ` ${KINDS[kind][1]}`),
      ),
    ),
    el("div", { class: "sizes scroll" }, links),
    hint(
      "Each box is a number of vectors. ",
      open.length
        ? `These are open: ${open.slice(0, 60).join(", ")}${open.length > 60 ? ", …" : "."}`
        : "None is open.",
    ),
  ];
}

/** @param {string} system @param {Sizes} sizes @param {AbortSignal} signal */
function report(system, { all, chosen: { rows, existence, reason, proved } }, signal) {
  const isLikely = existence === "exists" && !proved;
  const [mood, words] = isLikely ? [EXISTENCE.open[0], "is likely, but not proved"] : EXISTENCE[existence];
  if (rows < all.length) {
    const build = async () => answerAbout(await postForText("/build", { system, size: rows }, signal), signal);
    return [
      card(verdict(mood, `A UPB of ${plural(rows, "vector")} on ${system} ${words}`), el("p", {}, sentence(reason))),
      existence === "exists" && later(build),
    ];
  }
  if (all.slice(0, -1).every((size) => size.existence === "impossible")) {
    return card(verdict("no", `There is no UPB on ${system}`), el("p", {}, sentence(all[0].reason)));
  }
  return card(
    verdict("no", `${plural(rows, "vector")} on ${system} are no UPB`),
    el("p", {}, "So many orthogonal vectors are a complete basis, which is not called a UPB."),
  );
}
