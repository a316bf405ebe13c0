/** The text of a result, with a line for each root and for each place that is undecided. */
export const listRoots = <T>(
  { roots, undecided }: { readonly roots: readonly T[]; readonly undecided: readonly T[] },
  show: (place: T) => string,
): string => {
  const line = (place: T): string => `  ${show(place)}`;
  const count = `${roots.length} root${roots.length === 1 ? "" : "s"}`;
  const head = roots.length > 0 ? `${count}:` : undecided.length > 0 ? "no root was isolated" : "no roots";
  const rest = undecided.length > 0 ? ["undecided, where other roots may lie:", ...undecided.map(line)] : [];
  return [head, ...roots.map(line), ...rest].join("\n");
};
