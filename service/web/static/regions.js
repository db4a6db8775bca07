// Which region of a drawn topograph a point lies in, and what that region stands for.

import { h } from "./dom.js";
import { number, point } from "./notation.js";

const LABEL_REACH = 14;

/** The region on the point's side of the nearest edge. Past the end of a branch there is none. */
function regionAt({ regions, edges }, [x, y]) {
  const labelled = regions.find(({ position }) => Math.hypot(position[0] - x, position[1] - y) < LABEL_REACH);
  if (labelled) return labelled;
  let nearest = { distance: Infinity };
  for (const { from, to, left, right } of edges) {
    const [dx, dy, px, py] = [to[0] - from[0], to[1] - from[1], x - from[0], y - from[1]];
    const along = (px * dx + py * dy) / (dx * dx + dy * dy);
    const within = Math.min(1, Math.max(0, along));
    const distance = Math.hypot(px - within * dx, py - within * dy);
    if (distance < nearest.distance) nearest = { distance, id: along === within && (dx * py - dy * px > 0 ? left : right) };
  }
  return regions[nearest.id];
}

/** `layout` gives the drawing as data, whose regions are in the order of the picture's values. */
export function regionPicker(svg, layout) {
  const report = h("p", { class: "region", role: "status" });
  const labels = svg.querySelectorAll(".values text");
  let [data, chosen] = [null, -1];

  async function choose(find) {
    try {
      const region = find(await (data ??= layout()));
      labels[chosen]?.classList.remove("chosen");
      labels[(chosen = region?.id ?? -1)]?.classList.add("chosen");
      report.replaceChildren(...(region
        ? ["At (x, y) = ±", point(region.vector), " the form has the value ", number(region.value), region.lake ? ": this is a lake." : "."]
        : ["That lies beyond the regions that are drawn."]));
    } catch (error) {
      [data, report.textContent] = [null, error.message];
    }
  }

  return {
    report,
    pick: (label, { x, y }) => choose((found) => found.regions[[...labels].indexOf(label)] ?? regionAt(found, [x, -y])),
    next: () => choose(({ regions }) => regions[(chosen + 1) % regions.length]),
  };
}
