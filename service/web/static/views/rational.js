// The rational points of an equation in three variables, or of one that asks for them.

import { facts, h, section } from "../dom.js";
import { term } from "../glossary.js";
import { math, quadratic } from "../math.js";
import { joined, number, proof } from "../notation.js";
import { curl, jsonBlob, takeaway } from "../takeaway.js";

export const RATIONAL_ROUTE = "v1/equations/rational";

export async function rationalView(client, equation) {
  const answer = await client.post(RATIONAL_ROUTE, { equation });
  const { soluble, point, parametrisation, obstructions, variables } = answer;
  const isHomogeneous = variables.length === 3;
  const names = isHomogeneous ? variables : [...variables.map((name) => `numerator of ${name}`), "denominator"];
  const places = obstructions.map((place) => (place === "real" ? "the real numbers" : ["the prime ", number(place)]));
  return [
    h("h1", { class: "verdict" }, soluble ? "It has rational solutions" : `No rational solution${isHomogeneous ? " but (0, 0, 0)" : ""}`),
    section("Rational solutions", facts([
      [term("obstruction", "It fails at"), !soluble && [joined(places), answer.obstructions_omitted && ", and infinitely many more"]],
      ["One of them", soluble && names.map((name, i) => h("div", {}, `${name} = `, number(point[i])))],
      ["All, up to scale", parametrisation && names.map((name, i) => h("div", {}, `${name} = `, math(quadratic(parametrisation[i], variables.includes("u") ? "st" : "uv"))))],
      ["Certainty", proof(answer.proof)],
    ])),
    takeaway({ "solutions.json": () => jsonBlob(answer) }, { curl: [curl(RATIONAL_ROUTE, { equation })] }),
  ];
}
