// One discriminant: its class numbers, group and unit, and its classes as small topographs.

import { later } from "../api.js";
import { facts, h, link, note, query, section } from "../dom.js";
import { brief, formLink, group, list, proof } from "../notation.js";
import { curl, jsonBlob, takeaway } from "../takeaway.js";
import { drawing } from "../viewer.js";

const PAGE = 24n;

function unitFacts(unit) {
  const pair = (solution) => solution && Object.entries(solution).map(([name, n]) => `${name} = ${n}`).join(", ");
  return [facts([
    ["Norm", unit.norm],
    ["Regulator", unit.regulator],
    ["t² − Du² = 4", pair(unit.plus)],
    ["t² − Du² = −4", unit.minus === null ? "no solution" : pair(unit.minus)],
    ["Pell's equation", pair(unit.pell)],
  ]), unit.omitted && note(unit.omitted)];
}

function gallery(client, state, kind, { items, total, next }) {
  const offset = BigInt(state.offset ?? 0);
  const depth = kind === "definite" ? 3 : 1;
  const cards = items.map(({ form }) => h("li", {}, link({ q: form.join(",") },
    later(drawing(client, `v1/topographs/${form.join(",")}.svg?depth=${depth}`), (svg) => svg), list(form))));
  const every = state.include === "all";
  return [
    h("ul", { class: kind === "definite" ? "gallery" : "gallery rivers" }, cards),
    h("div", { class: "controls" },
      h("span", {}, `${offset + 1n} to ${offset + BigInt(items.length)} of ${total}`),
      offset > 0n && link({ ...state, offset: offset > PAGE ? offset - PAGE : null }, "Previous"),
      next && link({ ...state, offset: offset + PAGE }, "Next"),
      kind !== "zero" && link({ q: state.q, include: every ? null : "all" }, every ? "Primitive classes only" : "Imprimitive classes too")),
  ];
}

export async function discriminantView(client, state, text) {
  const base = `v1/discriminants/${encodeURIComponent(text)}`;
  const summary = await client.get(base);
  const { discriminant, kind, conductor, class_numbers: numbers } = summary;
  const paths = {
    class_group: `${base}/class-group`,
    classes: `${base}/classes?${query({ limit: PAGE, offset: state.offset, include: state.include })}`,
    ...(kind === "indefinite" && { unit: `${base}/unit` }),
  };
  const parts = Object.fromEntries(Object.entries(paths).map(([name, path]) => [name, client.get(path)]));
  const everything = async () => {
    const settled = Object.entries(parts).map(async ([name, part]) => [name, await part.catch((error) => error.problem)]);
    return jsonBlob({ summary, ...Object.fromEntries(await Promise.all(settled)) });
  };
  const isSquare = kind === "square" || kind === "zero";
  return [
    h("h1", {}, `D = ${brief(discriminant)}`),
    h("div", { class: "columns" },
      section("Class numbers", facts([
        ["Kind", summary.fundamental ? `${kind}, fundamental` : kind],
        ["Conductor", summary.fundamental || kind === "zero" ? null : `${conductor}, over ${summary.fundamental_discriminant}`],
        ["h, primitive", numbers.primitive],
        ["h*, all", numbers.all ?? "infinite"],
        ["h₁, wide", numbers.wide],
        ["H, Hurwitz", numbers.hurwitz],
        ["Proof", proof(summary.proof)],
      ])),
      section("Class group", later(parts.class_group, (answer) => facts([
        ["Group", group(answer.invariants)],
        ...answer.generators.map((form, i) => [`Of order ${brief(answer.invariants[i])}`, formLink(form)]),
        ["Wide group", group(answer.wide.invariants)],
      ]))),
      parts.unit && section("Unit", later(parts.unit, unitFacts))),
    section("Classes", later(parts.classes, (page) => gallery(client, state, kind, page))),
    takeaway({ "discriminant.json": everything }, {
      curl: [base, ...Object.values(paths)].map((path) => curl(path)),
      gp: [isSquare ? `znstar(${conductor ?? 1})` : `quadclassunit(${discriminant})${kind === "indefinite" ? "  \\\\ the wide group" : ""}`],
      Sage: [isSquare
        ? `Integers(${conductor ?? 1}).unit_group()`
        : `BinaryQF_reduced_representatives(${discriminant}, primitive_only=True)`],
    }),
  ];
}
