// The page of "size --horizon": a timeline of each link's capacity, above the report's own tables.

/** @import { Order, OrderPlan, PageData } from "../data" */
/** @import { View } from "../parts.js" */
import { html } from "../dom.js";
import { amountText } from "../format.js";

/**
 * A stretch of a link's row, from one month to another.
 * @param {string} style
 * @param {[number, number]} months
 * @param {OrderPlan} plan
 * @param {string} text
 * @param {string} tip
 */
function stretch(style, [first, end], plan, text, tip) {
  const element = html("span", { class: style, title: tip }, text);
  element.style.left = `${(100 * first) / plan.horizon}%`;
  element.style.width = `${(100 * (end - first)) / plan.horizon}%`;
  return element;
}

/** @param {Order} order */
const orderText = ({ action, ports, order_by }) =>
  `${action === "add" ? "Add" : "Swap for"} ${ports.count} × ${amountText(ports.speed)}; ` +
  `order by ${order_by}`;

/**
 * @param {string} link
 * @param {OrderPlan} plan
 */
function linkRow(link, plan) {
  const orders = plan.orders.filter((order) => order.link === link);
  const ends = [...orders.map((order) => order.month), plan.horizon];
  const today = orders.length > 0 ? amountText(orders[0].capacity_before) : "";
  const stretches = [
    ends[0] > 0 && stretch("present", [0, ends[0]], plan, today, "As it is today"),
    ...orders.map((order, i) =>
      stretch(
        order.late ? "bought late" : "bought",
        [order.month, ends[i + 1]],
        plan,
        amountText(order.capacity),
        orderText(order),
      ),
    ),
    ...plan.unmet
      .filter((unmet) => unmet.link === link)
      .flatMap((unmet) => unmet.spells)
      .map(({ first, end }) => stretch("unmet", [first, end], plan, "", "Misses the target")),
  ];
  return [html("div", "", link), html("div", "track", ...stretches)];
}

/** @param {OrderPlan} plan */
function timeline(plan) {
  const links = new Set([...plan.orders, ...plan.unmet].map(({ link }) => link));
  const years = plan.years.map(({ start }, i) =>
    stretch("year", [12 * i, Math.min(12 * i + 12, plan.horizon)], plan, start.slice(0, 7), start),
  );
  const rows = [...links].flatMap((link) => linkRow(link, plan));
  const key = [
    "Each blue bar starts when an order must be in service.",
    plan.orders.some((order) => order.late) && " An orange one is already overdue.",
    plan.unmet.length > 0 && " A red line marks the months that miss the target.",
  ];
  return links.size === 0
    ? null
    : html(
        "section",
        "card timeline",
        html("h2", "", "Capacity of each link over time"),
        html("div", "rows", html("div"), html("div", "track", ...years), ...rows),
        html("p", "aside", ...key),
      );
}

/** @type {(data: PageData<OrderPlan>) => View} */
export const ordersView = ({ result }) => ({
  figures: [
    { label: "Total price", value: result.total_price.toLocaleString("en-US") },
    { label: "Orders", value: String(result.orders.length) },
    {
      label: "First order by",
      value: result.orders[0]?.late ? "now" : (result.orders[0]?.order_by ?? "none"),
    },
    { label: "Links left short", value: String(result.unmet.length) },
  ],
  body: timeline(result),
  keepsListings: true,
});
