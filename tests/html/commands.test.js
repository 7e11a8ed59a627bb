// The pages of the other commands, on a wide screen and a narrow one.

import assert from "node:assert/strict";
import { ABILENE, assertShows, browserTests, centres, chooseRow } from "./browser.js";
import { count, press, printed, scratchFile, settle, texts } from "./browser.js";

const words = (/** @type {string} */ line) => line.split(" ");

const RUNS = {
  analyze: ["analyze", ...ABILENE],
  risk: ["risk", ...ABILENE, ...words("--buffer 50ms --queue Seattle>Denver")],
  whatif: ["whatif", ...ABILENE, "--fail", "Kansas City>Houston"],
  failures: ["failures", ...ABILENE],
  availability: ["availability", ...ABILENE, ...words("--mtbf 99h --mttr 1h")],
  size: ["size", ...ABILENE, "--target", "2"],
  optimize: ["optimize", ...ABILENE],
  simulate: words("simulate examples/two-in-a-row.graphml --time 50000"),
  mux: words(
    "mux examples/mux-heavy.csv --capacity 1G --buffer 10M..1G:3 --check --time 5000 --no-estimate",
  ),
  region: words("region examples/region.csv --capacity 100 --buffer 100 --max-overflow 1e-3"),
};

/** Each number in a text, with its prefix or percent sign. @param {string} text */
const numbersIn = (text) =>
  text
    .replace(/e-0/g, "e-")
    .replace(/(\d),(?=\d{3})/g, "$1")
    .match(/\d+(\.\d+)?(e-\d+)?[%kMGT]?/g) ?? [];

