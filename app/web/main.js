// Shows the view that the address names: #check, #known/tiles, #catalog/8x5/8x5-07, #atlas/3,3,3 and so on.

import * as atlas from "./atlas.js";
import * as catalog from "./catalog.js";
import * as check from "./check.js";
import * as compare from "./compare.js";
import { byId, onSubmit } from "./dom.js";
import * as known from "./known.js";
import * as terms from "./terms.js";

const VIEWS = new Map(Object.entries({ check, compare, known, catalog, atlas, terms }));
let shown = null; // the path of the view on show
let visit = 0;

const focusKey = () => document.activeElement?.dataset.focus ?? null;
const remember = () => history.replaceState({ y: scrollY, focus: focusKey() }, "");

// Back returns to the same place and focus. A change within one view, such as paging, keeps both.
async function route() {
  const [path, parameters] = location.hash.slice(1).split("?");
  const [asked, ...rest] = path.split("/").filter(Boolean);
  const name = VIEWS.has(asked) ? asked : "check";
  const stays = shown === path || (name === "atlas" && shown?.startsWith("atlas"));
  const place = history.state ?? (stays ? { y: scrollY, focus: focusKey() } : { y: 0 });
  const own = ++visit;
  shown = path;
  for (const view of VIEWS.keys()) {
    byId(`view-${view}`).hidden = view !== name;
    document.querySelector(`nav a[href="#${view}"]`).ariaCurrent = view === name ? "page" : null;
  }
  await VIEWS.get(name).show(rest, new URLSearchParams(parameters));
  if (own !== visit || (name === "atlas" && stays)) return;
  if (place.focus) document.querySelector(`[data-focus="${CSS.escape(place.focus)}"]`)?.focus({ preventScroll: true });
  if (history.state || stays || name === "catalog" || name === "known") scrollTo(0, place.y);
}

onSubmit(byId("token"), () => {
  sessionStorage.setItem("token", byId("token").elements.token.value.trim());
  byId("token").hidden = true;
  route();
});
history.scrollRestoration = "manual";
addEventListener("click", remember, true);
addEventListener("submit", remember, true);
addEventListener("pagehide", remember);
// A file that misses its text area would otherwise replace the page.
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => event.dataTransfer.files.length && event.preventDefault());
addEventListener("hashchange", route);
route();
