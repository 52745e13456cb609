// Errors in the form that the server turns into a diagnostic.

/**
 * @typedef {object} FaultDetails
 * @property {string} [fix]
 * @property {string} [file] where it is not the file that the server asked about
 * @property {number} [line] from 1
 * @property {number} [column] from 1
 */

/** An error that already says all that a person needs, so its stack is left out. */
class Fault extends Error {
  /** @param {string} problem @param {FaultDetails} [details] */
  constructor(problem, details = {}) {
    super(problem);
    this.details = details;
  }
}

const SHOWN_FRAMES = 6;
const FRAME_PLACE = /(?:file:\/\/)?((?:[A-Z]:)?[/\\][^()]*?):(\d+)(?::(\d+))?(?=\)?$)/;
/** The source maps of the project's own scripts, by file. @type {Map<string, string>} */
const sourceMaps = new Map();

/** @param {string} file @param {string} map */
function registerSourceMap(file, map) {
  sourceMaps.set(file, map);
}

/** @param {string} frame */
function placeOf(frame) {
  const [, file, line, column = 1] = FRAME_PLACE.exec(frame) ?? [];
  const map = sourceMaps.get(file);
  if (!map) return undefined;
  const { TraceMap, originalPositionFor, LEAST_UPPER_BOUND } = require('@jridgewell/trace-mapping');
  const position = { line: Number(line), column: Number(column) - 1 };
  const traced = new TraceMap(map);
  let found = originalPositionFor(traced, position);
  if (found.line === null) found = originalPositionFor(traced, { ...position, bias: LEAST_UPPER_BOUND });
  return found.line === null ? undefined : { file, line: found.line, column: found.column + 1 };
}

/** The frames of an error that belong neither to the engine nor to this script. @param {any} error */
function foreignFrames(error) {
  return String(error?.stack ?? '')
    .split('\n')
    .filter((line) => /^\s+at /.test(line) && FRAME_PLACE.test(line))
    .filter((line) => !line.includes(__dirname) && !line.includes('node:'))
    .slice(0, SHOWN_FRAMES);
}

/** The message with the stack, in the lines that were typed. @param {any} error */
function withStack(error) {
  const frames = foreignFrames(error).map((frame) => {
    const place = placeOf(frame);
    return place ? frame.replace(FRAME_PLACE, () => `${place.file}:${place.line}:${place.column}`) : frame;
  });
  return [error?.message ?? String(error), ...frames].join('\n');
}

/** @param {any} error @returns {FaultDetails & { problem: string }} */
function describeFault(error) {
  if (error instanceof Fault) return { problem: error.message, ...error.details };
  return { problem: withStack(error), ...foreignFrames(error).map(placeOf).find(Boolean) };
}

/** @param {FaultDetails & { problem: string }} described */
function faultFrom({ problem, ...details }) {
  return new Fault(problem, details);
}

module.exports = { Fault, describeFault, faultFrom, registerSourceMap, withStack };
