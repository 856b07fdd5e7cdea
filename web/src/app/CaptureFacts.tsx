import type { Capture } from '../engine/report';
import { formatCount, formatDuration } from '../format';
import styles from './Header.module.css';

export function CaptureFacts({ name, capture }: { name?: string; capture?: Capture }) {
  if (!capture) {
    return <span className={styles.facts} />;
  }
  const text = [
    capture.format,
    formatCount(capture.frames, 'frame'),
    capture.duration_s === null ? 'no time stamps' : formatDuration(capture.duration_s),
  ].join(' · ');
  return (
    <p className={styles.facts} title={`${name}\n${text}`}>
      <strong>{name}</strong>
      <span>{text}</span>
    </p>
  );
}
