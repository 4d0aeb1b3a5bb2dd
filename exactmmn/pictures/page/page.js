// What each control does to the state, and the start of the page.

import { showAnswer } from "./answer.js";
import { bringNamedIntoView, followSize, move, showAll, showNamed, showView } from "./camera.js";
import { data, frames, home } from "./data.js";
import { element, made } from "./elements.js";
import { listen, ZOOM_STEP } from "./gestures.js";
import { STEPS, showLegend, showStep, showSubject } from "./panel.js";
import { canvas, namedPlaces, painter, picture, updateLayers, updateMarks } from "./picture.js";
import { pointedTerminal, pointTo, pointToNext } from "./pointing.js";
import { keepState, openingState, restoreState, shownFrames, state, tick } from "./state.js";
import { findTerminal, numberOf } from "./terminals.js";

const boxes = [element("p"), element("q")];
const hasFault = data.pair !== null || data.segmentAtFault;

function updatePair() {
  updateMarks();
  const complaint = boxes.map(({ value }) => findTerminal(value).complaint).find(Boolean);
  showAnswer(complaint, (pair) => {
    choose(pair);
    bringNamedIntoView();
  });
  showLegend([...picture.layers, ...picture.marks]);
  element("to-pair").disabled = !namedPlaces().some(Boolean);
}

/** Makes the controls and the picture agree with the state. */
function update() {
  element("directions")
    .querySelectorAll("input")
    .forEach((box, k) => {
      box.checked = shownFrames().includes(frames[k]);
    });
  element("side").value = state.side;
  element("labels").checked = state.hasLabels;
  element("chords").checked = state.hasChords;
  updateLayers();
  showStep();
  updatePair();
}

function change(changes) {
  Object.assign(state, changes);
  pointTo(null);
  update();
}

function fillBoxes() {
  state.chosen.forEach((t, i) => {
    boxes[i].value = t === null ? "" : numberOf(t);
  });
}

/** On a small screen the panel scrolls, and the answer may be out of sight. */
function revealAnswer() {
  element("answer").scrollIntoView({ block: "nearest" });
}

function choose(chosen) {
  state.chosen = chosen;
  fillBoxes();
  updatePair();
  revealAnswer();
}

function choosePointed() {
  const t = pointedTerminal();
  if (t === null) return;
  const held = state.chosen.filter((one) => one !== null);
  if (data.root !== null) choose([data.root, t === data.root ? null : t]);
  else choose(held.length === 1 && held[0] !== t ? [held[0], t] : [t, null]);
}

function showFault() {
  if (!hasFault) return;
  const { ticked, chosen } = openingState();
  change({ step: "network", ticked: { ...state.ticked, network: ticked.network } });
  choose(chosen);
  showNamed();
}

function buildControls() {
  for (const [step, [title]] of Object.entries(STEPS)) {
    if (step === "network" ? !home.network : !home.sides) continue;
    const onclick = () => change({ step });
    element("steps").append(made("button", { type: "button", value: step, onclick }, title));
  }
  for (const frame of frames) {
    const onchange = ({ target }) => {
      tick(frame, target.checked);
      change({});
    };
    const box = made("input", { type: "checkbox", autocomplete: "off", onchange });
    element("directions").append(made("label", {}, box, ` direction ${frame.direction}`));
  }
  boxes.forEach((box, i) => {
    if (data.names || data.labels?.some((text) => /\D/.test(text))) box.inputMode = "text";
    box.oninput = () => {
      state.chosen[i] = findTerminal(box.value).terminal;
      updatePair();
      bringNamedIntoView();
      revealAnswer();
    };
  });
  element("side").onchange = ({ target }) => change({ side: target.value });
  element("labels").onchange = ({ target }) => change({ hasLabels: target.checked });
  element("chords").onchange = ({ target }) => change({ hasChords: target.checked });
  element("chords").parentElement.hidden = data.pairs === null;
  element("clear").onclick = () => choose([null, null]);
  element("fit").onclick = showAll;
  element("to-pair").onclick = showNamed;
  element("to-fault").onclick = showFault;
  for (const node of document.querySelectorAll(".of-fault")) node.hidden = !hasFault;
  element("zoom-in").onclick = () => move((view) => view.zoomed(ZOOM_STEP));
  element("zoom-out").onclick = () => move((view) => view.zoomed(1 / ZOOM_STEP));
}

function listenToPicture() {
  const click = (pixel, near) => {
    pointTo(pixel, near);
    choosePointed();
  };
  const next = (step) => () => {
    canvas.focus(); // so that Enter presses no button
    pointToNext(step);
  };
  const keys = { 0: showAll, f: showFault, n: next(1), N: next(-1), Enter: choosePointed };
  listen(canvas, {
    move,
    click,
    hover: pointTo,
    keys: { ...keys, Escape: element("clear").onclick },
  });
}

const keptView = restoreState();
showSubject();
buildControls();
fillBoxes();
update();
if (keptView) showView(keptView);
else if (namedPlaces().every(Boolean)) showNamed();
else showAll();
listenToPicture();
followSize();
addEventListener("pagehide", () => keepState(painter.view));
