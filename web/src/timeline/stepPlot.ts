import uPlot from 'uplot';

import type { Viewport } from './axis';
import type { Steps, ValueRange } from './steps';

/** Colour and dash both differ, so the lines can be told apart without colour. */
const LINES = [
  { colour: '--fl-series-1', dash: [] },
  { colour: '--fl-series-2', dash: [5, 4] },
];

/** uPlot only draws here. The timeline owns the axes, the cursor and all gestures. */
export function createStepPlot(host: HTMLElement, lineCount: number): uPlot {
  const lines = LINES.slice(0, lineCount).map(({ colour, dash }) => ({
    stroke: () => getComputedStyle(host).getPropertyValue(colour),
    dash: dash.map((length) => length * devicePixelRatio),
    width: 1.5,
    points: { show: false },
    paths: uPlot.paths.stepped?.({ align: 1 }),
  }));
  const options: uPlot.Options = {
    width: host.clientWidth,
    height: host.clientHeight,
    padding: [7, 0, 7, 0],
    legend: { show: false },
    cursor: { show: false },
    axes: [{ show: false }, { show: false }],
    scales: { x: { time: false, auto: false }, y: { auto: false } },
    series: [{}, ...lines],
  };
  return new uPlot(options, [[], ...lines.map(() => [])], host);
}

export function drawSteps(plot: uPlot, lines: Steps[], viewport: Viewport, range: ValueRange) {
  plot.batch(() => {
    plot.setSize({ width: viewport.width, height: plot.height });
    plot.setData(uPlot.join(lines), false);
    plot.setScale('x', { min: viewport.start, max: viewport.end });
    plot.setScale('y', range);
  });
}
