// The empty page: what to type.

import { h, link, section } from "../dom.js";

const EXAMPLES = [
  ["47,-36,7", "a definite form, and its way down to the well"],
  ["5x² − 6xy − 3y²", "an indefinite form, with a periodic river"],
  ["13,-60,63", "a square discriminant: a river between two lakes"],
  ["-3299", "a discriminant whose class group is not cyclic"],
  ["145", "a discriminant with a unit of norm −1"],
];

export const welcomeView = () => [
  h("h1", {}, "Just look"),
  section("Conway's topograph shows every value of a form ax² + bxy + cy². Try one:",
    h("ul", {}, EXAMPLES.map(([q, about]) => h("li", {}, link({ q }, q), `: ${about}`)))),
];
