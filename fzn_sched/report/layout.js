// Turns a schedule into boxes and lines. x is time, and y is pixels from the top before any zoom.
"use strict";

const PALETTE = [
  "#7fb2e0", "#f5b173", "#8fce94", "#ee9a9a", "#bda7dd", "#76cfcb", "#f0d672", "#eeaacf",
  "#c3a893", "#b8cc70", "#a4aee8", "#a9bac4",
];
const ROW = 26, LANE = 17, MOST_LANES_HEIGHT = 260, LOAD_HEIGHT = 70, GAP = 8;

// Plotly reads tags and these entities in any text.
function plain(text) {
  return String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
}

function colour(number) {
  return number === null ? "#c4cad1" : PALETTE.at((number - 1) % PALETTE.length);
}

function during(since, until) {
  return since === until ? `at ${since}` : `${since} to ${until} (${until - since})`;
}

// A task has the colour of its state or setup type, or else of its first index.
function readTasks(schedule) {
  const kinds = new Map();
  for (const resource of schedule.resources) {
    for (const [number, , kind] of resource.uses) if (kind !== null) kinds.set(number, kind);
  }
  const critical = new Set(schedule.critical);
  return schedule.tasks.map(([name, family, start, end, notes, calendar, spans], number) => ({
    name, start, end, notes, spans,
    pauses: schedule.calendars[calendar],
    critical: critical.has(number),
    colour: colour(kinds.get(number) ?? family),
  }));
}

// Gives each use the first lane that is free, and returns how many there are.
function packLanes(uses) {
  const ends = [];
  uses.sort((a, b) => b.task.spans - a.task.spans || a.task.start - b.task.start || a.task.end - b.task.end);
  for (const use of uses) {
    const free = ends.findIndex((end) => end <= use.task.start);
    use.lane = free < 0 ? ends.length : free;
    ends[use.lane] = use.task.end;
  }
  return Math.max(ends.length, 1);
}

class Layout {
  constructor(schedule) {
    this.tasks = readTasks(schedule);
    this.boxes = { break: [], slow: [], load: [], setup: [], state: [], task: [], pause: [] };
    this.limits = [];
    this.ticks = [];
    this.scales = [];
    this.rules = [];
    this.height = GAP / 2;
    this.first = this.tasks.reduce((least, task) => Math.min(least, task.start), Infinity);
    this.last = this.tasks.reduce((most, task) => Math.max(most, task.end), this.first + 1);
    if (this.first > 0 && this.first < this.last / 4) this.first = 0;
    this.rowHeight = schedule.resources.length > 40 ? LANE : ROW;
    if (schedule.critical.length) {
      this.addLanes("critical path", schedule.critical.map((number) => [number, ""]), [], true);
      this.endResource();
    }
    for (const resource of schedule.resources) this.addResource(resource);
  }

  addResource(resource) {
    const { name, uses, setups, segments, limits } = resource;
    if (segments) this.addStates(resource);
    if (uses.length || !(segments || limits.length)) this.addLanes(name, uses, segments ? [] : setups);
    if (limits.length) this.addLoad(resource);
    this.endResource();
  }

  endResource() {
    this.rules.push(this.height + GAP / 2);
    this.height += GAP;
  }

  // Reserves a strip, and returns its top and bottom.
  strip(label, height) {
    this.ticks.push({ y: this.height + height / 2, label });
    this.height += height;
    return [this.height - height, this.height];
  }

  add(layer, since, until, top, bottom, hover, more) {
    const [x0, x1] = [Math.max(since, this.first), Math.min(until, this.last)];
    if (x0 < x1 || layer === "task") this.boxes[layer].push({ x0, x1, top, bottom, hover, ...more });
  }

  addSetups(setups, top, bottom, word) {
    const inset = (bottom - top) / 5;
    for (const [since, until] of setups) {
      this.add("setup", since, until, top + inset, bottom - inset, `${word}<br>${during(since, until)}`);
    }
  }

