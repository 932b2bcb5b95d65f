#!/usr/bin/env node
// Runs the command line on Node 24 or later: this Node if it is new enough, and otherwise one that the install fetched.
import process from 'node:process';
import { fileURLToPath, URL } from 'node:url';
import { findModernNode } from '../dist/frontends/runtime.js';

const main = new URL('../dist/cli/main.js', import.meta.url);
const node = findModernNode();

if (node === undefined || node === process.execPath) {
  await import(main.href);
} else {
  const { spawn } = await import('node:child_process');
  // The IPC channel carries nothing. It closes if this process is killed, and the child then stops.
  const child = spawn(node, [fileURLToPath(main), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
  });
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  // On Windows the console tells the child itself, and a forwarded signal would kill it outright.
  for (const signal of signals) process.on(signal, () => process.platform === 'win32' || child.kill(signal));
  const release = () => signals.forEach((signal) => process.removeAllListeners(signal));
  child.on('error', () => {
    // That Node does not run on this system. Everything but RTL works without it.
    release();
    void import(main.href);
  });
  child.on('exit', (code, signal) => {
    release();
    if (signal) process.kill(process.pid, signal);
    process.exitCode = code ?? 70;
  });
}
