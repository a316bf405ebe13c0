/** Numbers that favour the edges. */
import fc from "fast-check";

const VIEW = new DataView(new ArrayBuffer(8));

/** The position of x among all binary64 numbers. */
export const rank = (x: number): bigint => {
  VIEW.setFloat64(0, Math.abs(x));
  return x < 0 ? -VIEW.getBigInt64(0) : VIEW.getBigInt64(0);
};

const ofRank = (n: bigint): number => {
  VIEW.setBigInt64(0, n < 0n ? -n : n);
  return n < 0n ? -VIEW.getFloat64(0) : VIEW.getFloat64(0);
};

export const stepped = (x: number, ulps: number): number => {
  const y = ofRank(rank(x) + BigInt(ulps));
  return Number.isFinite(y) ? y : x;
};

// prettier-ignore
const EDGES = [
  0, Number.MIN_VALUE, 2 ** -1022, 2 ** -1021, 2 ** -969, 2 ** -900, 2 ** -537, 2 ** -53, 2 ** -27, 2 ** -8, 0.4, 0.5,
  Math.SQRT1_2, 1, 1.002, 2, 6, 10, 27, 1000, Math.PI / 4, Math.PI / 2, Math.PI, 700, 709.782712893384, 745.1332191019411,
  1024, 1074, 2 ** 53, 1e22, 6381956970095103 * 2 ** 797, 2 ** 512, 2 ** 990, 1e300, Number.MAX_VALUE,
];

const fraction = fc.noBias(fc.bigInt(0n, 2n ** 52n - 1n)).map((n) => 1 + Number(n) / 2 ** 52);
const scaled = (min: number, max: number) =>
  fc.tuple(fraction, fc.noBias(fc.integer({ min, max }))).map(([m, e]) => m * 2 ** e);
const signed = (sizes: fc.Arbitrary<number>) => fc.tuple(sizes, fc.boolean()).map(([x, minus]) => (minus ? 0 - x : x));
const near = (centres: fc.Arbitrary<number>) =>
  fc.tuple(centres, fc.integer({ min: -3, max: 3 })).map(([x, ulps]) => stepped(x, ulps));

export const ordinary = signed(scaled(-9, 3));

export const double = signed(
  fc.oneof(
    ordinary,
    scaled(-60, 60),
    scaled(-1074, 1023),
    near(fc.constantFrom(...EDGES)),
    near(fc.nat(400).map((k) => (k * Math.PI) / 2)),
    near(fc.nat(300).map((k) => k / 256)),
    fc.nat(100),
  ),
);
