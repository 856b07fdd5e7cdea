import type { DriveState, LinkState } from '../engine/report';
import styles from './tone.module.css';

/** How good something is. Always shown with words or a shape too, never by colour alone. */
export type Tone = 'error' | 'warning' | 'ok' | 'info' | 'unknown';

const STATE_TONES: Record<LinkState | DriveState, Tone> = {
  offline: 'error',
  starting: 'unknown',
  configuring: 'info',
  inputs_only: 'warning',
  operational: 'ok',
  stopped: 'warning',

  not_ready: 'unknown',
  switch_on_inhibited: 'unknown',
  ready_to_switch_on: 'info',
  switched_on: 'info',
  operation_enabled: 'ok',
  quick_stop: 'warning',
  fault_reaction: 'warning',
  fault: 'error',
};

export const stateTone = (state: LinkState | DriveState): Tone => STATE_TONES[state];

/** A class that sets `--tone` for the element's own styles to use. */
export const toneClass = (tone: Tone): string => styles[tone] ?? '';
