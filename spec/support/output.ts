/**
 * Compares what a program prints with what a page shows. Words, whole numbers, fractions and hex floats must be the
 * same. Other numbers depend on rounding and on the course of a search, so each kind has a tolerance of its own.
 * A line that holds only `…` stands for any lines.
 */
import { Rational } from "cotensor";
import { atMost } from "./mpfr.js";

const { sub, mul, abs, constant: exact } = Rational;

const NUMBER = String.raw`\d+(?:\.\d+)?(?:e[+-]?\d+)?`;
const ANY = {
  enclosure: String.raw`\[-?${NUMBER}, -?${NUMBER}\]`,
  bound: NUMBER,
  count: String.raw`\d+`,
  value: NUMBER,
  // Long sums are wrapped between their terms.
  gap: String.raw`\s+`,
  lines: String.raw`(?:.*\n)*`,
};
type Kind = keyof typeof ANY;

/** How each kind is recognised in the text shown. A bound follows its words, or has few digits and a small exponent. */
const SHOWN: Record<Kind, string> = {
  enclosure: ANY.enclosure,
  bound: String.raw`(?<=(?:at most|within|contraction ≤|fixpoint|best) )${NUMBER}|(?<![\w.])\d\.\d{1,3}e-\d+`,
  count: String.raw`\b\d+(?= (?:pieces|cells|bits|steps)\b)|(?<=\b(?:n|[hd]['′]) = )\d+(?=,)`,
  value: String.raw`(?<![\w.])\d+\.\d+(?:e[+-]?\d+)?(?!\w)`,
  gap: String.raw`\s+(?=[+-] )`,
  lines: String.raw`^…\n`,
};
const PARTS = new RegExp(
  Object.entries(SHOWN)
    .map(([kind, pattern]) => `(?<${kind}>${pattern})`)
    .join("|"),
  "gm",
);

/** The ends of enclosures, scaled by one power of ten, since their own exponents may be too large for a fraction. */
const endsOf = (...enclosures: string[]) => {
  const ends = enclosures.flatMap((text) => text.slice(1, -1).split(", ")).map((end) => end.split("e"));
  return ends.map(([digits, exponent]) => exact(`${digits}e${Number(exponent ?? 0) - Number(ends[0][1] ?? 0)}`));
};

/** A unit in the last place of a decimal that has evidently been rounded, and otherwise zero. */
const lastPlace = (text: string) => {
  const [digits, exponent = 0] = text.split("e");
  const places = digits.split(".")[1].length;
  return digits.replace(/^[0.]*/, "").length > 6 ? 10 ** (Number(exponent) - places) : 0;
};

/** `error` is the least bound that the text shows. The coefficients of a polynomial may move by a small part of it. */
const agrees = (kind: Kind, actual: string, shown: string, error: number) => {
  const [a, s] = [Number(actual), Number(shown)];
  if (kind === "enclosure") {
    const [lo, hi, shownLo, shownHi] = endsOf(actual, shown);
    const narrow = atMost(sub(hi, lo), mul(exact("1.5"), sub(shownHi, shownLo)));
    return atMost(lo, hi) && atMost(lo, shownHi) && atMost(shownLo, hi) && narrow;
  }
  // A bound far below the one shown is either unsound or a reason to rewrite the page.
  if (kind === "bound") return s / 10 <= a && a <= 1.1 * s;
  if (kind === "count") return s / 2 <= a && a <= 2 * s;
  if (kind !== "value") return true;
  const tolerance = Math.max(1e-13 * s, 1.5 * lastPlace(shown), lastPlace(shown) > 0 ? error / 100 : 0);
  return atMost(abs(sub(exact(actual), exact(shown))), exact(tolerance));
};

/** `actual`, in which each number that agrees with the one shown is replaced by it. Compare the result with `shown`. */
export const asShown = (actual: string, shown: string): string => {
  const [printed, wanted] = [actual, shown].map((text) => `${text.trimEnd()}\n`);
  const found = [...wanted.matchAll(PARTS)];
  const kinds = found.map(({ groups }) => Object.keys(SHOWN).find((kind) => groups![kind] !== undefined) as Kind);
  const starts = [0, ...found.map(({ 0: text, index }) => index + text.length)];
  const words = starts.map((start, k) => wanted.slice(start, found[k]?.index));

  const escaped = (text: string) => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
  const pattern = words.map((text, k) => escaped(text) + (k < found.length ? `(${ANY[kinds[k]]})` : "")).join("");
  const parts = new RegExp(`^${pattern}$`).exec(printed)?.slice(1);
  if (parts === undefined) return printed.trimEnd();

  const bounds = found.filter((_, k) => kinds[k] === "bound").map(([text]) => Number(text));
  const error = bounds.length > 0 ? Math.min(...bounds) : 0;
  const settled = parts.map((part, k) => (agrees(kinds[k], part, found[k][0], error) ? found[k][0] : part));
  return words
    .map((text, k) => text + (settled[k] ?? ""))
    .join("")
    .trimEnd();
};
