/** The parts of one `ADDRESS=MODEL[,key=value…]`, the model under the key `model`. */
export type Assignment = Record<string, string>;

/** Further drives behind one interface share its assignment. */
const addressOf = (deviceId: string) => deviceId.replace(/#\d+$/, '');

export function assignmentOf(lines: readonly string[], deviceId: string): Assignment {
  const start = `${addressOf(deviceId)}=`;
  const text = lines.findLast((line) => line.startsWith(start))?.slice(start.length) ?? 'auto';
  const pairs = `model=${text}`.split(',').map((pair) => pair.split('='));
  return Object.fromEntries(pairs.map(([key = '', value = '']) => [key, value]));
}

/** Replaces the device's line, or removes it if nothing is left to say. */
export function withAssignment(lines: readonly string[], deviceId: string, said: Assignment) {
  const start = `${addressOf(deviceId)}=`;
  const { model = 'auto', ...keys } = said;
  const pairs = Object.entries(keys).flatMap(([key, value]) =>
    value.trim() ? `${key}=${value.trim()}` : [],
  );
  const text = [model, ...pairs].join(',');
  const others = lines.filter((line) => !line.startsWith(start));
  return text === 'auto' ? others : [...others, start + text];
}
