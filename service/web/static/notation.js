// Showing mathematical values. Integers arrive as strings, and stay exact.

import { h, link } from "./dom.js";

const SHOWN_STEPS = 300;

export const list = (values) => `[${values.join(", ")}]`;
export const matrix = (rows) => list(rows.map(list));
export const brief = (n) => (n.length > 40 ? `${n.slice(0, 12)}…${n.slice(-12)}` : n);
export const formLink = (form) => link({ q: form.join(",") }, list(form));
export const group = (invariants) => invariants.map((n) => `C${n}`).join(" × ") || "trivial";
export const proof = (word) => (word === "grh" ? "assumes GRH" : "unconditional");

export function path(steps) {
  if (!steps.length) return "no turns";
  const shown = steps.slice(0, SHOWN_STEPS).flatMap(([letter, power]) =>
    [letter, power === "1" ? null : h("sup", {}, power), " "]);
  return h("span", {}, shown, steps.length > SHOWN_STEPS && `… ${steps.length} runs in all`);
}
