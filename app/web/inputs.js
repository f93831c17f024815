// Pasted text and dropped files, the options for reading them, and the address that holds both.

import { post, query } from "./api.js";
import { el, row } from "./dom.js";

const LONGEST_ADDRESS = 500_000;
const YES_OR_NO = { yes: "yes", no: "no" };
const CHOICES = {
  symbols: { "": "1 and 2 are mates", "from-0": "from-0: 0 and 1 are", signed: "signed: k and −k are",
    offset: "offset: k and k + s are", capitals: "capitals: a and A are" },
  vectors: { rows: "rows", columns: "columns" },
  entries: { symbols: "symbols", amplitudes: "amplitudes" },
  header: YES_OR_NO,
  index: YES_OR_NO,
  unspaced: YES_OR_NO,
  blank_lines: { ignore: "ignore", separate: "separate" },
  shorthand: YES_OR_NO,
  prose: { ignore: "ignore", include: "include" },
};
const TYPED = { mates: "u:d,l:r", dimensions: "3,4", tolerance: "1e-5", pick: "0", line: "12" };

// The options in a folded section. `prefix` tells two sets of them apart in an address.
export function optionsIn(details, prefix = "") {
  const fields = [
    ...Object.entries(CHOICES).map(([name, choices]) =>
      el("select", { name }, Object.entries({ "": "detect", ...choices }).map(([value, text]) => el("option", { value }, text)))),
    ...Object.entries(TYPED).map(([name, placeholder]) => el("input", { name, size: 7, placeholder })),
  ];
  details.append(row(fields.map((field) => el("label", {}, `${field.name} `, field))));
  const values = () => Object.fromEntries(fields.filter((f) => f.value.trim()).map((f) => [f.name, f.value.trim()]));
  return {
    values,
    set: (name, value) => (fields.find((field) => field.name === name).value = value),
    forAddress: () => Object.fromEntries(Object.entries(values()).map(([name, value]) => [prefix + name, value])),
    fromAddress: (parameters) => fields.forEach((field) => (field.value = parameters.get(prefix + field.name) ?? "")),
    openIfAdvised: (text) => (details.open ||= /set the option/i.test(text)),
  };
}

const toBase64 = (blob) => new Promise((resolve, reject) => {
  const reader = Object.assign(new FileReader(), { onerror: () => reject(reader.error) });
  reader.onload = () => resolve(reader.result.split(",")[1] ?? "");
  reader.readAsDataURL(blob);
});

// A text area that also takes a file, and gives whichever came last. `name` is its part of an address.
export function source(area, name, changed, chooser) {
  let file = null; // its name, and its bytes in base64
  function hold(held) {
    file = held;
    if (held) area.value = "";
    else if (chooser) chooser.value = "";
    area.placeholder = held ? `Reading the file ${held.name}. Type or paste here to replace it.` : "";
  }
  async function take(chosen) {
    if (!chosen) return;
    hold({ name: chosen.name, base64: await toBase64(chosen) });
    changed();
  }
  area.addEventListener("input", () => hold(null));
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
  return {
    value: () => (file ? { base64: file.base64 } : area.value),
    blob: () => new Blob([file ? Uint8Array.from(atob(file.base64), (c) => c.charCodeAt(0)) : area.value]),
    forAddress: () => (file ? { [`${name}_file`]: file.name, [`${name}_bytes`]: file.base64 } : { [name]: area.value }),
    fromAddress(parameters) {
      const base64 = parameters.get(`${name}_bytes`);
      hold(base64 ? { name: parameters.get(`${name}_file`), base64 } : null);
      if (!base64) area.value = parameters.get(name) ?? "";
    },
  };
}

export async function read(input, options, signal) {
  try {
    const reading = await post(`read?${query(options.values())}`, input.blob(), signal);
    options.openIfAdvised(reading.doubts.join());
    return reading;
  } catch (error) {
    options.openIfAdvised(error.message);
    throw error;
  }
}

// Puts what `parts` hold into the address, so that it can be shared and survives a reload.
export function writeAddress(view, parts, more = {}) {
  const parameters = query(Object.assign({}, ...parts.map((part) => part.forAddress()), more));
  const hash = parameters.length > LONGEST_ADDRESS ? `#${view}` : `#${view}?${parameters}`;
  if (hash !== location.hash) history.pushState(null, "", hash);
}

export const hasAddress = () => location.hash.includes("?");
