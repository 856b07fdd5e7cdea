// Times fieldlens beside tshark, Wiregasm and a bare libpcap loop. scripts/benchmark runs it.

import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';

const TOP = fileURLToPath(new URL('../..', import.meta.url));
const PROGRAM = join(TOP, 'build/native/fieldlens');
const FOLDER = join(TOP, 'build/benchmark');
const FRAMES = Number(process.argv[2] ?? 500_000);
const RUNS = 5;

/** `as` tells tshark which bus a CAN capture is of. */
const BUSES = {
  canopen: { model: 'cia402', as: 'can.subdissector,canopen' },
  devicenet: { model: 'emotron-vfx', as: 'can.subdissector,devicenet' },
  enip: { model: 'emotron-vfx' },
  ethercat: { model: 'abb-reca-01' },
  modbus: { model: 'abb-reta-02' },
  powerlink: { model: 'nord-sk550p' },
  profibus: { model: 'abb-fpba-01', oursAlone: true },
  profinet: { model: 'profidrive' },
};
const REPEATED = {
  ethercat: 'ethercat/ek1914-el3004-coe-to-op.pcapng',
  modbus: 'modbus/plant1-tcp.pcap',
};

const print = (...cells) => process.stdout.write(`| ${cells.join(' | ')} |\n`);
const run = (program, args) =>
  execFileSync(program, args, { encoding: 'utf8', maxBuffer: Infinity, stdio: 'pipe' });
const summaryOf = (path) => JSON.parse(run(PROGRAM, ['analyze', '--json', path])).capture;

/** The results of each contender. They take turns, so that a busy spell falls on all of them. */
function inTurns(contenders, once) {
  const rounds = Array.from({ length: RUNS }, () => contenders.map(once));
  return contenders.map((_, index) => rounds.map((round) => round[index]));
}

function costOf(command) {
  const script = 'TIMEFORMAT="%3U %3S"; time /usr/bin/time -f %M "$@" >/dev/null';
  const { stderr } = spawnSync('bash', ['-c', script, '-', ...command], { encoding: 'utf8' });
  const [kilobytes, user, system] = stderr.trim().split(/\s+/).slice(-3).map(Number);
  return { seconds: user + system, megabytes: kilobytes / 1024 };
}

/** The run of each command that took the least processor time, and so was disturbed least. */
const measure = (...commands) =>
  inTurns(commands, costOf).map((costs) => costs.sort((a, b) => a.seconds - b.seconds)[0]);

/** Drives that keep ramping between two speeds. */
function simulated(bus, devices, frames) {
  const path = join(FOLDER, `${bus}-${devices}-${frames}.pcapng`);
  const write = (seconds) => {
    const steps = [
      { at: 0.5, do: 'start' },
      { at: 0.5, do: 'speed', value: 90, every: 1.5 },
      { at: 1.25, do: 'speed', value: 20, every: 1.5 },
    ];
    const line = Array(devices).fill({ model: BUSES[bus].model });
    const scenario = { fieldlens_scenario: 1, bus, seconds, devices: line, steps };
    writeFileSync(`${path}.json`, JSON.stringify(scenario));
    run(PROGRAM, ['simulate', '--scenario', `${path}.json`, '-o', path]);
    return summaryOf(path).frames;
  };
  if (!existsSync(path)) {
    write((frames / (write(10) - write(5))) * 5);
  }
  return path;
}

/** A real capture over and over, each copy later than the one before. */
function repeated(name) {
  const path = join(FOLDER, `repeated-${name.split('/')[0]}-${FRAMES}.pcapng`);
  if (!existsSync(path)) {
    const [whole, later] = [`${path}.whole`, `${path}.later`];
    run('editcap', [join(process.env.FIELDLENS_CORPUS, name), path]);
    for (let so = summaryOf(path); so.frames < FRAMES; so = summaryOf(path)) {
      run('editcap', ['-t', String(so.duration_s + 1), path, later]);
      run('mergecap', ['-a', '-w', whole, path, later]);
      run('editcap', ['-r', whole, path, `1-${FRAMES}`]);
    }
  }
  return path;
}

