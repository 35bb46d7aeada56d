// What a reader would stumble over on this page: text below the given size, labels that overlap, and columns that are cut off.
const [smallest] = arguments;
const faults = [];
const labels = [];
const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
while (texts.nextNode()) {
  const element = texts.currentNode.parentElement;
  const text = texts.currentNode.data.trim();
  if (!text || element.closest('title') || !element.checkVisibility({visibilityProperty: true})) continue;
  const size = parseFloat(getComputedStyle(element).fontSize) * (element.getScreenCTM ? Math.hypot(element.getScreenCTM().a, element.getScreenCTM().b) : 1);
  if (size < smallest) faults.push(`${size.toFixed(1)} px: ${text}`);
  const picture = element.closest('svg, .plot, .bars, .ranking, .week');
  const range = document.createRange();
  range.selectNode(texts.currentNode);
  if (picture) labels.push(...[...range.getClientRects()].map(box => ({text, picture, box, owner: element.closest('text') ?? element})));
}
// The boxes of two lines may share their empty margins.
const shared = (a, b, start, end) => Math.min(a[end], b[end]) - Math.max(a[start], b[start]) > 2;
labels.forEach((a, index) => labels.slice(index + 1)
  .filter(b => a.picture === b.picture && a.owner !== b.owner && shared(a.box, b.box, 'left', 'right') && shared(a.box, b.box, 'top', 'bottom'))
  .forEach(b => faults.push(`${a.text} overlaps ${b.text}`)));
for (const frame of [document.documentElement, ...document.querySelectorAll('.rows')]) {
  if (frame.scrollWidth > frame.clientWidth + 1) faults.push(`${frame.scrollWidth} px wide in ${frame.clientWidth}: ${frame.innerText.slice(0, 40)}`);
}
return labels.length === 0 ? ['There is no label to measure'] : faults;
