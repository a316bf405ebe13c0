/** Which chunks of a search are done, and what they found. A chunk counts once, however often it comes. */
import { CotensorError } from "../../common/error.js";
import { type Findings, addFindings, checkSize, noFindings } from "./findings.js";
import type { Plan } from "./plan.js";
import { HardCases } from "../result.js";
import type { Search } from "./search.js";

export class ChunkResults {
  private readonly found = noFindings();
  /** The chunks done are those below `below` and those in `above`, which stays small: they end nearly in order. */
  private below = 0;
  private readonly above = new Set<number>();

  constructor(
    private readonly search: Search,
    private readonly plan: Plan,
  ) {}

  get done(): number {
    return this.below + this.above.size;
  }

  has(k: number): boolean {
    return k < this.below || this.above.has(k);
  }

  enter(k: number, findings: Findings): void {
    if (this.has(k)) return;
    this.above.add(k);
    while (this.above.delete(this.below)) this.below++;
    addFindings(this.found, findings);
    checkSize(this.search, this.found);
  }

  /** The chunks still to do, in order. */
  *missing(): Generator<number, void> {
    for (let k = this.below; k < this.plan.chunks; k++) if (!this.has(k)) yield k;
  }

  /** The only way to a result. */
  close(): HardCases {
    if (this.below < this.plan.chunks)
      throw new CotensorError("uncertified", `only ${this.done} of ${this.plan.chunks} chunks are accounted for.`);
    return new HardCases(this.search, this.plan, this.found);
  }
}
