import { analyze } from 'fieldlens';
import { StrictMode, useState } from 'react';
import { createRoot } from 'react-dom/client';

import { Attachment } from './Attachment';

/** Gives the verdict on a chosen file at once, and the analyzer on request. */
function Ticket() {
  const [capture, setCapture] = useState<File>();
  const [subject, setSubject] = useState('');
  const [shown, setShown] = useState(false);

  async function choose(file?: File) {
    setCapture(file);
    try {
      setSubject(file ? (await analyze(file)).verdict.text : '');
    } catch (error) {
      setSubject(String(error));
    }
  }

  return (
    <>
      <input type="file" aria-label="Capture" onChange={(e) => choose(e.target.files?.[0])} />
      <output aria-label="Subject">{subject}</output>
      <button onClick={() => setShown(!shown)}>{shown ? 'Hide details' : 'Show details'}</button>
      {shown && capture && <Attachment capture={capture} />}
    </>
  );
}

createRoot(document.getElementById('app') as HTMLElement).render(
  <StrictMode>
    <Ticket />
  </StrictMode>,
);
