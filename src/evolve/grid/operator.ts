/** One side of the equations as a map of coefficients. Its image has the layout of the state. */
import type { Expression } from "../../graph/expression.js";
import { type Arrays, type Shape, type Vector, strideOf, volumeOf } from "./arrays.js";
import type { Equations, Row } from "./equations.js";
import { Program } from "./program.js";

export type GridOperator<A> = (time: A, state: Vector<A>, out: Vector<A>) => void;

/** Where the coefficients of a row lie in the state: the first one, and the distance between them. */
export const placeOf = ({ component, face, depth }: Row, shape: Shape): [first: number, stride: number] => {
  const first = component * volumeOf(shape);
  if (face === undefined) return [first, 1];
  return [first + (shape[face.axis] - 1 - depth) * strideOf(shape, face.axis), face.axis === 0 ? 1 : shape[1]];
};

/** At a corner the conditions of the second axis hold, and those of the first give way like the equations. */
export const operatorOf = <A>(
  arrays: Arrays<A>,
  equations: Equations,
  shape: Shape,
  sideOf: (row: Row) => Expression,
  given?: ReadonlyMap<string, Vector<A>>,
): GridOperator<A> => {
  const program = new Program(arrays, equations, shape, given);
  const images = equations.rows.map((row) => {
    const image = equations.counts[row.component].reduce(
      (v, count, axis) =>
        count === 0 || axis <= (row.face?.axis ?? -1)
          ? v
          : program.along(arrays.projection(shape[axis], count), program.shapeOn(row.face), axis, v),
      program.coefficients(sideOf(row), row.face),
    );
    const [first, stride] = placeOf(row, shape);
    return { image, first, stride };
  });
  return (time, state, out) => {
    program.run(time, state);
    for (const { image, first, stride } of images)
      for (let k = 0; k < image.length; k++) out[first + k * stride] = image[k];
  };
};
