// What is too wide for its place changes its shape. Nothing is cut off or left to a hidden scroll bar.

const adjusters = new WeakMap();
const widths = new WeakMap();

const observer = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (!target.isConnected) observer.unobserve(target);
    const width = roomOf(target);
    if (!width || widths.get(target) === width) continue;
    widths.set(target, width);
    // In a frame of its own, since a change of size inside this callback is an error.
    requestAnimationFrame(() => adjusters.get(target)(width));
  }
});

function roomOf(element) {
  let block = element.parentElement;
  while (block && getComputedStyle(block).display.startsWith("inline")) block = block.parentElement;
  if (!block) return 0;
  const { paddingLeft, paddingRight } = getComputedStyle(block);
  return block.clientWidth - parseFloat(paddingLeft) - parseFloat(paddingRight);
}

function fitted(element, adjust) {
  adjusters.set(element, adjust);
  observer.observe(element);
  return element;
}

/** For a piece of a formula, which cannot be broken. */
export const shrinking = (holder) => fitted(holder, (room) => {
  holder.style.removeProperty("font-size");
  const needed = holder.firstElementChild.scrollWidth + 8;
  if (needed > room) holder.style.setProperty("font-size", `${Math.floor((98 * room) / needed)}%`);
});

/** For a table, whose rows then become cards. */
export const stacking = (holder) => fitted(holder, (room) => {
  holder.classList.remove("stacked");
  holder.classList.toggle("stacked", holder.firstElementChild.offsetWidth > room + 1);
});
