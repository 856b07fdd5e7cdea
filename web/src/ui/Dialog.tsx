import { type ReactNode, useLayoutEffect, useRef } from 'react';

import styles from './Dialog.module.css';
import { Icon } from './Icon';

interface Props {
  title: string;
  onClose: () => void;
  children: ReactNode;
}

/** Open for as long as it is mounted. The browser keeps the focus in it, and returns it after. */
export function Dialog({ title, onClose, children }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const element = dialog.current;
    element?.showModal();
    element?.querySelector<HTMLElement>('[data-autofocus]')?.focus();
    return () => element?.close();
  }, []);

  return (
    <dialog ref={dialog} aria-label={title} className={styles.dialog} onCancel={onClose}>
      <div className={styles.bar}>
        <h2>{title}</h2>
        <button aria-label={`Close ${title}`} onClick={onClose}>
          <Icon name="close" />
        </button>
      </div>
      <div className={styles.body}>{children}</div>
    </dialog>
  );
}
