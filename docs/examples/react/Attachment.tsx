import { Analyzer, type AnalyzerHandle } from 'fieldlens/react';
import { useRef } from 'react';

export function Attachment({ capture }: { capture: File }) {
  const analyzer = useRef<AnalyzerHandle>(null);
  return (
    <Analyzer
      ref={analyzer}
      capture={capture}
      views={['overview', 'drive', 'frames']}
      helpLink={(code) => `/help/${code}`}
      onResult={() => analyzer.current?.goToFinding('drive.fault')}
      style={{ height: '80vh' }}
    />
  );
}
