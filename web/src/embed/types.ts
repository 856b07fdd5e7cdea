// The types that the React component, the element and the frame have in common.

import type * as api from '../app/api';

export type { AnalyzerHandle, Selection, Theme, View } from '../app/api';
export type { Cut, Progress } from '../engine/CaptureSession';
export type { Failure } from '../engine/failure';
export type { AnalysisOptions } from '../engine/options';
export type { Finding, Report } from '../engine/report';

export type AnalyzerProps = Omit<api.AnalyzerProps, 'ref'>;
