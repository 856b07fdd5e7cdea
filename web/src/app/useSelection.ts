import { useMemo, useState } from 'react';

import type { Device, Finding, Report } from '../engine/report';

/** A request to show a frame. Asking for the same frame again is a new object, and scrolls again. */
export interface FrameTarget {
  frame: number;
}

interface Selection {
  finding?: Finding;
  device?: Device;
  target: FrameTarget;
}

function withFinding(report: Report, old: Selection, finding: Finding): Selection {
  return {
    finding,
    device: report.devices.find(({ id }) => id === finding.device) ?? old.device,
    target: finding.key_frame === null ? old.target : { frame: finding.key_frame },
  };
}

/** The page opens on the answer: the top finding, its device and its key frame. */
export function firstSelection(report: Report): Selection {
  const device = report.devices.find(({ drive }) => drive) ?? report.devices[0];
  const start = { device, target: { frame: 1 } };
  const [top] = report.findings;
  return top ? withFinding(report, start, top) : start;
}

/** What all the views have in common: one finding, one device, one frame. */
export function useSelection(report: Report) {
  const [selection, setSelection] = useState(() => firstSelection(report));
  const select = useMemo(
    () => ({
      finding: (finding: Finding) => setSelection((old) => withFinding(report, old, finding)),
      device: (device: Device) => setSelection((old) => ({ ...old, device })),
      frame: (frame: number) => {
        const target = { frame: Math.max(1, Math.min(frame, report.capture.frames)) };
        setSelection((old) => ({ ...old, target }));
      },
    }),
    [report],
  );
  return [selection, select] as const;
}
