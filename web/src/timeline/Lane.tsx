import type { MouseEvent, ReactNode } from 'react';

import { fromPixel, type Viewport } from './axis';
import styles from './Lane.module.css';
import type { Changes, Moment } from './series';

/** What every lane of a timeline is given. */
export interface LaneView {
  viewport: Viewport;
  moment?: Moment;
  /** A click at `position` in the lane that shows `series`. */
  onPick: (position: number, series: Changes[]) => void;
}

interface Props {
  name: string;
  series: Changes[];
  view: LaneView;
  /** `Readout`s, left of the track. */
  legend: ReactNode;
  /** Belongs to the lane above. */
  minor?: boolean;
  onHide?: () => void;
  children: ReactNode;
}

export function Lane({ name, series, view, legend, minor, onHide, children }: Props) {
  function onClick({ clientX, currentTarget }: MouseEvent) {
    const x = clientX - currentTarget.getBoundingClientRect().left;
    view.onPick(fromPixel(view.viewport, x), series);
  }

  return (
    <div role="group" aria-label={name} data-minor={minor} className={styles.lane}>
      <div className={styles.legend}>
        {legend}
        {onHide && (
          <button className={styles.hide} aria-label={`Hide ${name}`} title="Hide" onClick={onHide}>
            ×
          </button>
        )}
      </div>
      <div className={styles.track} onClick={onClick}>
        {children}
      </div>
    </div>
  );
}

interface ReadoutProps {
  title: string;
  description?: string;
  value?: string;
  swatch?: ReactNode;
}

/** A lane's name, and its value under the pointer or at the selected frame. */
export function Readout({ title, description, value = '–', swatch }: ReadoutProps) {
  return (
    <div className={styles.readout}>
      {swatch}
      <span className={styles.title} title={description}>
        {title}
      </span>
      <span className={styles.value} title={value}>
        {value}
      </span>
    </div>
  );
}
