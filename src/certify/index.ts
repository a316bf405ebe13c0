export type { TailAssumption } from "./assumption.js";
export type { Certificate } from "./certificate.js";
export { type CertifyOptions, certify } from "./certify.js";
export { CentredErrors, type ErrorDomain, type ErrorModel, IntervalErrors } from "./error-domain.js";
