// The jumps, as boxes and arrows.

import {
  type Arrow,
  type Box,
  type Drawing,
  LINE_HEIGHT,
  type Line,
  MOST_BLOCKS,
  PADDING,
  type Point,
} from "../engine/geometry.ts";
import type { Code } from "../engine/protocol.ts";
import { byId, counted, hint, setChildren, svg } from "./dom.ts";
import { standsFor } from "./pointing.ts";

/** A wide graph shrinks to fit, but only as far as it stays legible. */
const SMALLEST_SCALE = 0.7;

export function showGraph(code: Code | null, drawing: Drawing | null): void {
  const excuse =
    code === null
      ? "Its jumps are drawn here."
      : `This program is too large to draw: a graph has at most ${MOST_BLOCKS} boxes.`;
  setChildren(byId("graph", HTMLElement), drawing === null ? hint(excuse) : picture(drawing));
}

function picture({ width, height, boxes, arrows }: Drawing): SVGElement {
  const label = `${counted(boxes.length, "block")} of instructions, with the jumps of the listing`;
  const image = svg(
    "svg",
    { viewBox: `0 0 ${width} ${height}`, width, role: "img", "aria-label": label },
    ...arrows.map(arrow),
    ...boxes.map(box),
  );
  image.style.minWidth = `${width * SMALLEST_SCALE}px`;
  return image;
}

function box({ x, y, width, height, lines, answer }: Box): SVGElement {
  const line = ({ offset, text, span }: Line, index: number) => {
    const top = PADDING.y + index * LINE_HEIGHT;
    return svg(
      "g",
      { class: "line", ...standsFor(span) },
      svg("rect", { x: 3, y: top, width: width - 6, height: LINE_HEIGHT, rx: 3 }),
      svg("text", { x: PADDING.x, y: top + LINE_HEIGHT / 2 }, svg("tspan", {}, offset), ` ${text}`),
    );
  };
  return svg(
    "g",
    { class: `box ${answer ?? ""}`, transform: `translate(${x} ${y})` },
    svg("rect", { width, height, rx: 6 }),
    ...lines.map(line),
  );
}

function arrow({ label, labelAt, points }: Arrow): SVGElement {
  return svg(
    "g",
    { class: `arrow ${label}` },
    svg("path", { d: curve(points) }),
    head(points),
    label !== "" && svg("text", { ...labelAt }, label),
  );
}

/** It passes through the middle of each segment, and rounds the corners between them. */
function curve(points: Point[]): string {
  const steps = points.map(({ x, y }, index) => {
    const next = points[index + 1];
    if (index === 0) return `M${x} ${y}`;
    return next ? `Q${x} ${y} ${(x + next.x) / 2} ${(y + next.y) / 2}` : `L${x} ${y}`;
  });
  return steps.join("");
}

function head(points: Point[]): SVGElement | null {
  const [from, to] = points.slice(-2);
  if (from === undefined || to === undefined) return null;
  const degrees = (Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI;
  const transform = `translate(${to.x} ${to.y}) rotate(${degrees})`;
  return svg("polygon", { points: "0,0 -8,-3.5 -8,3.5", transform });
}
