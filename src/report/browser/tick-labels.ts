const GAP = 3;
/** A label's box is taller than its letters. */
const SLACK = 2;

function overlap(a: DOMRect, b: DOMRect): boolean {
  return (
    Math.min(a.right, b.right) + GAP > Math.max(a.left, b.left) &&
    Math.min(a.bottom, b.bottom) - SLACK > Math.max(a.top, b.top)
  );
}

/** On each axis whose labels run into each other, keeps every second, or third, until none does. The chart must be in the page. */
export function thinTickLabels(chart: Element): void {
  for (const axis of chart.querySelectorAll('[aria-label$="-axis tick label"]')) {
    const labels = [...axis.children];
    const boxes = labels.map((label) => label.getBoundingClientRect());
    const clashes = (stride: number): boolean =>
      boxes.some((box, at) => at % stride === 0 && at >= stride && overlap(box, boxes[at - stride]));
    let stride = 1;
    while (stride < labels.length && clashes(stride)) stride++;
    labels.filter((_, at) => at % stride !== 0).forEach((label) => label.remove());
  }
}
