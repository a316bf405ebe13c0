/**
 * The points of a quadratic piece that may lie near an integer. All is in units of 2⁻⁵², modulo 2⁵².
 *
 * The piece is R(m) = b + a·m + c·C(m, 2) for m < N, with a and b whole, N a power of two up to 2²⁰, and |c|·N² ≤ 2⁵².
 * On the part of n points from o, with L = b + a·o,
 *
 *     R(o + i) = L + c·C(o, 2) + (a + c·o)·i + c·C(i, 2),
 *     C(i, 2) = i·(n − 2)/2 − (n − 1)²/16 ± (n − 1)²/16,
 *
 * so R is within |c|·(n − 1)²/16 of a line, which Lefèvre's test may clear. If not, the part is halved, and at last
 * scanned by differences.
 *
 * Rounding. L is exact, because a·n/2 is. Each factor of c is exact, each product is at most 2⁵¹ in size, and so its
 * floor is within 2 of the truth. That puts the line within 2 + 2n, and a scan within 2 + 2n + n²/2, of what it should
 * be; the ceiling of the deviation is short by less than 1. `roundingSlack` covers them all.
 */
import { PER_WORD, WORD } from "../scheme/difference-table.js";
import { lefevre } from "./lefevre.js";

export const LONGEST_PIECE = 1 << 20;
/** A part this short is scanned sooner than it is halved. */
export const SCANNED = 32;

const roundingSlack = (length: number): number => 2 * length + SCANNED * SCANNED;

/** x mod 2⁵², exact for any whole x. */
const wrap = (x: number): number => x - Math.floor(x * PER_WORD) * WORD;

export class Sieve {
  private readonly reach: number;
  private a = 0.5;
  private c = 0.5;

  /** Calls `visit`, in increasing order, for at least every m at which R is within `window` < 2⁵¹ of an integer. */
  constructor(
    private readonly length: number,
    window: number,
    private readonly visit: (m: number) => void,
  ) {
    this.reach = window + roundingSlack(length);
  }

  sift(b: number, a: number, c: number): void {
    if (Math.abs(c) * this.length * this.length > WORD) throw new Error("a piece is too curved for its length");
    this.a = a;
    this.c = c;
    this.part(b, 0, this.length);
  }

  /** A value within ε of an integer is at most 2ε after ε is added. */
  private part(L: number, o: number, n: number): void {
    const { a, c } = this;
    const [pairs, deviation] = [(o * (o - 1)) / 2, ((n - 1) * (n - 1)) / 16];
    const epsilon = this.reach + Math.ceil(Math.abs(c) * deviation);
    const start = wrap(wrap(L + Math.floor(c * (pairs - deviation))) + epsilon);
    if (lefevre(wrap(-a - Math.floor(c * (o + n / 2 - 1))), start, n) > 2 * epsilon) return;
    if (n <= SCANNED) return this.scan(wrap(L + Math.floor(c * pairs)), o, n);
    this.part(L, o, n / 2);
    this.part(wrap(L + wrap(a * (n / 2))), o + n / 2, n / 2);
  }

  private scan(first: number, o: number, n: number): void {
    const { reach } = this;
    const curve = Math.floor(this.c);
    let value = wrap(first + reach);
    let slope = wrap(this.a + Math.floor(this.c * o));
    for (let m = o; m < o + n; m++) {
      if (value <= 2 * reach) this.visit(m);
      value = wrap(value + slope);
      slope = wrap(slope + curve);
    }
  }
}
