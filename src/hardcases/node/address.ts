/** The address of a queue. It may hold a password, so no message quotes it. */
import { CotensorError } from "../../common/error.js";

export interface Address {
  /** The whole address in its normal form. The client turns on TLS only for a scheme in lower case. */
  readonly href: string;
  /** The host and port, to show in messages. */
  readonly host: string;
  readonly database: number;
}

const CREDENTIALS = ["username", "password"];
const ESCAPES = "In a password, write % as %25, / as %2F, ? as %3F and # as %23.";

const refuse = (why: string): CotensorError => new CotensorError("usage", `the queue's address ${why}`);

const isEscaped = (text: string): boolean => {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
};

/** A bare /, ? or # ends the host early. What precedes it would then be shown, and contacted, as a host. */
const hasLateAt = ({ pathname, hash, searchParams }: URL): boolean =>
  [pathname, hash, ...[...searchParams].filter(([key]) => !CREDENTIALS.includes(key)).flat()].some((part) =>
    part.includes("@"),
  );

export const readAddress = (address: string): Address => {
  const url = typeof address === "string" && URL.canParse(address) ? new URL(address) : undefined;
  if (url === undefined || !/^rediss?:$/.test(url.protocol) || url.hostname === "" || hasLateAt(url))
    throw refuse(`must look like redis://HOST:PORT or rediss://USER:PASSWORD@HOST:PORT/DATABASE. ${ESCAPES}`);
  if (!isEscaped(url.username) || !isEscaped(url.password))
    throw refuse(`has a % that starts no escape in its user name or password. ${ESCAPES}`);
  const database = url.pathname.replace(/^\/|\/$/g, "") || (url.searchParams.get("db") ?? "0");
  if (!/^\d{1,9}$/.test(database))
    throw refuse("names its database by something other than a whole number. Write it like redis://HOST:PORT/2.");
  return { href: url.href, host: url.host, database: Number(database) };
};
