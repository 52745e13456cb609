export function label(logs: number): string {
  return `Logs on the fire: ${logs}`;
}
