// Draws the view that the state names: #check, #known/tiles, #catalog/8x5/8x5-07, #atlas/3,3,3 and so on.

import * as atlas from "./atlas.js";
import * as catalog from "./catalog.js";
import * as check from "./check.js";
import * as compare from "./compare.js";
import { byId, onSubmit } from "./dom.js";
import * as known from "./known.js";
import { start, state, update } from "./state.js";
import * as terms from "./terms.js";

const VIEWS = new Map(Object.entries({ check, compare, known, catalog, atlas, terms }));
const LOCKS = { needed: "This server needs its token", refused: "That token was refused. This server needs its token" };

const tokenForm = byId("token", HTMLFormElement);
const tokenField = byId("token-value", HTMLInputElement);
let drawn = ""; // the view and its path
let visit = 0;

const focusKey = () => document.activeElement?.getAttribute("data-focus") ?? null;
const remember = () => history.replaceState({ y: scrollY, focus: focusKey() }, "");

/** @param {"address" | "asking" | "change"} cause */
async function draw(cause) {
  const name = VIEWS.has(state.view) ? state.view : "check";
  tokenForm.hidden = !state.lock;
  byId("token-words", HTMLElement).textContent = LOCKS[state.lock ?? "needed"];
  for (const view of VIEWS.keys()) {
    byId(`view-${view}`, HTMLElement).hidden = view !== name;
    const link = document.querySelector(`nav a[href^="#${view}"]`);
    link?.setAttribute("href", (view !== name && state.addresses[view]) || `#${view}`);
    if (link) link.ariaCurrent = view === name ? "page" : null;
  }
  // Back returns to the same place and focus. A change within one view, such as paging, keeps both.
  const path = [name, ...state.path].join("/");
  const stays = drawn === path || (name === "atlas" && drawn.startsWith("atlas"));
  const earlier = cause === "address" ? history.state : null;
  const place = earlier ?? (stays ? { y: scrollY, focus: focusKey() } : { y: 0 });
  const isAboutSomething = name === "atlas" ? state.path.length > 0 : Object.keys(state.parameters).length > 0;
  const own = cause === "change" ? null : ++visit;
  drawn = path;
  await VIEWS.get(name)?.draw(state);
  if (own !== visit) return;
  if (cause === "address" && !(name === "atlas" && stays)) {
    const focused = document.querySelector(`[data-focus="${CSS.escape(place.focus ?? "")}"]`);
    if (focused instanceof HTMLElement) focused.focus({ preventScroll: true });
    if (earlier || stays || name === "catalog" || name === "known") scrollTo(0, place.y);
  }
  if (cause === "asking" || (!earlier && isAboutSomething && name !== "catalog")) reveal(name);
}

/**
 * On a phone, the answer lies below the form and so outside the screen.
 * @param {string} name
 */
function reveal(name) {
  document.querySelector(`#${name}-result :is(h3, .error)`)?.scrollIntoView({ block: "nearest" });
}

onSubmit(tokenForm, () => update({ token: tokenField.value.trim(), lock: null, attempt: state.attempt + 1 }));
history.scrollRestoration = "manual";
addEventListener("click", remember, true);
addEventListener("submit", remember, true);
addEventListener("pagehide", remember);
// A file that misses its text area would otherwise replace the page.
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => event.dataTransfer?.files.length && event.preventDefault());
start(draw);
