// The data that reports/html/html.c embeds, as far as the script reads them. A result is the JSON
// of its command, where an infinite number is null.

export interface PageData<Result> {
  result: Result;
  nodes: Place[];
  networks: Network[]; // the one studied, and the changed one if there is one
  stories: Story[][]; // likewise
}

export interface Place {
  name: string;
  x: number;
  y: number;
  given: boolean;
}

// Nodes are indices of places. A queue without a link is its node's own.
export interface Network {
  nodes: { node: number; failed: boolean }[];
  links: { from: number; to: number; directed: boolean; failed: boolean }[];
  queues: { name: string; node: number; link?: number }[];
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
}

export interface Queue extends Verdict {
  name: string;
  capacity: number;
  load: number;
  kappa: number | null;
  kappa_lower: number | null;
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

export interface Optimization extends Comparison {
  changes: { class: string; route: string[]; load: number; old_paths: Flow[] }[];
}

export interface Scenario extends Verdict {
  failed: string;
  kind: "link" | "srlg" | "node";
  links: { name: string }[];
  weakest: string | null;
  utilisation: number | null;
  unroutable: string[]; // the first of them
  unroutable_count: number;
  unroutable_load: number;
}

export interface WorstCase extends Verdict {
  name: string;
  tail_exponent_lower: number | null;
  cause: string | null;
  capacity: number;
  load: number | null;
  intact: number | null;
}

export interface Failures {
  intact: Verdict;
  scenarios: Scenario[];
  queues: WorstCase[];
}

export interface Need {
  name: string;
  capacity: number;
  needed: number;
  upgrade: boolean;
  least: number;
  least_is_exact: boolean;
  port: number | null;
  port_count: number | null;
  load: number;
  cause: string | null;
}

export interface Sizing {
  target: number;
  before: number | null;
  after: number | null;
  queues: Need[];
}

export interface Estimate {
  probability: number;
  low: number;
  high: number;
  few_events: boolean;
}

export interface SimulatedQueue extends Verdict {
  name: string;
  capacity: number;
  load: number;
  buffer: number | null;
  largest_backlog: number;
  busy: Estimate;
  loss: { rate: number; low: number; high: number } | null;
  fit: {
    slope: number;
    low: number;
    high: number;
    from: number;
    to: number;
    probability: number;
  } | null;
  tail: (Estimate & { level: number })[];
  warnings: string[];
}

export interface Simulation {
  queues: SimulatedQueue[];
}

export interface MuxPoint {
  buffer: number;
  capacity: number;
  exponent?: number | null;
  decay_rate?: number | null;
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
