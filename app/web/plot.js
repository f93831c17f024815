// How many classes have each value, as bars on a logarithmic scale.

import { el, plural } from "./dom.js";

const TALLEST = 64; // pixels

/**
 * `address` may give, for a value, the view that holds its classes alone.
 * @param {string} title @param {number[][]} counts @param {((value: number) => string)} [address]
 */
export function plot(title, counts, address) {
  const most = Math.log1p(Math.max(...counts.map(([, count]) => count)));
  /** @param {number[]} given */
  function bar([value, count]) {
    const filled = el("span", { class: "bar" });
    filled.style.height = `${Math.max(2, (TALLEST * Math.log1p(count)) / most)}px`;
    const label = `${value}: ${plural(count, "class", "classes")}`;
    return el(
      address ? "a" : "span",
      { href: address?.(value) ?? null, role: address ? null : "img", tabindex: -1, title: label, "aria-label": label },
      el("small", {}, count),
      filled,
      el("b", {}, value),
    );
  }
  return el(
    "figure",
    {},
    el("figcaption", { class: "hint" }, `${title}, on a logarithmic scale`),
    el("div", { class: "plot scroll", tabindex: 0, role: "group", "aria-label": title }, counts.map(bar)),
  );
}
