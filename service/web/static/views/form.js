// One form: its topograph, reduction, river and label.

import { later, Refusal } from "../api.js";
import { facts, go, h, link, query, section } from "../dom.js";
import { brief, formLink, list, matrix, path } from "../notation.js";
import { curl, fitsQfb, jsonBlob, polynomial, takeaway } from "../takeaway.js";
import { drawing, viewer } from "../viewer.js";

const MOVES = {
  L: ["Turn left", (a, b, c) => [a, b + 2n * a, a + b + c]],
  R: ["Turn right", (a, b, c) => [a + b + c, b + 2n * c, c]],
  S: ["Turn round", (a, b, c) => [c, -b, a]],
  "L⁻¹": ["Undo a left turn", (a, b, c) => [a, b - 2n * a, a - b + c]],
  "R⁻¹": ["Undo a right turn", (a, b, c) => [a - b + c, b - 2n * c, c]],
};

function controls(form, state) {
  const change = (changes) => go({ ...state, ...changes });
  const choice = (name, label, options) => h("label", {}, `${label} `, h("select",
    { id: name, onchange: ({ target }) => change({ [name]: target.value }) },
    options.map(([value, text]) => h("option", { value, selected: value === (state[name] ?? "") }, text))));
  const flag = (name, label, checked) => h("label", {}, h("input",
    { id: name, type: "checkbox", checked, onchange: ({ target }) => change({ [name]: target.checked }) }), ` ${label}`);
  const moves = Object.entries(MOVES).map(([name, [title, move]]) => h("button",
    { id: `move-${name}`, title, "aria-label": title, onclick: () => change({ q: move(...form.map(BigInt)).join(",") }) }, name));
  return h("div", { class: "controls" },
    h("span", {}, "Move", moves),
    choice("depth", "Depth", [["", "usual"], ...["1", "2", "3", "4", "5", "6"].map((n) => [n, n])]),
    choice("center", "Centre on", [["", "well, river or lakes"], ["form", "this form"]]),
    flag("path", "Reduction path", state.path !== "false"),
    flag("edge_labels", "Edge labels", state.edge_labels === "true"));
}

function riverFacts({ river, lakes, symmetries }) {
  const held = Object.keys(symmetries).filter((name) => symmetries[name]);
  const word = river && (river.word && river.word.length <= 60 ? river.word : path(river.runs));
  return facts([
    [river?.periodic ? "Period" : "Turns", word ?? "there is no river"],
    ["Length", river?.length],
    ["Lake shores", lakes?.join(" and ")],
    ["Symmetries", held.map((name) => name.replace("_", " and ")).join(", ") || "none"],
  ]);
}

export async function formView(client, state) {
  const about = await client.post("v1/forms/describe", { form: state.q });
  const { form, discriminant, kind } = about;
  const body = { form: form.join(",") };
  const options = query({ depth: state.depth, center: state.center, path: state.path ?? true, edge_labels: state.edge_labels });
  const picture = (format) => `v1/topographs/${body.form}.${format}?${options}`;
  const fetched = (format) => async () => (await client.send(picture(format))).blob();
  const reduction = client.post("v1/forms/reduce", body);
  const river = client.post("v1/forms/river", body);
  const classified = client.post("v1/forms/classify", { forms: [form] }).then(({ results: [result] }) => {
    if (result.error) throw new Refusal(result.error);
    return result;
  });
  const everything = async () => {
    const parts = await Promise.all([reduction, river, classified].map((part) => part.catch((error) => error.problem)));
    return jsonBlob({ description: about, reduction: parts[0], river: parts[1], class: parts[2] });
  };
  const properties = Object.keys(about.is).filter((name) => about.is[name]);
  return [
    h("h1", {}, list(form.map(brief))),
    section("Topograph", controls(form, state),
      later(drawing(client, picture("svg")), (svg) => viewer(svg, (q) => go({ ...state, q })))),
    h("div", { class: "columns" },
      section("Form", facts([
        ["Discriminant", link({ q: discriminant }, discriminant)],
        ["Kind", about.sign === "-1" ? `${kind}, negative` : kind],
        ["Content", about.content],
        ["First root", about.roots?.first.text],
        ["Second root", about.roots?.second.text],
        ["It is", properties.map((name) => name.replaceAll("_", " ")).join(", ") || null],
      ])),
      section("Reduction", later(reduction, (answer) => facts([
        ["Reduced", formLink(answer.reduced)],
        ["Matrix", matrix(answer.matrix)],
        ["Path", path(answer.path)],
      ]))),
      section("Class", later(classified, ({ label, canonical }) => facts([
        ["Label", label],
        ["Canonical", formLink(canonical)],
        ["Compare", link({ view: "compare", first: body.form }, "with another form")],
      ]))),
      section("River", later(river, riverFacts))),
    takeaway({ "topograph.svg": fetched("svg"), "topograph.tex": fetched("tikz"), "form.json": everything }, {
      curl: [
        ...["describe", "reduce", "river"].map((route) => curl(`v1/forms/${route}`, body)),
        curl("v1/forms/classify", { forms: [body.form] }),
        curl(picture("svg")),
      ],
      gp: fitsQfb(about)
        ? [`q = Qfb(${form.join(", ")}); qfbredsl2(q)`]
        : [`q = ${polynomial(form)}  \\\\ Qfb does not take this kind of form`],
      Sage: [`q = BinaryQF(${list(form)}); q.discriminant()`, ...(fitsQfb(about) ? ["q.reduced_form()"] : [])],
    }),
  ];
}
