// Building the page. Strings only ever become text nodes, so what users paste is never markup.

export const byId = (id) => document.getElementById(id);

export function el(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== null && value !== false) node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child !== null && child !== false && child !== undefined) node.append(child);
  }
  return node;
}

export const card = (...children) => el("div", { class: "card" }, children);
export const hint = (...children) => el("p", { class: "hint" }, children);
export const row = (...children) => el("div", { class: "row" }, children);
export const beside = (...children) => el("div", { class: "beside" }, children);
export const code = (text) => el("code", {}, text);
export const failure = (error) => el("p", { class: "error card", role: "alert" }, sentence(error.message));
export const button = (label, click, style = null) => el("button", { type: "button", click, class: style }, label);
export const scroller = (label, ...children) => el("div", { class: "scroll", tabindex: 0, role: "group", "aria-label": label }, children);
export const setTitle = (text) => (document.title = `${text} · canon`);

const SIGNS = { yes: "✓", no: "✗", maybe: "?" };
export const verdict = (kind, text) => el("h3", { class: kind }, `${SIGNS[kind]} ${text}`);

// A sentence of the service, whose `quoted` parts are commands.
export function sentence(text) {
  const plain = text.replace(/ \(--[a-z][^()]*\)/g, ""); // flags are for the command
  const parts = `${plain[0].toUpperCase()}${plain.slice(1)}${plain.endsWith(".") ? "" : "."}`.split("`");
  return parts.map((part, k) => (k % 2 ? code(part) : part));
}

export const plural = (count, one, many = `${one}s`) => `${count.toLocaleString("en")} ${count === 1 ? one : many}`;

// `pairs` is an object, or a list of pairs whose names may be links.
export function facts(pairs) {
  const shown = (Array.isArray(pairs) ? pairs : Object.entries(pairs)).filter(([, value]) => value);
  return el("dl", {}, shown.map(([name, value]) => [el("dt", {}, name), el("dd", {}, value)]));
}

const pending = new WeakMap();

// Fills `target` with what `make` builds. A later call aborts an earlier one.
export async function fill(target, make) {
  pending.get(target)?.abort();
  const controller = new AbortController();
  pending.set(target, controller);
  target.setAttribute("aria-busy", "true");
  const content = await make(controller.signal).catch(failure);
  if (controller.signal.aborted) return;
  target.replaceChildren(el("div", {}, content));
  target.setAttribute("aria-busy", "false");
}

// Empties `target`, and drops what was on its way there.
export function clear(target, ...content) {
  pending.get(target)?.abort();
  target.replaceChildren(...content);
  target.setAttribute("aria-busy", "false");
}

// A section that is only worked out once it is opened.
export function folded(title, make) {
  const body = el("div", { class: "result" });
  const details = el("details", { class: "fold" }, el("summary", {}, title), body);
  details.addEventListener("toggle", () => fill(body, make), { once: true });
  return details;
}

// `get` gives a response of the service.
export function downloadButton(label, name, get) {
  const own = button(label, save);
  async function save() {
    try {
      const href = URL.createObjectURL(await (await get()).blob());
      el("a", { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } catch (error) {
      own.parentNode.after(failure(error));
    }
  }
  return own;
}

export function onSubmit(form, action) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
  form.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
  });
}

// Where the clipboard is out of reach, as on plain HTTP, the text is shown and selected instead.
// `remark` may say something about the text that was copied.
export function copyButton(label, getText, remark = () => "") {
  const own = button(label, () => copy().catch((error) => own.parentNode.after(failure(error))));
  async function copy() {
    const text = await getText();
    own.parentNode.querySelectorAll("textarea, [role=status]").forEach((old) => old.remove());
    if (remark(text)) own.parentNode.append(el("span", { class: "hint", role: "status" }, remark(text)));
    try {
      await navigator.clipboard.writeText(text);
      own.textContent = "Copied";
      setTimeout(() => (own.textContent = label), 1500);
    } catch {
      const area = el("textarea", { rows: 5, readonly: "", "aria-label": label }, text);
      own.parentNode.append(area);
      area.select();
    }
  }
  return own;
}
