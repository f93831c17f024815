// Pasted text and dropped files, and the address that holds them.

import { post, query } from "./api.js";

// Anything longer, and any file, may be a whole manuscript. It stays in this tab, out of the address.
const LONGEST_IN_AN_ADDRESS = 1500;

function kept(value) {
  const key = Math.random().toString(36).slice(2, 10);
  try {
    sessionStorage.setItem(`input ${key}`, JSON.stringify(value));
  } catch { /* It is too large to survive a reload, and `fromAddress` will say so. */ }
  return key;
}

const toBase64 = (blob) => new Promise((resolve, reject) => {
  const reader = Object.assign(new FileReader(), { onerror: () => reject(reader.error) });
  reader.onload = () => resolve(reader.result.split(",")[1] ?? "");
  reader.readAsDataURL(blob);
});

// A text area that also takes a file, and gives whichever came last. `name` is its part of an address.
export function source(area, name, options, changed, chooser) {
  let file = null; // its name, and its bytes in base64
  function hold(held) {
    file = held;
    if (held) area.value = "";
    area.placeholder = held ? `Reading the file ${held.name}. Type or paste here to replace it.` : "";
  }
  async function take(chosen) {
    if (!chosen) return;
    hold({ name: chosen.name, base64: await toBase64(chosen) });
    if (chooser) chooser.value = ""; // or choosing the same file again would go unnoticed
    options.forget();
    changed();
  }
  area.addEventListener("input", () => (hold(null), options.forget()));
  area.addEventListener("paste", () => setTimeout(changed));
  area.addEventListener("dragover", (event) => {
    event.preventDefault();
    area.classList.add("dropping");
  });
  area.addEventListener("dragleave", () => area.classList.remove("dropping"));
  area.addEventListener("drop", (event) => {
    area.classList.remove("dropping");
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    take(event.dataTransfer.files[0]);
  });
  chooser?.addEventListener("change", () => take(chooser.files[0]));
  const bytes = () => Uint8Array.from(atob(file.base64), (c) => c.charCodeAt(0));
  return {
    value: () => (file ? { base64: file.base64 } : area.value),
    blob: () => new Blob([file ? bytes() : area.value]),
    // Null for a file that is not UTF-8, whose characters the service may count otherwise.
    text() {
      try {
        return file ? new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(bytes()) : area.value;
      } catch {
        return null;
      }
    },
    put(text) {
      hold(null);
      area.value = text;
    },
    forAddress: () => (file || area.value.length > LONGEST_IN_AN_ADDRESS ? { [`${name}_kept`]: kept(file ?? area.value) } : { [name]: area.value }),
    fromAddress(parameters) {
      const [key, base64] = ["kept", "bytes"].map((part) => parameters.get(`${name}_${part}`)); // links of release 1.1.0 have bytes
      const found = key ? JSON.parse(sessionStorage.getItem(`input ${key}`)) : base64 ? { name: parameters.get(`${name}_file`), base64 } : parameters.get(name);
      hold(found?.base64 ? found : null);
      if (!file) area.value = found ?? "";
      if (key && !found) area.placeholder = "This address does not hold its input. Ask its sender for the link that “Copy link” gives.";
    },
  };
}

export const read = (input, options, signal) => post(`read?${query(options.values())}`, input.blob(), signal);

// Puts what `parts` hold into the address, so that it survives a reload.
export function writeAddress(view, parts, more = {}, how = "pushState") {
  const hash = `#${view}?${query(Object.assign({}, ...parts.map((part) => part.forAddress()), more))}`;
  if (hash !== location.hash) history[how](null, "", hash);
}

// What is typed goes into the address too, though it has not been sent.
export function keepTyped(form, write) {
  let timer;
  const keep = () => form.checkVisibility() && write("replaceState");
  form.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(keep, 400);
    form.dataset.typed = "yes";
  });
  form.addEventListener("submit", () => clearTimeout(timer));
  return () => form.dataset.typed && keep();
}
