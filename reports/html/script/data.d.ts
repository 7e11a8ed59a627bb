// The data that reports/html/html.c embeds, as far as the script reads them. A result is the JSON
// of its command, where an infinite number is null.

export interface PageData<Result> {
  result: Result;
  nodes: { name: string; given: boolean }[]; // given: the file has its position
  layouts: Layout[];
  class_count: number;
  classes: NamedClass[]; // those that the result names
  networks: Network[]; // the one studied, and the changed one if there is one
  stories: Story[][]; // likewise
  estimates: QuickEstimate[][]; // likewise, unless the result has sampled figures
}

export interface NamedClass {
  name: string;
  load: number;
  path_count: number;
  paths: Flow[]; // the first of them
}

// The position of each node.
export interface Layout {
  kind: "geographic" | "drawn" | "schematic" | "tiers";
  x: number[];
  y: number[];
}

// Nodes are indices of the page's nodes. A queue without a link is its node's own.
export interface Network {
  nodes: { node: number; failed: boolean }[];
  links: { from: number; to: number; directed: boolean; failed: boolean }[];
  queues: { name: string; node: number; link?: number; capacity: number; load: number }[];
}

export interface QuickEstimate {
  name: string;
  overflow: number;
  loss: number;
}

// What comes with a sampled value. "simulate" has few_events where the others have doubts.
export interface Sampled {
  low: number;
  high: number;
  method?: string;
  doubts?: string[];
  few_events?: boolean;
}

export interface Chance extends Sampled {
  probability: number;
}

export interface Losses {
  overflow?: Chance | null; // null for an unlimited buffer
  loss?: (Sampled & { rate: number; fraction: number }) | null;
  priorities?: (Losses & { priority: number | null; load: number })[];
}

// Only classes that slow down have more than a name.
export interface Transfers {
  name: string;
  unstable?: boolean;
  throughput?: (Sampled & { rate: number; share: number; doubts: string[] }) | null;
  transfer_time?: { mean: number } | null;
}

export interface Measured extends Partial<Verdict>, Losses {
  name: string;
  capacity: number;
  load: number | null;
  quick?: QuickEstimate;
}

export interface Story {
  name: string;
  cause: string;
  verdict: string[];
  input: number | null;
  rates: Rates[]; // one for each of the queue's sessions
  replay?: Moment[] | null;
}

export interface Rates {
  beta: number;
  rate: number;
  scaled_rate: number | null; // null if the route avoids the queue
  throttles: { queue: string; scale: number; rate_after: number }[]; // the last one first
}

export interface Moment {
  time: number;
  backlog: number;
  via_backlog: number;
}

export interface Flow {
  class: string;
  route: string[];
  queues: string[];
}

export interface Sessions extends Flow {
  count: number;
}

export interface Release {
  kappa: number;
  via: string;
  peak_input: number;
  schedule: (Sessions & { start: number; end: number })[];
}

export interface Verdict {
  tail_exponent: number | null;
  status: string | null;
  floor?: number | null;
  bracketed?: boolean; // the true exponent lies from floor to tail_exponent
}

export interface Queue extends Verdict, Losses {
  name: string;
  capacity: number;
  load: number;
  kappa: number | null;

  critical: boolean;
  sessions: Sessions[];
  release: Release | null;
}

export interface Analysis {
  queues: Queue[];
  nodes: { name: string; weakest: string | null }[];
}

export interface Pair {
  name: string;
  change: string;
  before: Queue | null;
  after: Queue | null;
}

export interface Comparison {
  measure?: string;
  queues: Pair[];
}

export interface ClassEnds {
  class: string;
  source: string;
  target: string;
  load: number;
}

export interface WhatIf extends Comparison {
  unroutable_count: number;
  unroutable_classes: ClassEnds[]; // the first of them
  rerouted: (ClassEnds & { paths: Flow[] })[];
}

export interface WeightChange {
  link: string;
  weight: number;
  old_weight: number;
}

export interface Optimization extends Comparison {
  changes: { class: string; route: string[]; load: number; old_paths: Flow[] }[];
  weights?: WeightChange[];
  peak_utilisation: { bound: number | null };
  worst_failure?: { before: Outcome; after: Outcome };
}

// The worst queues of a network, intact or with a failure.
export interface Outcome extends Partial<Verdict> {
  weakest?: string | null;
  busiest: string | null;
  peak_utilisation: number;
  worst_overflow?: Chance & { queue: string | null };
}

export interface Scenario extends Outcome {
  failed: string;
  kind: "link" | "member" | "srlg" | "node";
  probability?: number | null; // with failure rates
  links: { name: string }[];
  harm: { queue: string; before: number | null; after: number; amount: number } | null;
  cuts_off: boolean;
  unroutable: string[]; // the first of them
  unroutable_count: number;
  unroutable_load: number;
}

export interface WorstCase extends Measured {
  cause: string | null;
  intact_load: number;
  intact?: number | null; // by exponent
  intact_overflow?: Chance; // by overflow
}

