// The classes of one discriminant: by genus, as a table of products, and as small topographs.

import { later } from "../api.js";
import { h, link, note, table } from "../dom.js";
import { term } from "../glossary.js";
import { counted, formLink, joined, triple } from "../notation.js";
import { drawing } from "../viewer.js";

export const PAGE = 24n;

function kronecker(a, n) {
  let sign = a < 0n && n < 0n ? -1 : 1;
  const mod = (x, m) => ((x % m) + m) % m;
  const flips = (x) => [3n, 5n].includes(mod(x, 8n));
  for (n = n < 0n ? -n : n; n > 1n;) {
    if (a === 0n || (a % 2n === 0n && n % 2n === 0n)) return 0;
    if (n % 2n === 0n) [sign, n] = [flips(a) ? -sign : sign, n / 2n];
    else if ((a = mod(a, n)) === 0n) return 0;
    else if (a % 2n === 0n) [sign, a] = [flips(n) ? -sign : sign, a / 2n];
    else [sign, a, n] = [a % 4n === 3n && n % 4n === 3n ? -sign : sign, n, a];
  }
  return n === 1n ? sign : 0;
}

export function byGenus({ characters }, { items, total }) {
  const genera = new Map();
  for (const { form } of items) {
    const [a, , c] = form.map(BigInt);
    const signs = characters.map(BigInt).map((d) => ((kronecker(d, a) || kronecker(d, c)) < 0 ? "−" : "+")).join("");
    genera.set(signs, [...(genera.get(signs) ?? []), form]);
  }
  const rows = [...genera.keys()].sort().map((signs) => [...signs, joined(genera.get(signs).map(formLink))]);
  return [
    table([...characters.map((d) => h("span", { class: "whole" }, "χ", h("sub", {}, d))), "Classes"], rows, "genera"),
    BigInt(total) > items.length && note(`These are the first ${items.length} of ${counted(total, "class", "classes")}.`),
  ];
}

/** Logarithms add when classes are composed, so one request for each class is enough. */
export async function compositionTable(client, { items }) {
  const found = await Promise.all(items.map(({ form }) => client.post("v1/forms/logarithm", { form })));
  const logarithms = found.map(({ exponents }) => exponents.map(Number));
  const identity = logarithms.findIndex((exponents) => exponents.every((e) => e === 0));
  const order = [identity, ...[...items.keys()].filter((place) => place !== identity)];
  const letter = (place) => h("i", {}, "eabcdfghijkl"[order.indexOf(place)]);
  const product = (i, j) => {
    const sum = logarithms[i].map((e, k) => (e + logarithms[j][k]) % Number(found[i].invariants[k]));
    return letter(logarithms.findIndex((exponents) => `${exponents}` === `${sum}`));
  };
  const rows = order.map((i) => [letter(i), ...order.map((j) => product(i, j))]);
  return [
    table(["×", ...order.map(letter)], rows, "products"),
    h("p", {}, joined(order.map((i) => h("span", { class: "together" }, letter(i), " = ", formLink(items[i].form))))),
    note("The class ", h("i", {}, "e"), " is the ", term("principal"), " one."),
  ];
}

export function gallery(client, state, kind, { items, total, next }) {
  const offset = BigInt(state.offset ?? 0);
  const depth = kind === "definite" ? 3 : 1;
  const cards = items.map(({ form }) => h("li", {}, link({ q: form.join(",") },
    later(drawing(client, `v1/topographs/${form.join(",")}.svg?depth=${depth}`), (svg) => svg), triple(form))));
  const every = state.include === "all";
  return [
    h("ul", { class: kind === "definite" ? "gallery" : "gallery rivers" }, cards),
    h("div", { class: "controls" },
      h("span", {}, `Classes ${offset + 1n} to ${offset + BigInt(items.length)} of ${total}`),
      offset > 0n && link({ ...state, offset: offset > PAGE ? offset - PAGE : null }, "Previous"),
      next && link({ ...state, offset: offset + PAGE }, "Next"),
      kind !== "zero" && link({ q: state.q, include: every ? null : "all" }, every ? "Primitive classes only" : "Imprimitive classes too")),
  ];
}
