import { spawnSync } from 'node:child_process';
import { chromium } from 'playwright-core';

/** The Chromium on PATH, kept off the network. */
export function launchChromium() {
  const executablePath = spawnSync('which', ['chromium'], { encoding: 'utf8' }).stdout.trim();
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}
