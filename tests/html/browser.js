// Writes reports with the real program and opens them in headless Chromium. A test fails if its
// page logs anything or asks for anything but its own file.

/** @import { Browser, Page } from "playwright-core" */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

export const ABILENE = ["examples/abilene.graphml", "--traffic", "examples/abilene.csv"];

const PROGRAM = process.env.BUFTAIL_PROGRAM ?? "build/buftail";
const QUIET_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];

const scratch = mkdtempSync(join(tmpdir(), "buftail-html-"));
const REPORT = pathToFileURL(join(scratch, "report.html"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const paths = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env.CHROMIUM ?? paths.find(existsSync) ?? assert.fail("no chromium on PATH");
}

const launch = () =>
  chromium.launch({
    executablePath: findChromium(),
    args: QUIET_FLAGS,
    chromiumSandbox: process.getuid?.() !== 0,
  });

/** @type {(name: string, text: string) => string} */
export const scratchFile = (name, text) => {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
};

/** @param {string[]} args */
export function writeReport(args) {
  execFileSync(PROGRAM, [...args, "-o", fileURLToPath(REPORT)], { stdio: "pipe" });
  return REPORT;
}

/** The text twin of a page. @param {string[]} args */
export const printed = (args) => execFileSync(PROGRAM, args, { stdio: "pipe" }).toString();

/** The map is drawn in the frame after a change. @param {Page} page */
export const settle = (page) =>
  page.evaluate(
    () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))),
  );

/**
 * @typedef {(args: string[], options?: {width?: number, scripts?: boolean, edit?: (page: string) => string}) => Promise<Page>} Open
 * @typedef {Record<string, (open: Open) => Promise<void>>} Cases
 */

/**
 * @param {Browser} browser
 * @param {boolean} javaScriptEnabled
 * @param {string[]} problems
 */
async function watchedPage(browser, javaScriptEnabled, problems) {
  const page = await browser.newPage({ javaScriptEnabled });
  page.on("console", (message) => problems.push(`console: ${message.text()}`));
  page.on("pageerror", (error) => problems.push(`error: ${error.stack}`));
  page.on("request", (request) => {
    if (request.url().split("#")[0] !== REPORT.href) problems.push(`request: ${request.url()}`);
  });
  return page;
}

/**
 * The cases share a tab, since a new one takes longer than most of them.
 * @param {string} title
 * @param {Cases} cases
 */
export function browserTests(title, cases) {
  test(title, async (suite) => {
    /** @type {string[]} */
    const problems = [];
    const browser = await launch();
    const shared = await watchedPage(browser, true, problems);
    /** @type {Open} */
    const open = async (args, { width = 1440, scripts = true, edit } = {}) => {
      writeReport(args);
      if (edit) writeFileSync(REPORT, edit(readFileSync(REPORT, "utf8")));
      const page = scripts ? shared : await watchedPage(browser, false, problems);
      await page.setViewportSize({ width, height: 1000 });
      await page.emulateMedia({ media: "screen" });
      await page.goto(REPORT.href);
      if (scripts) await page.waitForSelector(".verdict").then(() => settle(page));
      return page;
    };
    for (const [name, body] of Object.entries(cases))
      await suite.test(name, () =>
        body(open).finally(() => assert.deepEqual(problems.splice(0), [])),
      );
    await browser.close();
  });
}

/** @type {(page: Page, selector: string) => Promise<string[]>} */
export const texts = (page, selector) => page.locator(selector).allTextContents();

/** @type {(page: Page, selector: string) => Promise<number>} */
export const count = (page, selector) => page.locator(selector).count();

/** @type {(page: Page, selector: string, ...parts: string[]) => Promise<void>} */
export const assertShows = async (page, selector, ...parts) => {
  const text = (await texts(page, selector)).join("\n");
  for (const part of parts) assert.ok(text.includes(part), `"${part}" is not in: ${text}`);
};

/** @type {(page: Page, name: string) => Promise<void>} */
export const chooseRow = async (page, name) => {
  await page.locator(".list td:first-child").getByText(name, { exact: true }).last().click();
  await settle(page);
};

/** Uses one of the map's switches. @type {(page: Page, group: string, name: string) => Promise<void>} */
export const press = async (page, group, name) => {
  await page.getByRole("group", { name: group }).getByRole("button", { name, exact: true }).click();
  await settle(page);
};

/**
 * Where shapes are on the screen.
 * @type {(page: Page, selector: string) => Promise<{x: number, y: number}[]>}
 */
export const centres = (page, selector) =>
  page
    .locator(selector)
    .evaluateAll((shapes) =>
      shapes
        .map((shape) => shape.getBoundingClientRect())
        .map(({ x, y, width, height }) => ({ x: x + width / 2, y: y + height / 2 })),
    );
