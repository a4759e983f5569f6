"use strict";
// Names on a canvas, for both views: each takes the first free place, or is left out until there is room.

const LONGEST_NAME = 28;
const LABEL_HEIGHT = 14;
const LABEL_CELL = 64;

/** Sizes a canvas to its box, clears it, and returns a context that measures in CSS pixels. */
function freshContext(canvas) {
  const ratio = window.devicePixelRatio;
  canvas.width = Math.round(canvas.clientWidth * ratio);
  canvas.height = Math.round(canvas.clientHeight * ratio);
  const context = canvas.getContext("2d");
  context.scale(ratio, ratio);
  context.lineJoin = "round";
  return context;
}

class Labels {
  constructor(context) {
    this.context = context;
    this.width = context.canvas.clientWidth;
    this.height = context.canvas.clientHeight;
    this.taken = new Map();
  }

  /** `places` are [x, y, side]: the text is centred there (0), starts there (1) or ends there (-1). */
  put(name, places, { colour = INK, bold = false, size = 11, plate = false } = {}) {
    const within = places.filter(([x, y]) => x > 0 && x < this.width && y > 6 && y < this.height - 6);
    if (within.length === 0) return;
    const context = this.context;
    const text = name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name;
    context.font = `${bold ? 700 : 400} ${size}px system-ui, Arial, sans-serif`;
    const width = context.measureText(text).width + 4;
    for (const [x, y, side = 0] of within) {
      const left = x + (side - 1) * width / 2;
      if (left < 0 || left + width > this.width) continue;
      if (!this.take([left, y - LABEL_HEIGHT / 2, left + width, y + LABEL_HEIGHT / 2])) continue;
      Object.assign(context, { textBaseline: "middle", lineWidth: 3, strokeStyle: "#ffffffe6", fillStyle: colour });
      if (plate) {
        context.lineWidth = LABEL_HEIGHT;
        context.stroke(new Path2D(`M${left},${y}h${width}`));
      } else {
        context.strokeText(text, left + 2, y);
      }
      context.fillText(text, left + 2, y);
      return;
    }
  }

  name(item, places) {
    const colour = item.failed ? BAD : item === state.selected ? SELECTED : INK;
    const urgent = isUrgent(item), text = item.failed ? `✕ ${item.name}` : item.name;
    this.put(text, places, { colour, bold: urgent || isColumn(item), size: urgent ? 12 : 11, plate: urgent });
  }

  take(box) {
    const cells = [];
    for (let i = Math.floor(box[0] / LABEL_CELL); i * LABEL_CELL <= box[2]; i++) {
      for (let j = Math.floor(box[1] / LABEL_CELL); j * LABEL_CELL <= box[3]; j++) cells.push(`${i},${j}`);
    }
    const meets = (other) => box[0] < other[2] && other[0] < box[2] && box[1] < other[3] && other[1] < box[3];
    if (cells.some((cell) => this.taken.get(cell)?.some(meets))) return false;
    for (const cell of cells) this.taken.set(cell, [...(this.taken.get(cell) ?? []), box]);
    return true;
  }
}

const NAMING_ORDER = ["borehole", "column", "cap", "footing", "beam", "pile", "collar"];

function isUrgent(item) {
  return item === state.selected || item.failed;
}

/** The items to name, most important first. One that is urgent is always among them. */
function toName(hasRoom) {
  const wanted = (item) => isUrgent(item) || (!state.hidden.has("names") && hasRoom(item));
  const rank = (item) => (item === state.selected ? -20 : item.failed ? -10 : 0) + NAMING_ORDER.indexOf(item.kind);
  return items.filter(isShown).filter(wanted).sort((a, b) => rank(a) - rank(b));
}

/** Calls `draw` once before the next frame, however often it is asked to. */
function oncePerFrame(draw) {
  let waiting = false;
  return () => {
    if (waiting) return;
    waiting = true;
    requestAnimationFrame(() => { waiting = false; draw(); });
  };
}

/** Calls `action` with the place of a press that neither dragged nor was one finger of two. */
function onTap(canvas, action) {
  let press = null;
  canvas.addEventListener("pointerdown", (event) => { press = event.isPrimary && event.button === 0 ? event : null; });
  canvas.addEventListener("pointermove", (event) => {
    if (press && Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY) > 6) press = null;
  });
  canvas.addEventListener("pointerup", (event) => { if (press) action(event.offsetX, event.offsetY); });
}
