import styles from './SeverityIcon.module.css';
import { type Tone, toneClass } from './tone';

const CIRCLE = 'M8 1a7 7 0 1 0 0 14A7 7 0 0 0 8 1Z';

const ICONS: Record<Tone, { label: string; shape: string; mark: string }> = {
  error: { label: 'Error', shape: 'M5 1h6l4 4v6l-4 4H5l-4-4V5Z', mark: 'm5.5 5.5 5 5m0-5-5 5' },
  warning: { label: 'Warning', shape: 'M8 1l7.8 13.5H.2Z', mark: 'M8 6v3.3M8 12.2v.1' },
  ok: { label: 'OK', shape: CIRCLE, mark: 'm4.8 8.2 2.2 2.2 4.2-4.6' },
  info: { label: 'Information', shape: CIRCLE, mark: 'M8 7.5v4M8 4.6v.1' },
  unknown: { label: 'Undecided', shape: CIRCLE, mark: 'M6 6a2 2 0 1 1 2 2.3V9m0 2.7v.1' },
};

export function SeverityIcon({ severity, size = 16 }: { severity: Tone; size?: number }) {
  const { label, shape, mark } = ICONS[severity];
  return (
    <svg
      className={`${styles.icon} ${toneClass(severity)}`}
      role="img"
      aria-label={label}
      viewBox="0 0 16 16"
      width={size}
      height={size}
    >
      <path d={shape} />
      <path d={mark} className={styles.mark} />
    </svg>
  );
}
