// What the marks in a drawing mean. It lists only those that the drawing has.

import { h } from "./dom.js";
import { term } from "./glossary.js";

const MARKS = {
  well: () => term("well"),
  river: () => term("river"),
  lakes: () => term("lake"),
  period: () => ["one ", term("period")],
  path: () => term("path", "the way to the reduced form"),
  origin: () => "this form's edge",
  gaps: () => "turns that are left out",
  arrows: () => "b is positive this way",
  farey: () => term("disc", "Farey's tessellation"),
  geodesic: () => ["the geodesic between the ", term("root", "roots")],
  root: () => term("root"),
};

export const legend = (svg) =>
  h("ul", { class: "legend", "aria-label": "Legend" },
    h("li", {}, h("b", {}, "7"), h("span", {}, "a ", term("values", "value"), " of the form")),
    Object.entries(MARKS).filter(([mark]) => svg.querySelector(`.${mark}`)).map(([mark, words]) =>
      h("li", {}, h("i", { class: `mark-${mark}` }), h("span", {}, words()))));
