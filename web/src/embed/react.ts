// The only module that uses the application's React. So the analyzer works in any version from 18.

import {
  createElement,
  type CSSProperties,
  forwardRef,
  type ForwardRefExoticComponent,
  type RefAttributes,
  useEffect,
  useImperativeHandle,
  useLayoutEffect,
  useRef,
} from 'react';

import { mount, type Mounted } from './mount';
import type { AnalyzerHandle, AnalyzerProps } from './types';

export { version } from '../package/types';
export type * from './types';

/** These two go to the `div` around the analyzer, which is 720 px high unless they say otherwise. */
type Props = AnalyzerProps & { className?: string; style?: CSSProperties };

export const Analyzer: ForwardRefExoticComponent<Props & RefAttributes<AnalyzerHandle>> =
  forwardRef(function Analyzer({ className, style, ...props }: Props, ref) {
    const host = useRef<HTMLDivElement>(null);
    const mounted = useRef<Mounted | undefined>(undefined);
    const latestProps = useRef(props);

    useLayoutEffect(() => {
      const analyzer = host.current ? mount(host.current, latestProps.current) : undefined;
      mounted.current = analyzer;
      return () => analyzer?.unmount();
    }, []);
    useEffect(() => {
      latestProps.current = props;
      mounted.current?.update(props);
    });
    useImperativeHandle(ref, () => mounted.current?.handle as AnalyzerHandle, []);

    return createElement('div', { ref: host, className, style });
  });
