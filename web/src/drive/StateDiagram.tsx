import type { DriveMoment } from '../engine/decoding';
import type { DriveState } from '../engine/report';
import { formatHex } from '../format';
import { Hint } from '../ui/Form';
import { stateTone, toneClass } from '../ui/tone';
import styles from './StateDiagram.module.css';

/** The way up to running is the left column. Stops and faults lead back on the right. */
const COLUMNS: DriveState[][] = [
  ['not_ready', 'switch_on_inhibited', 'ready_to_switch_on', 'switched_on', 'operation_enabled'],
  ['fault', 'fault_reaction', 'quick_stop'],
];
const BOX = { width: 148, height: 22 };
const [COLUMN_STEP, ROW_STEP] = [180, 34];

interface Box {
  state: DriveState;
  label: string;
  x: number;
  y: number;
}

function layOut(labels: DriveMoment['states']): Box[] {
  const [way = [], stops = []] = COLUMNS.map((states) => states.filter((state) => labels[state]));
  const rows = Math.max(way.length, stops.length);
  const home = Math.min(Math.max(0, way.indexOf('switch_on_inhibited')), rows - stops.length);
  const box = (state: DriveState, column: number, row: number) => ({
    state,
    label: labels[state] ?? '',
    x: column * COLUMN_STEP,
    y: row * ROW_STEP,
  });
  return [
    ...way.map((state, row) => box(state, 0, row)),
    ...stops.map((state, row) => box(state, 1, state === 'quick_stop' ? rows - 1 : home + row)),
  ];
}

/** From the edge of one box to that of another, with the arrow's head. */
function arrow(from: Box, to: Box): string {
  if (from.x === to.x) {
    const down = to.y > from.y;
    const [start, end] = down ? [from.y + BOX.height, to.y - 1] : [from.y, to.y + BOX.height + 1];
    const back = down ? -4 : 4;
    return `M${from.x + BOX.width / 2} ${start}V${end}m-3 ${back}l3 ${-back}l3 ${back}`;
  }
  const right = to.x > from.x;
  const [start, end] = right ? [from.x + BOX.width, to.x - 1] : [from.x, to.x + BOX.width + 1];
  const [level, back] = [BOX.height / 2 + (right ? 4 : -2), right ? -4 : 4];
  const bend = `H${(start + end) / 2}V${to.y + level}`;
  return `M${start} ${from.y + level}${bend}H${end}m${back} -3l${-back} 3l${back} 3`;
}

/** Each state with the one that it is left for on the way to running, or out of it. */
function transitions(boxes: Box[]): [Box, Box][] {
  const way = boxes.filter(({ x }) => x === 0);
  const find = (state: DriveState) => boxes.find((box) => box.state === state);
  const home = find('switch_on_inhibited') ?? way[0];
  const pairs = [
    ...way.map((box, row) => [box, way[row + 1] ?? find('quick_stop')]),
    [find('fault_reaction'), find('fault')],
    [find('fault'), home],
    [find('quick_stop'), home],
  ];
  return pairs.flatMap(([from, to]) => (from && to ? [[from, to]] : []));
}

export function StateDiagram({ moment }: { moment: DriveMoment }) {
  const { status, next_command } = moment;
  const boxes = layOut(moment.states);
  const size = {
    width: COLUMN_STEP + BOX.width,
    height: Math.max(0, ...boxes.map(({ y }) => y)) + BOX.height,
  };
  const leaves = ({ state }: Box) => state === status?.state && state !== 'operation_enabled';
  const nextWord = status?.next_control_word ?? undefined;
  return (
    <>
      <div className={styles.diagram} style={size}>
        <svg aria-hidden {...size}>
          {transitions(boxes)
            .sort(([a], [b]) => Number(leaves(a)) - Number(leaves(b)))
            .map(([from, to]) => (
              <path key={from.state} d={arrow(from, to)} data-next={leaves(from)} />
            ))}
        </svg>
        {boxes.map(({ state, label, x, y }) => (
          <span
            key={state}
            title={label}
            aria-current={state === status?.state}
            className={toneClass(stateTone(state))}
            style={{ ...BOX, left: x, top: y }}
          >
            {label}
          </span>
        ))}
      </div>
      {nextWord !== undefined && (
        <p>
          To leave this state: <strong>{next_command}</strong>,{' '}
          <code>{formatHex(nextWord, 4)}</code>
        </p>
      )}
      {status?.advice && <Hint>{status.advice}</Hint>}
    </>
  );
}
