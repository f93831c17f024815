// The one state of the page. The address is written from it and read into it, and every view is drawn from it.

import { addressOf, newInput, parsed, SLOTS, store, stored, withForm } from "./address.js";

const TYPING_PAUSE = 300; // milliseconds. Browsers limit how often an address may change.

export const SHIFTS = "|0,0,0>, |1,+,->, |-,1,+>, |+,-,1>";

/** @type {State} */
const FIRST = {
  view: "check",
  path: [],
  parameters: {},
  inputs: {
    text: newInput({ text: SHIFTS }),
    a: newInput({ text: SHIFTS.replaceAll(", ", "\n") }),
    b: newInput({ text: "3 2 3\n1 1 1\n2 4 4\n4 3 2" }),
  },
  choices: { method: "nauty", up_to: "pattern" },
  asked: { check: true, compare: true },
  attempt: 0,
  token: stored("token") ?? "",
  lock: null,
  searches: stored("searches") ?? {},
  addresses: stored("addresses") ?? {},
};

export let state = FIRST;

/** @type {(cause: "address" | "asking" | "change") => void} */
let draw = () => {};
let isAddressADraft = false; // so that typing adds one step to the history, and not one for each key
/** @type {number | undefined} */
let timer;

/** @param {string} view @returns {view is FormView} */
const hasForm = (view) => view === "check" || view === "compare";

/** @param {typeof draw} drawing */
export function start(drawing) {
  draw = drawing;
  const isBehind = stored("outdated address") === location.hash;
  for (const view of /** @type {const} */ (["check", "compare"])) {
    const address = stored(`form ${view}`);
    if (address) state = withForm(state, view, parsed(address).parameters);
  }
  readAddress(isBehind);
  addEventListener("hashchange", () => readAddress(false));
  addEventListener("click", () => timer && writeAddress(), true);
}

/** @param {boolean} isBehind Whether the page was left before the address had what was typed. */
function readAddress(isBehind) {
  clearTimeout(timer);
  timer = undefined;
  state = { ...state, ...parsed(location.hash) };
  const { view, parameters } = state;
  const holdsAForm = hasForm(view) && Object.keys(parameters).length > 0 && !isBehind;
  if (holdsAForm) state = withForm(state, view, parameters);
  if (!hasForm(view) && view !== "terms")
    state = { ...state, addresses: { ...state.addresses, [view]: location.hash } };
  save();
  store("outdated address", null);
  isAddressADraft = !holdsAForm;
  if (!holdsAForm) writeAddress();
  draw("address");
}

function save() {
  if (hasForm(state.view)) store(`form ${state.view}`, addressOf(state, state.view));
  store("token", state.token);
  store("searches", state.searches);
  store("addresses", state.addresses);
}

function writeAddress() {
  clearTimeout(timer);
  timer = undefined;
  store("outdated address", null);
  const { view } = state;
  if (!hasForm(view)) return;
  const address = addressOf(state, view);
  const isPlain = address === addressOf(FIRST, view) && !location.hash.includes("?");
  if (address !== location.hash && !isPlain) {
    if (isAddressADraft) history.replaceState(history.state, "", address);
    else history.pushState(null, "", address);
  }
  isAddressADraft = !state.asked[view];
}

/** So that Back leads to what was typed, even if it was never sent. */
export function keepInHistory() {
  writeAddress();
  isAddressADraft = false;
}

/**
 * Sends a form whose answer has an address. If that is the present one, it asks again.
 * @param {string} address
 */
export function go(address) {
  const before = location.hash;
  store(`drafts ${before}`, null);
  location.hash = address;
  if (location.hash === before) update({ attempt: state.attempt + 1 });
}

/**
 * Gives a field of such a form its value, unless something was typed at this address and not sent.
 * @template {HTMLInputElement | HTMLSelectElement} Field @param {Field} field @param {string} value
 */
export function withDraft(field, value) {
  const [key, name] = [`drafts ${location.hash}`, field.name || field.id];
  field.value = stored(key)?.[name] ?? value;
  field.oninput = () => store(key, { ...stored(key), [name]: field.value });
  return field;
}

/**
 * For what no address holds.
 * @param {Partial<State>} change
 */
export function update(change) {
  state = { ...state, ...change };
  save();
  draw("change");
}

/**
 * Changes a form, and so takes its answer away.
 * @param {FormView} view @param {Partial<State>} change
 */
export function edit(view, change) {
  update({ ...change, asked: { ...state.asked, [view]: false } });
  store("outdated address", location.hash);
  clearTimeout(timer);
  timer = setTimeout(writeAddress, TYPING_PAUSE);
}

/**
 * Asks for the answer. From here on, each option belongs to its text.
 * @param {FormView} view @param {Partial<State["inputs"]>} changed
 */
export function ask(view, changed = {}) {
  const inputs = { ...state.inputs, ...changed };
  for (const slot of SLOTS[view]) inputs[slot] = { ...inputs[slot], fresh: [] };
  state = { ...state, inputs, asked: { ...state.asked, [view]: true } };
  save();
  writeAddress();
  draw("asking");
}
