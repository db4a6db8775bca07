// Which primes a form represents, in a sentence.

import { later } from "../api.js";
import { term } from "../glossary.js";
import { abs } from "../math.js";
import { counted, joined, number } from "../notation.js";

const SHOWN_RESIDUES = 24;
const LARGEST_MODULUS = 100_000n;

function byResidues({ modulus, residues, decides }) {
  if (modulus === "1") return "It represents every prime.";
  const more = residues.length > SHOWN_RESIDUES && `, … (${counted(residues.length, "residue")} in all)`;
  const congruent = [joined(residues.slice(0, SHOWN_RESIDUES).map(number)), more, " modulo ", number(modulus)];
  const lead = ["A prime that does not divide ", number(modulus), " is represented "];
  return decides
    ? [lead, "exactly when it is ", congruent, "."]
    : [lead, "only if it is ", congruent, ". That does not decide: other forms of its ", term("genus"), " take some of those primes."];
}

export function primesSentence(client, { form, discriminant, content, sign, kind }) {
  if (sign === "-1" || content === "0") return "It has no positive value, and so represents no prime.";
  if (kind === "zero") return ["Its values are ", number(content), " times the squares, so it represents no prime", content === "1" ? "." : [" other than ", number(content), "."]];
  if (content !== "1") return ["Its values are multiples of ", number(content), ", so it represents no other prime."];
  if (abs(BigInt(discriminant)) > LARGEST_MODULUS) {
    return ["A prime that does not divide the discriminant is represented only if it has the characters of the form's ", term("genus"), "."];
  }
  return later(client.post("v1/forms/genus", { form: form.join(","), residues: true }), byResidues);
}
