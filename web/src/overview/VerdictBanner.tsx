import type { Verdict } from '../engine/report';
import { SeverityIcon } from '../ui/SeverityIcon';
import { toneClass } from '../ui/tone';
import styles from './VerdictBanner.module.css';

export function VerdictBanner({ verdict }: { verdict: Verdict }) {
  return (
    <div
      role="status"
      aria-label="Verdict"
      className={`${styles.verdict} ${toneClass(verdict.severity)}`}
    >
      <SeverityIcon severity={verdict.severity} size={20} />
      <p>{verdict.text}</p>
    </div>
  );
}
