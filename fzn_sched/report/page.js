// Draws the charts. Only what is in view is handed to Plotly, which keeps large schedules quick.
"use strict";

const INK = "#1f2933", GRID = "#e9ecef";
const FONT = { family: "system-ui, sans-serif", size: 12, color: INK };
const HOVER = { bgcolor: "#fff", bordercolor: "#9aa5b1", font: FONT, align: "left" };
// Plotly's default buttons include one that shares the plot online.
const CONFIG = { displayModeBar: false, responsive: true, doubleClick: false, showTips: false };
// With more boxes of one kind in view, small neighbours are drawn as one.
const MOST_BOXES = 12000;
const MARGIN = { l: 0, r: 44, t: 24, b: 24 };
const LETTER_WIDTH = 6.3, LONGEST_TICK = 36;
const MARKERS = {
  break: { color: "#cfd4da" },
  slow: { color: "#f6e7bf" },
  load: { color: "#9dbbdb", line: { color: "#9dbbdb", width: 0.5 } },
  setup: { color: "#fff", pattern: { shape: "/", size: 4, solidity: 0.3, fgcolor: "#52606d", bgcolor: "#fff" } },
  pause: { color: "rgba(255, 255, 255, 0.6)" },
};
const KEY = { setup: "setup", break: "break", slow: "reduced speed", load: "load" };

const element = (id) => document.getElementById(id);

function shortened(text) {
  return text.length > LONGEST_TICK ? `${text.slice(0, 20)}…${text.slice(-15)}` : text;
}

// Joins the boxes that lie in one cell of a grid, which is made coarser until few enough are left.
function thinned(boxes, across, down) {
  for (let size = 1; boxes.length > MOST_BOXES; size *= 1.5) {
    const cells = new Map();
    for (const box of boxes) {
      const cell = (x, scale) => Math.floor((x * scale) / size);
      const key = [cell(box.x0, across), cell(box.x1, across / 4), cell(box.bottom, down)].join();
      const other = cells.get(key);
      const count = other && (other.count ?? 1) + (box.count ?? 1);
      cells.set(key, !other ? box : {
        x0: Math.min(other.x0, box.x0), x1: Math.max(other.x1, box.x1),
        top: Math.min(other.top, box.top), bottom: Math.max(other.bottom, box.bottom),
        colour: other.colour, count, hover: `${count} drawn together<br>zoom in to part them`,
      });
    }
    boxes = [...cells.values()];
  }
  return boxes;
}

