/** Ties the form, the link and the worker together. */
import { GALLERY } from "./gallery.js";
import { type Problem, fromFragment, toFragment } from "./problem.js";
import { byId, markStale, show } from "./results.js";
import { Runner } from "./runner.js";

const [text, box, order, slider, view, exact] = ["text", "box", "order", "slider", "view", "exact"].map(
  byId<HTMLInputElement>,
);
const runner = new Runner(show);

const read = (): Problem => ({
  text: text.value,
  box: box.value,
  order: Math.max(0, Math.floor(Number(order.value))),
  view: view.value as Problem["view"],
  exact: exact.checked,
});

const buttons = Object.entries(GALLERY).map(([name, problem]) => {
  const button = Object.assign(document.createElement("button"), { type: "button", textContent: name });
  button.onclick = (): void => load(problem);
  byId("gallery").append(button);
  return { button, problem };
});

/** Browsers limit how often the address may change. */
const LINK_DELAY_MS = 150;
let linkTimer: ReturnType<typeof setTimeout> | undefined;
const updateLink = (): void => history.replaceState(null, "", toFragment(read()));

const update = (): void => {
  for (const { button, problem } of buttons) button.ariaPressed = String(problem.text === text.value);
  byId("share").textContent = "Copy link";
  clearTimeout(linkTimer);
  linkTimer = setTimeout(updateLink, LINK_DELAY_MS);
  markStale();
  runner.run(read());
};

const load = (problem: Problem): void => {
  [text.value, box.value, view.value, exact.checked] = [problem.text, problem.box, problem.view, problem.exact];
  order.value = slider.value = String(problem.order);
  update();
};

const loadLink = (): void => load(fromFragment(location.hash) ?? buttons[0].problem);

byId("problem").onsubmit = (event): void => event.preventDefault();
byId("problem").oninput = ({ target }): void => {
  if (target === slider) order.value = slider.value;
  else slider.value = order.value;
  update();
};
byId("share").onclick = async (): Promise<void> => {
  updateLink();
  try {
    await navigator.clipboard.writeText(location.href);
    byId("share").textContent = "Copied";
  } catch {
    byId("share").textContent = "Copy it from the address bar";
  }
};
onhashchange = loadLink;
loadLink();
