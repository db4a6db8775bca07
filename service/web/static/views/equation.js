// An equation of degree 2, with its solutions plotted.

import { forVisitors, later } from "../api.js";
import { plot } from "../charts.js";
import { columns, facts, h, note, section } from "../dom.js";
import { term } from "../glossary.js";
import { abs, equals, inT, integer, linear, mapsTo, math, quadratic } from "../math.js";
import { counted, formLink, joined, point, proof } from "../notation.js";
import { curl, jsonBlob, takeaway } from "../takeaway.js";
import { RATIONAL_ROUTE, rationalView } from "./rational.js";

const ROUTE = "v1/equations";
const SHOWN = 40;
const POSITIVE = 5;
const LARGEST_PLOT = 10n ** 15n;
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

/** Large enough to show a few solutions of each family, and the first positive one. */
function usualBound({ solutions, lines, parabolas, step, coefficients }, [first = []]) {
  const starts = [...solutions, ...lines.map((line) => line.point), ...parabolas.flatMap(({ x, y }) => [x, y])];
  const largest = (numbers) => numbers.map(BigInt).map(abs).reduce((one, other) => (one > other ? one : other), 0n);
  const usual = starts.length ? largest(starts.flat()) * (step || lines.length || parabolas.length ? 4n : 1n) : extent(coefficients);
  const bound = largest(first) < LARGEST_PLOT ? largest([usual, ...first]) : usual;
  return bound > LARGEST_PLOT ? LARGEST_PLOT : bound < 10n ? 10n : bound + bound / 5n;
}

/** About how far out a curve with no integer point passes. */
function extent(coefficients) {
  const [a, b, c, d, e, f] = coefficients.map((n) => Math.abs(Number(n)));
  const reach = a + b + c ? 2 * Math.sqrt(f / Math.min(...[a, b, c].filter(Boolean))) + (d + e) / (a + b + c) : f / (d + e);
  return Number.isFinite(reach) ? BigInt(Math.ceil(reach)) : 0n;
}

function positiveText({ positive, more_positive: more }) {
  return positive.length ? [positive.map((each) => h("div", {}, point(each))), more && "and so on"] : "none";
}

function whyNone({ obstruction, obstruction_omitted: omitted }) {
  if (omitted) return forVisitors(omitted);
  const classes = obstruction?.classes ?? [];
  return obstruction && [obstruction.detail, classes.length > 0 && h("div", {}, "See ", joined(classes.map(formLink)))];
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
    if (refusal.message.includes(RATIONAL_ROUTE)) return rationalView(client, equation);
    if (!refusal.problem?.each_is_meant) throw refusal;
    const views = await Promise.all(refusal.problem.alternatives.map((text) => oneEquation(client, text, bound, "h2")));
    return [h("h1", {}, "One equation for each sign"), ...views.flat()];
  }
}

async function oneEquation(client, equation, bound, heading) {
  const answer = await client.post(ROUTE, { equation, explain: true });
  const { coefficients, variables, solutions, step, only_positive: onlyPositive } = answer;
  const hasNone = answer.finite && !solutions.length;
  // Asked apart, since the rest of the answer stands even if these are too long.
  const firstOnes = onlyPositive || hasNone ? Promise.resolve(answer) : client.post(ROUTE, { equation, positive: POSITIVE });
  const { positive = [] } = await firstOnes.catch(() => ({}));
  const size = bound || `${usualBound(answer, positive)}`;
  const noun = `${onlyPositive ? "positive" : "integer"} solution`;
  const isFinite = onlyPositive ? !answer.more_positive : answer.finite;
  const many = onlyPositive ? `More than ${positive.length} ${noun}s` : `Infinitely many ${noun}s`;
  const count = isFinite ? counted((onlyPositive ? positive : solutions).length, noun).replace(/^0/, "No") : many;
  const shown = ({ within }) => [
    /^\d{1,16}$/.test(size) && coefficients.every((n) => n.length < 100) && plot(coefficients, variables, within, size),
    note(within.length ? [`With both variables from −${size} to ${size}: `, some(within.map(point))] : `No solution has both variables from −${size} to ${size}.`),
  ];
  return [
    h(heading, { class: "verdict" }, count),
    h("p", { class: "lead" }, math(equals(quadratic(coefficients, variables), integer(0)))),
    columns(
      section("All solutions", facts([
        [term("obstruction", "Why none"), whyNone(answer)],
        [`With ${variables.join(", ")} > 0`, !hasNone && later(firstOnes, positiveText)],
        [term("conic", "The curve is"), TYPES[answer.type]],
        [`${step ? "Start from " : ""}(${variables.join(", ")})`, solutions.length > 0 && some(solutions.map(point))],
        [term("step", "Then step"), step && [
          variables.map((name, i) => h("div", {}, math(mapsTo(name, linear([...step.matrix[i], step.shift[i]], variables))))),
          "forwards or backwards, as often as you like",
        ]],
        ["Families", families(answer)],
        ["Certainty", [proof(answer.proof), answer.also_assumes && [", and ", proof(answer.also_assumes)]]],
      ])),
      section("The small ones", later(client.post(ROUTE, { equation, bound: size }), shown))),
    takeaway({ "solutions.json": async () => jsonBlob({ ...answer, ...(await firstOnes.catch(() => ({}))) }) },
      { curl: [curl(ROUTE, { equation, positive: onlyPositive ? undefined : POSITIVE, explain: true, bound: size })] }),
  ];
}