// The name, or its indices alone, or nothing: whichever fits.
function fitting(box, width, height) {
  if (!box.label || height < 12 || width < 9) return "";
  const short = box.short ?? box.label.match(/(?:\[|^task )(#?[-\d,]+)/)?.[1];
  return [box.label, short].find((text) => text && text.length * LETTER_WIDTH + 3 <= width) ?? "";
}

function bars(layer, boxes, across, marker) {
  const least = layer === "task" ? 2 / across : 0;
  return {
    type: "bar", orientation: "h", name: layer,
    base: boxes.map((box) => box.x0),
    x: boxes.map((box) => Math.max(box.x1 - box.x0, least)),
    y: boxes.map((box) => (box.top + box.bottom) / 2),
    width: boxes.map((box) => box.bottom - box.top),
    hovertext: boxes.map((box) => box.hover),
    hoverinfo: layer === "pause" ? "skip" : "text",
    marker: { line: { width: 0 }, ...marker },
  };
}

function lines(name, segments, line) {
  return {
    type: "scatter", mode: "lines", name, line,
    x: segments.flatMap(({ x0, x1 }) => [x0, (x0 + x1) / 2, x1, null]),
    y: segments.flatMap(({ y }) => [y, y, y, null]),
    hovertext: segments.flatMap(({ hover }) => [hover, hover, hover, null]),
    hoverinfo: name === "limit" ? "text" : "skip",
  };
}

class Gantt {
  constructor(schedule) {
    this.layout = new Layout(schedule);
    this.plot = element("gantt");
    const longest = this.layout.ticks.reduce((most, { label }) => Math.max(most, shortened(label).length), 0);
    this.margin = { ...MARGIN, l: 16 + 7 * longest };
    this.showKey();
    this.showAll().then(() => {
      this.plot.on("plotly_relayout", () => {
        const { xaxis, yaxis } = this.plot.layout;
        this.draw([...xaxis.range], [...yaxis.range]);
      });
      this.plot.on("plotly_doubleclick", () => this.showAll());
    });
    for (const id of ["find", "only-critical"]) {
      element(id).addEventListener("input", () => {
        clearTimeout(this.timer);
        this.timer = setTimeout(() => this.draw(this.xs, this.ys), 150);
      });
    }
    element("reset").addEventListener("click", () => this.showAll());
  }

  showKey() {
    const { boxes, limits } = this.layout;
    const entries = [["critical", "critical"], ...Object.entries(KEY).filter(([layer]) => boxes[layer].length)];
    for (const [kind, text] of limits.length ? [...entries, ["limit", "limit"]] : entries) {
      const entry = element("key").appendChild(document.createElement("span"));
      entry.append(Object.assign(document.createElement("i"), { className: kind }), text);
    }
  }

  showAll() {
    const { first, last, height } = this.layout;
    const spare = (last - first) / 200;
    return this.draw([first - spare, last + spare], [height, 0]);
  }

  // Which tasks to pick out, as the controls ask.
  wanted() {
    const text = element("find").value.replaceAll(" ", "").toLowerCase();
    const onlyCritical = element("only-critical").checked;
    const { tasks } = this.layout;
    const wanted = new Set(tasks.filter((task) =>
      (task.critical || !onlyCritical) && task.name.replaceAll(" ", "").toLowerCase().includes(text)));
    const total = `${tasks.length} task${tasks.length === 1 ? "" : "s"}`;
    element("count").textContent = wanted.size < tasks.length ? `${wanted.size} of ${total}` : total;
    return wanted;
  }

  traces(xs, ys) {
    const { layout, margin } = this;
    const across = Math.max(this.plot.clientWidth - margin.l - margin.r, 1) / (xs[1] - xs[0]);
    const down = layout.height / (ys[0] - ys[1]);
    const inView = (box) => box.x1 >= xs[0] && box.x0 <= xs[1] && box.bottom >= ys[1] && box.top <= ys[0];
    const wanted = this.wanted();
    const labels = {
      type: "scatter", mode: "text", name: "label", hoverinfo: "skip", textfont: { size: 11 },
      x: [], y: [], text: [],
    };
    const traces = [];
    for (const [layer, every] of Object.entries(layout.boxes)) {
      const boxes = every.filter(inView);
      if (MARKERS[layer]) {
        traces.push(bars(layer, thinned(boxes, across, down), across, MARKERS[layer]));
        continue;
      }
      const groups = { dim: [], plain: [], critical: [] };
      for (const box of boxes) {
        const group = box.task && !wanted.has(box.task) ? "dim" : box.task?.critical ? "critical" : "plain";
        groups[group].push(box);
        const [x0, x1] = [Math.max(box.x0, xs[0]), Math.min(box.x1, xs[1])];
        const text = group !== "dim" && fitting(box, (x1 - x0) * across, (box.bottom - box.top) * down);
        if (text) {
          labels.x.push((x0 + x1) / 2);
          labels.y.push((box.top + box.bottom) / 2);
          labels.text.push(plain(text));
        }
      }
      for (const [group, members] of Object.entries(groups)) {
        const shown = thinned(members, across, down);
        const roomy = (box) => (box.x1 - box.x0) * across > 5 && (box.bottom - box.top) * down > 5;
        const isCritical = group === "critical";
        traces.push(bars(layer, shown, across, {
          color: group === "dim" ? "#e4e7eb" : shown.map((box) => box.colour),
          line: {
            color: isCritical ? INK : "#fff",
            width: shown.map((box) => (roomy(box) ? (isCritical ? 1.6 : 0.8) : isCritical ? 0.7 : 0)),
          },
        }));
      }
    }
    const rules = layout.rules.map((y) => ({ x0: layout.first, x1: layout.last, y }));
    return [
      ...traces.filter((trace) => trace.x.length),
      lines("rule", rules, { color: "#d9dee3", width: 1 }),
      lines("limit", layout.limits, { color: "#cf3b3b", width: 1.5, dash: "5px,3px" }),
      labels,
      // An axis is drawn only if a trace uses it.
      { type: "scatter", x: [], y: [], xaxis: "x2", yaxis: "y2" },
    ];
  }

  draw(xs, ys) {
    [this.xs, this.ys] = [xs, ys];
    const { ticks, scales, height } = this.layout;
    const marks = (list) => ({
      tickmode: "array", tickvals: list.map(({ y }) => y), ticktext: list.map(({ label }) => plain(shortened(label))),
      showgrid: false, zeroline: false, type: "linear", ticklabelstandoff: 4,
    });
    const time = { type: "linear", zeroline: false, exponentformat: "none", gridcolor: GRID };
    return Plotly.react(this.plot, this.traces(xs, ys), {
      height: height + MARGIN.t + MARGIN.b, margin: this.margin, font: FONT, hoverlabel: HOVER,
      barmode: "overlay", showlegend: false, hovermode: "closest", hoverdistance: 3,
      xaxis: { ...time, range: [...xs], side: "top" },
      xaxis2: { ...time, matches: "x", overlaying: "x", side: "bottom", showgrid: false },
      yaxis: { ...marks(ticks), range: [...ys] },
      yaxis2: { ...marks(scales), matches: "y", overlaying: "y", side: "right", tickfont: { size: 10 } },
    }, CONFIG);
  }
}

function drawProgress(history) {
  const trace = (name, column, color, isOwn) => {
    const rows = history.filter((row, place) => row[column] !== null && (isOwn(row) || place === history.length - 1));
    return {
      type: "scatter", mode: "lines+markers", name, line: { shape: "hv", color, width: 2 },
      marker: { size: rows.map((row) => (row[3] ? 5 : 0)), opacity: 1, line: { width: 0 } },
      x: rows.map((row) => row[0]), y: rows.map((row) => row[column]), hoverinfo: "text",
      hovertext: rows.map((row) =>
        `<b>${name} ${row[column]}</b><br>at ${row[0].toFixed(2)} s${row[3] && `<br>from ${plain(row[3])}`}`),
    };
  };
  Plotly.newPlot("progress", [
    trace("objective", 1, "#2f6fb0", (row) => row[4]),
    trace("bound", 2, "#d9822b", (row) => !row[4]),
  ], {
    height: 240, margin: { l: 60, r: MARGIN.r, t: 10, b: 40 }, font: FONT, hoverlabel: HOVER,
    showlegend: true, legend: { orientation: "h", x: 1, xanchor: "right", y: 1, yanchor: "bottom" },
    xaxis: { title: { text: "seconds" }, gridcolor: GRID, zeroline: false },
    yaxis: { gridcolor: GRID, zeroline: false, exponentformat: "none", automargin: true },
  }, { ...CONFIG, doubleClick: "autosize" });
}

const { schedule, history: steps } = JSON.parse(element("data").textContent);
element("empty").hidden = !schedule || schedule.tasks.length > 0;
element("schedule").hidden = !schedule?.tasks.length;
element("search").hidden = !steps.length;
element("unnamed").hidden = !schedule?.tasks.some(([name]) => name.startsWith("task "));
if (schedule?.tasks.length) new Gantt(schedule);
if (steps.length) drawProgress(steps);
