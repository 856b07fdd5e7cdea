import { CaptureFacts } from './CaptureFacts';
import { FailureNotice } from './FailureNotice';
import { Header } from './Header';
import { OpenButton } from './OpenButton';
import { ReadingScreen } from './ReadingScreen';
import { StartScreen } from './StartScreen';
import { useAnalysis } from './useAnalysis';
import { Workspace } from './Workspace';

interface Props {
  file: File;
  onOpen: (file: File) => void;
  onClose: () => void;
}

/** The life of one opened file: being read, refused, or explained. */
export function CaptureScreen({ file, onOpen, onClose }: Props) {
  const { progress, result, trace, failure } = useAnalysis(file);

  if (result) {
    return (
      <>
        <Header>
          <CaptureFacts fileName={file.name} capture={result.report.capture} />
          <OpenButton onOpen={onOpen}>Open…</OpenButton>
          <button onClick={onClose}>Close</button>
        </Header>
        {failure && <FailureNotice title="Frames and signals are not available" {...failure} />}
        <Workspace {...result} trace={trace} />
      </>
    );
  }
  return (
    <>
      <Header />
      {failure ? (
        <StartScreen onOpen={onOpen}>
          <FailureNotice title={`Could not analyze ${file.name}`} {...failure} />
        </StartScreen>
      ) : (
        <ReadingScreen file={file} progress={progress} onCancel={onClose} />
      )}
    </>
  );
}
