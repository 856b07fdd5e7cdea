import type { Verdict } from '../engine/report';
import { SeverityIcon } from '../ui/SeverityIcon';
import { toneClass } from '../ui/tone';
import styles from './VerdictBanner.module.css';

interface Props {
  verdict: Verdict;
  /** From 0 to 1, while the verdict is of a part of the file only. */
  partRead?: number;
}

export function VerdictBanner({ verdict, partRead }: Props) {
  return (
    <div className={`${styles.verdict} ${toneClass(verdict.severity)}`}>
      <div role="status" aria-label="Verdict">
        <SeverityIcon severity={verdict.severity} size={20} />
        <p>{verdict.text}</p>
      </div>
      {partRead !== undefined && (
        <label>
          Provisional: {Math.floor(partRead * 100)} % read <progress value={partRead} />
        </label>
      )}
    </div>
  );
}
