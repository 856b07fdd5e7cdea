import { memo, useEffect, useLayoutEffect, useMemo, useRef } from 'react';
import type uPlot from 'uplot';

import type { Signal } from '../engine/signal';
import { formatName, formatValue } from '../format';
import type { Viewport } from './axis';
import { Lane, type LaneView, Readout } from './Lane';
import { changesOf, describeSignal } from './lanes';
import styles from './PlotLane.module.css';
import { changeAt } from './series';
import { createStepPlot, drawSteps } from './stepPlot';
import { rangeOf, stepsWithin } from './steps';

interface Props {
  /** One, or an actual value and then its reference. */
  signals: Signal[];
  view: LaneView;
  onHide: () => void;
}

export function PlotLane({ signals, view, onHide }: Props) {
  const legend = signals.map((signal, index) => {
    const value = view.moment && signal.value[changeAt(changesOf(signal), view.moment)];
    return (
      <Readout
        key={index}
        title={formatName(signal.name)}
        description={describeSignal(signal)}
        value={value === undefined ? undefined : formatValue(value, signal.unit)}
        swatch={signals.length > 1 && <span className={index ? styles.dashed : styles.solid} />}
      />
    );
  });

  return (
    <Lane
      name={signals.map(({ name }) => formatName(name)).join(' and ')}
      series={signals.map(changesOf)}
      view={view}
      legend={legend}
      onHide={onHide}
    >
      <Plot signals={signals} viewport={view.viewport} />
    </Lane>
  );
}

const Plot = memo(function Plot({ signals, viewport }: { signals: Signal[]; viewport: Viewport }) {
  const host = useRef<HTMLDivElement>(null);
  const plot = useRef<uPlot>(undefined);
  const lines = useMemo(() => signals.map((s) => stepsWithin(s, viewport)), [signals, viewport]);
  const range = useMemo(() => rangeOf(lines), [lines]);

  useLayoutEffect(() => {
    plot.current = host.current ? createStepPlot(host.current, signals.length) : undefined;
    return () => plot.current?.destroy();
  }, [signals.length]);

  useLayoutEffect(() => {
    if (plot.current) {
      drawSteps(plot.current, lines, viewport, range);
    }
  }, [lines, viewport, range]);

  // A canvas does not follow CSS variables by itself.
  useEffect(() => {
    const darkMode = matchMedia('(prefers-color-scheme: dark)');
    const repaint = () => plot.current?.redraw(false);
    darkMode.addEventListener('change', repaint);
    return () => darkMode.removeEventListener('change', repaint);
  }, []);

  return (
    <>
      <div ref={host} className={signals.length > 1 ? styles.tallPlot : styles.plot} />
      <div className={styles.scale}>
        <span>{formatValue(range.max, signals[0]?.unit ?? null)}</span>
        <span>{formatValue(range.min, null)}</span>
      </div>
    </>
  );
});
