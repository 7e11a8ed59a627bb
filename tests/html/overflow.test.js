// The pages that show sampled overflow and loss.

/** @import { Page } from "playwright-core" */
import assert from "node:assert/strict";
import { assertShows, browserTests, chooseRow, count, press } from "./browser.js";
import { scratchFile, texts } from "./browser.js";

/**
 * Sessions of rate 2 cross a link of capacity 1 with a tiny buffer, and 0.1 are on at a time. So it
 * overflows 1 - exp(-0.1) = 9.52% of the time, and loses (0.2 - 0.0952) / 0.2 = 52.4% of its load.
 * @param {string} line a command and its options
 */
function onOneLink(line) {
  const [command, ...options] = line.split(" ");
  const link = '<node id="A"/><node id="B"/><edge source="A" target="B"/>';
  return [
    command,
    scratchFile(
      "link.graphml",
      `<graphml><graph edgedefault="undirected">${link}</graph></graphml>`,
    ),
    "--traffic",
    scratchFile("link.csv", "name,route,rate,load,beta,duration\n<u>,A>B,2,0.2,0.5,10\n"),
    ..."--link-capacity 1 --buffer 0.001".split(" "),
    ...options,
  ];
}

/** @type {(page: Page, label: string, percent: number, tolerance?: number) => Promise<void>} */
async function assertFigure(page, label, percent, tolerance = 0.15) {
  const [text] = await texts(page, `.figures dt:text-is("${label}") + dd`);
  assert.ok(Math.abs(parseFloat(text) / percent - 1) < tolerance, `${label}: ${text}`);
}

browserTests("overflow", {
  async "with TCP, risk shows the time congested and each class's throughput"(open) {
    // The link is shared as a processor at a load of 0.2, so each transfer gets 0.8.
    const page = await open(onOneLink("risk --transport tcp"));
    await assertFigure(page, "Highest overflow", 20, 0.01);
    await page.getByRole("button", { name: /^Throughput/ }).click();
    await chooseRow(page, "<u>");
    await assertShows(page, ".facts", "0.8", "25 s");
  },

  async "risk has a map by overflow, causes, curves and the classes' loss"(open) {
    const page = await open(onOneLink("risk --precision 0.05"));
    await assertFigure(page, "Highest overflow", 9.52);
    await assertFigure(page, "Highest loss", 52.4);
    await assertShows(page, ".map .legend-title", "Overflow");
    await chooseRow(page, "A>B");
    await assertShows(page, ".sessions", "<u>", "× 2, usually 0.1");
    await assertShows(page, ".chart .title", "Backlog z", "Length of the interval");
    assert.equal(
      await count(page, ".chart path.whisker"),
      await count(page, ".chart path:has(title)"),
    );
    assert.equal(await count(page, "path.route"), 1);
    await page.getByRole("button", { name: /^Classes/ }).click();
    await chooseRow(page, "<u>");
    assert.ok(Math.abs(parseFloat((await texts(page, ".details .chip"))[0]) - 52.4) < 8);
    assert.equal(await count(page, "u"), 0);
  },

  // The doubt is written into the data, since no cheap run is sure to have one.
  async "risk marks a figure that is in doubt"(open) {
    const edit = (/** @type {string} */ text) =>
      text.replace(/"doubts": ?\[\]/g, '"doubts":["imprecise"]');
    const page = await open(onOneLink("risk"), { edit });
    await chooseRow(page, "A>B");
    await assertShows(page, "[aria-selected=true] .chip", "%*");
    await assertShows(page, ".details .caution", "the work limit");
    assert.ok((await count(page, "path.hollow")) > 0);
  },

  async "risk without buffers shows backlogs"(open) {
    const page = await open(
      onOneLink("risk --levels 1,10").map((word) => (word === "0.001" ? "inf" : word)),
    );
    await assertShows(page, ".map .legend-title", "Backlog");
  },

  async "simulate leads with the overflow and loss that it measured"(open) {
    const page = await open(onOneLink("simulate --time 1e6"));
    await assertFigure(page, "Highest overflow", 9.52);
    await assertFigure(page, "Highest loss", 52.4);
    await assertShows(page, ".map .legend-title", "Overflow");
    await chooseRow(page, "A>B");
    await assertShows(page, ".details", "Traffic lost", "Loss rate");
  },

  async "mux leads with the estimate"(open) {
    const traffic = scratchFile("queue.csv", "rate,load,beta,duration\n2,0.2,0.5,10\n");
    const page = await open([
      "mux",
      traffic,
      ..."--capacity 1 --buffer 0.001 --precision 0.05".split(" "),
    ]);
    await assertFigure(page, "Time overflowing, with a buffer of 0.001 bit", 9.52);
    await assertFigure(page, "Traffic lost", 52.4);
    await assertShows(page, ".chart .legend li:first-child", "Estimate of overflow");
  },

  // At three times the load, 1 - exp(-0.3).
  async "whatif maps the change in overflow, and in load"(open) {
    const page = await open(onOneLink("whatif --scale 3 --precision 0.05"));
    await assertFigure(page, "Highest overflow after", 25.9);
    await assertShows(page, ".legend-title", "Change in overflow");
    assert.equal(await count(page, ".network .band-3"), 1);
    await open(onOneLink("whatif --scale 3 --measure utilisation"));
    await assertShows(page, ".pill", "20.0% → 60.0%");
    assert.equal(await count(page, ".network .band-1"), 1);
  },

  async "failures shows overflow, and the link that cuts traffic off"(open) {
    const page = await open(onOneLink("failures --precision 0.05"));
    await assertFigure(page, "Highest overflow, intact", 9.52);
    await assertShows(page, ".legend", "Overflow added", "cuts traffic off");
    assert.equal(await count(page, ".network .band-0"), 1);
    await chooseRow(page, "A>B");
    await assertShows(page, ".details .caution", "A load of 0.2 has no path");
  },

  // With room for one session, two or more are on 1 - 1.1 exp(-0.1) of the time.
  async "size shows overflow before and after, the cures and the months left"(open) {
    const page = await open(onOneLink("size --max-overflow 0.01 --growth 30% --precision 0.1"));
    await assertFigure(page, "Highest overflow now", 9.52, 0.25);
    await assertFigure(page, "With the upgrades", 0.468, 0.25);
    await chooseRow(page, "A>B");
    await assertShows(page, ".details", "More capacity", "Slower sessions");
    // Only a buffer of many seconds would do here, and no router has one.
    assert.ok(!(await texts(page, ".details"))[0].includes("More buffer"));
    await press(page, "Colour by", "Months");
    assert.equal(await count(page, ".network .band-1"), 1);
    await press(page, "Show", "Upgraded");
    assert.equal(await count(page, ".network .band-1"), 0);
  },
});
