// The results as a Markdown table and as an SVG plot.

/** @typedef {{ app: string, server: string, figures: import('./measure.js').Figures }} Row */

const COLUMNS = ['cold', 'restart', 'pull', 'teammate', 'reload', 'firstEdit', 'edit', 'memory'];
/** @type {Record<string, string>} */
const COLOURS = { hearth: '#e4572e', vite: '#7b68c8', 'vite-bundled': '#4f7fc4', rsbuild: '#4c9a8a', bun: '#b08a4f' };
const BAR = { height: 14, longest: 78 };
const COLUMN_WIDTH = 120;
const LABEL_WIDTH = 190;

/** @param {Row[]} rows */
export function table(rows, columns = COLUMNS) {
  const line = (/** @type {(string | number)[]} */ cells) => `| ${cells.join(' | ')} |`;
  const values = rows.map(({ app, server, figures }) => [
    app,
    server,
    ...columns.map((key) => Math.round(figures[key]) || ''),
  ]);
  return [['App', 'Server', ...columns], ['---', '---', ...columns.map(() => '--:')], ...values].map(line).join('\n');
}

/**
 * Each bar is drawn against the largest of its app and column, as only ratios within one run can be compared.
 * @param {Row[]} rows
 */
export function plot(rows) {
  const apps = [...new Set(rows.map(({ app }) => app))];
  const leftOf = (/** @type {number} */ column) => LABEL_WIDTH + column * COLUMN_WIDTH;
  const topOf = (/** @type {Row} */ row) => 34 + rows.indexOf(row) * (BAR.height + 4) + apps.indexOf(row.app) * 14;
  const shapes = COLUMNS.map((key, column) => `<text x="${leftOf(column)}" y="20" font-weight="bold">${key}</text>`);
  for (const row of rows) {
    const top = topOf(row);
    shapes.push(`<text x="8" y="${top + 11}">${row.app}, ${row.server}</text>`);
    COLUMNS.forEach((key, column) => {
      const largest = Math.max(...rows.filter(({ app }) => app === row.app).map(({ figures }) => figures[key]));
      const width = Math.ceil((BAR.longest * row.figures[key]) / largest);
      const left = leftOf(column);
      shapes.push(
        `<rect x="${left}" y="${top}" width="${width}" height="${BAR.height}" fill="${COLOURS[row.server]}"/>`,
      );
      shapes.push(`<text x="${left + width + 4}" y="${top + 11}">${Math.round(row.figures[key])}</text>`);
    });
  }
  const size = `width="${leftOf(COLUMNS.length)}" height="${topOf(rows[rows.length - 1]) + 28}"`;
  const opening = `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="11">`;
  return `${opening}\n<rect ${size} fill="white"/>\n${shapes.join('\n')}\n</svg>\n`;
}
