// Numbers as text, in the forms that the terminal's tables use.

/** @import { Verdict } from "./data" */

/** @param {number | null} value null is infinite */
export function numberText(value) {
  if (value === null || value === Infinity) return "∞";
  if (value !== 0 && (value < 1e-4 || value >= 1e9)) return value.toExponential(2);
  return String(value >= 9999.5 ? Math.round(value) : Number(value.toPrecision(4)));
}

/** A rate or a size, such as "2.5G". @param {number} value */
export function amountText(value) {
  const prefixes = ["", "k", "M", "G", "T", "P"];
  let step = 0;
  for (; value >= 999.95 && step + 1 < prefixes.length; step++) value /= 1000;
  return numberText(value) + prefixes[step];
}

/** Rounded up, so that the capacity shown is enough. @param {number} value */
export function enoughText(value) {
  const unit = 10 ** (Math.floor(Math.log10(value)) - 3);
  return amountText(value > 0 ? Math.ceil(value / unit - 1e-9) * unit : 0);
}

/** @param {number} fraction */
export const percentText = (fraction) => `${(100 * fraction).toFixed(1)}%`;

/** @param {number} count */
export const countText = (count) => count.toLocaleString("en");

/** @param {number} chance */
export const chanceText = (chance) =>
  chance > 0 && chance < 0.01 ? chance.toExponential(2) : numberText(Number(chance.toPrecision(3)));

/** Works for powers beyond the range of a double. @param {number} power */
export function powerOfTenText(power) {
  if (power > -300) return chanceText(10 ** power);
  return `${(10 ** (power - Math.floor(power))).toFixed(2)}e${Math.floor(power)}`;
}

/**
 * "0.9", or "0.6–0.9" where a search left a gap.
 * @param {Verdict & {kappa_lower?: number | null, tail_exponent_lower?: number | null}} verdict
 */
export function exponentText(verdict) {
  const found = numberText(verdict.tail_exponent);
  const lower = verdict.kappa_lower ?? verdict.tail_exponent_lower ?? Infinity;
  const hasGap = verdict.status === "bounded" && lower < (verdict.tail_exponent ?? Infinity);
  return hasGap ? `${numberText(lower)}–${found}` : found;
}

/** @param {string[]} nodes */
export const routeText = (nodes) => nodes.join(" > ");

/** For where no status stands beside it. @param {Verdict} verdict */
export const exponentOrUnstable = (verdict) =>
  verdict.tail_exponent === 0 ? "unstable" : exponentText(verdict);
