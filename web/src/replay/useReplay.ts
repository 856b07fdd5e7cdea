import { useEffect, useEffectEvent, useMemo, useRef, useState } from 'react';

import { useShared } from '../app/context';
import type { Report } from '../engine/report';

/** How fast a capture without time stamps plays at 1×. */
const FRAMES_A_SECOND = 10;
const TICK_MS = 33;

/** The frames at which a state changes or a finding has its key evidence, ascending. */
function eventsOf({ devices, findings }: Report): number[] {
  const changes = devices.flatMap(({ link_states, drive }) => [
    ...link_states,
    ...(drive?.states ?? []),
  ]);
  const frames = [
    ...changes.map(({ frame }) => frame),
    ...findings.flatMap((f) => f.key_frame ?? []),
  ];
  return frames.sort((a, b) => a - b);
}

/** Moves the cursor that all views share. */
export function useReplay() {
  const { engine, report, axis, cursor, target, selectFrame } = useShared();
  const [playing, setPlaying] = useState(false);
  const [speed, setSpeed] = useState(1);
  const events = useMemo(() => eventsOf(report), [report]);
  const end = report.capture.duration_s ?? report.capture.frames;

  // Counts the user's moves, so that a look-up that was under way does not undo a later one.
  const moves = useRef(0);
  const seeking = useRef<{ next?: number }>(undefined);
  async function seek(position: number) {
    if (seeking.current) {
      seeking.current.next = position;
      return;
    }
    const queue: { next?: number } = (seeking.current = { next: position });
    for (let wanted = queue.next; wanted !== undefined; wanted = queue.next) {
      queue.next = undefined;
      const [at, move] = [wanted, moves.current];
      const frame = axis.timed ? await engine.ask((s) => s.frameAt(at)) : Math.floor(at);
      if (frame !== undefined && move === moves.current) {
        selectFrame(frame, at);
      }
    }
    seeking.current = undefined;
  }

  const advance = useEffectEvent((seconds: number): boolean => {
    if (seeking.current || !cursor) {
      return false;
    }
    const position = cursor.position + seconds * speed * (axis.timed ? 1 : FRAMES_A_SECOND);
    setPlaying(position < end);
    void seek(Math.min(position, end));
    return true;
  });
  useEffect(() => {
    if (!playing) {
      return;
    }
    let last = performance.now();
    const timer = setInterval(() => {
      const now = performance.now();
      last = advance((now - last) / 1000) ? now : last;
    }, TICK_MS);
    return () => clearInterval(timer);
  }, [playing]);

  function stopAt(frame = target.frame) {
    moves.current++;
    setPlaying(false);
    selectFrame(frame);
  }

  return {
    playing,
    speed,
    setSpeed,
    end,
    seek: (position: number) => void seek(position),
    toggle: () => {
      if (!playing && target.frame >= report.capture.frames) {
        selectFrame(1, axis.whole.start);
      }
      moves.current++;
      setPlaying(!playing);
    },
    step: (frames: number) => stopAt(target.frame + frames),
    skip: (direction: -1 | 1) =>
      stopAt(
        direction > 0
          ? (events.find((frame) => frame > target.frame) ?? report.capture.frames)
          : (events.findLast((frame) => frame < target.frame) ?? 1),
      ),
  };
}

export type Replay = ReturnType<typeof useReplay>;
