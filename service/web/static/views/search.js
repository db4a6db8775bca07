// The stored results.

import { go, h, link, note, query, section, table } from "../dom.js";
import { term } from "../glossary.js";
import { counted, discriminantLink, group, list, number } from "../notation.js";
import { curl, jsonBlob, programs, takeaway } from "../takeaway.js";

const MOST_IN_A_LINE = 10_000;
export const FILTERS = ["from", "to", "kind", "fundamental", "class_number", "invariants"];
export const chosen = (state, names) => Object.fromEntries(names.map((name) => [name, state[name]]));

export function completeness(client, state, complete) {
  if (complete) return note("Every discriminant of this range has been computed, so nothing is missing.");
  if (!state.from || !state.to) return note("This covers only what someone has already asked this service to compute. Give a range to get everything in it.");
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
  return h("div", { class: "controls" }, "Part of this range has not been computed yet, so some may be missing.", fill);
}

export async function searchView(client, state) {
  const path = `v1/discriminants?${query(chosen(state, [...FILTERS, "after"]))}`;
  const csv = `v1/discriminants.csv?${query(chosen(state, FILTERS))}`;
  const names = [term("discriminant", "D"), term("kind", "Kind"), term("class number", "Class number"), term("class group", "Class group"), term("proof", "Certainty"), "Asked by"];
  const all = `v1/discriminants?${query({ ...chosen(state, FILTERS), limit: MOST_IN_A_LINE })}`;
  const page = await client.get(path);
  const copied = page.next || state.after ? await client.get(all) : page;
  const line = `discriminants = ${list(copied.items.map((item) => item.discriminant))}`;
  const found = page.items.map((item) => item.discriminant);
  const rows = page.items.map((item) => [
    discriminantLink(item.discriminant),
    item.fundamental ? `${item.kind}, fundamental` : item.kind,
    number(item.class_numbers.primitive),
    item.invariants && group(item.invariants),
    item.proof === "grh" ? "assumes GRH" : "proved",
    item.provenance.requested_by,
  ]);
  return [
    h("h1", {}, page.total ? `${counted(page.total, "discriminant")} found` : `No discriminant found${page.complete ? "" : " so far"}`),
    section("Discriminants", completeness(client, state, page.complete), rows.length > 0 && table(names, rows, "results"),
      h("div", { class: "controls" },
        state.after && link({ ...state, after: null }, "First page"),
        page.next && link({ ...state, after: found.at(-1) }, "Next"),
        rows.length > 0 && link({ ...chosen(state, FILTERS), view: "statistics" }, "Statistics of these"))),
    takeaway({ "search.csv": async () => (await client.send(csv)).blob(), "search.json": async () => jsonBlob(await client.whole(all)) }, {
      curl: [curl(csv)],
      ...programs([
        copied.next && `Only the first ${counted(MOST_IN_A_LINE, "discriminant")} of ${copied.total.toLocaleString("en")}. The downloads hold all.`,
        !copied.complete && "Only those that have been computed so far: some may be missing.",
      ], `${line};`, line),
    }),
  ];
}
