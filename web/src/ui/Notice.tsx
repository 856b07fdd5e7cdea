import styles from './Notice.module.css';
import { SeverityIcon } from './SeverityIcon';

interface Props {
  title?: string;
  message: string;
  advice?: string;
}

/** Says that something failed, and what to do. */
export function Notice({ title, message, advice }: Props) {
  return (
    <div role="alert" className={styles.notice}>
      <SeverityIcon severity="error" />
      <div>
        {title && <strong>{title}</strong>}
        <p>{message}</p>
        {advice && <p>{advice}</p>}
      </div>
    </div>
  );
}
