import { type ReactNode, useMemo, useRef } from 'react';

import { useShared } from '../app/context';
import type { Finding } from '../engine/report';
import { useWidth } from '../ui/useWidth';
import { fromPixel } from './axis';
import { FindingMarkers } from './FindingMarkers';
import type { LaneView } from './Lane';
import { Overlay } from './Overlay';
import { Ruler } from './Ruler';
import { type Changes, type Moment, snap } from './series';
import styles from './TimeSurface.module.css';
import { useGestures } from './useGestures';

interface Props {
  /** Those to mark on the ruler. */
  findings: Finding[];
  /** The lanes. */
  children: (view: LaneView) => ReactNode;
  /** Below the lanes, and scrolling with them. */
  footer?: ReactNode;
}

/** Lanes on the time axis that all views share, with its ruler, cursor and gestures. */
export function TimeSurface({ findings, children, footer }: Props) {
  const { engine, axis, span, zoom, cursor, finding, selectFinding, selectFrame } = useShared();
  const surface = useRef<HTMLDivElement>(null);
  const track = useRef<HTMLDivElement>(null);
  const width = useWidth(track);
  const viewport = useMemo(() => ({ ...span, width }), [span, width]);
  const { pointerX, drag, handlers } = useGestures({ surface, track, viewport, zoom });

  async function goTo(position: number, series: Changes[]) {
    const frame =
      snap(series, viewport, position) ?? (await engine.ask((s) => s.frameAt(position)));
    if (frame !== undefined) {
      selectFrame(frame);
    }
  }

  const moment: Moment | undefined =
    pointerX === undefined ? cursor : { position: fromPixel(viewport, pointerX) };
  const view: LaneView = { viewport, moment, onPick: (...pick) => void goTo(...pick) };

  return (
    <div
      ref={surface}
      role="group"
      aria-label="Lanes"
      tabIndex={0}
      className={styles.surface}
      onKeyDown={handlers.onKeyDown}
    >
      <div className={styles.lanes} {...handlers} onKeyDown={undefined}>
        <Ruler axis={axis} view={view}>
          <FindingMarkers
            findings={findings}
            selected={finding}
            viewport={viewport}
            onSelect={selectFinding}
          />
        </Ruler>
        {children(view)}
        <Overlay
          ref={track}
          viewport={viewport}
          cursor={cursor?.position}
          pointerX={pointerX}
          drag={drag}
        />
      </div>
      {footer}
    </div>
  );
}

export function ZoomButtons() {
  const { axis, span, zoom } = useShared();
  const fitted = span === axis.whole;
  return (
    <>
      <span className={styles.hint}>Drag to zoom</span>
      <button aria-label="Zoom out" title="Zoom out" disabled={fitted} onClick={() => zoom.by(2)}>
        −
      </button>
      <button aria-label="Zoom in" title="Zoom in (Ctrl+wheel)" onClick={() => zoom.by(0.5)}>
        +
      </button>
      <button title="Show the whole capture" disabled={fitted} onClick={zoom.fit}>
        Fit
      </button>
    </>
  );
}
