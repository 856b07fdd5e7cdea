import type { Verdict } from './report';

/** The object that `fieldlens compare --json` prints. */
export interface Comparison {
  verdict: string;
  good: Verdict;
  bad: Verdict;
  /** By weight, then in the order they arise. */
  differences: Difference[];
}

export interface Difference {
  kind: string;
  weight: 'matters' | 'result' | 'minor';
  device: string | null;
  device_label: string | null;
  subject: string;
  /** The subject is the code of a finding. */
  is_finding: boolean;
  good: { text: string; frame: number | null };
  bad: { text: string; frame: number | null };
}
