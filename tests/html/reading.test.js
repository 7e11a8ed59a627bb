// Finding one's way in a page: search, the address, the keyboard, and the page of a period.

import assert from "node:assert/strict";
import { ABILENE, assertShows, browserTests, chooseRow, count, press } from "./browser.js";
import { printed, settle, texts } from "./browser.js";

const MONTH =
  "risk examples/month/network.csv --counters examples/month/counters.csv.gz --mix examples/month/mix.csv --buffer 10ms".split(
    " ",
  );

browserTests("reading", {
  async "search finds a link however it is written, and Enter picks it"(open) {
    const page = await open(["analyze", ...ABILENE]);
    for (const words of ["denver-seattle", "Denver to Seattle", "Denver -> Seattle"]) {
      await page.getByLabel("Filter rows").fill(words);
      await page.keyboard.press("Enter");
      await assertShows(page, ".details h2", "Denver>Seattle");
      await page.getByLabel("Clear the choice").click();
    }
  },

  async "a reload keeps the choices, and an edited address changes them"(open) {
    const page = await open(["analyze", ...ABILENE], { width: 1280 });
    const last = (await texts(page, ".list tbody td:first-child")).at(-1) ?? "";
    await press(page, "Colour by", "Load");
    await chooseRow(page, last);
    await page.reload();
    await page.waitForSelector(".verdict").then(() => settle(page));
    await assertShows(page, '[aria-label="Colour by"] [aria-pressed="true"]', "Load");
    assert.ok((await page.locator(".scroller").evaluate((box) => box.scrollTop)) > 0);
    await page.evaluate(() => (location.hash = "Queues=Denver>Seattle"));
    await page.waitForSelector(".details h2:has-text('Denver>Seattle')");
  },

  async "failures come in the order of the text"(open) {
    const run = ["failures", ...ABILENE, "--measure", "utilisation"];
    const rows = printed(run).split("Failures, worst first:")[1].split("\n").slice(2, 12);
    const shown = await texts(await open(run), ".list tbody td:first-child");
    assert.deepEqual(
      shown.slice(0, 10),
      rows.map((row) => row.trim().split(/ {2,}/)[0]),
    );
  },

  async "a full link upstream is named where it hides an overload"(open) {
    const page = await open(["whatif", ...ABILENE, "--fail", "Denver>Kansas City"]);
    await chooseRow(page, "Houston>Atlanta");
    await assertShows(page, ".details", "a full link upstream holds that traffic back");
  },

  async "a curve is read by keyboard, and sizes and chances are as in the text"(open) {
    const run = ["mux", "examples/mux-heavy.csv", "--capacity", "1G", "--buffer", "16G"];
    const page = await open(run);
    await page.locator(".chart path[tabindex]").first().focus();
    await assertShows(page, ".readout", "2 GB");
    await assertShows(page, ".figures", "2 GB");
    assert.ok(printed(run).includes("2 GB"));
  },

  async "a period has a heat map and readings, with the figures of the text"(open) {
    const page = await open(MONTH);
    assert.equal(await count(page, ".heat svg:first-of-type rect"), 168);
    await page.locator(".heat").getByRole("button", { name: "Core>East" }).click();
    await assertShows(page, ".details h3", "Its readings", "The overflow that they hide");
    const text = printed(MONTH).replace(/\s+/g, " ");
    const [overflow, time] = await texts(page, ".figures dd");
    assert.ok(text.includes(`full for an estimated ${time}`), time);
    assert.ok(text.includes(overflow.replace(/e-(\d)$/, "e-0$1")), overflow);
  },
});