function inWasm(engines, path, filter) {
  const script = join(TOP, 'tests/benchmark/wasm.mjs');
  const once = (engine) =>
    JSON.parse(run(process.execPath, [script, engine, path, filter]).trim().split('\n').at(-1));
  return inTurns(engines, once).map((results) => {
    const least = (step) => Math.min(...results.map((result) => result[step]));
    return { load: least('load'), filter: least('filter'), matches: results[0].matches };
  });
}

const time = (seconds) => `${seconds.toFixed(seconds < 1 ? 3 : 1)} s`;
const beside = (theirs, ours) => `${time(theirs)} (${(theirs / ours).toFixed(0)}×)`;

function compareNatively(title, path, { model, as, oursAlone }, isSimulated) {
  const flags = isSimulated ? ['--device', `*=${model}`] : [];
  const [ours, loop, tshark] = measure(
    [PROGRAM, 'analyze', path, ...flags],
    [join(FOLDER, 'read_loop'), path],
    ...(oursAlone ? [] : [['tshark', '-n', '-r', path, ...(as ? ['-d', as] : [])]]),
  );
  print(
    title,
    `${(statSync(path).size / 1e6).toFixed(0)} MB`,
    time(ours.seconds),
    `${ours.megabytes.toFixed(0)} MB`,
    tshark ? beside(tshark.seconds, ours.seconds) : '–',
    time(loop.seconds),
  );
}

function compareInWasm(title, path, filter) {
  const [ours, theirs] = inWasm(['fieldlens', 'wiregasm'], path, filter);
  if (ours.matches !== theirs.matches) {
    throw new Error(`${filter} matches ${ours.matches} frames, in Wiregasm ${theirs.matches}`);
  }
  print(
    title,
    time(ours.load),
    beside(theirs.load, ours.load),
    time(ours.filter),
    beside(theirs.filter, ours.filter),
  );
}

function heading(...titles) {
  process.stdout.write('\n');
  print(...titles);
  print(...titles.map(() => '---'));
}

mkdirSync(FOLDER, { recursive: true });
run('c++', [
  '-O2',
  join(TOP, 'tests/benchmark/read_loop.cpp'),
  '-lpcap',
  '-o',
  join(FOLDER, 'read_loop'),
]);
process.stdout.write(
  `${cpus()[0].model}, ${FRAMES} frames, ${run('tshark', ['-v']).split('\n')[0]}\n`,
);

heading('Capture', 'Size', '`analyze`', 'Its memory', 'tshark', 'libpcap loop');
for (const [bus, setup] of Object.entries(BUSES)) {
  compareNatively(`${bus}, 8 drives`, simulated(bus, 8, FRAMES), setup, true);
}
for (const [bus, name] of process.env.FIELDLENS_CORPUS ? Object.entries(REPEATED) : []) {
  compareNatively(`${bus}, real traffic repeated`, repeated(name), BUSES[bus], false);
}

heading('Capture', 'Load', 'Wiregasm', 'Filter', 'Wiregasm');
// Wiregasm's build has no EtherCAT or PROFINET.
compareInWasm(
  'modbus, 8 drives',
  simulated('modbus', 8, FRAMES),
  'modbus.func_code == 23 && tcp.srcport == 502',
);

heading('Modbus drives', 'Frames', '`analyze`', 'Its memory');
for (const [devices, frames] of [
  [10, 2 * FRAMES],
  [200, 2 * FRAMES],
  [10, 20 * FRAMES],
]) {
  const args = ['analyze', simulated('modbus', devices, frames), '--device', '*=abb-reta-02'];
  const [{ seconds, megabytes }] = measure([PROGRAM, ...args]);
  print(devices, frames, time(seconds), `${megabytes.toFixed(0)} MB`);
}

heading('Captures at once', 'Time on the clock');
const counts = [1, 4 * cpus().length];
const onTheClock = inTurns(counts, (count) => {
  const began = process.hrtime.bigint();
  run(PROGRAM, ['analyze', ...Array(count).fill(simulated('ethercat', 8, FRAMES))]);
  return Number(process.hrtime.bigint() - began) / 1e9;
});
counts.forEach((count, index) => print(count, time(Math.min(...onTheClock[index]))));

process.stdout.write('\n');
const inBrowser = [join(TOP, 'tests/benchmark/browser.mjs'), simulated('profinet', 8, FRAMES)];
process.stdout.write(run(process.execPath, [...inBrowser, String(FRAMES / 500)]));
