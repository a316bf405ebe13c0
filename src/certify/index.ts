export type { TailAssumption } from "./replay/assumption.js";
export type { Certificate } from "./certificate.js";
export { type CertifyOptions, certify } from "./certify.js";
export { CentredErrors, type ErrorDomain, type ErrorModel, IntervalErrors } from "./fixpoint/error-domain.js";
