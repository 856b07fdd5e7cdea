import { StrictMode } from 'react';
import { createRoot } from 'react-dom/client';

import { Analyzer } from './app/Analyzer';
import './page.css';

const page = document.getElementById('page');
if (page) {
  createRoot(page).render(
    <StrictMode>
      <Analyzer />
    </StrictMode>,
  );
}
