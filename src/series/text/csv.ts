/** Tables as comma-separated values, quoted as RFC 4180 asks. */

const field = (value: string | number): string =>
  /[",\r\n]/.test(`${value}`) ? `"${`${value}`.replaceAll('"', '""')}"` : `${value}`;

export const printCsv = (rows: readonly (readonly (string | number)[])[]): string =>
  rows.map((row) => row.map(field).join(",")).join("\n");
