// The stored results.

import { go, h, link, note, query, section, table } from "../dom.js";
import { group, list, proof } from "../notation.js";
import { curl, jsonBlob, takeaway } from "../takeaway.js";

const FILTERS = ["from", "to", "kind", "fundamental", "class_number", "invariants", "after"];
const COLUMNS = ["D", "Kind", "h", "Group", "Proof", "Asked by"];

function completeness(client, state, complete) {
  if (complete) return note("Every discriminant that could match is stored, so this list is complete.");
  if (!state.from || !state.to) return note("These are the stored results only. Give a range to learn whether they are all.");
  const fill = h("button", {}, "Compute the whole range");
  fill.addEventListener("click", async () => {
    fill.disabled = true;
    try {
      await client.finished(await client.post("v1/precomputations", { from: state.from, to: state.to }));
      go(state);
    } catch (error) {
      fill.disabled = false;
      if (!client.signal.aborted) document.getElementById("error").textContent = error.message;
    }
  });
  return h("div", { class: "controls" }, "Part of this range is not stored, so matches may be missing.", fill);
}

export async function searchView(client, state) {
  const path = `v1/discriminants?${query(Object.fromEntries(FILTERS.map((name) => [name, state[name]])))}`;
  const page = await client.get(path);
  const found = page.items.map((item) => item.discriminant);
  const rows = page.items.map((item) => [
    link({ q: item.discriminant }, item.discriminant),
    item.fundamental ? `${item.kind}, fundamental` : item.kind,
    item.class_numbers.primitive,
    item.invariants && group(item.invariants),
    proof(item.proof),
    item.provenance.requested_by,
  ]);
  return [
    h("h1", {}, `${page.total} stored`),
    section("Discriminants", completeness(client, state, page.complete), rows.length > 0 && table(COLUMNS, rows),
      h("div", { class: "controls" },
        state.after && link({ ...state, after: null }, "First page"),
        page.next && link({ ...state, after: found.at(-1) }, "Next"))),
    takeaway({ "search.json": () => jsonBlob(page) }, {
      curl: [curl(path)],
      gp: [`discriminants = ${list(found)};`],
      Sage: [`discriminants = ${list(found)}`],
    }),
  ];
}
