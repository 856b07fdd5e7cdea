import { memo } from 'react';

import type { Signal } from '../engine/signal';
import { formatName, formatValue } from '../format';
import { toPixel, type Viewport } from './axis';
import { Lane, type LaneView, Readout } from './Lane';
import { changesOf, describeSignal } from './lanes';
import styles from './PlotLane.module.css';
import { changeAt } from './series';
import { pathOf, rangeOf, stepsWithin } from './steps';

/** A level that the signal should stay below. */
export interface Limit {
  name: string;
  value: number;
}

interface Props {
  /** Up to three, in one unit. */
  signals: Signal[];
  /** Makes it a plot of measured times, which is shown from zero and ends with the last one. */
  limits?: Limit[];
  view: LaneView;
  onHide?: () => void;
}

const PADDING = 7;

export function PlotLane({ signals, limits, view, onHide }: Props) {
  const legend = signals.map((signal, index) => {
    const value = view.moment && signal.value[changeAt(changesOf(signal), view.moment)];
    const swatch = (
      <svg aria-hidden width={14} height={4} className={styles.swatch}>
        <path d="M0 2H14" className={styles.line} data-series={index} />
      </svg>
    );
    return (
      <Readout
        key={index}
        title={formatName(signal.name)}
        description={describeSignal(signal)}
        value={value === undefined ? undefined : formatValue(value, signal.unit)}
        swatch={signals.length > 1 && swatch}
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
      <Plot signals={signals} limits={limits} viewport={view.viewport} />
    </Lane>
  );
}

const Plot = memo(function Plot(props: Pick<Props, 'signals' | 'limits'> & { viewport: Viewport }) {
  const { signals, limits, viewport } = props;
  const height = signals.length > 1 ? 120 : limits ? 84 : 56;
  const lines = signals.map((signal) => stepsWithin(signal, viewport));
  const range = rangeOf(lines, limits && [0, ...limits.map(({ value }) => value)]);
  const lastMeasured = Math.min(
    viewport.width,
    toPixel(viewport, signals[0]?.time_s.at(-1) ?? 0) + 3,
  );
  const toY = (value: number) =>
    PADDING + ((range.max - value) / (range.max - range.min)) * (height - 2 * PADDING);
  return (
    <>
      <svg aria-hidden width={viewport.width} height={height} className={styles.plot}>
        {limits?.map(({ name, value }) => (
          <g key={name} className={styles.limit}>
            <path d={`M0 ${toY(value)}H${viewport.width}`} />
            <text x={viewport.width - 6} y={toY(value) + 12}>
              {name}
            </text>
          </g>
        ))}
        {lines.map((steps, index) => (
          <path
            key={index}
            d={pathOf(steps, limits ? lastMeasured : viewport.width, toY)}
            className={styles.line}
            data-series={index}
          />
        ))}
      </svg>
      <div className={styles.scale}>
        <span>{formatValue(range.max, signals[0]?.unit ?? null)}</span>
        <span>{formatValue(range.min, null)}</span>
      </div>
    </>
  );
});
