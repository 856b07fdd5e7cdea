// The program and the C++ library, installed outside the checkout in each way that is offered.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';

import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';

import { TOP } from '../web/captures';
import { BUILD, BUILD_FOLDER, CAPTURE, example, nativeReport, PRESET } from './support';
import { run, scratch, VERSION } from './support';

async function expectProgram(prefix: string) {
  const program = join(prefix, 'bin/fieldlens');
  for (const command of [[], ['analyze']]) {
    expect(await run(program, [...command, '--version'])).toBe(`fieldlens ${VERSION}\n`);
  }
  expect(await nativeReport([], program)).toEqual(await nativeReport());
}

/** Builds one of the two projects of the C++ example, and runs it. */
async function expectExample(kind: string, settings: string[], env?: object) {
  const folder = example('library', `library-${kind}`);
  await run('cmake', ['-G', 'Ninja', '-S', kind, '-B', 'build', ...settings], folder, env);
  await run('cmake', ['--build', 'build'], folder, env);
  const { verdict, findings } = await nativeReport();
  const lines = findings.map(({ code, title }) => `${code}: ${title}\n`);
  expect(await run('build/triage', [CAPTURE], folder)).toBe(`${verdict.text}\n${lines.join('')}`);
}

describe('the Debian packages', () => {
  const packages = scratch('packages');
  const prefix = join(packages, 'usr');
  const share = (path: string) => join(prefix, 'share', path);
  const deb = (name: string) =>
    readdirSync(packages).find((file) => file.startsWith(`${name}_${VERSION}_`)) ?? name;

  beforeAll(async () => {
    await run('cpack', ['-B', packages], BUILD);
    for (const name of ['fieldlens', 'libfieldlens-dev']) {
      await run('dpkg-deb', ['--extract', deb(name), '.'], packages);
    }
  });

  test('hold a program that gives the same report', () => expectProgram(prefix));

  test('hold a library that find_package finds', () =>
    expectExample('installed', [`-DCMAKE_PREFIX_PATH=${prefix}`]));

  test('name what they depend on', async () => {
    const depends = (name: string) => run('dpkg-deb', ['--field', deb(name), 'Depends'], packages);
    expect(await depends('fieldlens')).toMatch(/libfmt\d/);
    expect(await depends('libfieldlens-dev')).toContain('libfmt-dev');
  });

  test('hold the page, which serve finds', async () => {
    const files = (folder: string) => readdirSync(folder, { recursive: true }).sort();
    expect(files(share('fieldlens/web'))).toEqual(files(join(TOP, 'web/dist')));

    const server = spawn(join(prefix, 'bin/fieldlens'), ['serve']);
    onTestFinished(() => void server.kill());
    const [url] = await once(createInterface(server.stdout), 'line');
    const page = await (await fetch(url)).text();
    expect(page).toBe(readFileSync(join(TOP, 'web/dist/index.html'), 'utf8'));
  });

  test('hold a manual page with every command and option of --help', async () => {
    const page = readFileSync(share('man/man1/fieldlens.1'), 'utf8').replaceAll('\\-', '-');
    const help = (...command: string[]) => run(join(BUILD, 'fieldlens'), [...command, '--help']);
    const commands = (await help()).match(/(?<=^ {2})[a-z]+(?= {2})/gm) ?? [];
    expect(commands).toContain('analyze');
    for (const command of commands) {
      const section = page.split('\n.SS ').find((text) => text.startsWith(`${command}\n`));
      expect(section, command).toBeDefined();
      for (const option of (await help(command)).match(
        /(?<=^ {2}(-\w,)?)--(?!help|version)[\w-]+/gm,
      ) ?? []) {
        expect(section, command).toContain(`${option}\\fR`);
      }
    }
  });

  test.each([
    ['ana', 'analyze'],
    ['analyze --fail', '--fail-on'],
    ['analyze --fail-on w', 'warning'],
    ['analyze --json --bus profi', 'profibus profinet'],
    ['completion z', 'zsh'],
  ])('hold a completion for Bash: "%s" offers "%s"', async (typed, offered) => {
    const script = `source "$0"; COMP_WORDS=(fieldlens "$@"); COMP_CWORD=$#
      _fieldlens fieldlens "\${COMP_WORDS[-1]}" "\${COMP_WORDS[-2]}"; echo -n "\${COMPREPLY[*]}"`;
    const file = share('bash-completion/completions/fieldlens');
    expect(await run('bash', ['-c', script, file, ...typed.split(' ')])).toBe(offered);
  });

  test('hold completions for fish and zsh', () => {
    const text = (path: string) => readFileSync(share(path), 'utf8');
    expect(text('fish/vendor_completions.d/fieldlens.fish')).toContain('-l fail-on -r');
    expect(text('zsh/vendor-completions/_fieldlens')).toMatch(
      /^#compdef fieldlens\n[^]*--fail-on\[/,
    );
  });
});

