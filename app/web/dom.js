// Building the page. Strings only ever become text nodes, so what users paste is never markup.

/** Why the service gave no answer. The status is 0 if it could not be reached. */
export class Refusal extends Error {
  /** @param {Api["Problem"]} problem */
  constructor(problem, status = 0) {
    super(problem.detail);
    this.problem = problem;
    this.status = status;
  }
}

/** @template {HTMLElement} Kind @param {string} id @param {new () => Kind} kind */
export function byId(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`The page has no ${kind.name} with the id ${id}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number | boolean | null | undefined | (() => unknown)>} attributes
 * @param {Child[]} children
 */
export function el(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== null && value !== undefined && value !== false) node.setAttribute(name, String(value));
  }
  /** @param {Child} child */
  function add(child) {
    if (Array.isArray(child)) child.forEach(add);
    else if (child !== null && child !== undefined && child !== false)
      node.append(child instanceof Node ? child : String(child));
  }
  add(children);
  return node;
}

/** @param {"div" | "p"} tag @param {string} style @returns {(...children: Child[]) => HTMLElement} */
const styled =
  (tag, style) =>
  (...children) =>
    el(tag, { class: style }, children);
export const card = styled("div", "card");
export const hint = styled("p", "hint");
export const row = styled("div", "row");
export const beside = styled("div", "beside");

/** @param {string} text */
export const code = (text) => el("code", {}, text);
/** @param {{message: string}} error */
export const failure = (error) => el("p", { class: "error card", role: "alert" }, sentence(error.message));
/** @param {string} label @param {() => unknown} click @param {string} [style] */
export const button = (label, click, style) => el("button", { type: "button", click, class: style }, label);
/** @param {string} label @param {Child[]} children */
export const scroller = (label, ...children) =>
  el("div", { class: "scroll", tabindex: 0, role: "group", "aria-label": label }, children);

/** @param {string} text */
export function setTitle(text) {
  document.title = `${text} · canon`;
}

const SIGNS = { yes: "✓", no: "✗", maybe: "?" };
/** @param {Mood} mood @param {string} text */
export const verdict = (mood, text) => el("h3", { class: mood }, `${SIGNS[mood]} ${text}`);

/**
 * A sentence of the service, whose `quoted` parts are commands.
 * @param {string} text
 */
export function sentence(text) {
  const plain = text.replace(/ \(--[a-z][^()]*\)/g, ""); // flags are for the command
  const parts = `${plain.charAt(0).toUpperCase()}${plain.slice(1)}${plain.endsWith(".") ? "" : "."}`.split("`");
  return parts.map((part, k) => (k % 2 ? code(part) : part));
}

/** @param {number} count @param {string} one */
export const plural = (count, one, many = `${one}s`) => `${count.toLocaleString("en")} ${count === 1 ? one : many}`;

/** @param {Record<string, Child> | Child[][]} pairs An object, or a list of pairs whose names may be links. */
export function facts(pairs) {
  const shown = (Array.isArray(pairs) ? pairs : Object.entries(pairs)).filter(([, value]) => value);
  return el(
    "dl",
    {},
    shown.map(([name, value]) => [el("dt", {}, name), el("dd", {}, value)]),
  );
}

/** @type {WeakMap<HTMLElement, {request: unknown[] | null, controller: AbortController, done?: Promise<void>}>} */
const answers = new WeakMap();

/**
 * Shows in `target` the answer to `request`, which `make` builds. An answer is kept with its request, and goes as soon
 * as the request is another. With `keeps`, it stays until the next has come, dimmed: that is for lists, never verdicts.
 * @param {HTMLElement} target @param {unknown[]} request @param {Make} make
 */
export function present(target, request, make, keeps = false) {
  const last = answers.get(target);
  if (last?.request?.length === request.length && last.request.every((part, k) => part === request[k]))
    return last.done;
  last?.controller.abort();
  const focusIn = () => (target.contains(document.activeElement) ? document.activeElement : null);
  const focused = focusIn();
  if (!keeps) target.replaceChildren();
  target.setAttribute("aria-busy", "true");
  /** @type {NonNullable<typeof last>} */
  const own = { request, controller: new AbortController() };
  answers.set(target, own);
  own.done = make(own.controller.signal)
    .catch((error) => {
      if (error instanceof Refusal && (!error.status || error.status >= 500)) own.request = null; // it may pass
      return failure(error);
    })
    .then((content) => {
      if (own.controller.signal.aborted) return;
      const [before, answer] = [focusIn() ?? focused, el("div", { tabindex: -1 }, content)];
      target.replaceChildren(answer);
      target.setAttribute("aria-busy", "false");
      // The focus passes to the control that replaces its own, or else to the answer.
      const heir = answer.querySelector(`[data-focus="${CSS.escape(before?.getAttribute("data-focus") ?? "")}"]`);
      if (before && document.activeElement === document.body)
        (heir instanceof HTMLElement ? heir : answer).focus({ preventScroll: true });
    });
  return own.done;
}

/**
 * A part of an answer that comes later. It goes when that answer does.
 * @param {Make} make
 */
export function later(make) {
  const target = el("div", { class: "result" });
  present(target, [], make);
  return target;
}

/**
 * A section that is only worked out once it is opened.
 * @param {string} title @param {Make} make
 */
export function folded(title, make) {
  const body = el("div", { class: "result" });
  return el("details", { class: "fold", toggle: () => present(body, [], make) }, el("summary", {}, title), body);
}

/**
 * A button whose trouble is shown below its row.
 * @param {string} label @param {(own: HTMLElement) => Promise<unknown>} action
 */
export function actionButton(label, action) {
  const own = button(label, () => {
    const next = own.parentElement?.nextElementSibling;
    if (next?.matches(".error")) next.remove();
    return action(own).catch((error) => own.parentElement?.after(failure(error)));
  });
  return own;
}

/** @param {string} label @param {string} name @param {() => Promise<Response>} get */
export const downloadButton = (label, name, get) =>
  actionButton(label, async () => {
    const href = URL.createObjectURL(await (await get()).blob());
    el("a", { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  });

/** @param {HTMLFormElement} form @param {() => unknown} action */
export function onSubmit(form, action) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  });
  return form;
}

/**
 * Where the clipboard is out of reach, as on plain HTTP, the text is shown and selected instead.
 * @param {string} label @param {() => string | Promise<string>} getText
 * @param {(text: string) => string} remark May say something about the text that was copied.
 */
export const copyButton = (label, getText, remark = () => "") =>
  actionButton(label, async (own) => {
    const [text, line] = [await getText(), own.parentElement];
    for (const old of line?.querySelectorAll("textarea, [role=status]") ?? []) old.remove();
    if (remark(text)) line?.append(el("span", { class: "hint", role: "status" }, remark(text)));
    try {
      await navigator.clipboard.writeText(text);
      own.textContent = "Copied";
      setTimeout(() => own.replaceChildren(label), 1500);
    } catch {
      const area = el("textarea", { rows: 5, readonly: "", "aria-label": label }, text);
      line?.append(area);
      area.select();
    }
  });
