/** What every part of the tree is drawn with. */

/** Below this scale numbers are left out, and below `DOTS` so are names. */
export const LEGIBLE = 0.55;
export const DOTS = 0.4;

/**
 * @typedef {object} Pen
 * @property {CanvasRenderingContext2D} context
 * @property {import("../kit/theme.js").Colours} colours
 * @property {string} font
 * @property {string} [setFont] the context's font, which is slow to read or to set
 * @property {number} scale
 * @property {import("../replay/replay.js").Replay} replay
 * @property {import("../replay/replay.js").Moment} moment
 */

/**
 * Text that shrinks more slowly than the tree, on a patch that keeps it clear of lines.
 * @param {Pen} pen @param {string} text @param {number} x @param {number} y
 * @param {{style: string, colour?: string, align?: CanvasTextAlign, bare?: boolean, room?: number}} look
 *   `style` is a CSS font up to its size, such as "italic 12"
 */
export function write(pen, text, x, y, { style, colour, align = "center", bare = false, room }) {
  if (text === "") return;
  const { context, scale } = pen;
  const split = style.lastIndexOf(" ") + 1;
  const size = Math.round(Number(style.slice(split)) * (scale < 1 ? scale ** 0.55 : scale));
  const font = `${style.slice(0, split)}${size}px ${pen.font}`;
  if (pen.setFont !== font) {
    pen.setFont = font;
    context.font = font;
  }
  context.textAlign = align;
  if (!bare) {
    const { width } = context.measureText(text);
    const left = align === "left" ? x : x - (align === "right" ? width : width / 2);
    context.fillStyle = `${pen.colours.background}cc`;
    context.fillRect(left - 0.5, y - 0.45 * size, width + 1, 0.85 * size);
  }
  context.fillStyle = colour ?? pen.colours.text;
  context.fillText(text, x, y, room);
}
