// A file or a list of forms, sorted into classes.

import { forVisitors } from "../api.js";
import { h, link, note, section, table } from "../dom.js";
import { term } from "../glossary.js";
import { counted, discriminantLink, formLink, label as labelText, list, proof } from "../notation.js";
import { curl, jsonBlob, programs, quoted, takeaway } from "../takeaway.js";

const SHOWN_ROWS = 500;
const ROUTE = "v1/forms/classify";

const failure = ({ detail, alternatives = [] }) => [
  h("span", { class: "failed" }, forVisitors(detail)),
  alternatives.map((text) => h("div", {}, link({ q: text }, text))),
];

/** `file` is the chosen file, which no URL can hold; typed forms are in the URL as `text`. */
export async function classifyView(client, { text }, file) {
  if (!file && !text) return [];
  const options = (accept) => ({ method: "POST", body: file ?? text, headers: { Accept: accept, "Content-Type": "text/plain" } });
  const answer = await client.json(ROUTE, options("application/json"));
  const { results } = answer;
  const names = Object.keys(results[0]?.columns ?? {});
  const failures = results.filter((result) => result.error);
  const shown = results.slice(0, SHOWN_ROWS);
  const rows = shown.map(({ form, discriminant, label, error, columns }) => [
    ...(error ? [failure(error), "", ""] : [formLink(form), discriminantLink(discriminant), labelText(label)]),
    ...names.map((name) => columns[name]),
  ]);
  const forms = list(results.filter((result) => result.form).map(({ form }) => list(form)));
  // With a byte-order mark, a spreadsheet reads the file as UTF-8.
  const csv = async () => new Blob(["\ufeff", await (await client.send(ROUTE, options("text/csv"))).blob()], { type: "text/csv" });
  return [
    h("h1", {}, `${counted(results.length - failures.length, "form")} in ${counted(answer.class_count, "class", "classes")}`),
    section("Forms",
      answer.read_as && note(`Read as: ${answer.read_as}`),
      failures.length > 0 && h("p", { class: "failed" }, `${failures.length} could not be classified. The first: ${forVisitors(failures[0].error.detail)}`),
      results.some((result) => result.proof) && note("At least one of these labels ", proof("grh"), "."),
      table([term("form", "Form"), term("discriminant", "D"), term("label", "Label"), ...names], rows),
      results.length > SHOWN_ROWS && note(`The first ${SHOWN_ROWS} are shown here. The downloads and the lines below hold all.`)),
    takeaway({ "classes.csv": csv, "classes.json": () => jsonBlob(answer) }, {
      curl: [`${curl(ROUTE)} --data-binary ${quoted(file ? `@${file.name}` : text.replace(/^@/, " @"))}`],
      ...programs([failures.length > 0 && `Without the ${counted(failures.length, "row")} that failed.`],
        `forms = ${forms};`, `forms = [BinaryQF(q) for q in ${forms}]`),
    }),
  ];
}