// Compiling the core takes minutes. With the flags and the relative paths of the checkout's own
// build, ccache has every object already.
// Should ccache miss, each of these builds the whole core.
describe('from a git URL', { timeout: 1_800_000 }, () => {
  const work = scratch('git');
  const url = pathToFileURL(join(work, 'fieldlens.git')).href;

  // The files as they are, committed or not, since those are the ones that were built.
  beforeAll(async () => {
    await run('git', ['init', '--bare', '--initial-branch=main', 'fieldlens.git'], work);
    const where = [`--git-dir=${work}/fieldlens.git`, `--work-tree=${TOP}`];
    const who = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com'];
    await run('git', [...where, 'add', '--all'], TOP);
    await run('git', [...where, ...who, 'commit', '--no-gpg-sign', '--message=Snapshot'], TOP);
  });

  function tellCacheHits(log: string) {
    const text = existsSync(log) ? readFileSync(log, 'utf8') : '';
    const count = (pattern: RegExp) => text.match(pattern)?.length ?? 0;
    const [hits, misses] = [count(/^\w+_cache_hit$/gm), count(/^cache_miss$/gm)];
    console.log(`${hits} objects came from ccache, and ${misses} were compiled.`);
  }

  test('FetchContent gives fieldlens::core', async () => {
    const cache = readFileSync(join(BUILD, 'CMakeCache.txt'), 'utf8');
    const flags = cache.match(/^CMAKE_(BUILD_TYPE|CXX_FLAGS\w*|UNITY_BUILD):.*/gm) ?? [];
    const log = join(work, 'fetched.log');
    const settings = [
      `FIELDLENS_URL=${url}`,
      ...flags,
      'FIELDLENS_WARNINGS_AS_ERRORS=ON',
      `FETCHCONTENT_BASE_DIR=${work}`,
      `CMAKE_PROJECT_fieldlens_INCLUDE=${join(TOP, 'tests/package/same_paths.cmake')}`,
      `BUILD_FOLDER=${BUILD_FOLDER}`,
      // The library alone needs neither.
      'CMAKE_DISABLE_FIND_PACKAGE_CLI11=ON',
      'CMAKE_DISABLE_FIND_PACKAGE_Catch2=ON',
    ];
    await expectExample(
      'fetched',
      settings.map((setting) => `-D${setting}`),
      { CCACHE_STATSLOG: log },
    );
    tellCacheHits(log);
  });

  test('a clone builds, and cmake --install installs it', async () => {
    // In the fetched copy's place, ccache knows the sources without preprocessing them again.
    const clone = join(work, 'fieldlens-src');
    const [prefix, log] = [join(work, 'prefix'), join(work, 'clone.log')];
    rmSync(clone, { recursive: true, force: true });
    await run('git', ['clone', url, clone]);
    await run('cmake', ['--preset', PRESET, '-DFIELDLENS_BUILD_TESTS=OFF'], clone);
    await run('cmake', ['--build', '--preset', PRESET], clone, { CCACHE_STATSLOG: log });
    await run('cmake', ['--install', BUILD_FOLDER, '--prefix', prefix], clone);
    tellCacheHits(log);
    await expectProgram(prefix);
  });
});
