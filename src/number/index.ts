export type { Algebra, FunctionName, GenericFunction } from "./algebra.js";
export type { Constant } from "./constant.js";
export { type Domain, type DomainDefinition, defineDomain, fromField } from "./domain.js";
export type { Enclosing } from "./enclosing.js";
export { Rational } from "./rational.js";
export { Real } from "./real.js";
export { Ball, type BallDomain } from "./ball.js";
export type { Enclosure } from "./enclosure.js";
export { Interval, type IntervalDomain } from "./interval.js";
