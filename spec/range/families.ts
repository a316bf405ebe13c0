/** The five families of Hormann, Yap and Zhang, as expanded formulas. Coefficients rise. */
type Coefficients = bigint[];

const combine = (a: Coefficients, p: bigint, b: Coefficients, q: bigint): Coefficients =>
  Array.from({ length: Math.max(a.length, b.length) }, (_, k) => p * (a[k] ?? 0n) + q * (b[k] ?? 0n));

const threeTerm = (n: number, first: Coefficients, factor: (k: number) => bigint): Coefficients => {
  let [a, b] = [[1n], first];
  for (let k = 1; k < n; k++) [a, b] = [b, combine([0n, ...b], 2n, a, -factor(k))];
  return b;
};

const FAMILIES = {
  T: (n: number) => threeTerm(n, [0n, 1n], () => 1n),
  H: (n: number) => threeTerm(n, [0n, 2n], (k) => BigInt(2 * k)),
  W: (n: number) => {
    let p = [1n];
    for (let k = 1; k <= n; k++) p = combine([0n, ...p], 1n, p, BigInt(-k));
    return p;
  },
  M: (n: number) => {
    let p = [-2n];
    for (let k = 1; k < n; k += 2) p = combine([0n, 0n, ...p], 4n, p, -1n);
    return [...p, 1n];
  },
  S: (n: number) => Array.from({ length: n + 1 }, (_, k) => ([0, 1, 100, 200, 400].includes(k) ? 1n : 0n)),
};

const RADII = { T: 10, H: 40, W: 1000, M: 1, S: 10 };

/** The formula of a name such as `T20`, and the interval that the paper searches. */
export const family = (name: string, round = (c: bigint) => c) => {
  const letter = name[0] as keyof typeof FAMILIES;
  const coefficients = FAMILIES[letter](Number(name.slice(1)));
  const text = coefficients.flatMap((c, k) => (c === 0n ? [] : [`(${round(c)})*x^${k}`])).join(" + ");
  return { text, coefficients, radius: RADII[letter], on: `x=-${RADII[letter]}..${RADII[letter]}` };
};
