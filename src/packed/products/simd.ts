/**
 * The WebAssembly kernels, with their memory: index tables and scratch space. No coefficient lives there, so
 * series are collected like any other value, and the memory goes with the space that owns it.
 */
import { once } from "../../common/once.js";
import { moduleOf } from "../../common/webassembly.js";
import { BINARY } from "../binary.js";
import type { Layout } from "../layout.js";
import { denseTerms } from "./pairs.js";
import { copyRange } from "../../number/packing/planes.js";
import { MOST_TABLE_RANKS, buildTable } from "./table.js";

type Kernels = {
  readonly memory: WebAssembly.Memory;
  readonly interleave: (cells: number, a: number, b: number, count: number) => void;
  readonly byTable: (table: number, end: number, out: number) => void;
  readonly byRows: (
    before: number,
    n: number,
    degree: number,
    least: number,
    most: number,
    cells: number,
    out: number,
    work: number,
  ) => void;
};

/**
 * Dropped arrays are freed in bursts. glibc returns each burst to the system, and the next arrays then pay a fault for
 * every page, which can cost more than their product. It stops doing so once it has freed one block of this size. The
 * block is never touched, so it takes no memory, and under other allocators it does nothing.
 */
const hintAllocator = once(() => void new ArrayBuffer(31 << 20));
/** Shorter arrays gain nothing from the hint, and the collection that it brings on can slow them. */
const RANKS_BEFORE_HINT = 1000;

const compiled = once(() => moduleOf(BINARY));

const PAGE_BYTES = 1 << 16;
/** Below this lie the cells that tables can name, of which the first is the zero that pads them. */
const TABLES_START = 16 * (MOST_TABLE_RANKS + 5);
const MOST_TABLE_BYTES = 1 << 24;
/** A table costs about as much to build as this many products save. */
const USES_BEFORE_TABLE = 8;

const aligned = (bytes: number): number => (bytes + 63) & ~63;

export class Simd {
  #numbers = new Float64Array(0);
  #tablesEnd = TABLES_START;
  /** For each degree: its table's first and last address, or how often it would have served. */
  readonly #tables: (readonly [number, number] | number | undefined)[] = [];
  /** Addresses of rank 0 in the operands' cells and in the result, and of the space after them. */
  #cells = 0;
  #out = 0;
  #work = 0;

  private constructor(
    private readonly layout: Layout,
    private readonly kernels: Kernels,
  ) {}

  /** Undefined where WebAssembly or its SIMD is missing or forbidden. */
  static create(layout: Layout): Simd | undefined {
    try {
      return new Simd(layout, new WebAssembly.Instance(compiled()).exports as Kernels);
    } catch {
      return undefined;
    }
  }

  #reserve(bytes: number): void {
    if (bytes <= this.#numbers.byteLength) return;
    const { memory } = this.kernels;
    memory.grow(Math.ceil((bytes - memory.buffer.byteLength) / PAGE_BYTES));
    this.#numbers = new Float64Array(memory.buffer);
  }

  /** Counts a use that a table would serve, and builds it once that pays. Call before `load`. */
  wantTable(degree: number): void {
    const uses = this.#tables[degree] ?? 0;
    if (typeof uses !== "number") return;
    this.#tables[degree] = uses + 1;
    const terms = denseTerms(this.layout.dimension, degree, degree);
    const fits = this.layout.start(degree + 1) <= MOST_TABLE_RANKS && this.#tablesEnd + 2 * terms <= MOST_TABLE_BYTES;
    if (uses < USES_BEFORE_TABLE || !fits) return;
    const table = buildTable(this.layout, degree);
    this.#reserve(this.#tablesEnd + table.byteLength);
    new Uint32Array(this.#numbers.buffer).set(table, this.#tablesEnd / 4);
    this.#tables[degree] = [this.#tablesEnd, (this.#tablesEnd += table.byteLength)];
  }

  #copyIn(plane: Float64Array, address: number, count: number): void {
    copyRange(this.#numbers, address / 8, plane, 0, Math.min(count, plane.length));
    if (plane.length < count) this.#numbers.fill(0, address / 8 + plane.length, address / 8 + count);
  }

  /** Brings in the operands up to a degree. */
  load(a: Float64Array, b: Float64Array, degree: number): void {
    const { layout } = this;
    const count = layout.start(degree + 1);
    if (count > RANKS_BEFORE_HINT) hintAllocator();
    this.#cells = count <= MOST_TABLE_RANKS ? 16 : aligned(this.#tablesEnd);
    this.#out = aligned(Math.max(this.#tablesEnd, this.#cells + 16 * count)) + 64;
    this.#work = this.#out + aligned(8 * count) + 64;
    this.#reserve(this.#work + aligned(16 * count) + 4 * layout.dimension * (degree + 4) + 128);
    this.#copyIn(a, this.#out, count);
    this.#copyIn(b, this.#work, count);
    this.kernels.interleave(this.#cells, this.#out, this.#work, count);
  }

  /** Computes one degree by its table, if it has one. */
  byTable(degree: number): boolean {
    const table = this.#tables[degree];
    if (typeof table !== "object" || this.#cells >= TABLES_START) return false;
    this.kernels.byTable(table[0], table[1], this.#out - 8);
    return true;
  }

  /** Computes one degree from the terms whose lower degree lies between `least` and `most`. */
  byRows(degree: number, least: number, most: number): void {
    const { table, dimension: n } = this.layout;
    const before = table.subarray(0, (degree + 2) * n);
    new Int32Array(this.#numbers.buffer).set(before, this.#work / 4);
    this.kernels.byRows(
      this.#work,
      n,
      degree,
      least,
      most,
      this.#cells,
      this.#out,
      this.#work + aligned(before.byteLength),
    );
  }

  unload(out: Float64Array, from: number, to: number): void {
    copyRange(out, from, this.#numbers, this.#out / 8 + from, this.#out / 8 + to);
  }
}
