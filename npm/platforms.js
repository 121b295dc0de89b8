/**
 * @typedef {object} Platform
 * @property {NodeJS.Platform} os
 * @property {NodeJS.Architecture} cpu
 * @property {string} target The Rust target. Linux binaries are static, so they run with any libc.
 */

/** @type {Platform[]} */
export const PLATFORMS = [
  { os: "linux", cpu: "x64", target: "x86_64-unknown-linux-musl" },
  { os: "linux", cpu: "arm64", target: "aarch64-unknown-linux-musl" },
  { os: "darwin", cpu: "x64", target: "x86_64-apple-darwin" },
  { os: "darwin", cpu: "arm64", target: "aarch64-apple-darwin" },
  { os: "win32", cpu: "x64", target: "x86_64-pc-windows-msvc" },
];

/** @param {Platform} platform */
export const packageName = ({ os, cpu }) => `docslint-${os}-${cpu}`;

/** @param {Platform} platform */
export const binaryName = ({ os }) => (os === "win32" ? "docslint.exe" : "docslint");

export const thisPlatform = () => PLATFORMS.find(({ os, cpu }) => os === process.platform && cpu === process.arch);
