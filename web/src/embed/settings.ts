import { VIEWS } from '../app/api';
import type { AnalysisOptions, AnalyzerProps, Theme, View } from './types';

/** What a portal sets, as plain data. */
export interface Settings extends AnalysisOptions {
  views?: readonly View[];
  theme?: Theme;
  /** Addresses by finding code. The one under `*` is for all others; `{code}` stands for the code. */
  helpLinks?: Readonly<Record<string, string>>;
}

export const isView = (value: unknown): value is View => VIEWS.includes(value as View);

export const isTheme = (value: unknown): value is Theme =>
  value === 'light' || value === 'dark' || value === 'system';

export function propsOf({ helpLinks = {}, ...props }: Settings): AnalyzerProps {
  const helpLink = (code: string) =>
    (helpLinks[code] ?? helpLinks['*'])?.replaceAll('{code}', encodeURIComponent(code));
  return { ...props, helpLink };
}
