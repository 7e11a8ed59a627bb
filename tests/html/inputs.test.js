// Pages of awkward and of large networks.

import assert from "node:assert/strict";
import { existsSync, readFileSync, statSync } from "node:fs";
import { test } from "node:test";
import { ABILENE, assertShows, browserTests, centres, chooseRow, count } from "./browser.js";
import { press, scratchFile, settle, texts, writeReport } from "./browser.js";

const SYNTHETIC = "--link-capacity 10G --gravity 0.6 --rate 1G --beta 0.4".split(" ");
const KDL = "../shared/data/zoo/Kdl.graphml";

/** @param {string} text */
const escaped = (text) => text.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);

/**
 * @param {string} title
 * @param {string[]} names
 * @param {number[][]} links
 */
function networkFile(title, names, links) {
  const label = (/** @type {string} */ text) => `<data key="label">${escaped(text)}</data>`;
  return scratchFile(
    "network.graphml",
    `<graphml><key id="label" for="all" attr.name="label" attr.type="string"/>
     <graph edgedefault="undirected">${label(title)}
     ${names.map((name, i) => `<node id="n${i}">${label(name)}</node>`).join("\n")}
     ${links.map(([from, to]) => `<edge source="n${from}" target="n${to}"/>`).join("\n")}
     </graph></graphml>`,
  );
}

/** @param {number} size */
const ringLinks = (size) => Array.from({ length: size }, (_, i) => [i, (i + 1) % size]);

const MARKUP = ["</script><u>a</u>", "<!--<script>", '<u title="b">&amp;', "__proto__", "東京 🚀"];

browserTests("inputs", {
  async "names with markup stay text, with and without JavaScript"(open) {
    const title = "</title><u>Net</u>";
    const model = [networkFile(title, MARKUP, ringLinks(MARKUP.length)), ...SYNTHETIC];
    for (const command of [["analyze"], ["failures"], ["whatif", "--scale", "1.2"]]) {
      const page = await open([...command, ...model]);
      await page.locator(".details button").click();
      await settle(page);
      assert.ok((await page.title()).endsWith(title));
      await assertShows(page, ".list", ...MARKUP);
      await assertShows(page, ".label", ...MARKUP);
      assert.deepEqual([await count(page, "u"), await count(page, "script")], [0, 2]);
    }
    const plain = await open(["analyze", ...model], { scripts: false });
    await assertShows(plain, ".listing", ...MARKUP);
    assert.equal(await count(plain, "u"), 0);
  },

  async "parallel links lie side by side, and each can fail"(open) {
    const model = [networkFile("Pair", ["A", "B"], [...ringLinks(2), [0, 1]]), ...SYNTHETIC];
    const arrows = await centres(await open(["analyze", ...model]), ".network .shape");
    assert.equal(new Set(arrows.map(({ x, y }) => `${x} ${y}`)).size, 6);
    const page = await open(["failures", ...model]);
    const crosses = new Set();
    for (const name of await texts(page, ".list td:first-child")) {
      await chooseRow(page, name);
      crosses.add(await page.locator(".cross").getAttribute("d"));
    }
    assert.equal(crosses.size, 3);
  },

  async "a leaf-spine stands in two tiers"(open) {
    const names = ["s1", "s2", "s3", ...Array.from({ length: 8 }, (_, i) => `rack ${i}`)];
    const links = names.slice(3).flatMap((_, i) => [0, 1, 2].map((spine) => [spine, i + 3]));
    const page = await open(["analyze", networkFile("Fabric", names, links), ...SYNTHETIC]);
    const heights = (await centres(page, ".network .node")).map(({ y }) => Math.round(y));
    assert.deepEqual(heights, [...Array(3).fill(heights[0]), ...Array(8).fill(heights[3])]);
    assert.ok(heights[0] < heights[3]);
    await assertShows(page, ".label", ...names);
  },

  async "at 1440 px the legend and the causes of a backbone are in sight"(open) {
    const page = await open(["analyze", ...ABILENE]);
    await page.setViewportSize({ width: 1440, height: 800 });
    const legend = await page.locator(".map .legend").boundingBox();
    assert.ok(legend && legend.y + legend.height < 800);
    const overflows = (/** @type {Element[]} */ boxes) =>
      boxes.filter((box) => box.scrollWidth > box.clientWidth).length;
    assert.equal(await page.locator(".scroller, .wordy div").evaluateAll(overflows), 0);
  },

  async "the schematic layout evens out the links' lengths"(open) {
    const page = await open(["analyze", ...ABILENE]);
    const spread = async () => {
      const lengths = await page.$$eval(".network .shape", (arrows) =>
        arrows.map((arrow) => /** @type {SVGPathElement} */ (arrow).getTotalLength()),
      );
      return Math.max(...lengths) / Math.min(...lengths);
    };
    assert.ok((await spread()) > 3);
    await press(page, "Layout", "Schematic");
    assert.ok((await spread()) < 2);
  },

  async "a network of one node, and an unstable queue"(open) {
    const traffic = scratchFile("traffic.csv", "route,rate,load,beta\nA,1,7,0.5\n");
    const file = networkFile("Lone", ["A"], []);
    const page = await open(["analyze", file, "--traffic", traffic, "--node-capacity", "5"]);
    await page.locator(".network .band-0").click();
    await assertShows(page, ".details", "is unstable");
  },

  async "a large network is compressed, and all its rows can be reached"(open) {
    const names = Array.from({ length: 900 }, (_, i) => `Router ${i}`);
    const file = networkFile("Ring", names, ringLinks(names.length));
    const rows = names.map((name, i) => `${name},${names[(i + 9) % names.length]},1G,100M,0.4`);
    const traffic = scratchFile("ring.csv", ["source,target,rate,load,beta", ...rows].join("\n"));
    const page = await open(["analyze", file, "--traffic", traffic, "--link-capacity", "10G"]);
    assert.equal(await page.locator("#data").getAttribute("type"), "application/zlib");
    assert.equal(await count(page, ".network .shape"), 1800);
    await assertShows(page, ".table-foot", "of 1,800 rows");
    await page.locator(".list tbody tr").first().press("End");
    await assertShows(page, ".details", "is light");
    assert.equal(await count(page, ".list tbody tr"), 1800);
  },
});

test("Kdl stays under 5 MB", { skip: !existsSync(KDL) && `${KDL} is absent` }, () => {
  const path = writeReport(["analyze", KDL, ...SYNTHETIC]);
  assert.match(readFileSync(path, "utf8"), /754 nodes/);
  assert.ok(statSync(path).size < 5e6);
});
