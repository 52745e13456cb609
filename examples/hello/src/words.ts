export function describe(logs: number): string {
  return logs === 1 ? '1 log' : `${logs} logs`;
}
