// Two forms, side by side.

import { later } from "../api.js";
import { facts, go, h, section } from "../dom.js";
import { formLink, list, matrix } from "../notation.js";
import { curl, jsonBlob, polynomial, takeaway } from "../takeaway.js";
import { drawing, viewer } from "../viewer.js";

const REASONS = {
  discriminant: "Their discriminants differ.",
  content: "Their contents differ.",
  sign: "One takes positive values, and the other negative ones.",
  genus: "They lie in different genera.",
  class: "They lie in different classes.",
};

export async function compareView(client, { first, second, sense = "proper" }) {
  if (!first || !second) return [];
  const verdict = await client.post("v1/forms/equivalence", { first, second, sense });
  const described = await Promise.all([first, second].map((form) => client.post("v1/forms/describe", { form })));
  const [one, other] = described.map(({ form }) => form);
  const side = ({ form, discriminant }) => section(formLink(form), facts([["Discriminant", discriminant]]),
    later(drawing(client, `v1/topographs/${form.join(",")}.svg?path=true&depth=3`), (svg) => viewer(svg, (q) => go({ q }))));
  const gp = [`p = ${polynomial(one)}; q = ${polynomial(other)};`];
  const sage = [`p = BinaryQF(${list(one)}); q = BinaryQF(${list(other)})`];
  if (verdict.matrix) {
    const [[a, b], [c, d]] = verdict.matrix;
    const sign = sense === "wide" && BigInt(a) * BigInt(d) < BigInt(b) * BigInt(c) ? "-" : "";
    gp.push(`substvec(p, [x, y], [(${a})*x + (${b})*y, (${c})*x + (${d})*y]) == ${sign}q`);
    sage.push(`p.matrix_action_right(matrix(${matrix(verdict.matrix)})) == ${sign}q`);
  }
  return [
    h("h1", {}, verdict.equivalent ? "Equivalent" : "Not equivalent"),
    section("Verdict", facts([
      ["Sense", sense],
      [sense === "wide" ? "first|M = det M · second" : "first|M = second", verdict.matrix && matrix(verdict.matrix)],
      ["Matrix", verdict.matrix_omitted],
      ["Why", REASONS[verdict.reason]],
    ])),
    h("div", { class: "columns" }, described.map(side)),
    takeaway({ "equivalence.json": () => jsonBlob({ first: one, second: other, ...verdict }) }, {
      curl: [curl("v1/forms/equivalence", { first: one.join(","), second: other.join(","), sense })],
      gp,
      Sage: sage,
    }),
  ];
}
