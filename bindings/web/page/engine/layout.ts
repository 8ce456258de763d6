// Lays out the graph of a program's jumps.

import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from "@dagrejs/dagre";
import { type Box, type Drawing, LINE_HEIGHT, MOST_BLOCKS, PADDING } from "./geometry.ts";
import type { Block, Code, Instruction } from "./protocol.ts";

/** That of a monospace font at 12 pixels. */
const CHARACTER_WIDTH = 7.25;
const MOST_LINES = 7;
const LONGEST_LINE = 46;

/** Gives null for a program that is too large to draw. */
export function draw({ blocks, instructions }: Code): Drawing | null {
  if (blocks === null || blocks.length > MOST_BLOCKS) return null;
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({ nodesep: 24, edgesep: 16, ranksep: 38, marginx: 12, marginy: 12 });

  const contents = blocks.map((block) => ({ id: `${block.start}`, ...fill(block, instructions) }));
  for (const { id, width, height } of contents) graph.setNode(id, { width, height });
  for (const block of blocks) {
    for (const { name, target } of exits(block, instructions)) {
      const size = name === "" ? {} : { width: textWidth(name), height: 12 };
      graph.setEdge(`${block.start}`, `${target}`, { ...size, labelpos: "c" }, name);
    }
  }
  layout(graph);

  const boxes = contents.map(({ id, ...box }) => {
    const { x = 0, y = 0 } = graph.node(id);
    return { ...box, x: x - box.width / 2, y: y - box.height / 2 };
  });
  const arrows = graph.edges().map((edge) => {
    const { x = 0, y = 0, points = [] } = graph.edge(edge);
    return { label: edge.name ?? "", labelAt: { x, y }, points };
  });
  const { width = 0, height = 0 } = graph.graph();
  return { width, height, boxes, arrows };
}

function exits({ end }: Block, instructions: Instruction[]): { name: string; target: number }[] {
  const { jumps = [], fallsThrough = false } = instructions[end - 1] ?? {};
  // A plain jump needs no word.
  const named = jumps.map(({ name, target }) => ({ name: name === "to" ? "" : name, target }));
  return fallsThrough ? [...named, { name: "", target: end }] : named;
}

function fill({ start, end }: Block, instructions: Instruction[]): Omit<Box, "x" | "y"> {
  const own = instructions.slice(start, end);
  const lines = own.map(({ offset, mnemonic, operands, span }) => ({
    offset,
    text: shortened(`${mnemonic} ${operands}`.trimEnd()),
    span,
  }));
  if (lines.length > MOST_LINES) {
    const count = lines.length - MOST_LINES + 1;
    lines.splice(MOST_LINES - 3, count, { offset: "", text: `… ${count} more`, span: null });
  }
  const widths = lines.map(({ offset, text }) => textWidth(`${offset} ${text}`));
  return {
    lines,
    width: Math.max(...widths) + 2 * PADDING.x,
    height: lines.length * LINE_HEIGHT + 2 * PADDING.y,
    answer: own[0]?.mnemonic === "answer" ? own[0].operands : null,
  };
}

function shortened(text: string): string {
  const characters = [...text.slice(0, 4 * LONGEST_LINE)];
  const fits = characters.length <= LONGEST_LINE;
  return fits ? text : `${characters.slice(0, LONGEST_LINE - 1).join("")}…`;
}

/** East Asian characters and emoji take two columns. */
function textWidth(text: string): number {
  const wide = [...text].filter((character) => character >= "\u2e80").length;
  return ([...text].length + wide) * CHARACTER_WIDTH;
}
