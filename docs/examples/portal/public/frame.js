import { attach, onCapture } from './ticket.js';

const HOST = 'https://static.example.com';
const frame = document.querySelector('iframe');
const send = (message) => frame.contentWindow.postMessage({ fieldlens: 1, ...message }, HOST);
const deviceFile = new File([await (await fetch('acme-x1.json')).blob()], 'acme-x1.json');
let report;

addEventListener('message', ({ source, origin, data }) => {
  if (source !== frame.contentWindow || origin !== HOST) {
    return;
  }
  if (data.type === 'ready') {
    send({ type: 'addDescriptions', files: [deviceFile] });
    send({
      type: 'configure',
      devices: ['canopen/3=acme-x1'],
      views: ['overview', 'drive', 'frames'],
      variables: { '--fieldlens-accent': '#00695c' },
      helpLinks: { '*': 'https://support.example.com/help/{code}' },
    });
    onCapture((capture) => send({ type: 'load', capture }));
  } else if (data.type === 'result') {
    report = data.report;
    send({ type: 'trim' });
  } else if (data.type === 'trimmed') {
    attach(report, data.capture);
  }
});
frame.src = `${HOST}/fieldlens/embed.html?origin=${location.origin}`;
