// A search for a UPB of one size on qubits. The service runs it, so it goes on through a reload.

import { call, post } from "./api.js";
import { button, el, failure, hint, onSubmit, row, verdict } from "./dom.js";
import { copyAsLatex, table } from "./matrix.js";

export function searchPanel(size, known) {
  const [rows, columns] = size.split("x").map(Number);
  const seconds = el("input", { type: "number", min: 1, value: 60, required: "" });
  const start = el("button", { class: known ? null : "primary" }, known ? "Search for another" : "Search");
  const form = el("form", { class: "row" }, start, el("label", {}, "for up to ", seconds, " seconds"));
  const outcome = el("div");
  const key = `search ${size}`;
  async function watch(started) {
    start.disabled = true;
    const followed = started.then((job) => {
      sessionStorage.setItem(key, job.id);
      return follow(job, outcome, watch);
    });
    outcome.replaceChildren(el("div", {}, await followed.catch(failure)));
    start.disabled = false;
  }
  onSubmit(form, () => watch(post("search", { rows, columns, seconds: Number(seconds.value) })));
  if (sessionStorage.getItem(key)) watch(call(`jobs/${sessionStorage.getItem(key)}`));
  return el("div", {}, form, outcome);
}

async function follow(job, target, watch) {
  const bar = el("progress", { max: 1, value: 0, "aria-label": "Share of the time used" });
  const state = el("span");
  const cancel = () => call(`jobs/${job.id}`, { method: "DELETE" }).catch((error) => target.append(failure(error)));
  target.replaceChildren(row(bar, state, button("Cancel", cancel)));
  while (["queued", "running"].includes(job.state)) {
    bar.value = job.progress;
    state.textContent = job.waiting ? `waiting: ${job.waiting.reason}` : job.state;
    await new Promise((wake) => setTimeout(wake, 400));
    // The job goes on whatever becomes of one poll, unless the service no longer knows it.
    job = await call(`jobs/${job.id}`).catch((error) => (error.status === 404 ? Promise.reject(error) : { ...job, waiting: { reason: error.message } }));
  }
  if (job.state === "cancelled") return hint("The search was cancelled.");
  if (job.state === "failed") return [hint(`The search failed: ${job.error}`), row(button("Try again", () => watch(post(`jobs/${job.id}/resume`))))];
  const { found, matrix, reason, seed } = job.result;
  if (!found) return verdict("maybe", `Seed ${seed}: ${reason}`);
  return [verdict("yes", `Found, with seed ${seed}`), table(matrix), row(copyAsLatex(matrix))];
}