browserTests("commands", {
  async "each page's headline figures are in its text twin, rounded alike"(open) {
    const strays = [];
    for (const run of Object.values(RUNS)) {
      const known = new Set(numbersIn(printed([...run, "--all"])));
      const shown = (await texts(await open(run), ".figures dd")).filter(
        (text) => !/^\d+ of \d+$/.test(text),
      );
      strays.push(
        ...shown
          .flatMap(numbersIn)
          .filter((number) => !known.has(number))
          .map((number) => `${run[0]}: ${number}`),
      );
    }
    assert.deepEqual(strays, []);
  },

  async "whatif has one map of the differences, which can show either side"(open) {
    const page = await open(RUNS.whatif);
    const shapes = () =>
      Promise.all([".network .shape", ".cross"].map((kind) => count(page, kind)));
    assert.deepEqual(await shapes(), [26, 1]);
    assert.equal(await count(page, ".network :is(.band-1, .band-3)"), await count(page, ".worse"));
    assert.equal(await count(page, ".network :is(.band-5, .band-7)"), await count(page, ".better"));
    await press(page, "Colour by", "Load");
    await assertShows(page, ".pill", "62.5% → 95.0%");
    await press(page, "Show", "Before");
    assert.deepEqual(await shapes(), [28, 0]);
    await chooseRow(page, "Kansas City>Houston");
    await assertShows(page, ".details", "2 × backup", "There is no such queue");
  },

  async "whatif lists the traffic that a failed node cuts off"(open) {
    const page = await open(["whatif", ...ABILENE, "--fail-node", "Seattle"]);
    await page.getByRole("button", { name: "Without a path" }).click();
    await chooseRow(page, "backup");
    await assertShows(page, ".details", "no path leads from Seattle to Houston", "6G");
  },

  async "optimize draws the old route and the new one"(open) {
    const page = await open(RUNS.optimize);
    await page.locator(".details button").click();
    await settle(page);
    const [before, after] = await Promise.all(
      [".route-old", ".route-0"].map((style) =>
        page.locator(`path.route${style}`).first().getAttribute("d"),
      ),
    );
    assert.ok(before && after && before !== after);
    await assertShows(page, ".notes", "heuristic");
  },

  async "optimize lists the weights that it changes"(open) {
    const page = await open([...RUNS.optimize, ...words("--weights --measure utilisation")]);
    await assertShows(page, ".figures", "Highest load before62.5%", "Lower bound");
    await page.locator(".details button").click();
    await settle(page);
    await assertShows(page, ".tabs [aria-pressed=true]", "Weights");
    await assertShows(page, ".flagged", "weight ");
  },

  async "failures maps the harm of each link, and crosses out the chosen one"(open) {
    const page = await open([...RUNS.failures, "--measure", "utilisation"]);
    const rises = (await texts(page, ".list .chip")).map((text) => {
      const [before, after] = text.split("→").map(parseFloat);
      return after - before;
    });
    assert.ok(rises.length > 10);
    assert.equal(
      await count(page, ".network .band-1"),
      rises.filter((rise) => rise > 40.05).length,
    );
    await open(RUNS.failures);
    await assertShows(page, ".legend-title", "Fall of an exponent");
    assert.equal(await count(page, ".network .shape"), 14);
    await chooseRow(page, "Denver>Kansas City");
    assert.deepEqual([await count(page, ".cross"), await count(page, ".halo")], [1, 1]);
    await page.getByRole("button", { name: /^Queues/ }).click();
    assert.equal(await count(page, ".network .shape"), 28);
  },

  // An exponent of 2 has to outlast 4 backups of 15G, on top of a mean of 19G.
  async "size shows the upgrades"(open) {
    const page = await open(RUNS.size);
    const upgrades = await count(page, ".list tbody tr");
    assert.equal(await count(page, ".network .shape:not(.band-none)"), upgrades);
    await chooseRow(page, "Kansas City>Houston");
    await assertShows(page, ".flagged", "40G → 79");
  },

  async "a plan of orders has a bar for each order, and keeps its tables"(open) {
    const plan = words("--horizon 3y --growth 30% --ports 100G=4,400G=11 --title Plan");
    const page = await open([...RUNS.size, ...plan]);
    const orders = (await count(page, ".listing:first-of-type tr")) - 1;
    assert.ok(orders > 0);
    assert.equal(await count(page, ".timeline .bought"), orders);
    assert.equal(await page.title(), "Plan");
  },

  async "simulate has intervals, and a line of the predicted slope"(open) {
    const page = await open(RUNS.simulate);
    await chooseRow(page, "a");
    await assertShows(page, ".chart .legend", "Predicted slope −0.6", "95% interval");
    assert.ok((await count(page, "path.whisker")) >= 4);
    const slope = await page.$eval(".chart > svg", (chart) => {
      const pixelsPerDecade = (/** @type {string} */ selector, /** @type {string} */ place) => {
        const ticks = [...chart.querySelectorAll(selector)].slice(0, 2);
        const [a, b] = ticks.map((tick) => Number(tick.getAttribute(place)));
        const [low, high] = ticks.map(
          ({ textContent: text }) => parseFloat(text) / (text.endsWith("%") ? 100 : 1),
        );
        return Math.abs(b - a) / Math.log10(high / low);
      };
      const line = /** @type {SVGPathElement} */ (chart.querySelector(".dashed")).getBBox();
      const across = line.width / pixelsPerDecade("text:not([class])", "x");
      return line.height / pixelsPerDecade("text.end", "y") / across;
    });
    assert.equal(slope.toFixed(2), "0.60");
  },

  // Two backups overload the queue, and each costs 0.9.
  async "mux has its curves, the slope and the simulation"(open) {
    const page = await open(RUNS.mux);
    await assertShows(page, ".chart .legend", "Overflow", "Predicted slope −1.8", "Simulated");
    const tail = await centres(page, "path.dot.route-0");
    assert.equal(tail.length, 3);
    assert.ok(Math.abs(tail[0].x + tail[2].x - 2 * tail[1].x) < 1, "equal ratios, equal steps");
  },

  async "mux draws every regime, one buffer, and a capacity for each buffer"(open) {
    for (const line of [
      "examples/mux-heavy.csv --capacity 1G --buffer 1G",
      "examples/mux-heavy.csv --buffer 100M..10G --max-overflow 1e-4",
      "examples/mux-light.csv --capacity 60M --buffer 1M..100M",
      "examples/mux-regulated.csv --capacity 1G --buffer 1M..100M",
    ]) {
      const page = await open(words(`mux ${line} --no-estimate`));
      await assertShows(page, ".chart .title", "Buffer B");
    }
  },

  async "availability has a matrix of pairs, and maps the components"(open) {
    const page = await open(words("availability examples/abilene.graphml --mtbf 99h --mttr 1h"));
    assert.equal(await count(page, ".matrix td[title]"), 110);
    await page.locator('.matrix td[title^="Seattle to Denver"]').click();
    await assertShows(page, ".details", "Seattle to Denver", "Cut off a year");
    await page.getByRole("button", { name: "States" }).click();
    await page.locator(".details button").click();
    await settle(page);
    assert.equal(await count(page, ".cross"), 2);
  },

  async "region lies under its stability line"(open) {
    const page = await open(RUNS.region);
    await assertShows(page, "path.dot title", "0 × fast");
    const line = await page.locator("path.dashed").boundingBox();
    const corners = await centres(page, "path.dot");
    assert.ok(line && corners.length > 5);
    for (const { x, y } of corners)
      assert.ok((y - line.y) / line.height > (x - line.x) / line.width);
  },

  async "region of three classes has a slider, and of one a bar"(open) {
    const rows = ["a", "b", "c"].map((name) => `${name},onoff,1,20,5,0.9,2`);
    const table = ["name,model,sources,rate,load,beta,duration", ...rows].join("\n");
    const run = ["region", scratchFile("three.csv", table), ...RUNS.region.slice(2)];
    const page = await open(run);
    const corners = await count(page, "path.dot");
    await page.getByRole("slider").fill("2");
    assert.equal(await count(page, "path.dot"), corners - 2);
    await assertShows(await open([...run, "--vary", "b"]), ".bars", "Admissible count of b");
  },

  async "no page is wider than a phone"(open) {
    for (const [command, run] of Object.entries(RUNS)) {
      const page = await open(run, { width: 360 });
      if (await count(page, ".list")) await page.locator(".list td").first().click();
      assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360, command);
    }
  },
});
