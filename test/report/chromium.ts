import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';
import { withoutProgram } from '../support/outside.js';

export const withoutChromium = withoutProgram('chromium');

export const launchChromium = () =>
  chromium.launch({ executablePath: execFileSync('which', ['chromium'], { encoding: 'utf8' }).trim() });
