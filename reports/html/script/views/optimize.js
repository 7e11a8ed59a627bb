// The page of "optimize".

/** @import { Optimization, PageData } from "../data" */
/** @import { View } from "../parts.js" */
import { comparisonView, moveTab, pairTab } from "./comparison.js";

/** @type {(data: PageData<Optimization>) => View} */
export const optimizeView = (data) => {
  const queues = pairTab(data);
  const moves = data.result.changes.map((moved) => ({
    ...moved,
    routes: [moved.old_paths, [{ route: moved.route }]],
  }));
  return comparisonView(data, [moveTab("Route changes", moves, queues), queues]);
};
