/**
 * Data that are rough, or that do not fit the boundary conditions, start with a layer that no resolution resolves. So does
 * a kink in the forcing. A run crosses a layer at a fixed resolution. Its later error is small all the same, as
 * `grid/equations.ts` explains. Under an equation that does not smooth, the layer lasts to the end.
 */

/** A layer that has not shown by this share of the leg is not there. */
const SHOWING_TIME = 1 / 64;
/** Nor is one that has not shown when the solution has changed by this share of itself. */
const SHOWING_CHANGE = 0.05;
/** Highest coefficients that grow by this factor after that come from the dynamics, and need a finer grid. */
const REGROWTH = 30;
const LEAST_WIDTH = 1e-4;

export class Layer {
  /** The largest sum of the highest coefficients while the layer could show. */
  private worst = 0;
  private isUnresolved = false;

  /** A layer that `persists` is known to last to the end, though it may seem resolved at times. */
  constructor(
    private readonly start: number,
    private readonly persists: boolean = false,
  ) {}

  /** Takes the state after a step, and returns whether the layer goes on. `change` is relative, since its start. */
  lasts(time: number, isResolved: boolean, tail: number, change: number): boolean {
    const mayShow = time - this.start < SHOWING_TIME && change < SHOWING_CHANGE;
    const wasUnresolved = this.isUnresolved;
    this.isUnresolved = !isResolved;
    if (this.persists) return true;
    if (isResolved) return mayShow && !wasUnresolved;
    if (mayShow) this.worst = Math.max(this.worst, tail);
    return tail <= REGROWTH * this.worst;
  }

  /** The share of the box that diffusion has reached. The error of a step in the layer lies there. */
  widthAt(time: number): number {
    return this.isUnresolved ? Math.max(Math.sqrt(time - this.start), LEAST_WIDTH) : 1;
  }
}
