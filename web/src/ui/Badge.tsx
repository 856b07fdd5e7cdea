import type { ReactNode } from 'react';

import styles from './Badge.module.css';
import { type Tone, toneClass } from './tone';

interface Props {
  tone: Tone;
  title?: string;
  children: ReactNode;
}

export function Badge({ tone, title, children }: Props) {
  return (
    <span className={`${styles.badge} ${toneClass(tone)}`} title={title}>
      {children}
    </span>
  );
}

export function InferredBadge({ reason }: { reason?: string | null }) {
  const title = reason ?? 'Worked out from how the data behaves; the capture does not state it.';
  return (
    <span className={styles.inferred} title={title}>
      inferred
    </span>
  );
}
