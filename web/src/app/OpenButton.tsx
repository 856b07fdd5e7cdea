import { type ChangeEvent, type ReactNode, useRef } from 'react';

interface Props {
  onOpen: (file: File) => void;
  className?: string;
  children: ReactNode;
}

export function OpenButton({ onOpen, className, children }: Props) {
  const picker = useRef<HTMLInputElement>(null);

  function onChange({ target }: ChangeEvent<HTMLInputElement>) {
    const file = target.files?.[0];
    // Otherwise picking the same file again would be no change.
    target.value = '';
    if (file) {
      onOpen(file);
    }
  }

  return (
    <>
      <button className={className} onClick={() => picker.current?.click()}>
        {children}
      </button>
      <input ref={picker} type="file" hidden onChange={onChange} />
    </>
  );
}
