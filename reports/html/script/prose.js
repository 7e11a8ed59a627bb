// Typography for the sentences that the program wrote with a terminal in mind.

import { fill, html } from "./dom.js";

/** Raises the power in "z^-0.8". @param {string} text */
export const withPowers = (text) =>
  text
    .split(/\^(-?[\d.]*\d)(?=[,. ])/)
    .map((part, i) => (i % 2 ? html("sup", "", part.replace("-", "−")) : part));

/**
 * Makes the first sentence bold. A stop after a short word, as in "St. Louis", ends none.
 * @param {Element} paragraph
 */
export function stressOpening(paragraph) {
  const text = paragraph.textContent;
  const opening = /^.*?([^\s>]{3}|[A-Z\d)])\. /.exec(text)?.[0] ?? "";
  fill(paragraph, [html("strong", "", opening), ...withPowers(text.slice(opening.length))]);
}

/** @param {string} clause */
export const asSentence = (clause) => `${clause[0].toUpperCase()}${clause.slice(1)}.`;
