// What `fieldlens` exports besides `analyze`, the same in browsers and in Node.

import { version as packageVersion } from '../../package.json';
import type { AnalysisOptions } from '../engine/options';

export type { AnalysisOptions } from '../engine/options';
export type * from '../engine/report';
export type { CaptureInput } from './chunks';

export interface AnalyzeProgress {
  bytes: number;
  frames: number;
  /** From 0 to 1; null for a stream, whose length is unknown. */
  fraction: number | null;
}

export interface AnalyzeOptions extends AnalysisOptions {
  onProgress?: (progress: AnalyzeProgress) => void;
  /** Ends the work at once, and `analyze` rejects with the signal's reason. */
  signal?: AbortSignal;
}

export const version: string = packageVersion;
