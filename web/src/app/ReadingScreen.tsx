import type { Progress } from '../engine/CaptureSession';
import { formatCount, formatSize } from '../format';
import styles from './ReadingScreen.module.css';

interface Props {
  file: File;
  progress: Progress;
  onCancel: () => void;
}

export function ReadingScreen({ file, progress, onCancel }: Props) {
  return (
    <main className={styles.screen}>
      <h2>Reading {file.name}</h2>
      <progress aria-label="Reading the capture" value={progress.fraction} />
      <p>
        {formatSize(progress.fraction * file.size)} of {formatSize(file.size)} ·{' '}
        {formatCount(progress.frames, 'frame')}
      </p>
      <button onClick={onCancel}>Cancel</button>
    </main>
  );
}
