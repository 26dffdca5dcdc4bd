import { chromium } from 'playwright-core';
import { program } from './optional.js';

export const CHROMIUM = program('chromium', 'chromium-browser', 'google-chrome');

const QUIET = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

export function launchChromium() {
  return chromium.launch({ executablePath: CHROMIUM, args: QUIET });
}
