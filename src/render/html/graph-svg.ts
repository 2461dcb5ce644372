import { escapeHtml } from './escape.js';
import { layOut, type Needs, type Point } from './graph-layout.js';

export interface Box {
  name: string;
  href: string;
  /** If it has a folder, that is written small above the rest. */
  label: string;
}

// For the style sheet's font sizes, of 12 and 9.5 pixels.
const nameCharacterWidth = 7.3;
const folderCharacterWidth = 5.8;
const columnGap = 36;
const rowGap = 8;
const narrowestGrid = 700;
/** A wide graph shrinks this far to fit the window, and then scrolls. */
const smallestScale = 0.8;

/** The boxes beyond those of `needs` have no edge, and stand in rows below the others. */
export function drawGraph(boxes: Box[], needs: Needs): string {
  const boxHeight = boxes.some(({ label }) => label.includes('.')) ? 32 : 24;
  const layout = layOut(needs, boxHeight + rowGap);
  const widths: number[] = [];
  layout.nodes.forEach(({ column }, node) => (widths[column] = Math.max(widths[column] ?? 0, widthOf(boxes[node]!))));
  const lefts = [1];
  for (const width of widths) lefts.push(lefts.at(-1)! + width + columnGap);
  const left = ({ column }: Point) => lefts[column]!;
  const right = ({ column }: Point) => lefts[column]! + widths[column]!;
  const curve = (from: Point, to: Point) => {
    const middle = (right(from) + left(to)) / 2;
    return `C${middle} ${from.y} ${middle} ${to.y} ${left(to)} ${to.y}`;
  };
  const lines = layout.edges.map(({ from, to, via }) => {
    const points = [layout.nodes[from]!, ...via];
    const crossings = via.map((point, index) => `${curve(points[index]!, point)}H${right(point)}`).join('');
    const path = `M${right(points[0]!)} ${points[0]!.y}${crossings}${curve(points.at(-1)!, layout.nodes[to]!)}`;
    return `<path data-from="${from}" data-to="${to}" d="${path}"/>\n`;
  });

  const places = layout.nodes.map((point) => ({ x: left(point), y: point.y, width: widths[point.column]! }));
  const gridWidth = Math.max(lefts.at(-1)! - columnGap, narrowestGrid);
  let [x, y] = [1, layout.height + (needs.length > 0 ? boxHeight + rowGap : boxHeight / 2 + 1)];
  for (const width of boxes.slice(needs.length).map(widthOf)) {
    if (x > 1 && x + width > gridWidth) [x, y] = [1, y + boxHeight + rowGap];
    places.push({ x, y, width });
    x += width + rowGap;
  }

  const width = places.reduce((most, place) => Math.max(most, place.x + place.width), 0) + 1;
  const height = places.reduce((most, place) => Math.max(most, place.y + boxHeight / 2 + 1), layout.height);
  const size = `width="${width}" viewBox="0 0 ${width} ${height}" style="min-width:${Math.round(width * smallestScale)}px"`;
  const drawn = places.map((place, node) => drawBox(boxes[node]!, node, { ...place, height: boxHeight }));
  return `<div class="graph"><svg xmlns="http://www.w3.org/2000/svg" ${size}>\n${lines.join('')}${drawn.join('')}</svg></div>\n`;
}

function linesOf({ label }: Box): [folder: string, name: string] {
  const afterDot = label.lastIndexOf('.') + 1;
  return [label.slice(0, afterDot), label.slice(afterDot)];
}

function widthOf(box: Box): number {
  const [folder, name] = linesOf(box);
  return Math.ceil(Math.max(folder.length * folderCharacterWidth, name.length * nameCharacterWidth)) + 14;
}

/** `y` is the height of the box's middle. */
function drawBox(box: Box, node: number, { x, y, width, height }: Record<'x' | 'y' | 'width' | 'height', number>) {
  const [folder, name] = linesOf(box);
  const middle = x + width / 2;
  return (
    `<a href="${escapeHtml(box.href)}" data-node="${node}" aria-label="${escapeHtml(box.name)}">` +
    `<rect x="${x}" y="${y - height / 2}" width="${width}" height="${height}" rx="5"/>` +
    (folder && `<text class="folder" x="${middle}" y="${y - 4}">${escapeHtml(folder)}</text>`) +
    `<text x="${middle}" y="${y + (folder ? 10 : 4)}">${escapeHtml(name)}</text></a>\n`
  );
}
