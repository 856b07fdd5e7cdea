import type { Capture } from '../engine/report';
import { formatCount, formatDuration } from '../format';
import styles from './Header.module.css';

export function CaptureFacts({ fileName, capture }: { fileName: string; capture: Capture }) {
  const facts = [
    capture.format,
    formatCount(capture.frames, 'frame'),
    capture.duration_s === null ? 'no time stamps' : formatDuration(capture.duration_s),
  ];
  if (capture.foreign_frames > 0) {
    facts.push(`${formatCount(capture.foreign_frames, 'frame')} of other traffic`);
  }
  const text = facts.join(' · ');
  return (
    <p className={styles.facts} title={`${fileName}\n${text}`}>
      <strong>{fileName}</strong>
      {text}
    </p>
  );
}
