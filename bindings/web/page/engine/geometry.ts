// A graph that has been laid out, in pixels.

import type { Span } from "./protocol.ts";

export const MOST_BLOCKS = 80;
export const LINE_HEIGHT = 18;
export const PADDING = { x: 10, y: 5 };

export interface Point {
  x: number;
  y: number;
}

export interface Drawing {
  width: number;
  height: number;
  boxes: Box[];
  arrows: Arrow[];
}

/** Its point is its top left corner. */
export interface Box extends Point {
  width: number;
  height: number;
  lines: Line[];
  /** `true` or `false`, if all that it does is to give that answer. */
  answer: string | null;
}

export interface Line {
  offset: string;
  text: string;
  span: Span | null;
}

export interface Arrow {
  /** Empty if the code just goes on. */
  label: string;
  labelAt: Point;
  points: Point[];
}
