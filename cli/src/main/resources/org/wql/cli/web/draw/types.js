// The data of the Java package org.wql.cli.figure. Numbers come with their text.

/**
 * @typedef {{value: number, text: string}} Worded
 * @typedef {{x: number, y: number}} Point
 * @typedef {{x: number, y: number, width: number, height: number}} Bounds
 *
 * @typedef {{unit: string, percentiles: Worded[], mean: Worded, marks: {rank: number, at: Worded}[]}} Distribution
 * @typedef {{label: string, bars: {series: string, amount: Worded | null}[]}} BarGroup
 * @typedef {{label: string, value: string, low: Worded | null, high: Worded | null}} TornadoInput
 * @typedef {{inputs: TornadoInput[], base: Worded, by: string}} Tornado
 * @typedef {{unit: string, strips: {label: string, hours: (Worded | null)[]}[]}} Week
 *
 * @typedef {{uri: string, id: string | null, parent: string, label: string, type: string, valued: boolean,
 *   reference: string}} Box
 * @typedef {{uri: string, id: string | null, source: string, target: string}} Arrow
 * @typedef {{amount: Worded, perVisit: string, visits: Worded, share: Worded, queued: Worded | null}} Contribution
 * @typedef {{scenario: string, parts: Record<string, Contribution | undefined>,
 *   taken: Record<string, number | undefined>}} Shading
 * @typedef {{width: number, height: number, boxes: Record<string, Bounds | undefined>,
 *   arrows: Record<string, {points: Point[], label: Point | null} | undefined>}} Layout
 * @typedef {{measure: string, boxes: Box[], arrows: Arrow[], captions: Record<string, string>, shadings: Shading[],
 *   diagram: string | null, layouts: (Layout | null)[]}} WorkflowMap
 *
 * @typedef {{title: string, caption: string, statements: string[], warnings: string[]} & (
 *   {kind: 'MAP', data: WorkflowMap} | {kind: 'DISTRIBUTION', data: Distribution} | {kind: 'BARS', data: BarGroup[]} |
 *   {kind: 'TORNADO', data: Tornado} | {kind: 'WEEK', data: Week})} Figure
 */

export {};
