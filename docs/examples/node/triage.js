import { createReadStream } from 'node:fs';
import process from 'node:process';

import { analyze } from 'fieldlens';

const report = await analyze(createReadStream(process.argv[2]), {
  onProgress: ({ frames }) => console.error(`${frames} frames`),
  signal: AbortSignal.timeout(60_000),
});
console.log(report.verdict.text);
