import { useCallback } from 'react';

import type { Engine, Question } from '../engine/Engine';
import type { DecodedFrame } from '../engine/frame';
import type { Report } from '../engine/report';
import { useAnswer } from '../engine/useAnswer';
import { FrameDetail } from '../frames/FrameDetail';
import { FrameList } from '../frames/FrameList';
import { DeviceList } from '../overview/DeviceList';
import { FindingList } from '../overview/FindingList';
import { VerdictBanner } from '../overview/VerdictBanner';
import { Timeline } from '../timeline/Timeline';
import { ResizablePane } from '../ui/ResizablePane';
import type { Analysis } from './useAnalysis';
import { useSelection } from './useSelection';
import styles from './Workspace.module.css';

interface Props {
  engine: Engine;
  report: Report;
  trace: Analysis['trace'];
}

/** Lays the views out on one screen, from the answer down to the bytes, and keeps them in step. */
export function Workspace({ engine, report, trace }: Props) {
  const [{ finding, device, target }, select] = useSelection(report);
  const hasFrames = report.capture.frames > 0;
  const decode = useCallback<Question<DecodedFrame | undefined>>(
    (session) => session.decode(target.frame),
    [target.frame],
  );
  const decoded = useAnswer(engine, hasFrames ? decode : null);
  const evidence = finding?.evidence ?? [];

  return (
    <main className={styles.workspace}>
      <VerdictBanner verdict={report.verdict} />
      <div className={styles.overview}>
        <FindingList
          report={report}
          selected={finding}
          selectedFrame={target.frame}
          onSelect={select.finding}
          onSelectFrame={select.frame}
        />
        <DeviceList report={report} selected={device} onSelect={select.device} />
      </div>
      <div className={styles.evidence}>
        {device && (
          <ResizablePane label="Height of the timeline">
            <Timeline
              engine={engine}
              report={report}
              device={device}
              trace={trace}
              cursor={decoded}
              selectedFinding={finding}
              onSelectFinding={select.finding}
              onSelectFrame={select.frame}
            />
          </ResizablePane>
        )}
        {hasFrames && (
          <div className={styles.frames}>
            <FrameList
              engine={engine}
              report={report}
              target={target}
              evidence={evidence}
              onSelect={select.frame}
            />
            <FrameDetail frame={decoded} evidence={evidence} />
          </div>
        )}
      </div>
    </main>
  );
}
