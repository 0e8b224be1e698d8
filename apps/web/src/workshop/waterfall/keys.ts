import type { Outline } from './use-outline';

const PAGE_ROWS = 15;

/** The keys of WAI-ARIA's tree pattern. False for a key that is not one of them. */
export function handleKey(key: string, { rows, selectedIndex, select, toggle }: Outline): boolean {
  const row = rows[selectedIndex];
  const go = (index: number): void => select(rows[Math.min(Math.max(index, 0), rows.length - 1)]);
  const actions: Record<string, () => void> = {
    ArrowDown: () => go(selectedIndex + 1),
    ArrowUp: () => go(selectedIndex - 1),
    PageDown: () => go(selectedIndex + PAGE_ROWS),
    PageUp: () => go(selectedIndex - PAGE_ROWS),
    Home: () => go(0),
    End: () => go(rows.length - 1),
    Escape: () => select(undefined),
    Enter() {
      if (row?.expanded !== undefined) toggle(row);
    },
    ArrowRight() {
      if (row?.expanded === false) toggle(row);
      else if (!row || row.expanded) go(selectedIndex + 1);
    },
    ArrowLeft() {
      if (row?.expanded) toggle(row);
      else if (row?.level)
        go(rows.findLastIndex(({ level }, index) => index < selectedIndex && level < row.level));
    },
  };
  actions[key]?.();
  return key in actions;
}
