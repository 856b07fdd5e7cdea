import { useMemo, useRef } from 'react';

import type { Engine } from '../engine/Engine';
import type { FrameRow } from '../engine/frame';
import type { Device, Finding, Report } from '../engine/report';
import { deviceTitle } from '../format';
import { InferredBadge } from '../ui/Badge';
import { Panel, PanelNote } from '../ui/Panel';
import { useWidth } from '../ui/useWidth';
import { axisOf, fromPixel, positionOf } from './axis';
import { BandLane } from './BandLane';
import { FindingMarkers } from './FindingMarkers';
import type { LaneView } from './Lane';
import { signalLanes, stateBands } from './lanes';
import { Overlay } from './Overlay';
import { PlotLane } from './PlotLane';
import { Ruler } from './Ruler';
import { type Changes, type Moment, snap } from './series';
import styles from './Timeline.module.css';
import { SignalPicker, ZoomButtons } from './TimelineTools';
import { useGestures } from './useGestures';
import { useShownSignals } from './useShownSignals';
import { useZoom } from './useZoom';

interface Props {
  engine: Engine;
  report: Report;
  device: Device;
  /** How far the reading of signals has come. */
  trace: number | 'done';
  /** The selected frame. */
  cursor?: FrameRow;
  selectedFinding?: Finding;
  onSelectFinding: (finding: Finding) => void;
  onSelectFrame: (frame: number) => void;
}

/** One device's states and signals on a shared time axis. */
export function Timeline(props: Props) {
  const { engine, report, device, trace, cursor, onSelectFrame } = props;
  const surface = useRef<HTMLDivElement>(null);
  const track = useRef<HTMLDivElement>(null);

  const axis = useMemo(() => axisOf(report.capture), [report]);
  const atCursor = cursor && { frame: cursor.frame, position: positionOf(cursor) };
  const [span, zoom] = useZoom(axis, atCursor?.position);
  const width = useWidth(track);
  const viewport = useMemo(() => ({ ...span, width }), [span, width]);
  const { pointerX, drag, handlers } = useGestures({ surface, track, viewport, zoom });

  const bands = useMemo(() => stateBands(device), [device]);
  const { loaded, all, shown, setShown } = useShownSignals(engine, device.id, trace === 'done');
  const lanes = useMemo(() => signalLanes(shown), [shown]);

  async function goTo(position: number, series: Changes[]) {
    const frame =
      snap(series, viewport, position) ?? (await engine.ask((s) => s.frameAt(position)));
    if (frame !== undefined) {
      onSelectFrame(frame);
    }
  }

  const moment: Moment | undefined =
    pointerX === undefined ? atCursor : { position: fromPixel(viewport, pointerX) };
  const view: LaneView = { viewport, moment, onPick: (...pick) => void goTo(...pick) };

  return (
    <Panel
      title="Timeline"
      subtitle={
        <>
          {deviceTitle(device)} {device.name}{' '}
          {device.drive?.origin === 'inferred' && <InferredBadge reason={device.drive.note} />}
        </>
      }
      tools={
        <>
          <span className={styles.hint}>Drag to zoom, click for the frame</span>
          <SignalPicker all={all} shown={shown} onAdd={(signal) => setShown([...shown, signal])} />
          <ZoomButtons zoom={zoom} fitted={span === axis.whole} />
        </>
      }
    >
      <div
        ref={surface}
        role="group"
        aria-label="Lanes"
        tabIndex={0}
        className={styles.surface}
        {...handlers}
      >
        <div className={styles.lanes}>
          <Ruler axis={axis} view={view}>
            <FindingMarkers
              findings={report.findings.filter((f) => f.device === device.id || !f.device)}
              selected={props.selectedFinding}
              viewport={viewport}
              onSelect={props.onSelectFinding}
            />
          </Ruler>
          {bands.map((band) => (
            <BandLane key={band.title} band={band} view={view} />
          ))}
          {lanes.map((lane) => {
            const key = lane.signals.map((signal) => all.indexOf(signal)).join();
            const hide = () => setShown(shown.filter((signal) => !lane.signals.includes(signal)));
            return lane.kind === 'band' ? (
              <BandLane key={key} band={lane.band} view={view} onHide={hide} />
            ) : (
              <PlotLane key={key} signals={lane.signals} view={view} onHide={hide} />
            );
          })}
          <Overlay
            ref={track}
            viewport={viewport}
            cursor={atCursor?.position}
            pointerX={pointerX}
            drag={drag}
          />
        </div>
        {trace !== 'done' && <PanelNote>Reading signals… {Math.floor(trace * 100)} %</PanelNote>}
        {loaded && all.length === 0 && (
          <PanelNote>
            No signals: the capture has no process data for this device, or does not show how that
            data is laid out.
          </PanelNote>
        )}
      </div>
    </Panel>
  );
}
