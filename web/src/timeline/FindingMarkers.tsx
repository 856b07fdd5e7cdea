import type { Finding } from '../engine/report';
import { SeverityIcon } from '../ui/SeverityIcon';
import { toPixel, type Viewport } from './axis';
import styles from './Ruler.module.css';

interface Props {
  findings: Finding[];
  selected?: Finding;
  viewport: Viewport;
  onSelect: (finding: Finding) => void;
}

const HALF_WIDTH = 9;

export function FindingMarkers({ findings, selected, viewport, onSelect }: Props) {
  // Reversed, so that where markers overlap the more important one is on top.
  return findings.toReversed().map((finding, index) => {
    const position = finding.time_s ?? finding.key_frame;
    if (position === null) {
      return null;
    }
    const x = toPixel(viewport, position);
    return (
      <button
        key={index}
        className={styles.marker}
        style={{
          left: Math.max(HALF_WIDTH, Math.min(x, viewport.width - HALF_WIDTH)),
          visibility: x < 0 || x > viewport.width ? 'hidden' : undefined,
        }}
        aria-label={finding.title}
        aria-current={finding === selected}
        title={finding.title}
        onClick={(event) => {
          // The ruler beneath would go to the frame at this pixel instead.
          event.stopPropagation();
          onSelect(finding);
        }}
      >
        <SeverityIcon severity={finding.severity} size={14} />
      </button>
    );
  });
}
