// The page of "analyze", used with the pointer and the keyboard.

/** @import { Page } from "playwright-core" */
import assert from "node:assert/strict";
import { ABILENE, assertShows, browserTests, centres, chooseRow } from "./browser.js";
import { count, press, settle, texts } from "./browser.js";

const BACKBONE = ["analyze", ...ABILENE];
const NAMES = ".list tbody td:first-child";

/** From the first node to the second, on the screen. @param {Page} page */
async function firstSpan(page) {
  await settle(page);
  const [a, b] = await centres(page, ".network .node");
  return { ...a, length: Math.hypot(a.x - b.x, a.y - b.y) };
}

/** @type {(found: number, expected: number, tolerance: number) => void} */
const assertNear = (found, expected, tolerance) =>
  assert.ok(Math.abs(found - expected) <= tolerance, `${found} is not near ${expected}`);

browserTests("analyze", {
  async "the verdict, both directions of each link, and the legend"(open) {
    const page = await open(BACKBONE);
    await assertShows(page, ".verdict strong", "Kansas City>Houston, has tail exponent 0.8");
    assert.equal(await count(page, ".network .shape"), 2 * 14);
    assert.equal(await count(page, ".network .node"), 11);
    assert.equal(await count(page, ".network .band-1"), 1);
    await assertShows(page, ".legend li:has(.band-1)", "≤ 1");
    await assertShows(page, ".label", "Seattle", "Houston", "New York");
  },

  // The busiest queue carries 25G of 40G.
  async "the map takes the colours of load, and of overflow where there are buffers"(open) {
    const page = await open(BACKBONE);
    assert.deepEqual(await texts(page, "[aria-label='Colour by'] button"), ["Exponent", "Load"]);
    await press(page, "Colour by", "Load");
    await assertShows(page, ".pill", "highest: 62.5%");
    assert.equal(await count(page, ".network :is(.band-0, .band-1, .band-2, .band-3)"), 0);
    await open([...BACKBONE, "--buffer", "50ms"]);
    for (const measure of ["Loss", "Overflow"]) {
      await press(page, "Colour by", measure);
      await assertShows(page, ".map figcaption", "(quick estimate)", "not sampled");
    }
    await page.getByRole("button", { name: "Nodes" }).click();
    await assertShows(page, ".legend-title", "Overflow (quick estimate)");
  },

  // The gap is written into the data, since a better proof may close any real one.
  async "a bracketed exponent is a range, and never exact"(open) {
    const edit = (/** @type {string} */ text) =>
      text.replace(/"floor": ?[\d.]+, ?"bracketed": ?false/, '"floor":0.5,"bracketed":true');
    const page = await open(BACKBONE, { edit });
    const rows = await texts(page, ".list tbody tr");
    assert.match(rows[0], /0\.5\.\.0\.8bracketed/);
    assert.match(rows[1], /1\.2exact/);
    await assertShows(page, ".pill", "weakest: 0.5..0.8");
  },

  async "a link of which one direction was asked for is still whole"(open) {
    const page = await open([...BACKBONE, "--queue", "Seattle>Denver"]);
    assert.deepEqual([await count(page, ".network .shape"), await count(page, ".link")], [1, 14]);
  },

  // 2 x 15G on top of a mean of 19G is 49G, of which 40/49 gets through.
  async "a click on the map shows the queue's sessions"(open) {
    const page = await open(BACKBONE);
    await page.locator(".network .band-1").click();
    await settle(page);
    await assertShows(page, "[aria-selected=true]", "Kansas City>Houston");
    await assertShows(page, ".details", "2 × backup", "Seattle > Denver > Kansas City > Houston");
    await assertShows(page, ".details", "49G", "× 0.8163, leaving 12.24G");
    assert.equal(await count(page, "path.route"), 1);
    assert.equal(await count(page, ".network .shape:not(.faded)"), 3);
    await page.reload();
    await page.waitForSelector(".details:not(.empty)");
    await page.keyboard.press("Escape");
    assert.equal(await count(page, "path.route, .faded.shape"), 0);
  },

  // Under 4 x two, queue a gets 21 and passes on 10/21 of each rate 4.
  async "a throttle upstream is marked, with the scaled rate"(open) {
    const page = await open(["analyze", "examples/two-in-a-row.graphml"]);
    await chooseRow(page, "b");
    await assertShows(page, ".flagged", "throttles × 0.4762", "overloaded");
    await assertShows(page, ".details", "4 each, scaled to 1.905", "12.07");
    assert.equal(await count(page, "path.route"), 2);
  },

  async "a release has its schedule and its backlogs"(open) {
    const page = await open(["analyze", "examples/release.graphml"]);
    await chooseRow(page, "b");
    await assertShows(page, ".details", "Backlog release", "1 × backup", "on from 0 to 1");
    await assertShows(page, ".flagged", "fills, then drains");
    assert.equal(await count(page, ".details .chart path.line"), 2);
  },

  async "the table sorts, filters and lists nodes"(open) {
    const page = await open(BACKBONE);
    const loads = async () => (await texts(page, ".list td:nth-child(5)")).map(parseFloat);
    const rising = (await loads()).sort((a, b) => a - b);
    await page.locator("th").getByText("Load", { exact: true }).click();
    assert.deepEqual(await loads(), rising);
    await page.locator("th").getByText("Load", { exact: true }).click();
    assert.deepEqual(await loads(), rising.reverse());
    await page.getByLabel("Filter rows").fill("seattle> SUNNY");
    assert.deepEqual(await texts(page, NAMES), ["Seattle>Sunnyvale"]);
    await page.getByRole("button", { name: "Nodes" }).click();
    assert.equal((await texts(page, NAMES))[0], "Kansas City");
    assert.equal(await count(page, ".network .shape.node"), 11);
  },

  async "the keyboard reaches the map and the rows"(open) {
    const page = await open(BACKBONE);
    const start = await firstSpan(page);
    while (!(await count(page, ".surface:focus"))) await page.keyboard.press("Tab");
    await page.keyboard.press("+");
    const zoomed = await firstSpan(page);
    assertNear(zoomed.length / start.length, 1.6, 0.01);
    await page.keyboard.press("ArrowLeft");
    assertNear((await firstSpan(page)).x - zoomed.x, 60, 0.5);
    while (!(await count(page, "tr:focus"))) await page.keyboard.press("Tab");
    await page.keyboard.press("ArrowDown");
    await assertShows(page, ".details h2", "Seattle>Denver");
    await assertShows(page, "tr:focus", "Seattle>Denver");
  },

  async "the wheel zooms only with Ctrl, about the pointer, and a drag pans"(open) {
    const page = await open(BACKBONE);
    const start = await firstSpan(page);
    await page.mouse.move(start.x, start.y);
    await page.mouse.wheel(0, -400);
    await settle(page);
    assert.equal(await count(page, ".zoomed"), 0);
    await page.keyboard.down("Control");
    await page.mouse.wheel(0, -400);
    await page.keyboard.up("Control");
    await page.waitForSelector(".zoomed");
    const zoomed = await firstSpan(page);
    assert.ok(zoomed.length > 2 * start.length);
    assertNear(zoomed.x, start.x, 2);
    await page.mouse.down();
    await page.mouse.move(start.x + 20, start.y + 10, { steps: 2 });
    await page.mouse.up();
    assertNear((await firstSpan(page)).x - zoomed.x, 20, 1.5);
    await page.getByLabel("Fit the whole network").click();
    assert.deepEqual(await firstSpan(page), start);
  },

  async "print has every row and no controls"(open) {
    const page = await open(BACKBONE);
    await page.emulateMedia({ media: "print" });
    const hidden = await page.$eval(".scroller", (box) => box.scrollHeight - box.clientHeight);
    assert.equal(hidden, 0);
    assert.equal(await page.getByLabel("Zoom in").isVisible(), false);
    assert.ok(await page.locator(".surface svg").isVisible());
  },

  async "without JavaScript the text and its tables remain"(open) {
    const page = await open(BACKBONE, { scripts: false });
    await assertShows(page, "main > p", "has tail exponent 0.8", "JavaScript");
    await assertShows(
      page,
      ".provenance",
      "examples/abilene.graphml",
      "--traffic examples/abilene.csv",
    );
    await assertShows(page, ".listing td", "Kansas City>Houston", "2 x backup");
  },
});
