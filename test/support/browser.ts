import { spawnSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { withoutProgram } from './outside.js';

export const withoutChromium = withoutProgram('chromium');

/** The Chromium on PATH, kept off the network. */
export function launchChromium() {
  const executablePath = spawnSync('which', ['chromium'], { encoding: 'utf8' }).stdout.trim();
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}
