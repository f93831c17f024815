// Atlas: the grid of sizes, a size's witness, and a search with its progress.

import { call, post } from "./api.js";
import { byId, card, el, failure, fill, hint, onSubmit, plural, row, sentence, verdict } from "./dom.js";
import { copyAsLatex, table } from "./matrix.js";

const ROWS_SHOWN = 72; // the paper leaves nothing larger unknown
const SIGNS = { exists: "●", impossible: "×", open: "?" };
const VERDICTS = { exists: ["yes", "exists"], impossible: ["no", "is impossible"], open: ["maybe", "is open"] };
const STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const grid = byId("atlas-grid");
const cellAt = (size) => grid.querySelector(`[data-size="${CSS.escape(size)}"]`);
const searches = new Map(); // by size, its panel, so that a search is still there on coming back

onSubmit(byId("atlas-form"), () => {
  location.hash = `#atlas/${byId("atlas-form").elements.size.value.replace(/\s/g, "").replace("×", "x")}`;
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

export async function show([size = "13x9"]) {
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
    el("p", {}, sentence(reason), paper && ` Cheng and Chen's tables say: ${paper}.`),
    catalog && el("p", {}, el("a", { href: `#catalog/${size}` }, `The catalog of ${size}: ${plural(catalog.count, "class", "classes")}`)),
    matrix && [table(matrix), row(copyAsLatex(matrix))],
    searches.get(size) ?? null);
}

function searchPanel(size, known) {
  const [rows, columns] = size.split("x").map(Number);
  const seconds = el("input", { type: "number", min: 1, value: 60, required: "" });
  const start = el("button", { class: known ? null : "primary" }, known ? "Search for another" : "Search");
  const form = el("form", { class: "row" }, start, el("label", {}, "for up to ", seconds, " seconds"));
  const outcome = el("div");
  onSubmit(form, async () => {
    start.disabled = true;
    const request = { rows, columns, seconds: Number(seconds.value) };
    const content = await post("search", request).then((job) => follow(job, outcome)).catch(failure);
    outcome.replaceChildren(el("div", {}, content));
    start.disabled = false;
  });
  return el("div", {}, form, outcome);
}

async function follow(job, target) {
  const bar = el("progress", { max: 1, value: 0, "aria-label": "Share of the time used" });
  const state = el("span");
  const cancel = () => call(`jobs/${job.id}`, { method: "DELETE" }).catch((error) => target.append(failure(error)));
  target.replaceChildren(row(bar, state, el("button", { type: "button", click: cancel }, "Cancel")));
  while (["queued", "running"].includes(job.state)) {
    bar.value = job.progress;
    state.textContent = job.waiting ? `waiting: ${job.waiting.reason}` : job.state;
    await new Promise((wake) => setTimeout(wake, 400));
    job = await call(`jobs/${job.id}`);
  }
  if (job.state !== "done") return hint(`The search is ${job.state}. ${job.error ?? ""}`);
  const { found, matrix, reason, seed } = job.result;
  if (!found) return verdict("maybe", `Seed ${seed}: ${reason}`);
  return [verdict("yes", `Found, with seed ${seed}`), table(matrix), row(copyAsLatex(matrix))];
}
