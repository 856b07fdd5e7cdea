import type { ReactNode } from 'react';

import { formatSeconds } from '../format';
import { type Axis, ticks, toPixel } from './axis';
import { Lane, type LaneView, Readout } from './Lane';
import styles from './Ruler.module.css';

interface Props {
  axis: Axis;
  view: LaneView;
  /** Markers. */
  children: ReactNode;
}

/** A label that the edge would cut off is left out: its start would be another number. */
const CHARACTER_PIXELS = 7;

export function Ruler({ axis, view, children }: Props) {
  const { viewport, moment } = view;
  const title = axis.timed ? 'Time' : 'Frame';
  const now =
    moment && (axis.timed ? formatSeconds(moment.position, 6) : moment.position.toFixed(0));
  return (
    <div className={styles.ruler}>
      <Lane name={title} series={[]} view={view} legend={<Readout title={title} value={now} />}>
        {ticks(axis, viewport).map(({ position, label }) => (
          <span key={label} className={styles.tick} style={{ left: toPixel(viewport, position) }}>
            {toPixel(viewport, position) + label.length * CHARACTER_PIXELS < viewport.width &&
              label}
          </span>
        ))}
        <div className={styles.markers}>{children}</div>
      </Lane>
    </div>
  );
}
