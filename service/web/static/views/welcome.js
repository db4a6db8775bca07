// The empty page: what a topograph is, and what to try.

import { later } from "../api.js";
import { columns, go, h, link, section } from "../dom.js";
import { term } from "../glossary.js";
import { math, quadratic } from "../math.js";
import { drawing, viewer } from "../viewer.js";

const EXAMPLES = {
  Forms: [
    [{ q: "47,-36,7" }, "[47, -36, 7]", "walks down to a well"],
    [{ q: "5x² − 6xy − 3y²" }, "5x² − 6xy − 3y²", "has a river that repeats"],
    [{ q: "13,-60,63" }, "[13, -60, 63]", "has a river between two lakes"],
    [{ q: "1,1,-1", layout: "disc" }, "x² + xy − y²", "in the Poincaré disc"],
  ],
  Discriminants: [
    [{ q: "-23" }, "-23", "has three classes"],
    [{ q: "-3299" }, "-3299", "has a class group that is not cyclic"],
    [{ q: "136" }, "136", "has a narrow and a wide group"],
    [{ q: "10^29+57" }, "10²⁹ + 57", "has a unit too long to write"],
  ],
  Questions: [
    [{ view: "equation", equation: "x^2 - 2y^2 = 7" }, "Solve x² − 2y² = 7"],
    [{ view: "compare", first: "3,13,-5", second: "-9,-7,5" }, "Are two forms equivalent?"],
    [{ view: "multiply", first: "2,1,3", m: 2 }, "What is the square of [2, 1, 3]?"],
    [{ view: "search", from: -200, to: -1, class_number: 1, compute: true }, "Which D have class number 1?"],
    [{ view: "statistics", from: -10000, to: -1, fundamental: true, compute: true }, "How often does 3 divide the class number?"],
  ],
};

export const welcomeView = (client) => [
  h("h1", {}, "See every value of a quadratic form"),
  section("The topograph of a form",
    h("p", {}, "This is Conway's ", term("topograph"), " of the ", term("form"), " ", math(quadratic([1, 0, -7])),
      ". Its regions hold the form's values, and its ", term("river"), " parts the positive ones from the negative. ",
      "Each return of the value 1 solves ", term("pell", "Pell's equation"), ". Any dotted word opens its definition."),
    later(drawing(client, "v1/topographs/1,0,-7.svg?depth=2"), (svg) => viewer(svg, (q) => go({ q })))),
  columns(Object.entries(EXAMPLES).map(([title, examples]) => section(title,
    h("ul", { class: "examples" }, examples.map(([state, text, about]) => h("li", {}, link(state, text), about && ` ${about}`)))))),
];
