import { useEffect, useState } from 'react';

import { Engine, type OpenService } from './Engine';
import type { Failure } from './failure';
import type { Reference } from './Reference';

/** An engine for as long as the component is mounted. `open` must not change. */
export function useEngine<Service>(open: OpenService<Service>) {
  const [state, setState] = useState<{ engine?: Engine<Service>; failure?: Failure }>({});
  useEffect(() => {
    const engine = new Engine(open, (failure) => setState({ failure }));
    void engine.ask(() => Promise.resolve(true)).then((ready) => ready && setState({ engine }));
    return () => engine.close();
  }, [open]);
  return state;
}

const openReference: OpenService<Reference> = (services) => services.reference();

export const useReference = () => useEngine(openReference);
