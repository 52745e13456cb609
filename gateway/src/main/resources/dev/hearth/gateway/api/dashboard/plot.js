import Chart from './uPlot.esm.js';
import { byId } from './view.js';

const POINTS_KEPT = 300;
const HEIGHT = 160;
const COLOURS = ['#f76707', '#339af0', '#37b24d', '#ae6ee8', '#d6336c'];

/** @param {string} name */
const themed = (name) => () => getComputedStyle(document.documentElement).getPropertyValue(name);

/** A time plot that grows to the right. */
export class Plot {
  /** @type {(number | null)[][]} */
  #columns;
  #chart;

  /**
   * @param {string} id
   * @param {string[]} labels
   * @param {(value: number) => string} format
   * @param {number} [top] of the scale, if it is fixed
   */
  constructor(id, labels, format, top) {
    const host = byId(id);
    const axis = { stroke: themed('--muted'), grid: { stroke: themed('--line'), width: 1 }, ticks: { show: false } };
    this.#columns = [[], ...labels.map(() => [])];
    const lines = labels.map((label, index) => ({
      label,
      stroke: COLOURS[index % COLOURS.length],
      width: 2,
      spanGaps: true,
      points: { show: true, size: 4 },
    }));
    /** @type {import('uplot').Options} */
    const options = {
      width: host.clientWidth,
      height: HEIGHT,
      legend: { live: false },
      cursor: { show: false },
      series: [{}, ...lines],
      scales: { y: { range: (_plot, _least, most) => [0, top ?? (most || 1) * 1.1] } },
      axes: [
        { ...axis, size: 26, space: 90, values: (_plot, times) => times.map(clock) },
        { ...axis, size: 62, values: (_plot, values) => values.map(format) },
      ],
    };
    this.#chart = new Chart(options, this.#data(), host);
    new ResizeObserver(() => this.#chart.setSize({ width: host.clientWidth, height: HEIGHT })).observe(host);
  }

  /** @param {(number | null)[]} values null where nothing happened */
  add(values) {
    const row = [Date.now() / 1000, ...values];
    this.#columns = this.#columns.map((column, index) => [...column.slice(1 - POINTS_KEPT), row[index] ?? null]);
    this.#chart.setData(this.#data());
  }

  #data() {
    return /** @type {import('uplot').AlignedData} */ (this.#columns);
  }
}

/** @param {number} seconds */
function clock(seconds) {
  return new Date(seconds * 1000).toLocaleTimeString('en-GB');
}
