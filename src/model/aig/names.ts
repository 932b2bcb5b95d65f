/** Gives items that share a name `[0]`, `[1]` and so on. */
export function numberedApart<Item extends { readonly name: string }>(items: readonly Item[]): Item[] {
  const totals = new Map<string, number>();
  for (const { name } of items) totals.set(name, (totals.get(name) ?? 0) + 1);
  const seen = new Map<string, number>();
  return items.map((item) => {
    const copy = seen.get(item.name) ?? 0;
    seen.set(item.name, copy + 1);
    return totals.get(item.name) === 1 ? item : { ...item, name: `${item.name}[${copy}]` };
  });
}
