import type { Finding } from '../engine/report';

export interface Ranked {
  finding: Finding;
  /** How many causes lie behind it. */
  depth: number;
}

/** In the order of the report, but with each finding's consequences right after it. */
export function withConsequences(findings: Finding[]): Ranked[] {
  const byCause = new Map<number | null, number[]>();
  findings.forEach(({ cause }, index) => {
    const key = cause !== null && cause < index ? cause : null;
    byCause.set(key, [...(byCause.get(key) ?? []), index]);
  });
  const below = (cause: number | null, depth: number): Ranked[] =>
    (byCause.get(cause) ?? []).flatMap((index) => {
      const finding = findings[index];
      return finding ? [{ finding, depth }, ...below(index, depth + 1)] : [];
    });
  return below(null, 0);
}
