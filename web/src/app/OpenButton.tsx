import { type ChangeEvent, type ReactNode, useRef } from 'react';

interface Props {
  onOpen: (files: File[]) => void;
  primary?: boolean;
  children: ReactNode;
}

export function OpenButton({ onOpen, primary, children }: Props) {
  const picker = useRef<HTMLInputElement>(null);

  function onChange({ target }: ChangeEvent<HTMLInputElement>) {
    const files = [...(target.files ?? [])];
    // Otherwise picking the same file again would be no change.
    target.value = '';
    if (files.length > 0) {
      onOpen(files);
    }
  }

  return (
    <>
      <button type="button" data-primary={primary} onClick={() => picker.current?.click()}>
        {children}
      </button>
      <input ref={picker} type="file" multiple hidden onChange={onChange} />
    </>
  );
}
