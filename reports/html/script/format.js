// Numbers as text, in the forms that the terminal's tables use.

/** @import { Sampled, Verdict } from "./data" */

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

/** A size, such as "250 MB" or "100 bit". @param {number} bits */
export const bitsText = (bits) =>
  bits < 8000 ? `${numberText(bits)} bit` : amountText(bits / 8).replace(/[kMGTP]$/, " $&B");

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

/** "4.9%" or "2.5e-7". @param {number} share */
export function shareText(share) {
  if (share === 0 || share < 0.000995) return share === 0 ? "0" : share.toExponential(1);
  return `${(100 * share).toFixed(share >= 0.0995 ? 0 : share >= 0.00995 ? 1 : 2)}%`;
}

/** @param {Sampled} figure */
export const isDoubtful = ({ doubts, few_events }) => !!few_events || !!doubts?.length;

/**
 * "<1e-12" if it is negligible, and with "*" if it is in doubt.
 * @param {Sampled} figure
 * @param {number} value
 */
export const sampledText = (figure, value) =>
  figure.method === "negligible"
    ? `<${figure.high.toExponential(0)}`
    : shareText(value) + (isDoubtful(figure) ? "*" : "");

/** @param {number} seconds */
export function durationText(seconds) {
  /** @type {[number, string][]} */
  const units = [
    [86400, "d"],
    [3600, "h"],
    [60, "min"],
    [1, "s"],
    [1e-3, "ms"],
  ];
  const [size, unit] = units.find(([size]) => seconds >= size * 0.9995) ?? [1e-6, "µs"];
  return `${numberText(Number((seconds / size).toPrecision(3)))} ${unit}`;
}

/** A share of time, in a month of 30 days. @param {number} share */
export const monthlyText = (share) => spellText(share * 30 * 86400);

/** @param {number} share */
export const yearlyText = (share) => spellText(share * 365 * 86400);

/** "99.9987%", with two digits after the nines. @param {number} down a share of time */
export function uptimeText(down) {
  const decimals = Math.min(12, Math.max(0, Math.ceil(-Math.log10(down) - 1e-9) - 1));
  return down > 0 ? `${(100 * (1 - down)).toFixed(decimals)}%` : "100%";
}

/** @param {number} seconds */
export function spellText(seconds) {
  /** @type {[size: number, least: number, name: string][]} */
  const units = [
    [86400, 4, "days"],
    [3600, 2, "hours"],
    [60, 2, "minutes"],
    [1, 1.5, "seconds"],
    [1e-3, 1, "ms"],
  ];
  const [size, , name] = units.find(([size, least]) => seconds / size >= least) ?? [];
  if (!size) return seconds > 0 ? "under 1 ms" : "no time";
  return `${(seconds / size).toFixed(seconds / size < 9.95 ? 1 : 0)} ${name}`;
}

/**
 * "0.9", or "0.6..0.9" where the true exponent is only bracketed.
 * @param {Verdict} verdict
 */
export function exponentText({ tail_exponent, bracketed, floor }) {
  const found = numberText(tail_exponent);
  const lower = numberText((bracketed === false ? null : floor) ?? tail_exponent);
  return lower === found ? found : `${lower}..${found}`;
}

/** @param {string[]} nodes */
export const routeText = (nodes) => nodes.join(" > ");

/** For where no status stands beside it. @param {Verdict} verdict */
export const exponentOrUnstable = (verdict) =>
  verdict.tail_exponent === 0 ? "unstable" : exponentText(verdict);
