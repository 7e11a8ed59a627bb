// Starts the page: adds the command's view to the report's text, where its first table stands.

/** @import { PageData } from "./data" */
/** @import { View } from "./parts.js" */
import { html } from "./dom.js";
import { loadData } from "./load.js";
import { figureList } from "./parts.js";
import { stressOpening } from "./prose.js";
import { analyzeView } from "./views/analyze.js";
import { availabilityView } from "./views/availability.js";
import { failuresView } from "./views/failures.js";
import { muxView } from "./views/mux.js";
import { optimizeView } from "./views/optimize.js";
import { ordersView } from "./views/orders.js";
import { regionView } from "./views/region.js";
import { riskView } from "./views/risk.js";
import { simulateView } from "./views/simulate.js";
import { sizeView } from "./views/size.js";
import { whatifView } from "./views/whatif.js";

/** @type {Record<string, (data: PageData<any>) => View>} */
const VIEWS = {
  analyze: analyzeView,
  risk: riskView,
  whatif: whatifView,
  optimize: optimizeView,
  failures: failuresView,
  availability: availabilityView,
  size: (data) => (data.result.orders ? ordersView : sizeView)(data),
  simulate: simulateView,
  mux: muxView,
  region: regionView,
};

/**
 * @param {HTMLElement} main
 * @param {View} view
 */
function arrange(main, { figures, body, keepsListings }) {
  main.querySelector(".without-script")?.remove();
  const blocks = [...main.children];
  const firstListing = blocks.findIndex((block) => block.matches(".listing"));
  const lead = blocks.splice(0, firstListing < 0 ? blocks.length : firstListing);
  if (lead.length > 0) stressOpening(lead[0]);
  lead.find((block) => block.textContent.startsWith("Gate FAILED"))?.classList.add("caution");
  const verdict = html("section", "verdict", html("div", "", ...lead), figureList(figures));
  const notes = html("section", "notes", ...blocks);
  if (!keepsListings) for (const block of notes.querySelectorAll(".listing")) removeListing(block);
  main.replaceChildren(verdict, body ?? "", notes);
  main.className = keepsListings ? "with-plot" : "with-map";
}

/** The bullets that follow a listing are about it. @param {Element} listing */
function removeListing(listing) {
  while (listing.nextElementSibling?.matches(".bullet")) listing.nextElementSibling.remove();
  listing.remove();
}

const pageData = await loadData();
arrange(document.getElementsByTagName("main")[0], VIEWS[pageData.result.command](pageData));
