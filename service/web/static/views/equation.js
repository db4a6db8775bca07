// An equation of degree 2, with its solutions plotted.

import { later } from "../api.js";
import { plot } from "../charts.js";
import { columns, facts, h, note, section } from "../dom.js";
import { term } from "../glossary.js";
import { abs, equals, inT, integer, linear, mapsTo, math, quadratic } from "../math.js";
import { counted, joined, point, proof } from "../notation.js";
import { curl, jsonBlob, takeaway } from "../takeaway.js";

const ROUTE = "v1/equations";
const SHOWN = 40;
const TYPES = {
  ellipse: "an ellipse",
  hyperbola: "a hyperbola",
  parabola: "a parabola",
  crossing_lines: "two crossing lines",
  parallel_lines: "two parallel lines",
  double_line: "a double line",
  line: "a line",
  point: "one point",
  empty: "empty: there is not even a real solution",
  plane: "the whole plane",
};

const some = (items, between) => [joined(items.slice(0, SHOWN), between), items.length > SHOWN && ` … ${items.length} in all`];

/** Large enough to show a few solutions of each family. */
function usualBound({ solutions, lines, parabolas, step }) {
  const starts = [...solutions, ...lines.map((line) => line.point), ...parabolas.flatMap(({ x, y }) => [x, y])];
  const largest = starts.flat().map(BigInt).map(abs).reduce((one, other) => (one > other ? one : other), 0n);
  const bound = largest * (step || lines.length || parabolas.length ? 4n : 1n);
  return bound > 10n ** 15n ? 10n ** 15n : bound < 10n ? 10n : bound + bound / 5n;
}

function families({ variables: [x, y], lines, parabolas }) {
  const curves = [...lines.map(({ point: p, direction: d }) => ({ x: [p[0], d[0]], y: [p[1], d[1]] })), ...parabolas];
  return curves.length > 0 && [some(curves.map((curve) =>
    h("div", { class: "family" }, math(equals(x, inT(curve.x))), ", ", math(equals(y, inT(curve.y))))), ""), "for every integer t"];
}

export async function equationView(client, { equation, bound }) {
  if (!equation) return [];
  try {
    return await oneEquation(client, equation, bound, "h1");
  } catch (refusal) {
    if (!refusal.problem?.each_is_meant) throw refusal;
    const views = await Promise.all(refusal.problem.alternatives.map((text) => oneEquation(client, text, bound, "h2")));
    return [h("h1", {}, "One equation for each sign"), ...views.flat()];
  }
}

async function oneEquation(client, equation, bound, heading) {
  const answer = await client.post(ROUTE, { equation });
  const { coefficients, variables, solutions, step } = answer;
  const size = bound || `${usualBound(answer)}`;
  const count = answer.finite ? counted(solutions.length, "integer solution").replace(/^0/, "No") : "Infinitely many integer solutions";
  const shown = ({ within }) => [
    /^\d{1,16}$/.test(size) && coefficients.every((n) => n.length < 100) && plot(coefficients, variables, within, size),
    note(within.length ? [`With both variables from −${size} to ${size}: `, some(within.map(point))] : `No solution has both variables from −${size} to ${size}.`),
  ];
  return [
    h(heading, { class: "verdict" }, count),
    h("p", { class: "lead" }, math(equals(quadratic(coefficients, variables), integer(0)))),
    columns(
      section("All solutions", facts([
        [term("conic", "The curve is"), TYPES[answer.type]],
        [`${step ? "Start from " : ""}(${variables.join(", ")})`, solutions.length > 0 && some(solutions.map(point))],
        [term("step", "Then step"), step && [
          variables.map((name, i) => h("div", {}, math(mapsTo(name, linear([...step.matrix[i], step.shift[i]], variables))))),
          "forwards or backwards, as often as you like",
        ]],
        ["Families", families(answer)],
        ["Certainty", proof(answer.proof)],
      ])),
      section("The small ones", later(client.post(ROUTE, { equation, bound: size }), shown))),
    takeaway({ "solutions.json": () => jsonBlob(answer) }, { curl: [curl(ROUTE, { equation, bound: size })] }),
  ];
}
