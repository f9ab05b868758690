/** Columns padded to their widest cell. One that is empty in every row is left out. */
export function textTable(headings: readonly string[], rows: readonly (readonly string[])[]): string {
  const widths = headings.map((heading, at) => {
    const widest = rows.reduce((width, row) => Math.max(width, row[at]!.length), 0);
    return widest > 0 || rows.length === 0 ? Math.max(widest, heading.length) + 2 : 0;
  });
  return [headings, ...rows]
    .map((row) =>
      row
        .map((cell, at) => (widths[at] ? cell.padEnd(widths[at]) : ''))
        .join('')
        .trimEnd(),
    )
    .join('\n');
}
