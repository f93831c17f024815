// Atlas: the grid of sizes on qubits, and a size's witness. `systems` has other parties than qubits.

import { call } from "./api.js";
import { byId, card, el, fill, onSubmit, plural, row, sentence, setTitle, verdict } from "./dom.js";
import { copyAsLatex, table } from "./matrix.js";
import { searchPanel } from "./search.js";
import { showSystem } from "./systems.js";

const ROWS_SHOWN = 72; // the paper leaves nothing larger unknown
const SIGNS = { exists: "●", impossible: "×", open: "?" };
const VERDICTS = { exists: ["yes", "exists"], impossible: ["no", "is impossible"], open: ["maybe", "is open"] };
const STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const grid = byId("atlas-grid");
const cellAt = (size) => grid.querySelector(`[data-size="${CSS.escape(size)}"]`);
const searches = new Map(); // by size, its panel, so that a search is still there on coming back

onSubmit(byId("atlas-form"), () => {
  location.hash = `#atlas/${byId("atlas-form").elements.size.value.replace(/\s/g, "").replaceAll("×", "x").replaceAll("⊗", ",")}`;
});

grid.addEventListener("keydown", (event) => {
  const step = STEPS[event.key];
  if (!step || !event.target.dataset.size) return;
  event.preventDefault();
  const [m, n] = event.target.dataset.size.split("x").map(Number);
  const next = cellAt(`${m + step[0]}x${n + step[1]}`);
  if (next) enter(next).focus();
});

// Only one cell is in the order of the Tab key.
function enter(cell) {
  grid.querySelector('[tabindex="0"]')?.setAttribute("tabindex", -1);
  cell.tabIndex = 0;
  return cell;
}

export async function show([asked = "13x9", rows]) {
  const size = decodeURIComponent(asked).replace(/^(\d+(x\d+){2,})$/, (all) => all.replaceAll("x", ","));
  const isSystem = size.includes(",");
  setTitle(isSystem ? `Sizes on ${size}` : `The size ${size}`);
  [byId("atlas-qubits").hidden, byId("atlas-system").hidden] = [isSystem, !isSystem];
  if (isSystem) return showSystem(size, rows);
  fill(byId("atlas-result"), (signal) => report(size, signal));
  if (!grid.querySelector("table")) await fill(grid, async (signal) => draw(await call("existence", { signal })));
  grid.querySelector("[aria-current]")?.removeAttribute("aria-current");
  if (cellAt(size)) enter(cellAt(size)).setAttribute("aria-current", "true");
}

function draw({ stretches }) {
  const sizes = Array.from({ length: ROWS_SHOWN - 3 }, (_, k) => k + 4);
  const qubits = [...new Set(stretches.map((s) => s.columns))].filter((n) => n >= 3);
  const find = (m, n) => stretches.find((s) => s.columns === n && s.first_rows <= m && m <= s.last_rows);
  return el("table", { class: "atlas" },
    el("caption", {}, "Qubits down, vectors across. The grid scrolls sideways."),
    el("tr", {}, el("td"), sizes.map((m) => el("th", { scope: "col" }, m))),
    qubits.map((n) => el("tr", {}, el("th", { scope: "row" }, n), sizes.map((m) => el("td", {}, cell(m, n, find(m, n)))))));
}

function cell(m, n, stretch) {
  if (!stretch) return null;
  const { existence, paper } = stretch;
  const size = `${m}x${n}`;
  const mark = paper === "unknown" ? "unknown" : paper === "impossible" && existence === "exists" ? "corrected" : "";
  const sign = existence === "exists" && mark ? { unknown: "★", corrected: "!" }[mark] : SIGNS[existence];
  const label = `${size} ${VERDICTS[existence][1]}; the paper says: ${paper}`;
  return el("button", {
    class: `cell ${existence} ${mark}`,
    "data-size": size,
    "aria-label": label,
    title: label,
    tabindex: m === 4 && n === 3 ? 0 : -1,
    click: () => (location.hash = `#atlas/${size}`),
  }, sign);
}

async function report(asked, signal) {
  const { size, existence, reason, matrix, paper } = await call(`existence/${encodeURIComponent(asked)}`, { signal });
  const [kind, words] = VERDICTS[existence];
  const catalog = (await call("catalog", { signal })).catalogs.find((each) => each.size === size && each.count);
  if (existence !== "impossible" && !searches.has(size)) searches.set(size, searchPanel(size, matrix));
  return card(
    verdict(kind, `${size} ${words}`),
    el("p", {}, sentence(reason.replace(/\. The size .*/, "")), paper && ` Cheng and Chen's tables say: ${paper}.`),
    size.split("x").every((d) => d > 1 && d <= 16) && el("p", { class: "hint" }, `That is ${size.replace("x", " vectors on ")} qubits. For two parties of these dimensions, see `,
      el("a", { href: `#atlas/${size.replace("x", ",")}` }, size.replace("x", ",")), "."),
    catalog && el("p", {}, el("a", { href: `#catalog/${size}` }, `The catalog of ${size}: ${plural(catalog.count, "class", "classes")}`)),
    matrix && [table(matrix), row(copyAsLatex(matrix))],
    searches.get(size) ?? null);
}
