import type { Failure } from '../engine/failure';
import { SeverityIcon } from '../ui/SeverityIcon';
import styles from './FailureNotice.module.css';

export function FailureNotice({ title, message, advice }: Failure & { title: string }) {
  return (
    <div role="alert" className={styles.notice}>
      <SeverityIcon severity="error" />
      <div>
        <strong>{title}</strong>
        <p>{message}</p>
        <p>{advice}</p>
      </div>
    </div>
  );
}
