import { attach, onCapture } from './ticket.js';

await customElements.whenDefined('fieldlens-analyzer');
const analyzer = document.querySelector('fieldlens-analyzer');

onCapture((file) => analyzer.load(file));
analyzer.addEventListener('fieldlens-result', async ({ detail: report }) => {
  attach(report, await analyzer.trimmedCapture());
});