  addLanes(name, listed, setups, isPath) {
    const uses = listed.map(([number, note]) => ({ task: this.tasks[number], note }));
    const lanes = packLanes(uses);
    const lane = lanes === 1 ? this.rowHeight : Math.min(LANE, MOST_LANES_HEIGHT / lanes);
    const [top, bottom] = this.strip(name, lanes * lane);
    const inset = lane > 8 ? 1 : 0;
    for (const { task, note, lane: place } of uses) {
      const [y0, y1] = [top + place * lane + inset, top + (place + 1) * lane - inset];
      const lines = [
        during(task.start, task.end), ...task.notes, task.spans && "spans other tasks",
        !isPath && (note ? `${name}: ${note}` : name), task.critical && "on the critical path",
      ];
      const hover = [`<b>${plain(task.name)}</b>`, ...lines.filter(Boolean).map(plain)].join("<br>");
      this.add("task", task.start, task.end, y0, y1, hover, { task, label: task.name, colour: task.colour });
      for (const [since, until, percent] of task.pauses) {
        if (since >= task.end) break;
        if (until <= task.start || percent) continue;
        this.add("pause", Math.max(since, task.start), Math.min(until, task.end), y0, y1, "");
      }
    }
    this.addSetups(setups, top, bottom, "setup");
    if (!isPath) this.addCalendars(uses, top - GAP / 2, bottom + GAP / 2);
  }

  addCalendars(uses, top, bottom) {
    const users = new Map(), pauses = new Map();
    for (const { task } of uses) users.set(task.pauses, (users.get(task.pauses) ?? 0) + 1);
    for (const [calendar, count] of users) {
      for (const pause of calendar) {
        pauses.set(String(pause), [pause, (pauses.get(String(pause))?.[1] ?? 0) + count]);
      }
    }
    for (const [[since, until, percent], count] of pauses.values()) {
      const what = percent ? `${Number(percent.toFixed(1))}% speed` : "break";
      const whose = count < uses.length ? ` for ${count} of these ${uses.length} tasks` : "";
      const when = during(Math.max(since, this.first), Math.min(until, this.last));
      this.add(percent ? "slow" : "break", since, until, top, bottom, `${what}${whose}<br>${when}`);
    }
  }

  addStates({ name, segments, setups }) {
    const [top, bottom] = this.strip(`${name}: state`, ROW);
    for (const [since, until, state] of segments) {
      const more = { label: `state ${state}`, short: String(state), colour: colour(state) };
      this.add("state", since, until, top + 1, bottom - 1, `<b>state ${state}</b><br>${during(since, until)}`, more);
    }
    this.addSetups(setups, top, bottom, "transition");
    this.height += GAP / 2;
  }

  addLoad({ name, firstLevel, load, limits }) {
    this.height += GAP;
    const [top, bottom] = this.strip(`${name}: load`, LOAD_HEIGHT);
    const peak = load.reduce((most, [, level]) => Math.max(most, level), Math.max(firstLevel, 1));
    // A limit far above the load would flatten it. The hover text still gives it.
    const drawn = (value) => value !== null && value >= 0 && value <= 5 * peak;
    const most = limits.reduce((most, [, high]) => (drawn(high) ? Math.max(most, high) : most), peak);
    const y = (value) => bottom - ((bottom - top) * value) / most;
    const range = (low, high) =>
      [low !== null && `at least ${low}`, high !== null && `at most ${high}`].filter(Boolean).join(", ");
    const always = limits.filter(([, , window]) => !window).map(([low, high]) => range(low, high));
    const steps = [[this.first, firstLevel], ...load, [this.last]];
    for (let place = 0; place + 1 < steps.length; place++) {
      const [[since, level], [until]] = [steps[place], steps[place + 1]];
      const hover = [`<b>load ${level}</b>`, during(since, until), ...always.filter(Boolean)].join("<br>");
      if (level) this.add("load", since, until, y(level), bottom, hover);
    }
    const marked = new Set([0]);
    for (const [low, high, window] of limits) {
      const [x0, x1] = window ?? [this.first, this.last];
      const hover = range(low, high) + (window ? `<br>${during(x0, x1)}` : "");
      for (const value of [low, high].filter(drawn)) {
        this.limits.push({ x0, x1, y: y(value), hover });
        if (!window) marked.add(value);
      }
    }
    if (bottom - y(Math.max(...marked)) < LOAD_HEIGHT - 12) marked.add(most);
    if ([...marked].some((value) => value && bottom - y(value) < 12)) marked.delete(0);
    for (const value of marked) this.scales.push({ y: y(value), label: String(value) });
  }
}
