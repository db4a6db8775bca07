// Two forms, side by side.

import { later } from "../api.js";
import { columns, facts, go, h, save, section } from "../dom.js";
import { term } from "../glossary.js";
import { math, matrix } from "../math.js";
import { discriminantLink, formLink, list, number, point, proof } from "../notation.js";
import { curl, jsonBlob, polynomial, takeaway } from "../takeaway.js";
import { drawing, viewer } from "../viewer.js";

const REASONS = {
  discriminant: "Their discriminants differ.",
  content: "Their contents differ.",
  sign: "One takes positive values, and the other negative ones.",
  genus: "They lie in different genera.",
  class: "They lie in different classes.",
};

const SENSES = { proper: "proper: determinant 1", improper: "improper: determinant −1", gl2: "GL₂: determinant ±1", wide: "wide" };
const CERTIFICATES = {
  matrix: () => "the matrix above",
  cubes: ({ cubes }) => (cubes.length > 1 ? `a chain of ${cubes.length} of Bhargava's cubes` : "one of Bhargava's cubes"),
  character: ({ character, first, second }) =>
    ["the Kronecker symbol of ", number(character), ", at the first form's value at ", point(first), " and the second's at ", point(second)],
  reduced: ({ first, second }) => ["their reduced forms, ", formLink(first[0].form), " and ", formLink(second.form)],
};

function certificateText({ equivalent, certificate, reason, sense }, first, second) {
  if (!certificate) return reason === "class" && "There is no short one for two different rivers.";
  const download = () => save("certificate.json", jsonBlob({ first, second, sense, equivalent, certificate }));
  return [CERTIFICATES[certificate.type](certificate), h("div", { class: "controls" }, h("button", { onclick: download }, "Download certificate.json"))];
}

export async function compareView(client, { first, second, sense = "proper" }) {
  if (!first || !second) return [];
  const verdict = await client.post("v1/forms/equivalence", { first, second, sense, certificate: true });
  const described = await Promise.all([first, second].map((form) => client.post("v1/forms/describe", { form })));
  const [one, other] = described.map(({ form }) => form);
  const side = ({ form, discriminant }) => section(formLink(form), facts([[term("discriminant", "Discriminant"), discriminantLink(discriminant)]]),
    later(drawing(client, `v1/topographs/${form.join(",")}.svg?path=true&depth=3`), (svg) => viewer(svg, (q) => go({ q }))));
  const gp = [`p = ${polynomial(one)}; q = ${polynomial(other)};`];
  const sage = [`p = BinaryQF(${list(one)}); q = BinaryQF(${list(other)})`];
  if (verdict.matrix) {
    const [[a, b], [c, d]] = verdict.matrix;
    const sign = sense === "wide" && BigInt(a) * BigInt(d) < BigInt(b) * BigInt(c) ? "-" : "";
    gp.push(`substvec(p, [x, y], [(${a})*x + (${b})*y, (${c})*x + (${d})*y]) == ${sign}q`);
    sage.push(`p.matrix_action_right(matrix(${list(verdict.matrix.map(list))})) == ${sign}q`);
  }
  return [
    h("h1", {}, verdict.equivalent ? "Equivalent" : "Not equivalent"),
    section("Verdict", facts([
      [term("sense", "Sense"), SENSES[sense]],
      [term("matrix", "Matrix"), verdict.matrix ? math(matrix(verdict.matrix)) : verdict.equivalent && "It is too long to write down."],
      ["Why", verdict.reason && [REASONS[verdict.reason], verdict.reason === "genus" && [" (What is a ", term("genus"), "?)"]]],
      [term("certificate", "Certificate"), certificateText(verdict, one, other)],
      ["Certainty", proof(verdict.proof)],
    ])),
    columns(described.map(side)),
    takeaway({ "equivalence.json": () => jsonBlob({ first: one, second: other, ...verdict }) }, {
      curl: [curl("v1/forms/equivalence", { first: one.join(","), second: other.join(","), sense, certificate: true })],
      gp,
      Sage: sage,
    }),
  ];
}
