// Two forms, side by side.

import { forVisitors, later } from "../api.js";
import { columns, facts, go, h, save, section } from "../dom.js";
import { term } from "../glossary.js";
import { math, matrix } from "../math.js";
import { counted, discriminantLink, formLink, list, number, point, proof } from "../notation.js";
import { curl, jsonBlob, polynomial, quoted, takeaway } from "../takeaway.js";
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
  period: ({ turns }) => `the whole period of the second form's river, which has ${counted(turns.length, "run")}`,
  ideals: () => "a unit and the generator of an ideal, each as a product of powers",
};
const WHY_NOT = {
  powers: ({ prime }) => ["Their quotient is not a principal ideal: its order in the class group is a multiple of ", number(prime), "."],
  order: ({ prime }, conductor) => (conductor === "1" && prime === "2"
    ? "Their quotient is a principal ideal, but the norms of all its generators have the wrong sign."
    : WHY_NOT.rank({}, conductor)),
  rank: (_, conductor) => ["Their quotient is a principal ideal of the field, but none of its generators has the right sign of norm and lies in the order of conductor ", number(conductor), "."],
};

function whyNot({ reason, certificate }) {
  const closer = {
    period: () => "The second form's river goes once round without meeting the first form.",
    reduced: () => "Each class has one reduced form, and theirs differ.",
    ideals: () => WHY_NOT[certificate.first[0].method](certificate.first[0], certificate.conductor),
  }[certificate?.type];
  return [REASONS[reason], reason === "genus" && [" (What is a ", term("genus"), "?)"], closer && [" ", closer()]];
}

function certificateText({ equivalent, certificate, certificate_omitted: omitted, sense }, first, second) {
  if (!certificate) return omitted && forVisitors(omitted);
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
      ["Why", verdict.reason && whyNot(verdict)],
      [term("certificate", "Certificate"), certificateText(verdict, one, other)],
      ["Certainty", proof(verdict.proof)],
    ])),
    columns(described.map(side)),
    takeaway({ "equivalence.json": () => jsonBlob({ first: one, second: other, ...verdict }) }, {
      curl: [curl("v1/forms/equivalence", { first: one.join(","), second: other.join(","), sense, certificate: true })],
      ...(verdict.certificate && { check: [`topograph confirm certificate.json ${one.join(",")} ${other.join(",")} --sense ${quoted(sense)}`] }),
      gp,
      Sage: sage,
    }),
  ];
}