export interface Failures {
  measure: string;
  intact: Outcome;
  scenarios: Scenario[];
  by_likelihood?: boolean;
  queues: WorstCase[];
}

export interface SitePair {
  source: string;
  target: string;
  cut_off: Chance;
  unavailable: Chance;
}

export interface Component {
  name: string;
  kind: Scenario["kind"];
  links: { name: string }[];
  probability: number;
  rate_from: "given" | "default" | "length";
  share: number;
}

export interface HarmfulState {
  failed: string[];
  probability: number;
  share: number;
  unavailable: number;
  cut_off: number;
}

export interface WeighedQueue extends Measured {
  overflow: Chance;
  intact: Chance;
}

export interface Availability {
  with_traffic: boolean;
  unavailable: Chance;
  unexplored: number;
  pair_count: number;
  pairs: SitePair[]; // the worst of them
  components: Component[];
  states: HarmfulState[];
  queues: WeighedQueue[];
}

export interface Need {
  name: string;
  capacity: number;
  needed: number;
  upgrade: boolean;
  least: number | null; // null if it has enough by overflow
  least_is_exact: boolean;
  port: number | null;
  port_count: number | null;
  price?: number | null;
  load: number;
  cause: string | null;
  meets_target?: boolean;
  months?: number | null; // with --growth; null is never
  months_after?: number | null;
  before?: Omit<Measured, "name">; // by overflow
  after?: Omit<Measured, "name">;
  cures?: Record<"capacity" | "buffer" | "buffer_time" | "rate", number | null> | null;
}

export interface Order {
  link: string;
  month: number;
  order_by: string;
  action: "add" | "replace";
  ports: { speed: number; count: number };
  capacity: number;
  capacity_before: number;
  late: boolean;
}

export interface OrderPlan {
  horizon: number; // in months
  total_price: number;
  orders: Order[];
  years: { start: string }[];
  unmet: { link: string; spells: { first: number; end: number }[] }[];
}

export interface Sizing {
  measure?: string;
  target: number | null;
  max_overflow?: number | null;
  max_loss?: number | null;
  cost?: number | null;
  before: number | null;
  after: number | null;
  queues: Need[];
}

export interface Cause {
  class: string; // with the most load among the classes of its profile
  classes: number;
  rate: number | null; // null for bursts
  sessions: number | null;
  usual_sessions: number | null;
}

export interface RiskQueue extends Verdict, Losses {
  name: string;
  capacity: number;
  load: number;
  buffer: number | null;
  tail: (Chance & { level: number })[];
  windows: (Chance & { length: number })[];
  causes: Cause[];
  // Over a period:
  readings?: { mean: number | null; p95: number; max: number; missing: number };
  hours?: (number | null)[]; // from Monday 00:00
  peak_hours?: string | null;
  spells?: { start: string; end: string; overflow_seconds: number; highest_reading: number }[];
  trace?: Trace;
}

// Runs of slots, each `step` seconds long. A gap is null.
export interface Trace {
  step: number;
  mean: (number | null)[];
  highest: (number | null)[];
  overflow: (number | null)[];
}

export interface Period {
  start: string;
  seconds: number; // in the slots that count
}

export interface ClassLoss extends Transfers {
  loss_fraction: number;
  low: number;
  high: number;
  doubtful: boolean;
}

export interface Risk {
  period?: Period;
  partial: boolean;
  queues: RiskQueue[];
  classes: ClassLoss[]; // the worst of them
}

export interface SimulatedQueue extends Verdict, Losses {
  name: string;
  capacity: number;
  load: number;
  buffer: number | null;
  largest_backlog: number;
  busy: Chance;

  fit: {
    slope: number;
    low: number;
    high: number;
    from: number;
    to: number;
    probability: number;
  } | null;
  tail: (Chance & { level: number })[];
  warnings: string[];
}

export interface Simulation {
  time: number;
  fluid: { offered: number; lost: number };
  queues: SimulatedQueue[];
  classes?: Transfers[];
}

export interface MuxPoint {
  buffer: number;
  capacity: number;
  exponent?: number | null;
  decay_rate?: number | null;
  estimate?: (Losses & { tail: Chance }) | null;
  doubtful?: string[]; // the formulas that do not hold here
  simulated?: {
    tail_probability: { value: number; interval: [number, number]; few_events: boolean };
  };
  [measure: `log10_${string}`]: number | null | undefined;
}

export interface OneQueue {
  capacity: number;
  warnings: { message: string }[];
}

export interface Mux extends OneQueue, MuxPoint {
  regime: string;
  load: number;
  solved_for?: "buffer" | "capacity";
  target?: number;
  curve: MuxPoint[];
}

export interface Region extends OneQueue {
  buffer: number;
  target: number;
  background_load: number;
  axes: { class: string; unit_load: number }[];
  boundary: number[][];
}
