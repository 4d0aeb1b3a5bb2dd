// What the user has chosen. It is kept while the tab visits another page.

import { data, frames, served } from "./data.js";

// A file that is written anew may have other terminals, to which the kept choices do not fit.
const KEY = `exactmmn ${location.pathname} ${document.getElementById("data").dataset.fingerprint}`;
const numbered = (some) => some.map(({ direction }) => direction);

export function openingState() {
  return {
    step: data.step,
    side: data.side,
    // A whole network is first shown whole, and the steps before it one direction at a time.
    ticked: { network: numbered(served), union: numbered(frames), steps: [served[0].direction] },
    chosen: data.pair ? [...data.pair] : [null, null],
    hasLabels: data.labels !== null,
    hasChords: true,
  };
}

export const state = openingState();

/** Whether the step is one that each direction takes by itself. */
export function isPerDirection() {
  return state.step !== "network" && state.step !== "union";
}

export function shownFrames() {
  const ticked = state.ticked[isPerDirection() ? "steps" : state.step];
  return frames.filter(({ direction }) => ticked.includes(direction));
}

export function tick(frame, isTicked) {
  const others = shownFrames().filter((one) => one !== frame);
  const key = isPerDirection() ? "steps" : state.step;
  state.ticked[key] = numbered(isTicked ? [...others, frame] : others);
}

/** The terminals p and q. The root stands in for the one that is missing beside a sink. */
export function chosenEnds() {
  const hasSink = state.chosen.some((t) => t !== null && t !== data.root);
  return state.chosen.map((t) => t ?? (hasSink ? data.root : null));
}

export function keepState(view) {
  try {
    sessionStorage.setItem(KEY, JSON.stringify({ state, view }));
  } catch {
    // A sandboxed frame has no storage. The page then opens afresh, and so do its controls.
  }
}

/** After Back, Forward or Reload, takes up the kept choices, and returns the kept view. */
export function restoreState() {
  try {
    if (performance.getEntriesByType("navigation")[0].type === "navigate") return null;
    const kept = JSON.parse(sessionStorage.getItem(KEY));
    Object.assign(state, kept?.state);
    return kept?.view;
  } catch {
    return null;
  }
}
