// The form, which is the same on both pages.

const form = document.getElementById('ticket');

/** Calls `use` with the file that the customer chooses. */
export function onCapture(use) {
  form.capture.onchange = ({ target }) => target.files[0] && use(target.files[0]);
}

export function attach(report, capture) {
  form.subject.value = report.verdict.text;
  form.querySelector('button').disabled = false;
  form.onsubmit = async (event) => {
    event.preventDefault();
    const body = new FormData(form);
    body.set('report', new Blob([JSON.stringify(report)]), 'report.json');
    body.set('capture', capture, 'capture.pcapng');
    const answer = await fetch('tickets', { method: 'POST', body });
    form.querySelector('output').value = await answer.text();
  };
}
